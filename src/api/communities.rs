//! Leiden communities and modularity, with the tools' options.

use anyhow::ensure;

use super::{bad_argument, check_not_negative};
use crate::algo::communities::{Objective, leiden, modularity};
use crate::error::Error;
use crate::graph::Graph;
use crate::names::Vertex;

/// The options of the Leiden method. Direction is ignored: the edges between two vertices, either
/// way, add up.
///
/// ```
/// let ties = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "x"), ("x", "y"), ("y", "z"), ("z", "x")];
/// let (graph, leiden) = (superstep::Graph::from_edges(ties)?, superstep::Communities::new());
/// let labels = leiden.run(&graph)?;
/// assert_eq!(labels, [0, 0, 0, 3, 3, 3]);
/// assert!(leiden.modularity(&graph, &labels)? > 0.35);
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Communities {
    objective: Objective,
    seed: u64,
}

impl Communities {
    /// The tool's defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Higher values favour smaller communities; 1 by default.
    pub fn resolution(mut self, resolution: f64) -> Self {
        self.objective.resolution = resolution;
        self
    }

    /// Takes weights as the strengths of ties.
    pub fn weighted(mut self, weighted: bool) -> Self {
        self.objective.weighted = weighted;
        self
    }

    /// Seeds the search; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Every vertex's community, which is connected, labelled by its vertex with the smallest name.
    ///
    /// # Errors
    ///
    /// If the resolution or a weight that counts is negative, or the weights overflow.
    pub fn run(&self, graph: &Graph) -> Result<Vec<Vertex>, Error> {
        let found =
            self.check(graph).and_then(|()| leiden(&graph.edges, self.objective, self.seed));
        Ok(graph.names.smallest_in(&found.map_err(bad_argument)?))
    }

    /// Returns the modularity of any groups, each labelled by a vertex. It is 0 if there are no
    /// edges.
    ///
    /// # Errors
    ///
    /// As for [`Communities::run`], or if some vertex lacks such a label.
    pub fn modularity(&self, graph: &Graph, labels: &[Vertex]) -> Result<f64, Error> {
        let measure = || {
            let count = graph.vertex_count();
            ensure!(
                labels.len() == count && labels.iter().all(|&label| (label as usize) < count),
                "the labels do not fit the graph; give each of its {count} vertices one of them"
            );
            self.check(graph)?;
            modularity::of(&graph.edges, labels, self.objective)
        };
        measure().map_err(bad_argument)
    }

    fn check(&self, graph: &Graph) -> anyhow::Result<()> {
        let Objective { resolution, weighted } = self.objective;
        ensure!(
            (0.0..f64::INFINITY).contains(&resolution),
            "the resolution is {resolution}; give a finite number of 0 or more"
        );
        if weighted { check_not_negative(graph) } else { Ok(()) }
    }
}
