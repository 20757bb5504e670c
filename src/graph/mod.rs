//! The compact graph: its [`Adjacency`] beside its names, and its [`transform`]s.

mod adjacency;
pub mod grouping;
pub mod transform;

use std::borrow::Cow;
use std::path::Path;

pub use adjacency::Adjacency;

use crate::Error;
use crate::ingest::{batch, builder};
use crate::io::escape::{escape, unescape};
use crate::load;
use crate::names::Names;

/// A vertex's index: from 0 to [`Graph::vertex_count`], exclusive.
pub type Vertex = u32;

/// A directed graph with named vertices and optional weights.
///
/// Vertices are numbered in the order in which they first head an edge, then the rest in order of
/// first mention. Neighbours keep their order, repeats and loops.
pub struct Graph {
    pub(crate) names: Names,
    pub(crate) edges: Adjacency,
}

impl Graph {
    /// Reads a file or directory in any format that the tools detect.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is malformed, or could be of several formats.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        load::graph(&[path.as_ref().to_owned()]).map_err(Error)
    }

    /// Builds an unweighted graph from `(source, target)` names.
    ///
    /// # Errors
    ///
    /// If a name is empty.
    pub fn from_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S)>,
    ) -> Result<Self, Error> {
        Self::collect(edges.into_iter().map(|(source, target)| (source, target, None)))
            .map_err(Error)
    }

    /// Builds a graph from `(source, target, weight)`.
    ///
    /// # Errors
    ///
    /// If a name is empty or a weight is not finite.
    pub fn from_weighted_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S, f64)>,
    ) -> Result<Self, Error> {
        let edges =
            edges.into_iter().map(|(source, target, weight)| (source, target, Some(weight)));
        Self::collect(edges).map_err(Error)
    }

    fn collect<S: AsRef<str>>(
        edges: impl Iterator<Item = (S, S, Option<f64>)>,
    ) -> anyhow::Result<Self> {
        let mut batch = batch::Batch::default();
        for (source, target, weight) in edges {
            anyhow::ensure!(weight.is_none_or(f64::is_finite), "a weight is not finite");
            batch.head(source.as_ref().as_bytes())?;
            batch.target(target.as_ref().as_bytes(), weight, false)?;
        }
        let mut builder = builder::Builder::default();
        builder.add(&batch)?;
        Ok(builder.finish().graph)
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
        match unescape(self.names.get(vertex)) {
            Cow::Borrowed(name) => String::from_utf8_lossy(name),
            Cow::Owned(name) => String::from_utf8_lossy(&name).into_owned().into(),
        }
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
