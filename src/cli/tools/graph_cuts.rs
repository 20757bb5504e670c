//! `graph-cuts`: prints the cut vertices or the bridges that `algo::cuts` finds.

use anyhow::Result;

use crate::algo::cuts::{Cuts, VERTEX_BYTES};
use crate::cli::shared::answers::write_names;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-cuts",
    examples: &[
        (
            "The stations whose loss splits the network",
            "graph-cuts --nodes stations.csv --label name connections.csv",
        ),
        (
            "The friendships that are the only link between two groups",
            "graph-cuts --bridges friends.csv",
        ),
    ],
    no: None,
    see_also: &["graph-tree", "graph-centrality", "graph-select"],
});

/// Find the vertices or edges whose loss splits a graph
///
/// Prints the cut vertices, also called articulation points, one a line and in natural order. Without
/// any one of them, the graph has more components. Direction, loops and repeated edges are ignored, so
/// two parallel edges are one edge. The method is that of Hopcroft and Tarjan.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Print the edges whose loss splits the graph, smaller name first
    #[arg(long)]
    bridges: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let options = self.reading.options(WeightUse::None)?;
        let graph = options.load_graph(&self.input.files, VERTEX_BYTES)?;
        let Cuts { vertices, bridges } = Cuts::new(&graph);
        diagnostics::reached("computed");
        shell.write(|output| match self.bridges {
            true => write_names(output, &graph.names, &bridges),
            false => write_names(output, &graph.names, vertices.as_chunks::<1>().0),
        })?;
        Ok(Answer::Yes)
    }
}
