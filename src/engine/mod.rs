//! The ways to run any program: with its vertices in [`memory`], and as map and reduce [`phases`].
//!
//! Both stop by one rule, a [`Limit`].

pub mod memory;
pub mod phases;

use crate::graph::transform::Reverse;
use crate::io::diagnostics;
use crate::program::{Direction, Outcome, Program, Wake, Weights};

/// The most steps that a run to convergence takes by default, where it could go on for ever.
pub const STEP_CAP: usize = 10_000;

/// A frontier may have to cross a path as long as the graph, so it has no cap by default.
pub fn step_cap<P: Program>() -> usize {
    if P::WAKE == Wake::OnMessage { usize::MAX } else { STEP_CAP }
}

/// How far to step.
#[derive(Clone, Copy, PartialEq)]
pub enum Limit {
    Steps(usize),
    /// Until it has converged, but for at most so many steps.
    Converge(usize),
}

/// How many steps have been taken, and what the last came to.
#[derive(Clone, Copy)]
pub struct Progress {
    pub steps: usize,
    pub outcome: Outcome,
}

impl Progress {
    pub const START: Self = Self { steps: 0, outcome: Outcome::Changed };

    /// At the fixed point, without a step.
    pub const SHORTCUT: Self = Self { steps: 0, outcome: Outcome::Fixed };

    /// Why a run to convergence that ended here has not converged, if it has not.
    pub fn shortfall(self) -> Option<String> {
        let steps = self.steps;
        match self.outcome {
            Outcome::Changed => Some(format!(
                "not converged after {steps} steps; raise --max-steps, or go on from this output"
            )),
            Outcome::Oscillating => Some(
                "this does not converge, but swings between two states; \
                 for the other one, run one more step"
                    .into(),
            ),
            Outcome::Converged | Outcome::Fixed => None,
        }
    }
}

impl Limit {
    pub fn is_reached(self, Progress { steps, outcome }: Progress) -> bool {
        match self {
            Self::Steps(count) => steps >= count || outcome == Outcome::Fixed,
            Self::Converge(cap) => steps >= cap || outcome != Outcome::Changed,
        }
    }

    /// Warns if a run that has ended here was to converge, and has not.
    pub fn warn_if_short(self, progress: Progress) {
        if let (Self::Converge(_), Some(shortfall)) = (self, progress.shortfall()) {
            diagnostics::warn(shortfall);
        }
    }
}

/// Something in memory that advances in supersteps.
pub trait Superstep {
    fn step(&mut self) -> Outcome;

    /// Goes to the fixed point at once, if there is a faster way than stepping; says whether it
    /// did.
    fn shortcut(&mut self) -> bool {
        false
    }

    fn run(&mut self, limit: Limit) -> Progress {
        diagnostics::progress("computing");
        if matches!(limit, Limit::Converge(_)) && self.shortcut() {
            return Progress::SHORTCUT;
        }
        let mut progress = Progress::START;
        while !limit.is_reached(progress) {
            let steps = progress.steps + 1;
            diagnostics::progress(format_args!("step {steps}"));
            progress = Progress { steps, outcome: self.step() };
        }
        progress
    }
}

/// Whether messages go through [`Program::along`].
#[inline]
fn weighs_messages<P: Program>(program: &P) -> bool {
    P::DIRECTION != Direction::Both
        && matches!(program.weights(), Weights::Any | Weights::NotNegative)
}

/// Which edges back an undirected program lacks. Where weights count, both ends must agree on them.
fn reverse_edges<P: Program>(program: &P) -> Reverse {
    if program.weights() == Weights::Ignored { Reverse::AnyWeight } else { Reverse::AsHeavy }
}
