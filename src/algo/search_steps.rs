//! The steps of a search in memory, with the variations that need the whole graph: stopping at a
//! target, finding distances alone, and breaking ties in [Hadoop's order](super::hadoop_order).

use super::hadoop_order::HadoopOrder;
use crate::engine::Superstep;
use crate::engine::memory::Engine;
use crate::engine::trace::{Results, Traceable};
use crate::names::Vertex;
use crate::program::Outcome;
use crate::program::search::{Search, Ties, dijkstra, distances};

pub struct SearchSteps<'e, 'a, const WEIGHTED: bool> {
    pub engine: &'e mut Engine<'a, Search<WEIGHTED>>,
    pub ties: Ties,
    pub target: Option<Vertex>,
    /// Only the final distances will be read.
    pub skips_routes: bool,
    pub hadoop: Option<&'e mut HadoopOrder>,
}

impl<const WEIGHTED: bool> SearchSteps<'_, '_, WEIGHTED> {
    /// No length is negative, so the target is final once no active vertex is nearer than it.
    fn target_is_final(&self) -> bool {
        let distance = |vertex: Vertex| self.engine.states()[vertex as usize].distance();
        self.target.map(distance).is_some_and(|found| {
            found.is_finite() && self.engine.active().iter().all(|&it| distance(it) >= found)
        })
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
        if self.target_is_final() { Outcome::Fixed } else { outcome }
    }

    fn shortcut(&mut self) -> bool {
        let Self { ref mut engine, ties, target, skips_routes, .. } = *self;
        if target.is_some() {
            return engine.shortcut_by(|graph, states, active| {
                WEIGHTED.then(|| dijkstra::settle(graph, ties, states, active, target))
            });
        }
        let lower = if WEIGHTED { distances::by_weights } else { distances::by_hops };
        let has_distances = skips_routes
            && engine.shortcut_by(|graph, states, active| {
                lower(&graph.edges, states, active).then(Vec::new)
            });
        has_distances || engine.shortcut()
    }
}
