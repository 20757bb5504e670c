//! A graph's structure: its order and cycles, its spanning forests, its weak points and its sides.

use crate::algo::cuts::Cuts;
use crate::algo::order::{Condensation, levels};
use crate::algo::sides::sides;
use crate::algo::spanning_forest::SpanningForest;
use crate::column::attributes::Attributes;
use crate::error::Error;
use crate::graph::Graph;
use crate::names::Vertex;

/// ```
/// let graph = superstep::Graph::from_edges([("a", "b"), ("b", "c"), ("c", "b")])?;
/// assert_eq!(graph.levels().unwrap_err().cycle(), Some(&[1, 2][..]));
/// assert_eq!(graph.condensed_levels(), [0, 1, 1]);
/// assert_eq!(graph.cut_vertices(), [1]);
/// # Ok::<(), superstep::Error>(())
/// ```
impl Graph {
    /// Each vertex's level: the number of edges of the longest chain that leads to it. Sorting the
    /// vertices by level gives a topological order.
    ///
    /// # Errors
    ///
    /// If there is a [cycle](Error::cycle). A loop is one too.
    pub fn levels(&self) -> Result<Vec<u32>, Error> {
        levels(self).map_err(Error)
    }

    /// Like [`Graph::levels`], with each strong component as one vertex.
    pub fn condensed_levels(&self) -> Vec<u32> {
        Condensation::new(&self.edges).levels()
    }

    /// The members of each strong component that has a cycle, all in natural order.
    pub fn cyclic_components(&self) -> Vec<Vec<Vertex>> {
        Condensation::new(&self.edges).cyclic_components(&self.names)
    }

    /// The total weight and the vertices of the longest path, or `None` for a graph without vertices.
    ///
    /// # Errors
    ///
    /// If there is a [cycle](Error::cycle), or the weights overflow.
    pub fn longest_path(&self) -> Result<Option<(f64, Vec<Vertex>)>, Error> {
        Condensation::without_cycles(self)
            .and_then(|it| it.longest_path(&self.names))
            .map_err(Error)
    }

    /// The lightest edges that keep each component connected, each both ways. Direction is ignored.
    /// The vertices keep their numbers and attributes, and the edges lose their attributes.
    #[must_use]
    pub fn minimum_spanning_forest(&self) -> Self {
        self.spanned_by(SpanningForest { is_maximum: false })
    }

    /// Like [`Graph::minimum_spanning_forest`], with the heaviest edges.
    #[must_use]
    pub fn maximum_spanning_forest(&self) -> Self {
        self.spanned_by(SpanningForest { is_maximum: true })
    }

    /// The vertices whose loss splits a component, in natural order. Direction, loops and repeated
    /// edges are ignored.
    pub fn cut_vertices(&self) -> Vec<Vertex> {
        Cuts::new(self).vertices
    }

    /// Like [`Graph::cut_vertices`], for edges. Each has its smaller name first.
    pub fn bridges(&self) -> Vec<[Vertex; 2]> {
        Cuts::new(self).bridges
    }

    /// Each vertex's side, such that no edge stays on a side. Direction is ignored, and each
    /// component's smallest name is on the side `false`.
    ///
    /// # Errors
    ///
    /// If there is a [cycle](Error::cycle) of odd length.
    pub fn sides(&self) -> Result<Vec<bool>, Error> {
        sides(self).map_err(Error)
    }

    fn spanned_by(&self, forest: SpanningForest) -> Self {
        let mut graph = Self::new(self.names.clone(), forest.edges(self));
        let of_vertices = self.attributes.of_vertices.clone();
        graph.attributes = Attributes { of_vertices, ..Attributes::default() };
        graph
    }
}
