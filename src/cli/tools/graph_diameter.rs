//! `graph-diameter`: chooses between counting and estimating distances, and prints their
//! statistics.

use anyhow::Result;

use crate::algo::diameter::{Distances, exact, hyperanf};
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::io::number::float_text;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-diameter",
    examples: &[(
        "Degrees of separation, with friendship mutual",
        "graph-diameter --undirected friends.csv",
    )],
    no: None,
    see_also: &["bfs-step", "hll-count"],
});

/// Estimate how many hops lie between vertices
///
/// Prints mean-distance, effective-diameter and diameter-at-least. The effective diameter is the
/// distance within which 90% of the pairs lie, interpolated between whole hops. All three are over
/// the ordered pairs of distinct vertices that have a path. Weights are ignored.
///
/// The method is HyperANF. If counting would be noticeably quicker, as on a long or scattered
/// graph, the tool counts as --exact does, unless --precision or --seed is given. If both would
/// take minutes, it counts from a sample of at least 1,000 vertices, which --stats reports.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Print each distance and its number of pairs
    #[arg(long)]
    histogram: bool,

    /// Count exactly, by a search from every vertex
    #[arg(long)]
    exact: bool,

    /// Give each vertex 2^P registers [default: 8 to 12, by size]
    #[arg(long, value_name = "P", value_parser = values::within(4..=16_u8), conflicts_with = "exact")]
    precision: Option<u8>,

    #[command(flatten)]
    reading: Reading,
}

impl Flags {
    fn distances(&self, graph: &Graph, shell: &Shell) -> Result<Distances> {
        if self.exact {
            diagnostics::progress("searching from every vertex");
            return Ok(exact::exact(&graph.edges));
        }
        let precision = self.precision.unwrap_or(hyperanf::default_precision(graph.vertex_count()));
        if self.precision.is_none()
            && !shell.has_seed()
            && let Some((counted, sources)) = exact::count_if_quicker(&graph.edges, precision)
        {
            match sources == graph.vertex_count() {
                true => diagnostics::stat("precision", "exact"),
                false => diagnostics::stat("sampled sources", sources),
            }
            return Ok(counted);
        }
        diagnostics::stat("precision", precision);
        hyperanf::check_memory(graph.vertex_count(), precision)?;
        let progress = |hops| diagnostics::progress(format_args!("distance {hops}"));
        Ok(hyperanf::estimate(graph, precision, shell.seed(), progress))
    }
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let graph = self.reading.options(WeightUse::None)?.load_graph(&self.input.files, 0)?;
        let distances = self.distances(&graph, shell)?;
        shell.write(|output| {
            if self.histogram {
                let line =
                    |(pairs, hops): (&f64, u32)| format!("{hops}\t{}\n", float_text(pairs.round()));
                return output
                    .write(distances.0.iter().zip(1..).map(line).collect::<String>().as_bytes());
            }
            output.write_facts(&[
                ("mean-distance", float_text(distances.mean())),
                ("effective-diameter", float_text(distances.effective_diameter())),
                ("diameter-at-least", distances.0.len().to_string()),
            ])
        })?;
        Ok(Answer::Yes)
    }
}
