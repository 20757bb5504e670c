//! Shortest paths, by hops and by weight.

use crate::error::Error;
use crate::graph::Graph;
use crate::names::Vertex;
use crate::program::search::{Cost, Hops, Reach, Ties};

/// The shortest way to every vertex from the nearest of some sources. Of equally short ways it has
/// the one that the tools give.
///
/// Its methods panic on a vertex that is not of the graph.
#[derive(Clone)]
pub struct Paths(Vec<Reach>);

impl Paths {
    /// The length of the way to a vertex; infinite if there is none.
    pub fn distance(&self, to: Vertex) -> f64 {
        self.0[to as usize].distance()
    }

    /// The vertices on that way, from its source to `to`.
    pub fn path(&self, to: Vertex) -> Option<Vec<Vertex>> {
        let mut path = vec![to];
        loop {
            let at = path[path.len() - 1];
            let via = self.0[at as usize].route()?.via;
            if via == at {
                path.reverse();
                return Some(path);
            }
            path.push(via);
        }
    }

    fn distances(&self) -> Vec<f64> {
        self.0.iter().map(Reach::distance).collect()
    }
}

impl std::fmt::Debug for Paths {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Paths({} vertices)", self.0.len())
    }
}

/// The searches panic if a source is not a vertex.
impl Graph {
    /// The ways with the fewest edges from any of `sources`.
    pub fn hop_paths(&self, sources: &[Vertex]) -> Paths {
        let reaches = self.run(&Hops { ties: Ties::Smallest }, sources, None);
        Paths(reaches.expect("counting hops cannot fail"))
    }

    /// The ways with the lowest total weight from any of `sources`.
    ///
    /// # Errors
    ///
    /// If a weight is negative, or the weights on the way to a vertex overflow.
    pub fn cost_paths(&self, sources: &[Vertex]) -> Result<Paths, Error> {
        self.run(&Cost { ties: Ties::Smallest }, sources, None).map(Paths)
    }

    /// The distances of [`Graph::hop_paths`], by vertex; infinite where there is no path.
    pub fn hops(&self, sources: &[Vertex]) -> Vec<f64> {
        self.hop_paths(sources).distances()
    }

    /// The distances of [`Graph::cost_paths`], by vertex; infinite where there is no path.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn costs(&self, sources: &[Vertex]) -> Result<Vec<f64>, Error> {
        self.cost_paths(sources).map(|paths| paths.distances())
    }
}
