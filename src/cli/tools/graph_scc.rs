//! `graph-scc`: prints the strongly connected components that `algo::strong_components` finds.

use anyhow::Result;

use crate::algo::strong_components::{VERTEX_BYTES, strong_components};
use crate::cli::shared::answers::PrintGroups;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-scc",
    examples: &[
        ("The size of each strong component", "graph-scc links.txt | graph-report sizes"),
        ("The largest, as a graph", "graph-scc links.txt | graph-select --largest"),
    ],
    no: None,
    see_also: &["cc-step", "graph-report", "graph-select"],
});

/// Find the strongly connected components
///
/// Two vertices are in the same component if each has a path to the other. Writes [group] records:
/// name, kind, the smallest name in the component, and the neighbours. The method is Tarjan's.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    #[command(flatten)]
    print: PrintGroups,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let graph = self
            .reading
            .options(self.print.weight_use())?
            .load_graph(&self.input.files, VERTEX_BYTES)?;
        self.print.write(&graph, &strong_components(&graph.edges), shell)
    }
}
