//! `cc-step`.

use anyhow::Result;

use crate::cli::shared::program::{Print, ProgramFlags};
use crate::cli::shared::steps::Steps;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::program::components::Components;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "cc-step",
    examples: &[(
        "The size of each component",
        "cc-step --converge friends.csv | graph-report sizes",
    )],
    no: Steps::NO,
    see_also: &["graph-report", "semicluster-step"],
});

/// Spread the labels of connected components by one superstep
///
/// Reads a graph and writes [component] records: name, kind, label, active, and the neighbours.
/// Direction does not count: seeding adds the missing reverse edges. In the end, each vertex is
/// labelled with the smallest name in its component.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    program: ProgramFlags<Components>,

    #[command(flatten)]
    print: Print,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        self.program.run(&Components, self.print, shell)
    }
}
