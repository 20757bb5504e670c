//! The one way to be a step: `--steps`, `--converge` and `--exit-code`.

use clap::Args;

use super::values;
use crate::cli::shell::Answer;
use crate::engine::{Limit, Progress};
use crate::io::diagnostics;
use crate::program::Outcome;

#[derive(Args)]
pub struct Steps {
    /// Run N steps, as N runs would; 0 only seeds
    #[arg(long, value_name = "N", value_parser = values::whole)]
    pub steps: Option<usize>,

    /// Run until nothing changes
    #[arg(long, conflicts_with = "steps")]
    pub converge: bool,

    /// Give up converging after N steps, with a warning
    ///
    /// The default is 10000, or none where only the vertices that have just changed send.
    #[arg(long, value_name = "N", value_parser = values::positive, hide_short_help = true)]
    max_steps: Option<usize>,

    /// Exit with 1 if the last step changed nothing
    #[arg(long)]
    exit_code: bool,
}

impl Steps {
    /// What status 1 means for a step.
    pub const NO: Option<&str> = Some("With --exit-code, the last step changed nothing.");

    /// Whether the run is to stop after seeding.
    pub fn only_seed(&self) -> bool {
        self.steps == Some(0)
    }

    /// Whether the run is one step, which needs no graph.
    pub fn is_single(&self) -> bool {
        !self.converge && self.steps.unwrap_or(1) == 1
    }

    /// How far one run goes: a step, unless the flags say more. `cap` is the default of
    /// `--max-steps`.
    pub fn limit(&self, cap: usize) -> Limit {
        if self.converge { self.job_limit(cap) } else { Limit::Steps(self.steps.unwrap_or(1)) }
    }

    pub fn are_capped(&self) -> bool {
        self.max_steps.is_some()
    }

    /// How far a whole job goes: until it converges, unless the flags say less.
    pub fn job_limit(&self, cap: usize) -> Limit {
        self.steps.map_or(Limit::Converge(self.max_steps.unwrap_or(cap)), Limit::Steps)
    }

    /// Reports how the run ended whose result is printed. `seeded` is whether it made a new state.
    pub fn conclude(&self, limit: Limit, progress: Progress, seeded: bool) -> Answer {
        limit.warn_if_short(progress);
        diagnostics::stat("steps", progress.steps);
        diagnostics::reached("computed");
        if self.only_seed() && !seeded {
            return self.answer(Outcome::Fixed);
        }
        // Status 1 ends a loop as converging would, so it comes with the same warning.
        if self.exit_code && !self.converge && progress.outcome == Outcome::Oscillating {
            progress.shortfall().into_iter().for_each(diagnostics::warn);
        }
        self.answer(progress.outcome)
    }

    pub fn answer(&self, outcome: Outcome) -> Answer {
        (outcome == Outcome::Changed || !self.exit_code).into()
    }
}
