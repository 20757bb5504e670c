//! A table with a row for each vertex, and the columns that can be computed for it.

use std::cell::OnceCell;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::PageRank;
use super::writing::{check_length, gathering};
use crate::algo::centrality::{CentralityOptions, Measure, Scores};
use crate::algo::communities::{Objective, leiden};
use crate::algo::triangles::Triangles;
use crate::column::{Column, Role, Values};
use crate::error::Error;
use crate::formats::vertex_table::{self, TableStyle};
use crate::graph::Graph;
use crate::io::diagnostics;
use crate::io::output::Output;
use crate::load::named_values::{NamedValues, Wanted};
use crate::load::side_files::no_vertex_in;
use crate::names::strings::Strings;
use crate::names::{ABSENT, Vertex};
use crate::program::KINDS;
use crate::warnings::Warning;

/// A column that is computed as its own tool does by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Computed {
    /// The PageRank.
    PageRank,
    /// The smallest name in the weakly connected component.
    Component,
    /// The smallest name in the strongly connected component.
    Scc,
    /// The smallest name in the Leiden community.
    Community,
    /// The number of triangles that contain the vertex.
    Triangles,
    /// The clustering coefficient.
    Clustering,
    /// A measure of centrality.
    Centrality(Measure),
}

impl Computed {
    /// Returns the column's heading, which is also its name for `--add`.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Centrality(measure) => {
                format!("{measure:?}").replace("nD", "n-D").replace("tD", "t-D")
            }
            _ => format!("{self:?}"),
        }
        .to_lowercase()
    }
}

#[derive(Clone)]
enum Part {
    Computed(Computed),
    Joined(String, PathBuf),
    Given(Column),
}

/// Writes a table of a graph's vertices, as `graph-table` does: their names, their attributes, and
/// then the columns that are added here, in that order.
///
/// ```
/// use superstep::{Computed, Graph, Measure, VertexTable};
///
/// let graph = Graph::from_edges([("a", "b"), ("b", "c")])?;
/// let table = VertexTable::new().compute(Computed::Centrality(Measure::Degree));
/// let mut text = Vec::new();
/// table.compute(Computed::Component).sort("degree").top(2).write(&graph, &mut text)?;
/// assert_eq!(text, b"name,degree,component\nb,2,a\na,1,a\n");
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct VertexTable {
    parts: Vec<Part>,
    style: TableStyle,
    seed: u64,
}

impl std::fmt::Debug for VertexTable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("VertexTable").field("style", &self.style).finish_non_exhaustive()
    }
}

impl VertexTable {
    /// Returns a table of the names and the attributes, as CSV.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a computed column, as `--add` does.
    pub fn compute(self, column: Computed) -> Self {
        self.with(Part::Computed(column))
    }

    /// Adds a column from a file of records or of `name value` rows, as `--join` does.
    pub fn join(self, name: &str, path: impl AsRef<Path>) -> Self {
        self.with(Part::Joined(name.into(), path.as_ref().into()))
    }

    /// Adds a number for each vertex. NaN is no value.
    pub fn scores(self, name: &str, scores: Vec<f64>) -> Self {
        self.with(Part::Given(Column::new(name, Role::Score, Values::Numbers(scores))))
    }

    /// Adds each vertex's group, labelled by a vertex.
    pub fn groups(self, name: &str, labels: Vec<Vertex>) -> Self {
        self.with(Part::Given(Column::new(name, Role::Label, Values::Vertices(labels))))
    }

    /// Sorts the rows by a column, largest first.
    pub fn sort(mut self, column: &str) -> Self {
        self.style.sort = Some(column.into());
        self
    }

    /// Writes only the first `count` rows.
    pub fn top(mut self, count: usize) -> Self {
        self.style.top = Some(count);
        self
    }

    /// Writes tabs, with names spelled as in records, in place of CSV.
    pub fn tabs(mut self, tabs: bool) -> Self {
        self.style.has_tabs = tabs;
        self
    }

    /// Puts no `'` before a cell that a spreadsheet would run as a formula.
    pub fn raw(mut self, raw: bool) -> Self {
        self.style.raw = raw;
        self
    }

