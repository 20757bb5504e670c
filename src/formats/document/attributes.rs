//! Collects the attributes of a [document](super::Document)'s nodes and edges, if any are needed.

use anyhow::Result;

use crate::column::Column;
use crate::column::attributes::Headings;
use crate::column::sparse::SparseColumns;
use crate::column::typed::ValueType;
use crate::formats::ReadOptions;
use crate::formats::node_table::{KeptAttributes, NodeTable};
use crate::graph::grouping::EdgeList;
use crate::io::escape::unescape;
use crate::names::{Names, Vertex};

/// The attributes that a format may have taken the vertices' names from.
const NAMING: [&str; 5] = ["id", "key", "name", "label", "Label"];

/// Which kind of element an attribute belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Node,
    Edge,
}

/// The attributes of one file.
pub struct FileAttributes {
    pub nodes: NodeTable,
    /// The edges as the graph got them. The ends are rows of `nodes`, and each weight is a row of
    /// `edge_columns`.
    pub edges: EdgeList,
    pub edge_columns: Vec<Column>,
}

#[derive(Default)]
pub struct Collector {
    /// The columns of the nodes and of the edges, if they are needed.
    columns: [Option<SparseColumns>; 2],
    /// The line that declares each node.
    lines: Vec<u64>,
    edges: EdgeList,
    /// A flag chooses the weight, so an edge's `weight` may be an attribute like any other.
    has_other_weight: bool,
}

impl Collector {
    pub fn new(ReadOptions { nodes, weight, columns, .. }: &ReadOptions) -> Self {
        let are_needed = [nodes.needs_attributes(), nodes.kept == KeptAttributes::All];
        let has_other_weight = weight.is_some() || columns.len() > 2;
        Self {
            columns: are_needed.map(|it| it.then(SparseColumns::default)),
            has_other_weight,
            ..Self::default()
        }
    }

    /// Returns the columns that an attribute belongs among, if it is needed.
    fn columns_for(&mut self, owner: Owner, name: &str) -> Option<&mut SparseColumns> {
        let is_weight = owner == Owner::Edge && name == "weight" && !self.has_other_weight;
        self.columns[owner as usize].as_mut().filter(|_| !is_weight)
    }

    pub fn is_needed(&self) -> bool {
        self.columns[Owner::Node as usize].is_some()
    }

    pub fn declare(
        &mut self,
        owner: Owner,
        name: &str,
        kind: Option<ValueType>,
        default: Option<&str>,
    ) {
        self.columns_for(owner, name).into_iter().for_each(|it| it.declare(name, kind, default));
    }

    /// Sets a value of the node or the edge with the index `row`.
    pub fn set(
        &mut self,
        owner: Owner,
        row: usize,
        name: &str,
        text: &str,
        kind: Option<ValueType>,
    ) {
        self.columns_for(owner, name)
            .into_iter()
            .for_each(|it| it.set(row as u32, name, text, kind));
    }

    pub fn place_node(&mut self, node: Vertex, line: u64) {
        if self.is_needed() {
            self.lines.resize(self.lines.len().max(node as usize + 1), line);
            self.lines[node as usize] = line;
        }
    }

    /// Notes that the graph has got the file's edge `row`, as [`crate::ingest::builder`] adds it.
    pub fn keep_edge(&mut self, row: usize, [source, target]: [Vertex; 2], is_mutual: bool) {
        if self.columns[Owner::Edge as usize].as_ref().is_some_and(|it| !it.is_empty()) {
            let ways = if is_mutual && source != target { 2 } else { 1 };
            for [from, to] in [[source, target], [target, source]].into_iter().take(ways) {
                self.edges.sources.push(from);
                self.edges.targets.push(to);
                self.edges.weights.get_or_insert_default().push(row as f64);
            }
        }
    }

    /// `names` has each node's escaped name. The edges' attributes that are `used` as the weight or
    /// the direction are left out. With a `label`, the names are ids, and become a column.
    pub fn finish(
        self,
        file: &str,
        names: impl Iterator<Item = Vec<u8>>,
        edge_count: usize,
        used: &[&str],
        label: Option<&str>,
    ) -> Result<Option<FileAttributes>> {
        let Self { columns: [Some(of_nodes), of_edges], lines, edges, .. } = self else {
            return Ok(None);
        };
        let ids = Names::of(names);
        let mut nodes = NodeTable {
            file: file.into(),
            columns: of_nodes.finish(ids.len())?,
            ids,
            ..NodeTable::default()
        };
        nodes.places.start_file(file);
        for row in 0..nodes.ids.len() {
            nodes.places.push(lines.get(row).copied().unwrap_or(1));
        }
        let is_label =
            |column: &Column| label.is_some_and(|it| it.eq_ignore_ascii_case(&column.name));
        nodes.columns.retain(|column| is_label(column) || !repeats_names(column, &nodes.ids));
        if label.is_some() {
            let heading = Headings::new(nodes.headings()).take("id");
            nodes
                .columns
                .insert(0, Column::of_cells(heading, nodes.ids.iter().map(unescape).collect()));
            nodes.id_column = Some(0);
        }
        let mut edge_columns = of_edges.unwrap_or_default().finish(edge_count)?;
        edge_columns.retain(|column| !used.contains(&&*column.name));
        Ok(Some(FileAttributes { nodes, edges, edge_columns }))
    }
}

/// Returns whether a column only says again what the vertices are called.
fn repeats_names(column: &Column, names: &Names) -> bool {
    let is_name = |row| {
        let cell = column.cell(row).trim_ascii();
        cell.is_empty() || cell == unescape(names.get(row)).trim_ascii()
    };
    NAMING.contains(&&*column.name) && names.vertices().all(is_name)
}
