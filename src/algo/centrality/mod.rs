//! Centrality measures. All of them ignore loops and repeated edges.

mod betweenness;
mod cores;

mod hits;
mod nearness;
mod sources;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use self::sources::SourceSample;
use crate::error::ErrorKind;
use crate::graph::{Adjacency, Graph, sets, transform};
use crate::pipeline;

/// The significant digits that are kept of a score. Later digits are rounding errors, which would
/// put equally central vertices in an arbitrary order.
const DIGITS: usize = 13;

/// A measure of centrality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The number of distinct in-neighbours.
    InDegree,
    /// The number of distinct out-neighbours.
    OutDegree,
    /// The number of distinct neighbours in either direction.
    Degree,
    /// The largest k for which the vertex is in the k-core: a subgraph whose vertices all have k
    /// neighbours in it.
    Core,
    /// The vertex's share of the shortest paths between two other vertices, summed over all ordered
    /// pairs.
    Betweenness,
    /// The sum of 1/distance from every other vertex.
    Harmonic,
    /// HITS: how much the vertex points to good authorities. The largest score is 1.
    Hubs,
    /// HITS: how much good hubs point to the vertex. The largest score is 1.
    Authorities,
}

#[derive(Clone, Debug)]
pub struct CentralityOptions {
    pub measure: Measure,
    pub normalize: bool,
    pub weighted: bool,
    pub samples: Option<usize>,
    pub seed: u64,
    pub max_steps: Option<usize>,
}

pub struct Scores {
    pub values: Vec<f64>,
    /// A warning, if the scores have not converged.
    pub shortfall: Option<String>,
}

impl CentralityOptions {
    pub fn new(measure: Measure) -> Self {
        Self { measure, normalize: false, weighted: false, samples: None, seed: 0, max_steps: None }
    }

    fn follows_paths(&self) -> bool {
        matches!(self.measure, Measure::Betweenness | Measure::Harmonic)
    }

    /// Fails if an option does not apply to the measure.
    pub fn check(&self) -> Result<()> {
        let is_hits = matches!(self.measure, Measure::Hubs | Measure::Authorities);
        let of_paths = "only betweenness and harmonic take";
        ensure!(!self.weighted || self.follows_paths(), "{of_paths} --weighted; drop it");
        ensure!(self.samples.is_none() || self.follows_paths(), "{of_paths} --samples; drop it");
        ensure!(
            self.max_steps.is_none() || is_hits,
            "only hubs and authorities take --max-steps; drop it"
        );
        ensure!(
            !self.normalize || self.measure != Measure::Core,
            "core numbers have no scale; drop --normalize"
        );
        ensure!(self.samples != Some(0), "there are no samples; ask for 1 or more");
        Ok(())
    }

    /// The memory for each vertex.
    pub fn vertex_bytes(&self) -> usize {
        40 + if self.follows_paths() { 48 * pipeline::slot_count() } else { 0 }
    }

    /// Computes the scores. The options must have been [checked](Self::check), and any lengths must
    /// be above 0.
    pub fn scores(&self, graph: &Graph) -> Result<Scores> {
        let others = |but: usize| graph.vertex_count().saturating_sub(but).max(1) as f64;
        let (edges, mut shortfall) = (&graph.edges, None);
        let (mut values, whole) = match self.measure {
            Measure::InDegree => (sets::sizes([&graph.transposed(false)]), others(1)),
            Measure::OutDegree => (sets::sizes([edges]), others(1)),
            Measure::Degree => (sets::sizes([edges, &graph.transposed(false)]), others(1)),
            Measure::Core => (cores::numbers(&sets::either_way(edges)), 1.0),
            Measure::Betweenness => {
                (self.over_paths(graph, betweenness::sums)?, others(1) * others(2))
            }
            Measure::Harmonic => (self.over_paths(graph, nearness::sums)?, others(1)),
            Measure::Hubs | Measure::Authorities => {
                let hits = hits::iterate(&sets::outgoing(edges), self.max_steps);
                let values =
                    if self.measure == Measure::Hubs { hits.hubs } else { hits.authorities };
                let sum = values.iter().sum::<f64>().max(1.0);
                shortfall = hits.shortfall;
                (values, sum)
            }
        };
        let divisor = if self.normalize { whole } else { 1.0 };
        // An estimate from samples may exceed the largest possible score, so it is capped. Harmonic
        // scores have no such cap if some length is below 1.
        let has_short_edges =
            || self.weighted && self.measure == Measure::Harmonic && edges.least_weight() < 1.0;
        let is_bounded = self.samples.is_some() && !has_short_edges();
        let most = if is_bounded { whole } else { f64::INFINITY };
        values.par_iter_mut().for_each(|value| *value = rounded(value.min(most) / divisor));
        Ok(Scores { values, shortfall })
    }

    fn over_paths(
        &self,
        Graph { names, edges, .. }: &Graph,
        sums: fn(&Adjacency, &SourceSample) -> Vec<f64>,
    ) -> Result<Vec<f64>> {
        let links = match self.weighted && edges.is_weighted() {
            true => transform::simple(edges),
            false => sets::outgoing(edges),
        };
        ensure!(links.total_weight().is_finite(), crate::algo::weights_overflow());
        let sums = sums(&links, &SourceSample::new(names, self.samples, self.seed));
        ensure!(
            sums.iter().all(|sum| sum.is_finite()),
            ErrorKind::Overflow
                .error("the scores overflow, as the lengths are so short; scale them up")
        );
        Ok(sums)
    }
}

fn rounded(score: f64) -> f64 {
    if score.fract() == 0.0 {
        return score;
    }
    format!("{score:.*e}", DIGITS - 1).parse().unwrap_or(score)
}
