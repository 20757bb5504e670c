//! The ways to get a graph.

use std::path::Path;

use crate::error::Error;
use crate::graph::Graph;
use crate::ingest::{batch, builder};
use crate::load;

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
}
