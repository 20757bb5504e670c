//! The one way to be a step: `--steps`, `--converge` and `--exit-code`.

use clap::Args;

use super::values;
use crate::algo::{Outcome, Superstep};
use crate::cli::shell::Answer;
use crate::ingest::rules::Need;
use crate::io::diagnostics;

#[derive(Args)]
pub struct Steps {
    /// Run N steps, as N runs would; 0 only seeds
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub steps: Option<usize>,

    /// Run until nothing changes
    #[arg(long, conflicts_with = "steps")]
    pub converge: bool,

    /// Exit with 1 if the last step changed nothing
    #[arg(long)]
    exit_code: bool,
}

/// How many steps were taken, and whether the last changed anything.
pub struct Ending {
    taken: usize,
    changed: bool,
}

impl Steps {
    /// What status 1 means for a step.
    pub const NO: Option<&str> = Some("With --exit-code, the last step changed nothing.");

    /// Whether the run is to stop after seeding.
    pub fn only_seed(&self) -> bool {
        self.steps == Some(0)
    }

    /// Whether no vertex that is at rest now will send.
    pub fn at_most_one(&self) -> bool {
        !self.converge && self.steps.unwrap_or(1) <= 1
    }

    /// Steps as the flags say, and returns the tool's answer. `seeded` is whether the state is
    /// new, and `cap` bounds a run to convergence.
    pub fn run(&self, algorithm: &mut impl Superstep, seeded: bool, cap: usize) -> Answer {
        self.conclude(self.advance(algorithm, seeded, cap))
    }

    /// The steps of [`Steps::run`], without a word of how they ended.
    pub fn advance(&self, algorithm: &mut impl Superstep, seeded: bool, cap: usize) -> Ending {
        let mut taken = 0;
        let mut count = |step| {
            taken = step;
            diagnostics::progress(format_args!("step {step}"));
        };
        let mut changed = seeded;
        if self.converge {
            changed = !algorithm.converge(cap, count);
        } else {
            for step in 1..=self.steps.unwrap_or(1) {
                count(step);
                let outcome = algorithm.step();
                changed = outcome == Outcome::Changed;
                if outcome == Outcome::Fixed {
                    break;
                }
            }
        }
        Ending { taken, changed }
    }

    /// Reports how the run ended whose result is printed.
    pub fn conclude(&self, Ending { taken, changed }: Ending) -> Answer {
        if self.converge && changed {
            diagnostics::warn(format_args!(
                "not converged after {taken} steps; raise --max-steps, or go on from this output"
            ));
        }
        diagnostics::stat("steps", taken);
        diagnostics::reached("computed");
        self.answer(changed)
    }

    pub fn answer(&self, changed: bool) -> Answer {
        (changed || !self.exit_code).into()
    }
}

// For tools whose records hold one result for each vertex.
#[derive(Args)]
pub struct Results {
    /// Print only each name and its result
    ///
    /// These are the first and third columns of the records. No run can resume from them.
    #[arg(long = "answer", conflicts_with = "phase")]
    pub only: bool,
}

impl Results {
    /// What a tool that has no use for weights does with them.
    pub fn weights(&self) -> Need {
        if self.only { Need::None } else { Need::Carried }
    }
}

// For algorithms that may go on for very long, or for ever.
#[derive(Args)]
pub struct Cap {
    /// Give up converging after N steps, with a warning
    #[arg(long, value_name = "N", value_parser = values::positive, hide_short_help = true)]
    #[arg(default_value_t = crate::algo::STEP_CAP)]
    pub max_steps: usize,
}