    /// Seeds the search for communities; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Computes the columns and writes the table. Returns any warnings.
    ///
    /// # Errors
    ///
    /// If writing fails, a joined file cannot be read, a column does not fit the graph, or there is
    /// no column to sort by.
    pub fn write(&self, graph: &Graph, writer: impl Write + Send) -> Result<Vec<Warning>, Error> {
        gathering(|| self.write_with(graph, None, |write| Output::write_to(writer, write)))
    }

    /// Like [`VertexTable::write`], to a file that is replaced whole or not at all.
    ///
    /// # Errors
    ///
    /// As for [`VertexTable::write`].
    pub fn write_path(&self, graph: &Graph, path: impl AsRef<Path>) -> Result<Vec<Warning>, Error> {
        gathering(|| {
            self.write_with(graph, None, |write| Output::write_whole(Some(path.as_ref()), write))
        })
    }

    fn with(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }

    /// Returns whether any column is computed from the edges.
    #[cfg(feature = "cli")]
    pub(crate) fn needs_edges(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Computed(_)))
    }

    /// Computes the columns, and only then has `open` open the output. The `result` of the graph's
    /// records comes before the added columns.
    pub(crate) fn write_with(
        &self,
        graph: &Graph,
        result: Option<&Column>,
        open: impl FnOnce(&dyn Fn(&mut Output) -> Result<()>) -> Result<()>,
    ) -> Result<()> {
        // Every mistake is found before the first column is computed.
        let prepared = |part: &Part| match part {
            Part::Computed(computed) => Ok(Column::of_cells(computed.name(), Strings::default())),
            Part::Joined(name, path) => joined(name, path, graph),
            Part::Given(column) => check_length(column, graph).map(|()| column.clone()),
        };
        let mut added: Vec<Column> = self.parts.iter().map(prepared).collect::<Result<_>>()?;
        let own = || graph.attributes.of_vertices.iter().chain(result);
        self.style.sort_column(&vertex_table::header(own().chain(&added).map(|it| &*it.name)))?;
        let needs_in_edges = |part: &&Part| {
            use Measure::{Degree, Eigenvector, InDegree, Katz};
            matches!(
                part,
                Part::Computed(
                    Computed::PageRank
                        | Computed::Centrality(Degree | InDegree | Eigenvector | Katz)
                )
            )
        };
        if self.parts.iter().filter(needs_in_edges).count() > 1 && !graph.is_weighted() {
            // The graph keeps these, so it is transposed only once.
            graph.incoming();
        }
        let triangles = OnceCell::new();
        for (part, column) in self.parts.iter().zip(&mut added) {
            if let Part::Computed(computed) = *part {
                column.values = self.values(computed, graph, &triangles)?;
            }
        }
        diagnostics::reached("computed");
        open(&|output| self.style.write(&graph.names, &Vec::from_iter(own().chain(&added)), output))
    }

    fn values(
        &self,
        computed: Computed,
        graph: &Graph,
        triangles: &OnceCell<Triangles>,
    ) -> Result<Values> {
        let of_triangles = |number: fn(&Triangles, Vertex) -> f64| {
            let triangles = triangles.get_or_init(|| graph.triangles());
            Values::Numbers(graph.vertices().map(|vertex| number(triangles, vertex)).collect())
        };
        Ok(match computed {
            Computed::PageRank => Values::Numbers(PageRank::new().run(graph).map_err(|it| it.0)?),
            Computed::Component => Values::Vertices(graph.components()),
            Computed::Scc => Values::Vertices(graph.strong_components()),
            Computed::Community => {
                let communities = leiden(&graph.edges, Objective::default(), self.seed)?;
                Values::Vertices(graph.names.smallest_in(&communities))
            }
            Computed::Triangles => of_triangles(|all, vertex| all.at(vertex) as f64),
            Computed::Clustering => of_triangles(Triangles::clustering),
            Computed::Centrality(measure) => {
                let Scores { values, shortfall } = CentralityOptions::new(measure).scores(graph)?;
                shortfall.into_iter().for_each(diagnostics::warn);
                Values::Numbers(values)
            }
        })
    }
}

fn joined(name: &str, path: &Path, graph: &Graph) -> Result<Column> {
    let file = NamedValues::read(path, KINDS, Wanted::Result, None)?;
    let rows: Vec<_> = file.rows_of(&graph.names).collect();
    if !rows.is_empty() && rows.iter().all(|&row| row == ABSENT) {
        diagnostics::warn(no_vertex_in(path));
    }
    Ok(Column::of_cells(name, file.values).gather(rows.into_iter()))
}
