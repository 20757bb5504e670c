//! Shortest paths, by hops and by weight.

use super::check_not_negative;
use crate::algo::route::alternatives::with_alternatives;
use crate::algo::route::matrix::cost_matrix;
use crate::algo::route::route_all;
use crate::algo::search_steps::refuse_negative_cycle;
use crate::error::Error;
use crate::graph::Graph;
use crate::names::Vertex;
use crate::program::search::{Cost, Hops, Reach};

/// The shortest path to every vertex from the nearest source. Ties are broken as the tools break
/// them.
///
/// The methods panic on a vertex that is not in the graph.
#[derive(Clone)]
pub struct Paths(Vec<Reach>);

impl Paths {
    /// The length of the path to a vertex, or infinity if there is none.
    pub fn distance(&self, to: Vertex) -> f64 {
        self.0[to as usize].distance()
    }

    /// The vertices on the path, from its source to `to`.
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
    /// The paths with the fewest edges from any of `sources`.
    pub fn hop_paths(&self, sources: &[Vertex]) -> Paths {
        let reaches = self.run(&Hops::default(), sources, None);
        Paths(reaches.expect("counting hops cannot fail"))
    }

    /// The paths with the lowest total weight from any of `sources`.
    ///
    /// # Errors
    ///
    /// If a weight is negative, or the weights on the path to a vertex overflow.
    pub fn cost_paths(&self, sources: &[Vertex]) -> Result<Paths, Error> {
        self.run(&Cost::default(), sources, None).map(Paths)
    }

    /// Like [`Graph::cost_paths`], with weights that may be negative.
    ///
    /// # Errors
    ///
    /// If a source reaches a negative [cycle](Error::cycle), or the weights on a path overflow.
    pub fn signed_cost_paths(&self, sources: &[Vertex]) -> Result<Paths, Error> {
        let reaches = self.run(&Cost { is_signed: true, ..Cost::default() }, sources, None)?;
        refuse_negative_cycle(&self.names, &reaches).map_err(Error)?;
        Ok(Paths(reaches))
    }

    /// The distances of [`Graph::hop_paths`], by vertex; infinite where there is no path.
    pub fn hops(&self, sources: &[Vertex]) -> Vec<f64> {
        self.hop_paths(sources).distances()
    }

    /// The distances of [`Graph::cost_paths`], by vertex; infinite where there is no path.
    ///
    /// # Errors
    ///
    /// As for [`Graph::cost_paths`].
    pub fn costs(&self, sources: &[Vertex]) -> Result<Vec<f64>, Error> {
        self.cost_paths(sources).map(|paths| paths.distances())
    }

    /// A row for each of the `vertices`, with its cost to each; infinite where there is no path.
    ///
    /// # Errors
    ///
    /// As for [`Graph::cost_paths`].
    pub fn cost_matrix(&self, vertices: &[Vertex]) -> Result<Vec<Vec<f64>>, Error> {
        check_not_negative(self).and_then(|()| cost_matrix(self, vertices)).map_err(Error)
    }

    /// The `count` cheapest routes without a repeated vertex, or all if there are fewer. Each is a
    /// cost and its vertices, and the cheapest comes first. Parallel edges make one route.
    ///
    /// # Errors
    ///
    /// If a weight is negative, or the sum of all weights overflows.
    pub fn alternative_routes(
        &self,
        source: Vertex,
        target: Vertex,
        count: usize,
    ) -> Result<Vec<(f64, Vec<Vertex>)>, Error> {
        let find = || {
            check_not_negative(self)?;
            with_alternatives(self, route_all(self, None, &[[source, target]])?, count.max(1))
        };
        let routes = find().map_err(Error)?;
        let all =
            (0..routes.count()).map(|index| (routes.cost(index), routes.path(index).to_vec()));
        Ok(all.filter(|(cost, _)| cost.is_finite()).take(count).collect())
    }
}
