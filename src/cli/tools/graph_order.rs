//! `graph-order`: prints the levels, the cycles or the longest path that `algo::order` finds.

use std::ops::Range;

use anyhow::Result;
use rayon::prelude::*;

use crate::algo::order::{Condensation, VERTEX_BYTES, levels};
use crate::cli::help;
use crate::cli::shared::answers::{no_if_cycle, write_names};
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::names::Order;
use crate::records::syntax::{push_number, push_path};
use crate::system::prefetch_at;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-order",
    examples: &[
        ("An order in which to install packages", "graph-order --reverse --condense packages.csv"),
        ("Their longest chain of dependencies", "graph-order --longest --condense packages.csv"),
    ],
    no: Some("There is a cycle, and no --condense."),
    see_also: &["graph-scc", "graph-cuts", "bfs-step"],
});

/// Sort the vertices so that every edge points down the list
///
/// Prints each name and its level, by level and then by name. A level counts the edges of the longest
/// chain that leads to the vertex, so the vertices of one level do not depend on each other. If a row
/// names a thing and then what it needs, give --reverse to get what is needed first.
///
/// A graph with a cycle has no such order. The tool then writes no output, and shows one cycle on
/// stderr. A loop is a cycle too.
#[derive(clap::Args)]
#[command(mut_args = |flag| help::shown_among(&["reverse"], flag))]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Treat each strong component as one vertex, so cycles are allowed
    ///
    /// Its members get one level. With --longest, it is printed as its smallest name, and the edges
    /// within it do not count.
    #[arg(long)]
    condense: bool,

    /// Print the members of each strong component that has a cycle
    #[arg(long, conflicts_with_all = ["condense", "longest"])]
    cycles: bool,

    /// Print the length and the vertices of the longest path
    ///
    /// The length is the sum of the weights if there are any, and otherwise the number of edges. Of
    /// equally long paths, the one with the most edges wins, and then the one whose names come first.
    #[arg(long)]
    longest: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let weight_use = if self.longest { WeightUse::Used } else { WeightUse::None };
        let graph =
            self.reading.options(weight_use)?.load_graph(&self.input.files, VERTEX_BYTES)?;
        if self.cycles {
            let cyclic = Condensation::new(&graph.edges).cyclic_components(&graph.names);
            shell.write(|output| write_names(output, &graph.names, &cyclic))?;
            return Ok(cyclic.is_empty().into());
        }
        let print = if self.longest { print_longest } else { print_levels };
        match print(&graph, self.condense, shell) {
            Ok(()) => Ok(Answer::Yes),
            Err(error) => no_if_cycle(error, "; see --cycles and --condense"),
        }
    }
}

fn print_longest(graph: &Graph, condense: bool, shell: &Shell) -> Result<()> {
    let (Graph { names, edges, .. }, mut text) = (graph, Vec::new());
    let condensation =
        if condense { Condensation::new(edges) } else { Condensation::without_cycles(graph)? };
    if let Some((length, path)) = condensation.longest_path(names)? {
        push_path(&mut text, length, path.into_iter().map(|vertex| names.get(vertex)));
    }
    shell.write(|output| output.write(&text))
}

fn print_levels(graph: &Graph, condense: bool, shell: &Shell) -> Result<()> {
    let Graph { names, edges, .. } = graph;
    let levels = || if condense { Ok(Condensation::new(edges).levels()) } else { levels(graph) };
    // The levels take one thread, so the names are sorted meanwhile.
    let (levels, Order { sorted, position }) = rayon::join(levels, || names.order());
    let mut rows: Vec<_> = levels?.into_iter().zip(position.iter().copied()).collect();
    diagnostics::reached("computed");
    rows.par_sort_unstable_by_key(|&(level, place)| u64::from(level) << 32 | u64::from(place));
    let write = |run: Range<usize>, (): &mut (), out: &mut Vec<u8>| {
        // In a loop of their own, the lookups wait for memory together.
        let named = |&(level, place): &(u32, u32)| (names.get(sorted[place as usize]), level);
        let rows: Vec<_> =
            rows[run].iter().map(named).inspect(|row| prefetch_at(row.0, 0)).collect();
        for (name, level) in rows {
            out.extend_from_slice(name);
            push_number(out, level.into());
            out.push(b'\n');
        }
        Ok(())
    };
    shell.write(|output| output.write_runs(rows.len(), |_| 8, write))
}
