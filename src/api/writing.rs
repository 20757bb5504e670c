//! Writes a graph to a file or to any writer.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};

use super::bad_argument;
use crate::column::{Column, Role, Values};
use crate::error::Error;
use crate::formats::export::{Export, OutputFormat};
use crate::formats::node_table::KeptAttributes;
use crate::graph::Graph;
use crate::io::diagnostics;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::program::KINDS;
use crate::records::record_set::RecordSet;
use crate::warnings::{self, Warning};

/// Writes a graph with its attributes as `graph-export` does, and optionally with scores and groups
/// for its vertices.
///
/// ```
/// use superstep::{Graph, GraphWriter, OutputFormat};
///
/// let graph = Graph::from_edges([("a", "b"), ("b", "a")])?;
/// let writer = GraphWriter::new(OutputFormat::Graphml).scores("rank", graph.pagerank(0.85)?);
/// let mut text = Vec::new();
/// writer.write(&graph, &mut text)?;
/// assert!(String::from_utf8_lossy(&text).contains(r#"<data key="rank">0.5</data>"#));
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct GraphWriter {
    format: OutputFormat,
    columns: Vec<Column>,
    directed: bool,
    raw: bool,
}

impl std::fmt::Debug for GraphWriter {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("GraphWriter").field("format", &self.format).finish_non_exhaustive()
    }
}

impl GraphWriter {
    /// Returns a writer of this format.
    pub fn new(format: OutputFormat) -> Self {
        Self { format, columns: Vec::new(), directed: false, raw: false }
    }

    /// In CSV, puts no `'` before a name that a spreadsheet would run as a formula, as `--raw` does.
    pub fn raw(self, raw: bool) -> Self {
        Self { raw, ..self }
    }

    /// Writes both directions of an undirected graph's edges in GraphML, GEXF and JSON, as
    /// `--directed` does.
    pub fn directed(self, directed: bool) -> Self {
        Self { directed, ..self }
    }

    /// Adds a number for each vertex. GraphML, GEXF and JSON have it as an attribute, and DOT sizes the
    /// vertices by the first such column. NaN is no value.
    pub fn scores(mut self, name: &str, scores: Vec<f64>) -> Self {
        self.columns.push(Column::new(name, Role::Score, Values::Numbers(scores)));
        self
    }

    /// Adds each vertex's group, labelled by a vertex. GraphML, GEXF and JSON have it as an attribute,
    /// and DOT colours the vertices by the first such column.
    pub fn groups(mut self, name: &str, labels: Vec<Vertex>) -> Self {
        self.columns.push(Column::new(name, Role::Label, Values::Vertices(labels)));
        self
    }

    /// Writes the graph. Returns a warning for anything that the format has to leave out.
    ///
    /// # Errors
    ///
    /// If writing fails, the format cannot hold a name, or a column does not fit the graph or has
    /// the name of another column, `weight` or `label`.
    pub fn write(&self, graph: &Graph, writer: impl Write + Send) -> Result<Vec<Warning>, Error> {
        gathering(|| Output::write_to(writer, |output| self.export(graph, output)))
    }

    /// Like [`GraphWriter::write`], to a file that is replaced whole or not at all.
    ///
    /// # Errors
    ///
    /// As for [`GraphWriter::write`].
    pub fn write_path(&self, graph: &Graph, path: impl AsRef<Path>) -> Result<Vec<Warning>, Error> {
        gathering(|| Output::write_whole(Some(path.as_ref()), |output| self.export(graph, output)))
    }

    fn export(&self, graph: &Graph, output: &mut Output) -> Result<()> {
        let (count, columns) = (graph.vertex_count(), &self.columns[..]);
        for (index, column @ Column { name, .. }) in columns.iter().enumerate() {
            check_length(column, graph)?;
            // GraphML readers take a `label` for the vertex's name.
            let is_taken = ["weight", "label", "Label"].contains(&&**name)
                || columns[..index].iter().any(|it| it.name == *name);
            ensure!(!is_taken, "the column name {name} is taken; choose another");
        }
        if !columns.is_empty() && self.format.holds() == KeptAttributes::None {
            diagnostics::warn("this format cannot hold scores or groups; GraphML keeps them");
        }
        let records = &RecordSet::implied(count);
        Export {
            graph,
            columns,
            records,
            kinds: KINDS,
            directed: self.directed,
            raw: self.raw,
            results: None,
        }
        .write(self.format, output)
    }
}

/// Fails unless a caller's column has a value for each vertex, and names no others.
pub(super) fn check_length(Column { name, values, .. }: &Column, graph: &Graph) -> Result<()> {
    let count = graph.vertex_count();
    let fits = match values {
        Values::Vertices(all) => all.len() == count && all.iter().all(|&it| (it as usize) < count),
        Values::Numbers(all) => all.len() == count,
        _ => true,
    };
    ensure!(
        fits,
        "the column {name} does not fit the graph; give a value for each of its {count} vertices"
    );
    Ok(())
}

pub(super) fn gathering(write: impl FnOnce() -> Result<()>) -> Result<Vec<Warning>, Error> {
    let (written, warnings) = warnings::gather(write);
    written.map(|()| warnings).map_err(bad_argument)
}
