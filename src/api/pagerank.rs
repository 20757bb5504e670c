//! PageRank, with the tool's options.

use anyhow::ensure;

use super::bad_argument;
use crate::algo::unreachable_ranks::Unreachable;
use crate::engine::Superstep;
use crate::error::Error;
use crate::graph::Graph;
use crate::names::Vertex;
use crate::program::pagerank;

/// PageRank's options. The defaults are the tool's.
///
/// ```
/// let graph = superstep::Graph::from_weighted_edges([("a", "b", 9.0), ("a", "c", 1.0)])?;
/// let ranks = superstep::PageRank::new().weighted(true).personalize([(0, 1.0)]).run(&graph)?;
/// assert!(ranks[1] > 8.0 * ranks[2]);
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PageRank {
    program: pagerank::PageRank,
    jumps: Option<Vec<(Vertex, f64)>>,
    steps: Option<usize>,
}

impl PageRank {
    /// Starts from the tool's defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The chance of following an edge; 0.85 by default.
    pub fn damping(mut self, damping: f64) -> Self {
        self.program.damping = damping;
        self
    }

    /// The ranks have converged when their L1 change is under this. The default is 1e-9.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.program.tolerance = tolerance;
        self
    }

    /// Shares a vertex's rank among its edges by weight, instead of evenly.
    pub fn weighted(mut self, weighted: bool) -> Self {
        self.program.weighted = weighted;
        self
    }

    /// Discards the rank of a vertex with no edges. By default that rank is distributed like the
    /// jumps, so that the ranks sum to 1.
    pub fn drop_dangling(mut self, drop: bool) -> Self {
        self.program.drop_dangling = drop;
        self
    }

    /// Jumps only to these vertices, in proportion to their weights.
    pub fn personalize(self, weights: impl IntoIterator<Item = (Vertex, f64)>) -> Self {
        Self { jumps: Some(weights.into_iter().collect()), ..self }
    }

    /// Takes exactly this many steps, whether or not they converge.
    pub fn steps(self, steps: usize) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Every vertex's rank.
    ///
    /// # Errors
    ///
    /// If an option is out of its range, a weight that counts is negative, or the ranks are to
    /// converge and do not.
    pub fn run(&self, graph: &Graph) -> Result<Vec<f64>, Error> {
        let program = self.program_for(graph).map_err(bad_argument)?;
        let unreachable = Unreachable::find(&program, &graph.edges);
        let states = graph.run_by(&program, &[], self.steps, |engine, limit| {
            unreachable.cleared_in(engine).run(limit)
        })?;
        Ok(states.into_iter().map(|state| state.rank).collect())
    }

    fn program_for(&self, graph: &Graph) -> anyhow::Result<pagerank::PageRank> {
        let mut program = self.program.clone();
        let pagerank::PageRank { damping, tolerance, .. } = program;
        ensure!(
            (0.0..=1.0).contains(&damping),
            "the damping is {damping}; give a number from 0 to 1"
        );
        ensure!(tolerance >= 0.0, "the tolerance is {tolerance}; give 0 or more");
        if let Some(jumps) = &self.jumps {
            let mut weights = vec![0.0; graph.vertex_count()];
            for &(vertex, weight) in jumps {
                ensure!(
                    (vertex as usize) < weights.len(),
                    "there is no vertex {vertex} to jump to"
                );
                ensure!(weight >= 0.0, "the weight of a jump is {weight}; give 0 or more");
                weights[vertex as usize] += weight;
            }
            program.personalize(weights)?;
        }
        Ok(program)
    }
}

impl Graph {
    /// [`PageRank`] with this damping and the other defaults: the ranks sum to 1, dangling rank is
    /// spread evenly, and weights are not used. The usual `damping` is 0.85.
    ///
    /// # Errors
    ///
    /// If `damping` is not from 0 to 1, or the ranks do not converge.
    pub fn pagerank(&self, damping: f64) -> Result<Vec<f64>, Error> {
        PageRank::new().damping(damping).run(self)
    }
}
