//! `lpa-step`.

use anyhow::Result;

use crate::cli::shared::program::{Print, ProgramFlags};
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::program::label_propagation::LabelPropagation;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "lpa-step",
    examples: &[(
        "The size of each community after ten steps",
        "lpa-step --steps 10 graph.txt | graph-report sizes",
    )],
    no: Some("With --exit-code, the last step changed nothing, or only undid the one before."),
    see_also: &["graph-report", "cc-step", "semicluster-step"],
});

/// Spread the labels of communities by one superstep
///
/// This is label propagation as LDBC Graphalytics defines it (CDLP). It reads a graph and writes
/// [label] records: name, kind, label, the label before, the in-neighbours, and the neighbours.
///
/// A vertex starts with its own name. All vertices at once take the commonest label among their
/// in- and out-neighbours. One that is both counts twice, and loops and repeats do not count. A tie
/// goes to the smallest label, and a vertex with no neighbour keeps its own.
///
/// The labels may swing between two states for ever. --converge then stops with a warning, and so
/// does a loop with --exit-code.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    program: ProgramFlags<LabelPropagation>,

    #[command(flatten)]
    print: Print,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        self.program.run(&LabelPropagation, self.print, shell)
    }
}
