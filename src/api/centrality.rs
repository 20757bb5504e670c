//! The measures of centrality, with the tool's options.

use anyhow::ensure;

use super::bad_argument;
use crate::algo::centrality::{CentralityOptions, Measure, Scores};
use crate::error::{Error, ErrorKind};
use crate::graph::Graph;

/// A [`Measure`] and its options. Loops and repeats do not count.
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
    /// authorities to sum to 1.
    pub fn normalize(self, normalize: bool) -> Self {
        Self(CentralityOptions { normalize, ..self.0 })
    }

    /// Takes weights as lengths, for betweenness and harmonic.
    pub fn weighted(self, weighted: bool) -> Self {
        Self(CentralityOptions { weighted, ..self.0 })
    }

    /// Estimates betweenness or harmonic scores from `count` random sources.
    pub fn samples(self, count: usize) -> Self {
        Self(CentralityOptions { samples: Some(count), ..self.0 })
    }

    /// Seeds the choice of the sample. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self(CentralityOptions { seed, ..self.0 })
    }

    /// The steps that hubs and authorities may take to converge. The default is 1,000, and more
    /// on a small graph.
    pub fn max_steps(self, steps: usize) -> Self {
        Self(CentralityOptions { max_steps: Some(steps), ..self.0 })
    }

    /// Returns every vertex's score, to 13 significant digits.
    ///
    /// # Errors
    ///
    /// If an option does not apply to the measure, a length is not above 0, lengths or scores
    /// overflow, or hubs and authorities do not converge.
    pub fn run(&self, graph: &Graph) -> Result<Vec<f64>, Error> {
        let run = || {
            self.0.check()?;
            let is_length = |(from, to, weight)| weight > 0.0 || (from == to && weight == 0.0);
            ensure!(
                !self.0.weighted || graph.edges.all().all(is_length),
                "a weight is 0 or negative; this needs weights above 0"
            );
            let Scores { values, shortfall } = self.0.scores(graph)?;
            shortfall.map_or(Ok(values), |why| Err(ErrorKind::NotConverged.error(why)))
        };
        run().map_err(bad_argument)
    }
}
