//! The measures of centrality, with the tool's options.

use anyhow::ensure;

use super::{bad_argument, check_not_negative};
use crate::algo::centrality::{CentralityOptions, Measure, Scores};
use crate::error::{Error, ErrorKind};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::names::Vertex;

/// A [`Measure`] and its options. Loops do not count, and without weights nor do repeats.
///
/// ```
/// use superstep::{Centrality, Graph, Measure};
///
/// let graph = Graph::from_edges([("a", "b"), ("b", "c"), ("b", "d")])?;
/// assert_eq!(Centrality::new(Measure::Betweenness).run(&graph)?, [0.0, 2.0, 0.0, 0.0]);
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Centrality(CentralityOptions);

impl Centrality {
    /// Starts from the tool's defaults.
    pub fn new(measure: Measure) -> Self {
        Self(CentralityOptions::new(measure))
    }

    /// Divides degrees and harmonic scores by n−1, and betweenness by (n−1)(n−2). Scales hubs and
    /// authorities to sum to 1, and the squares of eigenvector and Katz scores too.
    pub fn normalize(self, normalize: bool) -> Self {
        Self(CentralityOptions { normalize, ..self.0 })
    }

    /// Takes weights as lengths, for betweenness, closeness and harmonic. For the degrees,
    /// eigenvector and Katz, takes them as strengths, which add up over repeated edges.
    pub fn weighted(self, weighted: bool) -> Self {
        Self(CentralityOptions { weighted, ..self.0 })
    }

    /// Estimates betweenness, closeness or harmonic scores from `count` random sources.
    pub fn samples(self, count: usize) -> Self {
        Self(CentralityOptions { samples: Some(count), ..self.0 })
    }

    /// Seeds the choice of the sample. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self(CentralityOptions { seed, ..self.0 })
    }

    /// For Katz scores: what each further edge of a walk counts. The default is 0.1.
    pub fn alpha(self, alpha: f64) -> Self {
        Self(CentralityOptions { alpha: Some(alpha), ..self.0 })
    }

    /// The steps that hubs, authorities, eigenvector and Katz scores may take to converge. The default
    /// is 1,000, and more on a small graph.
    pub fn max_steps(self, steps: usize) -> Self {
        Self(CentralityOptions { max_steps: Some(steps), ..self.0 })
    }

    /// Returns every vertex's score, to 13 significant digits.
    ///
    /// # Errors
    ///
    /// If an option does not apply to the measure, a weight does not suit it, weights or scores
    /// overflow, or an iteration does not converge. Eigenvector scores need a cycle, and Katz scores
    /// an alpha that is small enough.
    pub fn run(&self, graph: &Graph) -> Result<Vec<f64>, Error> {
        let run = || {
            self.check(graph)?;
            let Scores { values, shortfall } = self.0.scores(graph)?;
            shortfall.map_or(Ok(values), |why| Err(ErrorKind::NotConverged.error(why)))
        };
        run().map_err(bad_argument)
    }

    /// Returns the betweenness of every distinct edge as `(source, target, score)`, best first. In
    /// an undirected graph each edge is listed once, smaller name first, with the sum of both
    /// directions. Normalizing divides by n(n−1).
    ///
    /// # Errors
    ///
    /// If the measure is not [`Measure::Betweenness`], and as for [`Centrality::run`].
    pub fn run_on_edges(&self, graph: &Graph) -> Result<Vec<(Vertex, Vertex, f64)>, Error> {
        let run = || {
            ensure!(self.0.measure == Measure::Betweenness, "edges have only a betweenness");
            self.check(graph)?;
            self.0.edge_scores(graph)
        };
        run().map_err(bad_argument)
    }

    fn check(&self, graph: &Graph) -> anyhow::Result<()> {
        self.0.check()?;
        let is_length = |(from, to, weight)| weight > 0.0 || (from == to && weight == 0.0);
        match self.0.weight_use() {
            Some(WeightUse::Required) => check_not_negative(graph)?,
            Some(WeightUse::Positive) => ensure!(
                graph.edges.all().all(is_length),
                "a weight is 0 or negative; this needs weights above 0"
            ),
            _ => {}
        }
        Ok(())
    }
}
