//! Lists a graph's nodes and edges with their typed attributes, for GraphML, GEXF and JSON.

use std::borrow::Cow;

use anyhow::Result;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::column::Column;
use crate::column::attributes::Headings;
use crate::column::typed::{Value, ValueType};
use crate::graph::Graph;
use crate::graph::symmetry::is_undirected;
use crate::io::diagnostics;
use crate::io::output::Output;
use crate::names::{Names, Vertex};

/// A column with its type, under a name that is its own in the output.
pub struct TypedColumn<'a> {
    pub name: String,
    pub kind: ValueType,
    column: &'a Column,
    names: &'a Names,
}

impl<'a> TypedColumn<'a> {
    /// A column whose name is `reserved`, or is that of an earlier column, gets a suffix.
    pub fn all(
        columns: impl IntoIterator<Item = &'a Column>,
        reserved: &[&str],
        names: &'a Names,
    ) -> Vec<Self> {
        let mut headings = Headings::new(reserved.iter().copied());
        let typed = |column: &'a Column| Self {
            name: headings.take(&column.name),
            kind: column.value_type(),
            column,
            names,
        };
        columns.into_iter().map(typed).collect()
    }

    /// Removes and returns the column called `label`, which formats show in place of an id.
    pub fn take_label(columns: &mut Vec<Self>) -> Option<Self> {
        let index = columns.iter().position(|it| it.name == "label" || it.name == "Label")?;
        Some(columns.remove(index))
    }

    pub fn value(&self, row: u32) -> Option<Value<'a>> {
        self.column.value(row, self.kind, self.names)
    }

    /// Returns a row's value as it was written.
    pub fn text(&self, row: u32) -> Option<Cow<'a, str>> {
        self.column.text(row, self.names)
    }
}

pub struct Listing<'a> {
    pub graph: &'a Graph,
    pub of_nodes: Vec<TypedColumn<'a>>,
    pub of_edges: Vec<TypedColumn<'a>>,
    /// Each edge is listed once, and stands for its reverse too.
    pub is_undirected: bool,
}

pub struct ListedEdge {
    pub source: Vertex,
    pub target: Vertex,
    /// `None` in an unweighted graph.
    pub weight: Option<f64>,
    /// The edge's position among all neighbour lists. The first edge that is listed has 0.
    pub position: usize,
}

impl<'a> Listing<'a> {
    /// Lists the vertices' `columns` and then the graph's attributes. `reserved` has the names
    /// that the format itself uses in a node and in an edge.
    pub fn new(
        graph: &'a Graph,
        columns: &'a [Column],
        directed: bool,
        reserved: [&[&str]; 2],
    ) -> Self {
        let Graph { names, edges, attributes, .. } = graph;
        if attributes.has_lost_edges {
            diagnostics::warn(
                "the edges' attributes are left out, as edges were merged or come from several \
                 files; to keep them, convert one file without --simple and --repeats",
            );
        }
        // An edge can stand for its reverse only if their attributes are equal too.
        let with_attributes = |((from, to, weight), row): ((Vertex, Vertex, f64), u32)| {
            let add = |hash, column: &Column| xxh3_64_with_seed(column.cell(row), hash);
            (
                from,
                to,
                (attributes.of_edges.iter().fold((weight + 0.0).to_bits(), add) >> 11) as f64,
            )
        };
        let is_undirected = !directed
            && match attributes.of_edges.is_empty() {
                true => edges.is_undirected(),
                false => is_undirected(edges.all().zip(0..).map(with_attributes)),
            };
        Self {
            graph,
            of_nodes: TypedColumn::all(
                columns.iter().chain(&attributes.of_vertices),
                reserved[0],
                names,
            ),
            of_edges: TypedColumn::all(&attributes.of_edges, reserved[1], names),
            is_undirected,
        }
    }

    pub fn direction(&self) -> &'static str {
        if self.is_undirected { "undirected" } else { "directed" }
    }

    pub fn write_nodes(
        &self,
        output: &mut Output,
        push: impl Fn(Vertex, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        let cost = |_| 4 + 4 * self.of_nodes.len();
        output.write_runs(self.graph.vertex_count(), cost, |run, (), out| {
            run.for_each(|row| push(row as Vertex, out));
            Ok(())
        })
    }

    pub fn write_edges(
        &self,
        output: &mut Output,
        push: impl Fn(ListedEdge, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        let edges = &self.graph.edges;
        let cost = |row| 1 + 4 * (1 + self.of_edges.len()) * edges.degree(row as Vertex);
        output.write_runs(edges.vertex_count(), cost, |run, (), out| {
            for source in run.map(|row| row as Vertex) {
                for ((target, weight), position) in
                    edges.weighted(source).zip(edges.start(source)..)
                {
                    if !self.is_undirected || source <= target {
                        push(
                            ListedEdge {
                                source,
                                target,
                                weight: edges.is_weighted().then_some(weight),
                                position,
                            },
                            out,
                        );
                    }
                }
            }
            Ok(())
        })
    }
}

/// Returns the index and the value of each column that has a value in `row`.
pub fn values<'a>(
    columns: &[TypedColumn<'a>],
    row: usize,
) -> impl Iterator<Item = (usize, Value<'a>)> {
    columns
        .iter()
        .enumerate()
        .filter_map(move |(index, column)| Some((index, column.value(row as u32)?)))
}
