//! `graph-triangles`.

use std::borrow::Cow;

use anyhow::Result;

use crate::algo::triangles::{Triangles, vertex_bytes};
use crate::cli::shared::input::Input;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::Need;
use crate::io::diagnostics;
use crate::io::number::float_text;
use crate::names::Vertex;
use crate::records::syntax::push_number;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-triangles",
    examples: &[
        ("Whose friends know each other", "graph-triangles friends.csv"),
        ("How clustered the whole graph is", "graph-triangles --total friends.csv"),
    ],
    no: None,
    see_also: &["graph-centrality", "fof"],
});

/// Count triangles, and clustering coefficients
///
/// Prints each name, the triangles that it is part of, and its clustering coefficient, in the order
/// of the records. That is the share of the pairs of its neighbours that are joined, or 0 if it has
/// fewer than two. Direction, loops and repeats do not count.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    /// Make the coefficient LDBC's LCC, in which direction counts
    ///
    /// It is then the share of the ordered pairs of a vertex's in- and out-neighbours that have an
    /// edge. The triangles and the transitivity stay as they are.
    #[arg(long)]
    directed: bool,

    /// Print the graph's triangles, transitivity and mean-clustering
    ///
    /// Transitivity is the share of the paths of two edges that a third closes.
    #[arg(long)]
    total: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let options = self.reading.options(Need::None)?;
        let Graph { names, edges, .. } = options.load_graph(&self.input.files, vertex_bytes())?;
        let triangles = Triangles::new(Cow::Owned(edges), self.directed);
        diagnostics::reached("computed");
        let row = |vertex: usize, out: &mut Vec<u8>| {
            out.extend_from_slice(names.get(vertex as Vertex));
            push_number(out, triangles.at(vertex as Vertex) as f64);
            push_number(out, triangles.clustering(vertex as Vertex));
        };
        shell.write(|output| match self.total {
            true => output.write_facts(&[
                ("triangles", triangles.total().to_string()),
                ("transitivity", float_text(triangles.transitivity())),
                ("mean-clustering", float_text(triangles.mean_clustering())),
            ]),
            false => output.write_rows(names.len(), |_| 4, row),
        })?;
        Ok(Answer::Yes)
    }
}
