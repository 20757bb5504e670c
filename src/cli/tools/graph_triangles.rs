//! `graph-triangles`: prints the counts and coefficients of `algo::triangles`, by vertex or in
//! total.

use std::borrow::Cow;

use anyhow::Result;

use crate::algo::triangles::{Triangles, vertex_bytes};
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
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
/// Prints each name, the number of triangles that contain it, and its clustering coefficient, in
/// the order of the records. The coefficient is the share of a vertex's pairs of neighbours that
/// are joined by an edge, or 0 with fewer than two neighbours. Direction, loops and repeated edges
/// are ignored.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Use LDBC's directed clustering coefficient (LCC)
    ///
    /// The coefficient is then the share of the ordered pairs of a vertex's in- and out-neighbours
    /// that have an edge. The triangles and the transitivity do not change.
    #[arg(long)]
    directed: bool,

    /// Print the graph's triangles, transitivity and mean-clustering
    ///
    /// Transitivity is the share of two-edge paths that a third edge closes.
    #[arg(long)]
    total: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let options = self.reading.options(WeightUse::None)?;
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
