//! The algorithms as a Rust program calls them, and its error.

mod reading;

use anyhow::anyhow;

use crate::algo::{STEP_CAP, Superstep};
use crate::error::Error;
use crate::graph::Graph;
use crate::graph::transform::{Reverse, with_reverse_edges};
use crate::names::Vertex;
use crate::program::components::{self, Components};
use crate::program::pagerank::{PageRank, Rule};
use crate::program::search::{self, Metric, Search, Ties};

/// Each algorithm returns a value for every vertex, indexed by [`Vertex`].
impl Graph {
    /// The fewest edges from any of `sources`; infinite where there is no path.
    ///
    /// # Panics
    ///
    /// If a source is not a vertex.
    pub fn hops(&self, sources: &[Vertex]) -> Vec<f64> {
        self.search(Metric::Hops, sources).into_distances()
    }

    /// The lowest total weight from any of `sources`; infinite where there is no path.
    ///
    /// # Errors
    ///
    /// If a weight is negative, or the weights on the way to a vertex overflow.
    ///
    /// # Panics
    ///
    /// If a source is not a vertex.
    pub fn costs(&self, sources: &[Vertex]) -> Result<Vec<f64>, Error> {
        if self.edges.has_negative_weight() {
            return Err(Error(anyhow!("a weight is negative; shortest paths need 0 or more")));
        }
        let search = self.search(Metric::Cost, sources);
        search.check_sums().map_err(Error)?;
        Ok(search.into_distances())
    }

    /// The weakly connected components, each labelled by its vertex with the smallest name.
    pub fn components(&self) -> Vec<Vertex> {
        let sorted = self.names.sorted();
        let edges = with_reverse_edges(&self.edges, &sorted, Reverse::AnyWeight);
        let seeds = edges.vertices().map(components::seed).collect();
        let mut components = Components::new(&edges, &sorted, seeds);
        components.converge(usize::MAX, |_| ());
        edges.vertices().map(|vertex| components.membership(vertex).label).collect()
    }

    /// PageRank, as the tool computes it by default: the ranks sum to 1, dangling rank is spread
    /// evenly, and weights are not used. The usual `damping` is 0.85.
    ///
    /// # Errors
    ///
    /// If `damping` is not from 0 to 1, or the ranks do not converge.
    pub fn pagerank(&self, damping: f64) -> Result<Vec<f64>, Error> {
        if !(0.0..=1.0).contains(&damping) {
            return Err(Error(anyhow!("the damping is {damping}; give a number from 0 to 1")));
        }
        let even = vec![1.0 / self.vertex_count() as f64; self.vertex_count()];
        let rule = Rule { damping, ..Rule::default() };
        let mut pagerank = PageRank::new(self.edges.clone(), rule, even, None);
        if !pagerank.converge(STEP_CAP, |_| ()) {
            return Err(Error(anyhow!("the ranks do not converge; lower the damping")));
        }
        Ok(pagerank.ranks)
    }

    fn search(&self, metric: Metric, sources: &[Vertex]) -> Search<'_> {
        let seeds = sources.iter().map(|&source| (source, search::seed(source)));
        let mut search = Search::new(self, metric, Ties::Smallest, seeds, None);
        search.converge(usize::MAX, |_| ());
        search
    }
}
