//! The graph type: an [`Adjacency`] and the vertex names. [`transform`] makes new graphs from it.

mod adjacency;
pub mod build;
pub mod fingerprint;
pub mod grouping;
pub mod lists;
pub mod repeats;
pub mod runs;
pub mod sets;
pub mod symmetry;
pub mod transform;
pub mod transpose;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

pub use adjacency::{Adjacency, Appender, Precomputed};

use crate::column::attributes::Attributes;
use crate::io::escape::escape;
use crate::names::{Names, Vertex};
use crate::warnings::Warning;

/// A directed graph with named vertices and optional weights.
///
/// Vertices are numbered in the order in which they first appear as a source. The other vertices
/// follow, in order of first mention. Neighbour lists keep their order, repeats and loops.
#[derive(Clone)]
pub struct Graph {
    pub(crate) names: Names,
    pub(crate) edges: Adjacency,
    pub(crate) attributes: Attributes,
    pub(crate) warnings: Vec<Warning>,
    /// The transposed edges, once they have been asked for to be kept.
    incoming: OnceLock<Adjacency>,
}

impl Graph {
    pub(crate) fn new(names: Names, edges: Adjacency) -> Self {
        let (attributes, warnings, incoming) = Default::default();
        Self { names, edges, attributes, warnings, incoming }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// The number of neighbour entries.
    pub fn edge_count(&self) -> usize {
        self.edges.edge_count()
    }

    /// All the vertices, in order.
    pub fn vertices(&self) -> Range<Vertex> {
        self.edges.vertices()
    }

    /// Every edge as `(source, target, weight)`, in the order of the sources.
    pub fn edges(&self) -> impl Iterator<Item = (Vertex, Vertex, f64)> {
        self.edges.all()
    }

    /// Whether the edges have weights. If they do not, each counts as 1.
    pub fn is_weighted(&self) -> bool {
        self.edges.is_weighted()
    }

    /// The doubts that the reader had, such as whether the first row is a header. A tool would print
    /// them. Show them to the user: the graph may not be what the file means.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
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

    /// The sources of the edges to a vertex, in vertex order, each with its edge's weight. The first
    /// call transposes the graph, which doubles the memory of its edges.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn in_neighbours(&self, vertex: Vertex) -> impl Iterator<Item = (Vertex, f64)> {
        self.incoming().weighted(vertex)
    }

    /// The number of a vertex's [neighbours](Graph::neighbours), loops and repeats included.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn out_degree(&self, vertex: Vertex) -> usize {
        self.edges.degree(vertex)
    }

    /// The number of a vertex's [in-neighbours](Graph::in_neighbours), loops and repeats included.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn in_degree(&self, vertex: Vertex) -> usize {
        self.incoming().degree(vertex)
    }

    /// Returns the reversed edges, with weights if `weighted`. They are not kept, but any that
    /// [`Graph::incoming`] has kept are reused.
    pub(crate) fn transposed(&self, weighted: bool) -> Cow<'_, Adjacency> {
        let kept = self.incoming.get().filter(|kept| weighted || !kept.is_weighted());
        kept.map_or_else(
            || Cow::Owned(transpose::transposed(Cow::Borrowed(&self.edges), weighted)),
            Cow::Borrowed,
        )
    }

    pub(crate) fn incoming(&self) -> &Adjacency {
        // Transpose outside the lock. A thread that waits for it may steal a task that calls this too.
        self.incoming.get().unwrap_or_else(|| {
            let incoming = transpose::transposed(Cow::Borrowed(&self.edges), true);
            self.incoming.get_or_init(|| incoming)
        })
    }
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Graph({} vertices, {} edges)", self.vertex_count(), self.edge_count())?;
        self.warnings.iter().try_for_each(|warning| write!(formatter, " (warning: {warning})"))
    }
}
