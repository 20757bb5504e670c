//! Builds a graph from edges that a program has in memory.

use anyhow::{Result, bail, ensure};

use super::bad_argument;
use crate::error::Error;
use crate::graph::Graph;
use crate::graph::grouping::EdgeList;
use crate::ingest::batch::Batch;
use crate::ingest::builder::Builder;
use crate::limits;
use crate::names::{Names, Vertex};

const NOT_FINITE: &str = "a weight is not finite";

impl Graph {
    /// Builds an unweighted graph from `(source, target)` names.
    ///
    /// # Errors
    ///
    /// If a name is empty.
    pub fn from_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S)>,
    ) -> Result<Self, Error> {
        named(edges.into_iter().map(|(source, target)| (source, target, None)))
            .map_err(bad_argument)
    }

    /// Builds a graph from `(source, target, weight)`.
    ///
    /// # Errors
    ///
    /// If a name is empty or a weight is not finite.
    pub fn from_weighted_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S, f64)>,
    ) -> Result<Self, Error> {
        named(edges.into_iter().map(|(source, target, weight)| (source, target, Some(weight))))
            .map_err(bad_argument)
    }

    /// Builds an unweighted graph of the vertices `0..vertex_count` from `(source, target)` numbers.
    /// Each vertex keeps its number, which is also its name.
    ///
    /// ```
    /// let graph = superstep::Graph::from_pairs(4, [(2, 0), (1, 0)])?;
    /// assert_eq!((graph.in_degree(0), graph.out_degree(3)), (2, 0));
    /// assert!(graph.in_neighbours(0).eq([(1, 1.0), (2, 1.0)]));
    /// # Ok::<(), superstep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an end is not below `vertex_count`, or that is over the limit of vertices.
    pub fn from_pairs(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (Vertex, Vertex)>,
    ) -> Result<Self, Error> {
        let (sources, targets) = edges.into_iter().unzip();
        numbered(vertex_count, EdgeList { sources, targets, weights: None }).map_err(bad_argument)
    }

    /// Like [`Graph::from_pairs`], from `(source, target, weight)`.
    ///
    /// # Errors
    ///
    /// As for [`Graph::from_pairs`], or if a weight is not finite.
    pub fn from_weighted_pairs(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (Vertex, Vertex, f64)>,
    ) -> Result<Self, Error> {
        let (sources, targets, weights) = edges.into_iter().collect();
        numbered(vertex_count, EdgeList { sources, targets, weights: Some(weights) })
            .map_err(bad_argument)
    }
}

fn named<S: AsRef<str>>(edges: impl Iterator<Item = (S, S, Option<f64>)>) -> Result<Graph> {
    let (mut batch, mut builder) = (Batch::default(), Builder::default());
    for (source, target, weight) in edges {
        ensure!(weight.is_none_or(f64::is_finite), NOT_FINITE);
        batch.head(source.as_ref().as_bytes())?;
        batch.target(target.as_ref().as_bytes(), weight, false)?;
    }
    builder.add(&batch).map(|()| builder.finish().graph)
}

fn numbered(vertex_count: usize, edges: EdgeList) -> Result<Graph> {
    ensure!(vertex_count <= limits::VERTICES, "over the limit of {} vertices", limits::VERTICES);
    let last = edges.sources.iter().chain(&edges.targets).max();
    if let Some(last) = last.filter(|&&last| last as usize >= vertex_count) {
        bail!(
            "an edge has the end {last}, but there are {vertex_count} vertices; raise their number"
        );
    }
    ensure!(edges.weights.iter().flatten().all(|weight| weight.is_finite()), NOT_FINITE);
    let mut names = Names::default();
    (0..vertex_count as Vertex).for_each(|number| _ = names.interner_mut().intern_integer(number));
    Ok(Graph::new(names, edges.group(vertex_count)))
}
