//! The one value that a graph tool reads, computes on and writes.
//!
//! ```text
//! bytes → rows or documents → Dataset { names, edges, columns } → an algorithm adds columns → a writer
//! ```

mod changes;
mod edges;
pub mod search_tree;
pub mod text_edges;

use anyhow::{Result, bail};
use rayon::prelude::*;

pub use self::changes::VertexChanges;
pub use self::edges::Edges;
use crate::column::attributes::Attributes;
use crate::column::{Column, Role};
use crate::graph::transform::with_reverse_edges;
use crate::graph::{Adjacency, Graph};
use crate::io::output::Output;
use crate::names::{Names, Vertex};
use crate::records::kind::Kind;
use crate::records::record_set::RecordSet;
use crate::records::spelling::Reader;
use crate::records::write;

pub struct Dataset {
    pub names: Names,
    pub edges: Edges,
    /// The records' state, and results.
    pub columns: Vec<Column>,
    /// The columns that came with the graph.
    pub attributes: Attributes,
    /// What the input's records held besides names and edges: their kind, state and line numbers.
    pub records: RecordSet,
    waiting: VertexChanges,
}

impl Dataset {
    pub fn new(names: Names, edges: Edges, records: RecordSet) -> Self {
        let (columns, attributes, waiting) = Default::default();
        Self { names, edges, columns, attributes, records, waiting }
    }

    /// Returns the first column that has one of the `roles`.
    pub fn column(&self, roles: &[Role]) -> Option<&Column> {
        Column::find(&self.columns, roles)
    }

    /// Decodes the records' state into columns. State records get the edges that whole records of
    /// their kind would have, unless the graph's own edges have attributes to keep.
    pub fn with_state_columns(mut self) -> Result<Self> {
        if let Edges::Csr { csr, .. } = &mut self.edges
            && let Some(reverse) =
                self.records.graph().and(self.records.kind()).and_then(|it| it.reverse)
            && self.attributes.of_edges.is_empty()
        {
            *csr = with_reverse_edges(&self.names, csr, reverse);
        }
        self.columns.extend(self.records.take_columns(&mut self.names)?);
        self.edges.grow(self.names.len());
        self.apply_changes().map(|()| self)
    }

    /// Decodes the records' state with `read`, for a program that resumes from it.
    pub fn take_states<T: Default + Send, All: FromParallelIterator<T> + FromIterator<T>>(
        &mut self,
        read: impl Fn(&mut Reader) -> Result<T> + Sync,
    ) -> Result<All> {
        self.refuse_changes();
        let states = self.records.take_states(&mut self.names, read)?;
        self.edges.grow(self.names.len());
        Ok(states)
    }

    /// Returns the names and the edges as a graph.
    pub fn into_graph(mut self) -> Result<Graph> {
        let edges = self.edges.csr(&self.names)?.take();
        Ok(self.take_graph(edges))
    }

    fn take_graph(&mut self, edges: Adjacency) -> Graph {
        let mut graph = Graph::new(std::mem::take(&mut self.names), edges);
        graph.attributes = std::mem::take(&mut self.attributes);
        graph
    }

    /// Lends the names and the edges to `work` as a graph, along with the rest of the dataset.
    pub fn with_graph<T>(
        &mut self,
        work: impl FnOnce(&Graph, &[Column], &RecordSet) -> Result<T>,
    ) -> Result<T> {
        let edges = self.edges.csr(&self.names)?.take();
        let graph = self.take_graph(edges);
        let result = work(&graph, &self.columns, &self.records);
        (self.names, self.attributes) = (graph.names, graph.attributes);
        *self.edges.csr(&self.names)? = graph.edges;
        result
    }

    /// Writes a record of `kind` for each vertex that had one. `state` writes its state columns.
    /// Neighbours whose text was kept are copied as they were spelled.
    pub fn write_records(
        &self,
        output: &mut Output,
        kind: &Kind,
        state: &(dyn Fn(Vertex, &mut Vec<u8>) + Sync),
    ) -> Result<()> {
        if let Some(mark) = self.records.graph() {
            return write::state_records(output, &self.names, mark, kind, state);
        }
        match &self.edges {
            Edges::Text(text) | Edges::Csr { text: Some(text), .. } => {
                text.write_records(output, &self.names, kind, state)
            }
            Edges::Csr { csr, text: None } => {
                write::first_records(output, &self.names, csr, self.records.len(), kind, state)
            }
            Edges::Absent => bail!(edges::ABSENT),
        }
    }
}
