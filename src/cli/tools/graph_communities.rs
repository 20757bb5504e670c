//! `graph-communities`: prints the Leiden communities that `algo::communities` finds.

use anyhow::Result;

use crate::algo::communities::{VERTEX_BYTES, leiden};
use crate::cli::shared::answers::PrintGroups;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::objective::ObjectiveFlags;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-communities",
    examples: &[
        ("The size of each community", "graph-communities pairings.csv | graph-report sizes"),
        (
            "How clear they are, by weight",
            "graph-communities --weighted pairings.csv | graph-report modularity --weighted",
        ),
    ],
    no: None,
    see_also: &["graph-report", "graph-select", "graph-export", "lpa-step"],
});

/// Find communities by the Leiden method
///
/// Searches for the groups with the highest modularity, and writes [group] records: name, kind, the
/// smallest name in the community, and the neighbours. Direction is ignored: the edges between two
/// vertices add up, whichever way they point. Every community is connected.
///
/// The search is random, so another --seed may find other communities that are about as good. The
/// same seed gives the same communities on any number of threads.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    #[command(flatten)]
    objective: ObjectiveFlags,

    #[command(flatten)]
    print: PrintGroups,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let options = self.reading.options(self.objective.weight_use(self.print.weight_use()))?;
        let graph = options.load_graph(&self.input.files, VERTEX_BYTES)?;
        let communities = leiden(&graph.edges, self.objective.objective(), shell.seed())?;
        self.print.write(&graph, &communities, shell)
    }
}
