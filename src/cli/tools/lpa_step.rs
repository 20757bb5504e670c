//! `lpa-step`: runs the program in `program::label_propagation`.

use anyhow::Result;

use crate::algo::late_labels::LabelSteps;
use crate::cli::shared::program::{Print, ProgramFlags};
use crate::cli::shared::trace::Start;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::memory;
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
/// This is label propagation as LDBC Graphalytics defines it (CDLP). Reads a graph and writes
/// [label] records: name, kind, label, the previous label, the in-neighbours, and the neighbours.
///
/// A vertex starts with its own name as its label. In each step, all vertices take the most
/// frequent label among their in- and out-neighbours. A vertex that is both an in- and an
/// out-neighbour counts twice. Loops and repeated edges are ignored. A tie goes to the smallest
/// label, and a vertex with no neighbour keeps its label.
///
/// The labels may alternate between two states for ever. --converge then stops with a warning, and
/// so does a loop with --exit-code.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    program: ProgramFlags<LabelPropagation>,

    #[command(flatten)]
    print: Print,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (Self { program: flags, print }, program) = (self, &LabelPropagation);
        if flags.phases.are_asked_for() || flags.trace.is_given {
            return flags.run(program, print, shell);
        }
        let mut dataset = flags.options(program, print)?.load_complete(&flags.input.files)?;
        let (vertices, start) = (flags.start(program, &mut dataset, shell)?, Start::of(&dataset));
        let (vertices, ending) = memory::run(program, &mut dataset, vertices, |engine| {
            LabelSteps::run(engine, |steps| flags.advance(steps, start))
        })?;
        ending.write(shell, |output| print.write(&dataset, &vertices, output))
    }
}
