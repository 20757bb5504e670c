//! The steps of a search in memory, with the variations that need the whole graph: stopping at a
//! target or at a negative cycle, finding distances alone, and breaking ties in
//! [Hadoop's order](super::hadoop_order).

use anyhow::Result;

use super::cycles;
use super::hadoop_order::HadoopOrder;
use crate::engine::Superstep;
use crate::engine::memory::Engine;
use crate::engine::trace::{Results, Traceable};
use crate::names::{Names, Vertex};
use crate::program::Outcome;
use crate::program::search::{Reach, Search, bellman_ford, dijkstra, distances, levels};

/// Fails if the routes of a search with negative weights have come round in a cycle.
pub fn refuse_negative_cycle(names: &Names, states: &[Reach]) -> Result<()> {
    let cycle = bellman_ford::negative_cycle(states);
    cycle.map_or(Ok(()), |cycle| Err(cycles::error("a negative cycle", names, cycle)))
}

pub struct SearchSteps<'e, 'a, const WEIGHTED: bool> {
    pub engine: &'e mut Engine<'a, Search<WEIGHTED>>,
    pub search: Search<WEIGHTED>,
    /// With negative weights no route is final before the end, so there must be none.
    pub target: Option<Vertex>,
    /// Only the final distances will be read.
    pub skips_routes: bool,
    pub hadoop: Option<&'e mut HadoopOrder>,
    /// The vertices that have changed since the last look for a negative cycle.
    pub changes: usize,
}

impl<const WEIGHTED: bool> SearchSteps<'_, '_, WEIGHTED> {
    /// No length is negative, so the target is final once no active vertex is nearer than it.
    fn target_is_final(&self) -> bool {
        let distance = |vertex: Vertex| self.engine.states()[vertex as usize].distance();
        self.target.map(distance).is_some_and(|found| {
            found.is_finite() && self.engine.active().iter().all(|&it| distance(it) >= found)
        })
    }

    /// A look costs a pass over the vertices, so it waits until the steps have cost as much.
    fn finds_negative_cycle(&mut self) -> bool {
        self.changes += self.engine.active().len();
        if self.changes < self.engine.states().len() {
            return false;
        }
        self.changes = 0;
        bellman_ford::negative_cycle(self.engine.states()).is_some()
    }
}

impl<const WEIGHTED: bool> Traceable for SearchSteps<'_, '_, WEIGHTED> {
    fn results(&self) -> &dyn Results {
        self.engine.results()
    }
}

impl<const WEIGHTED: bool> Superstep for SearchSteps<'_, '_, WEIGHTED> {
    fn step(&mut self) -> Outcome {
        if self.target_is_final() {
            return Outcome::Fixed;
        }
        let outcome = match self.hadoop.as_mut().zip(self.engine.graph()) {
            Some((hadoop, graph)) => {
                let offers = hadoop.first_offers(graph, self.engine.states());
                self.engine.step_with(offers)
            }
            None => self.engine.step(),
        };
        let ends = self.target_is_final() || (self.search.is_signed && self.finds_negative_cycle());
        if ends { Outcome::Fixed } else { outcome }
    }

    fn shortcut(&mut self) -> bool {
        let Self { ref mut engine, search, target, skips_routes, .. } = *self;
        if target.is_some() {
            return engine.shortcut_by(|graph, states, active| {
                WEIGHTED.then(|| dijkstra::settle(graph, search.ties, states, active, target))
            });
        }
        let lower = if WEIGHTED { distances::by_weights } else { levels::by_hops };
        let has_distances = skips_routes
            && !search.is_signed
            && engine.shortcut_by(|graph, states, active| {
                lower(&graph.edges, states, active).then(Vec::new)
            });
        has_distances || engine.shortcut()
    }
}
