//! `graph-tree`: writes the forest that `algo::spanning_forest` finds, or its weight.

use anyhow::Result;

use crate::algo::spanning_forest::{SpanningForest, VERTEX_BYTES};
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::io::number::float_text;
use crate::records::kind::Kind;
use crate::records::write;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-tree",
    examples: &[
        ("The least length of road that connects all the cities", "graph-tree --total roads.csv"),
        (
            "The strongest ties that hold a network together, as a picture",
            "graph-tree --maximum pairings.csv | graph-export --to dot",
        ),
    ],
    no: None,
    see_also: &["graph-cuts", "graph-export", "cc-step"],
});

/// Find the lightest edges that keep a graph connected
///
/// Writes the [adj] records of a minimum spanning forest: a tree for each component, with every edge
/// both ways. Direction is ignored. A missing weight is 1, and weights may be negative.
///
/// The method is Kruskal's. Of equally heavy edges, the one whose names come first is tried first.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Find the heaviest forest instead
    #[arg(long)]
    maximum: bool,

    /// Print only the forest's weight, counting each edge once
    #[arg(long)]
    total: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let options = self.reading.options(WeightUse::Signed)?;
        let graph = options.load_graph(&self.input.files, VERTEX_BYTES)?;
        let forest = SpanningForest { is_maximum: self.maximum };
        if self.total {
            let line = float_text(forest.total(&graph.edges)?) + "\n";
            diagnostics::reached("computed");
            return shell.write(|output| output.write(line.as_bytes())).map(|()| Answer::Yes);
        }
        let edges = forest.edges(&graph);
        diagnostics::reached("computed");
        let forest = Graph::new(graph.names, edges);
        shell.write(|output| write::records(output, &forest, &Kind::ADJ, &|_, _| ()))?;
        Ok(Answer::Yes)
    }
}
