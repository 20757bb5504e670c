//! The ways in which a dataset can hold its edges.

use anyhow::{Result, bail};

use super::text_edges::TextEdges;
use crate::graph::Adjacency;
use crate::names::Names;

pub(super) const ABSENT: &str = "internal error: the edges are needed, but were not loaded";

pub enum Edges {
    /// Compressed sparse rows, in memory or on disk. `text` is the same edges as the input records
    /// spelled them, if it was kept to be written again.
    Csr { csr: Adjacency, text: Option<TextEdges> },
    /// The records' neighbour lists, checked but not parsed. One step can run on them directly.
    Text(TextEdges),
    /// The tool needs only the vertices.
    Absent,
}

impl Edges {
    /// Returns the compressed sparse rows, and parses the text first if necessary.
    pub fn csr(&mut self, names: &Names) -> Result<&mut Adjacency> {
        if let Self::Text(text) = self {
            *self = Self::Csr { csr: text.parse_all(names)?, text: Some(std::mem::take(text)) };
        }
        let Self::Csr { csr, .. } = self else { bail!(ABSENT) };
        Ok(csr)
    }

    /// Returns the compressed sparse rows, if they exist already.
    pub fn parsed(&self) -> Option<&Adjacency> {
        if let Self::Csr { csr, .. } = self { Some(csr) } else { None }
    }

    /// Gives up the compressed sparse rows, unless `writes_records` and no text is left to write
    /// the records from.
    pub fn take_spare_csr(&mut self, writes_records: bool) -> Option<Adjacency> {
        let Self::Csr { csr, text } = self else { return None };
        let csr = (text.is_some() || !writes_records).then(|| csr.take())?;
        *self = text.take().map_or(Self::Absent, Self::Text);
        Some(csr)
    }

    /// Adds vertices without edges, until there are `vertex_count`.
    pub(super) fn grow(&mut self, vertex_count: usize) {
        if let Self::Csr { csr, .. } = self {
            csr.grow(vertex_count);
        }
    }
}
