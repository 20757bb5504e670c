//! The compact graph: its [`Adjacency`] beside its names, and its [`transform`]s.

mod adjacency;
pub mod build;
pub mod grouping;
pub mod lists;
pub mod runs;
pub mod sets;
pub mod symmetry;
pub mod transform;
pub mod transpose;

use std::borrow::Cow;

pub use adjacency::{Adjacency, Appender};

use crate::io::escape::escape;
use crate::names::{Names, Vertex};

/// A directed graph with named vertices and optional weights.
///
/// Vertices are numbered in the order in which they first head an edge, then the rest in order of
/// first mention. Neighbours keep their order, repeats and loops.
#[derive(Clone)]
pub struct Graph {
    pub(crate) names: Names,
    pub(crate) edges: Adjacency,
}

impl Graph {
    pub(crate) fn new(names: Names, edges: Adjacency) -> Self {
        Self { names, edges }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The number of neighbour entries.
    pub fn edge_count(&self) -> usize {
        self.edges.edge_count()
    }

    /// The vertex of this name.
    pub fn find(&self, name: &str) -> Option<Vertex> {
        self.names.find(&escape(name.as_bytes()))
    }

    /// A vertex's name.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn name(&self, vertex: Vertex) -> Cow<'_, str> {
        self.names.name(vertex)
    }

    /// The targets of a vertex's edges, each with its weight, which is 1 in an unweighted graph.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn neighbours(&self, vertex: Vertex) -> impl Iterator<Item = (Vertex, f64)> {
        self.edges.weighted(vertex)
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Graph({} vertices, {} edges)", self.vertex_count(), self.edge_count())
    }
}
