//! The engines that run any program: in one process with the vertices in [`memory`], and as map and
//! reduce [`phases`].
//!
//! A third runs an [`external`] program, which is another process. All stop according to a [`StepLimit`].

pub mod external;
pub mod memory;
pub mod phases;
pub mod trace;

use crate::graph::transform::Reverse;
use crate::io::diagnostics;
use crate::program::{Direction, Outcome, Program, Wake, Weights};

/// The default limit on the steps of a run to convergence, for programs that might never converge.
pub const STEP_CAP: usize = 10_000;

/// Returns the default limit on steps. A frontier has none, because it may have to cross a path
/// through every vertex.
pub fn step_cap<P: Program>() -> usize {
    if P::WAKE == Wake::OnMessage { usize::MAX } else { STEP_CAP }
}

/// When to stop stepping.
#[derive(Clone, Copy, PartialEq)]
pub enum StepLimit {
    Steps(usize),
    /// Until convergence, but for at most this many steps.
    Converge(usize),
}

/// The number of steps taken, and the outcome of the last one.
#[derive(Clone, Copy)]
pub struct Progress {
    pub steps: usize,
    pub outcome: Outcome,
}

impl Progress {
    pub const START: Self = Self { steps: 0, outcome: Outcome::Changed };

    /// The fixed point was reached without stepping.
    pub const SHORTCUT: Self = Self { steps: 0, outcome: Outcome::Fixed };

    /// Returns a warning if a run that ended here has not converged.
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

impl StepLimit {
    pub fn is_reached(self, Progress { steps, outcome }: Progress) -> bool {
        match self {
            Self::Steps(count) => steps >= count || outcome == Outcome::Fixed,
            Self::Converge(cap) => steps >= cap || outcome != Outcome::Changed,
        }
    }

    /// Warns if the run was meant to converge, and has not.
    pub fn warn_if_short(self, progress: Progress) {
        if let (Self::Converge(_), Some(shortfall)) = (self, progress.shortfall()) {
            diagnostics::warn(shortfall);
        }
    }
}

/// A computation in memory that advances in supersteps.
pub trait Superstep {
    fn step(&mut self) -> Outcome;

    /// Goes straight to the fixed point, if there is a faster way than stepping. Returns whether it
    /// did so.
    fn shortcut(&mut self) -> bool {
        false
    }

    fn run(&mut self, limit: StepLimit) -> Progress {
        diagnostics::progress("computing");
        if matches!(limit, StepLimit::Converge(_)) && self.shortcut() {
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

/// Returns which edges count as reverse edges for an undirected program. If weights matter, both
/// ends must agree on them.
fn reverse_edges<P: Program>(program: &P) -> Reverse {
    if program.weights() == Weights::Ignored { Reverse::AnyWeight } else { Reverse::AsHeavy }
}
