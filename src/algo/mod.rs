//! The algorithms. They know graphs and points, and nothing of files, flags or text.
//!
//! Each file opens with its method. Where an algorithm also runs as map and reduce, its rule is a
//! few free functions, which the in-memory run and the phases both call. The slow, obvious version
//! of each opens its file in `tests/suite`.

pub mod diameter;
pub mod fof;
pub mod hadoop_order;
pub mod kmeans;
pub mod route;

use rayon::prelude::*;

/// The most steps that a run to convergence takes by default, where it could go on for ever.
pub const STEP_CAP: usize = 10_000;

/// The error for weights whose sum is infinite. `place` says where they are to the vertex `name`.
pub fn overflow(place: &str, name: &[u8]) -> anyhow::Error {
    let name = crate::io::diagnostics::quoted(name);
    anyhow::anyhow!("the weights {place} {name} overflow when they are added; scale them down")
}

/// Adds the sums of fixed runs in order, so that the bits do not depend on the threads.
pub fn sum_in_order(parts: impl IndexedParallelIterator<Item = f64>) -> f64 {
    parts.collect::<Vec<_>>().iter().sum()
}

/// What a superstep did.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Changed,
    /// The result stands, though a further step may still alter the state.
    Converged,
    /// No further step can alter anything.
    Fixed,
}

/// An algorithm that advances in supersteps.
pub trait Superstep {
    fn step(&mut self) -> Outcome;

    /// Goes to the fixed point at once, if there is a faster way than stepping; says whether it
    /// did.
    fn leap(&mut self) -> bool {
        false
    }

    /// Goes on until a step changes nothing, and says whether that was within `cap` steps.
    /// `progress` is told the number of each.
    fn converge(&mut self, cap: usize, mut progress: impl FnMut(usize)) -> bool {
        self.leap()
            || (1..=cap).inspect(|&step| progress(step)).any(|_| self.step() != Outcome::Changed)
    }
}

impl Outcome {
    /// For algorithms in which a step without change leaves nothing to do.
    pub fn changed_or_fixed(changed: bool) -> Self {
        if changed { Self::Changed } else { Self::Fixed }
    }
}
