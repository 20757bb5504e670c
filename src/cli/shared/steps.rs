//! The flags that every step tool shares: `--steps`, `--converge` and `--exit-code`.

use clap::Args;

use super::values;
use crate::cli::help;
use crate::cli::shell::Answer;
use crate::engine::{Progress, StepLimit};
use crate::io::diagnostics;
use crate::program::Outcome;

#[derive(Args)]
pub struct Steps {
    /// Run N steps; 0 only sets the initial state
    #[arg(long, value_name = "N", value_parser = values::whole, help_heading = help::STEPS)]
    pub steps: Option<usize>,

    /// Run until nothing changes
    #[arg(long, conflicts_with = "steps", help_heading = help::STEPS)]
    pub converge: bool,

    /// Give up converging after N steps, with a warning
    ///
    /// The default is 10000. Searches and components, in which only changed vertices send, have no
    /// default limit.
    #[arg(long, value_name = "N", value_parser = values::positive, hide_short_help = true)]
    #[arg(help_heading = help::STEPS)]
    max_steps: Option<usize>,

    /// Exit with 1 if the last step changed nothing
    #[arg(long, help_heading = help::STEPS)]
    exit_code: bool,
}

impl Steps {
    /// What status 1 means for a step.
    pub const NO: Option<&str> = Some("With --exit-code, the last step changed nothing.");

    /// Whether the run is to stop after seeding.
    pub fn only_seed(&self) -> bool {
        self.steps == Some(0)
    }

    /// Returns whether the run is one step, which can work on unparsed lists.
    pub fn is_single(&self) -> bool {
        !self.converge && self.steps.unwrap_or(1) == 1
    }

    /// Returns the limit for one run: one step, unless the flags ask for more. `cap` is the default
    /// of `--max-steps`.
    pub fn limit(&self, cap: usize) -> StepLimit {
        if self.converge { self.job_limit(cap) } else { StepLimit::Steps(self.steps.unwrap_or(1)) }
    }

    pub fn are_capped(&self) -> bool {
        self.max_steps.is_some()
    }

    /// Returns the limit for a whole job: convergence, unless the flags ask for less.
    pub fn job_limit(&self, cap: usize) -> StepLimit {
        self.steps.map_or(StepLimit::Converge(self.max_steps.unwrap_or(cap)), StepLimit::Steps)
    }

    /// Reports how the run ended, and returns its answer. `seeded` is whether the run created a new
    /// state.
    pub fn conclude(&self, limit: StepLimit, progress: Progress, seeded: bool) -> Answer {
        limit.warn_if_short(progress);
        diagnostics::stat("steps", progress.steps);
        diagnostics::reached("computed");
        if self.only_seed() && !seeded {
            return self.answer(Outcome::Fixed);
        }
        // Status 1 ends a shell loop as convergence would, so it gets the same warning.
        if self.exit_code && !self.converge && progress.outcome == Outcome::Oscillating {
            progress.shortfall().into_iter().for_each(diagnostics::warn);
        }
        self.answer(progress.outcome)
    }

    pub fn answer(&self, outcome: Outcome) -> Answer {
        (outcome == Outcome::Changed || !self.exit_code).into()
    }
}
