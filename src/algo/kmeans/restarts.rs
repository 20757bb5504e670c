//! Runs k-means from several seedings, and keeps the best result.

use anyhow::{Result, ensure};

use super::seeding::{self, Init};
use super::{Lloyd, Space};
use crate::engine::Progress;
use crate::points::Points;

#[derive(Clone, Copy, Debug)]
pub struct Restarts {
    pub k: usize,
    pub init: Init,
    pub seed: u64,
    pub count: usize,
}

impl Restarts {
    /// Calls `run` on each seeding, and returns the result with the lowest cost. A tie goes to the
    /// first.
    pub fn best<'a>(
        self,
        space: Space,
        run: impl Fn(Points) -> (Lloyd<'a>, Progress),
    ) -> Result<(Lloyd<'a>, Progress)> {
        let mut best = run(self.centres(space, self.seed)?);
        if self.count > 1 && self.init != Init::First {
            let mut lowest = best.0.cost();
            for seed in seeding::further_seeds(self.seed).take(self.count - 1) {
                let mut other = run(self.centres(space, seed)?);
                let cost = other.0.cost();
                if cost < lowest {
                    best = other;
                    lowest = cost;
                }
            }
        }
        Ok(best)
    }

    fn centres(self, space: Space, seed: u64) -> Result<Points> {
        let (k, centres) = (self.k, seeding::choose(space, self.k, self.init, seed));
        let distinct = centres.len();
        ensure!(distinct > 0, "-k is {k}, but there are no points; check the input");
        ensure!(
            distinct == k,
            "-k is {k}, but there are only {distinct} distinct points; lower it"
        );
        Ok(centres)
    }
}
