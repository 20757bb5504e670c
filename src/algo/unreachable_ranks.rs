//! Clears the rank of the vertices that personalised PageRank cannot reach, whose true rank is
//! exactly 0.
//!
//! All ranks start at 1/n, and an unreachable vertex's rank only decays. The remainder could
//! outrank a distant reachable vertex, so it is cleared in each step that meets the tolerance.

use crate::engine::Superstep;
use crate::engine::memory::Engine;
use crate::engine::trace::{Results, Traceable};
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::program::Outcome;
use crate::program::pagerank::{DANGLING, PageRank};

#[derive(Default)]
pub struct Unreachable {
    /// By vertex. Empty if jumps go to all vertices.
    is_reached: Vec<bool>,
    /// The other ranks are scaled up to make up for the cleared rank.
    keeps_sum: bool,
}

impl Unreachable {
    /// Finds the unreachable vertices. With a damping of 1 there are no jumps, so none is cleared.
    pub fn find(program: &PageRank, edges: &Adjacency) -> Self {
        let preferences = program.preferences.iter().flatten().filter(|_| program.damping < 1.0);
        let mut is_reached: Vec<_> = preferences.map(|&preference| preference > 0.0).collect();
        let mut waiting: Vec<Vertex> =
            (0..).zip(&is_reached).filter(|it| *it.1).map(|it| it.0).collect();
        while let Some(vertex) = waiting.pop() {
            for (target, weight) in edges.weighted(vertex) {
                let carries_rank = weight > 0.0 || !program.weighted;
                if carries_rank && !std::mem::replace(&mut is_reached[target as usize], true) {
                    waiting.push(target);
                }
            }
        }
        Self { is_reached, keeps_sum: !program.drop_dangling }
    }

    /// Wraps the engine, so that its steps clear these vertices.
    pub fn cleared_in<'e>(&'e self, engine: &'e mut Engine<PageRank>) -> impl Traceable {
        Clearing { unreachable: self, engine }
    }
}

struct Clearing<'e, 'a> {
    unreachable: &'e Unreachable,
    engine: &'e mut Engine<'a, PageRank>,
}

impl Traceable for Clearing<'_, '_> {
    fn results(&self) -> &dyn Results {
        self.engine.results()
    }
}

impl Superstep for Clearing<'_, '_> {
    fn step(&mut self) -> Outcome {
        let (outcome, Unreachable { is_reached, keeps_sum }) =
            (self.engine.step(), self.unreachable);
        if outcome == Outcome::Changed {
            return outcome;
        }
        let mut sums = [0.0; 2];
        for (state, &is_reached) in self.engine.states().iter().zip(is_reached) {
            sums[usize::from(is_reached)] += state.rank;
        }
        let [cleared, kept] = sums;
        if cleared > 0.0 {
            let growth = if *keeps_sum { 1.0 + cleared / kept } else { 1.0 };
            self.engine.amend(|vertex, state| {
                state.rank *= if is_reached[vertex.id() as usize] { growth } else { 0.0 };
                vertex.add(DANGLING, state.dangling());
            });
        }
        outcome
    }
}
