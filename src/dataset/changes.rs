//! Drops and renames a dataset's vertices, for `--where-node` and `--label`.
//!
//! The state of records refers to vertices by name. So the changes wait until that state has been
//! decoded into columns, and are not made at all for a tool that writes the state again.

use anyhow::Result;

use super::{Dataset, Edges};
use crate::graph::{Adjacency, Graph};
use crate::io::diagnostics;
use crate::names::Names;

#[derive(Default)]
pub struct VertexChanges {
    pub is_kept: Option<Vec<bool>>,
    /// A new name for every vertex.
    pub names: Option<Names>,
}

impl Dataset {
    /// Has the changes wait for [`Dataset::apply_changes`].
    pub fn plan_changes(&mut self, changes: VertexChanges) {
        self.waiting = changes;
    }

    /// Returns which vertices `--where-node` is waiting to keep, for a caller that selects them itself.
    pub fn take_kept(&mut self) -> Option<Vec<bool>> {
        self.waiting.is_kept.take()
    }

    /// Warns about any changes that are waiting, and drops them.
    pub fn refuse_changes(&mut self) {
        let VertexChanges { is_kept, names } = std::mem::take(&mut self.waiting);
        let flags = [is_kept.map(|_| "--where-node"), names.map(|_| "--label")];
        flags.into_iter().flatten().for_each(|flag| self.warn_of_unmet_flag(flag));
    }

    /// Warns that a reading flag is not applied, because the records' state is kept.
    pub fn warn_of_unmet_flag(&self, flag: &str) {
        let restart = match self.records.graph() {
            Some(_) => "begin the job again with --start",
            None => "drop the state with graph-ingest",
        };
        diagnostics::warn(format_args!(
            "{flag} has no effect, as these records were made without it and their state is \
             kept; give it to the tool that made them, or {restart}"
        ));
    }

    pub fn apply_changes(&mut self) -> Result<()> {
        let VertexChanges { is_kept, names } = std::mem::take(&mut self.waiting);
        let count = is_kept.as_ref().map(Vec::len).or(names.as_ref().map(Names::len));
        if count.is_some_and(|count| count < self.names.len()) {
            // The state has named a vertex that has no record.
            self.records.check_complete(&self.names)?;
        }
        if let Some(names) = names {
            self.names = names;
        }
        let Some(is_kept) = is_kept else { return Ok(()) };
        self.columns = self.columns.iter().map(|it| it.subset(&is_kept, &self.names)).collect();
        self.records.keep(&is_kept);
        let has_edges = self.edges.parsed().is_some();
        let edges = match has_edges {
            true => self.edges.csr(&self.names)?.take(),
            false => Adjacency::empty(self.names.len(), false),
        };
        let graph = self.take_graph(edges).subgraph(|vertex| is_kept[vertex as usize]);
        let Graph { names, edges: csr, attributes, .. } = graph;
        (self.names, self.attributes) = (names, attributes);
        self.edges = if has_edges { Edges::Csr { csr, text: None } } else { Edges::Absent };
        Ok(())
    }
}
