//! The measures of centrality, and which options each takes.

use anyhow::{Result, ensure};

use crate::ingest::rules::WeightUse;
use crate::pipeline;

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
    /// One over the mean distance from the vertices that reach the vertex, times their share of all
    /// other vertices.
    Closeness,
    /// In proportion to the sum of the in-neighbours' scores. The largest score is 1.
    Eigenvector,
    /// One, plus alpha times the sum of the in-neighbours' scores.
    Katz,
}

#[derive(Clone, Debug)]
pub struct CentralityOptions {
    pub measure: Measure,
    pub normalize: bool,
    pub weighted: bool,
    pub samples: Option<usize>,
    pub seed: u64,
    pub max_steps: Option<usize>,
    pub alpha: Option<f64>,
}

impl CentralityOptions {
    pub fn new(measure: Measure) -> Self {
        let (normalize, weighted, samples, seed, max_steps, alpha) = Default::default();
        Self { measure, normalize, weighted, samples, seed, max_steps, alpha }
    }

    fn follows_paths(&self) -> bool {
        matches!(self.measure, Measure::Betweenness | Measure::Harmonic | Measure::Closeness)
    }

    /// Returns the weights that the measure can take, if it is `weighted`.
    pub fn weight_use(&self) -> Option<WeightUse> {
        match self.measure {
            _ if !self.weighted => None,
            _ if self.follows_paths() => Some(WeightUse::Positive),
            Measure::Eigenvector | Measure::Katz => Some(WeightUse::Required),
            _ => Some(WeightUse::Signed),
        }
    }

    /// Fails if an option does not apply to the measure.
    pub fn check(&self) -> Result<()> {
        use Measure::{Authorities, Core, Eigenvector, Hubs, Katz};
        let is_among = |measures: &[Measure]| measures.contains(&self.measure);
        ensure!(
            !self.weighted || !is_among(&[Core, Hubs, Authorities]),
            "core, hubs and authorities take no weights; drop --weighted"
        );
        ensure!(
            self.samples.is_none() || self.follows_paths(),
            "only betweenness, closeness and harmonic take --samples; drop it"
        );
        ensure!(
            self.max_steps.is_none() || is_among(&[Hubs, Authorities, Eigenvector, Katz]),
            "only hubs, authorities, eigenvector and katz take --max-steps; drop it"
        );
        ensure!(self.alpha.is_none() || is_among(&[Katz]), "only katz takes --alpha; drop it");
        ensure!(
            !self.normalize || !is_among(&[Core]),
            "core numbers have no scale; drop --normalize"
        );
        ensure!(self.samples != Some(0), "there are no samples; ask for 1 or more");
        ensure!(
            self.alpha.is_none_or(|alpha| (0.0..f64::INFINITY).contains(&alpha)),
            "alpha is out of range; give a finite number of 0 or more"
        );
        Ok(())
    }

    /// The memory for each vertex.
    pub fn vertex_bytes(&self) -> usize {
        match self.measure {
            Measure::Closeness => 48 + 72 * pipeline::slot_count(),
            Measure::Betweenness | Measure::Harmonic => 40 + 48 * pipeline::slot_count(),
            Measure::Eigenvector | Measure::Katz => 56 + crate::algo::order::VERTEX_BYTES,
            _ => 40,
        }
    }
}
