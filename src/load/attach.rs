//! Attaches the rows of node tables to a dataset's vertices, and applies `--where-node` and
//! `--label`.

use anyhow::{Result, bail};

use super::labels;
use super::node_file::{self, NodeFile};
use crate::column::Column;
use crate::column::attributes::Attributes;
use crate::dataset::{Dataset, VertexChanges};
use crate::formats::ReadOptions;
use crate::formats::document::attributes::FileAttributes;
use crate::formats::node_table::{KeptAttributes, NodeTable};
use crate::graph::Adjacency;
use crate::graph::grouping::EdgeList;
use crate::io::block::at;
use crate::io::diagnostics;
use crate::io::escape::unescape;
use crate::names::{ABSENT, Names, Vertex};
use crate::parallel;
use crate::table::columns;
use crate::table::filter::{self, Filter};

/// Every table that says something about the vertices.
#[derive(Default)]
pub struct Tables {
    pub given: Option<NodeFile>,
    /// The input of `--link`.
    pub linked: Option<NodeTable>,
    pub documents: Vec<FileAttributes>,
}

/// A table whose columns have been added to the attributes.
struct Attached {
    table: NodeTable,
    /// Each vertex's row, or [`ABSENT`].
    rows: Vec<Vertex>,
    /// The index among the attributes of each of the table's columns.
    columns: Vec<usize>,
}

impl Tables {
    /// `first_input` is the first file that is not records.
    pub fn attach(
        self,
        dataset: &mut Dataset,
        first_input: Option<&str>,
        options: &ReadOptions,
    ) -> Result<()> {
        if !options.nodes.needs_attributes() {
            return Ok(());
        }
        let is_labelled = self.given.as_ref().is_some_and(NodeFile::is_labelled);
        let (mut attributes, tables) = self.gather(dataset, options.reverse);
        let names_attributes = options.nodes.label.is_some() || !options.nodes.tests.is_empty();
        if let Some(file) =
            first_input.filter(|_| names_attributes && attributes.of_vertices.is_empty())
        {
            bail!(
                "{file}: the vertices have no attributes for --label or --where-node; \
                 give a table of them with --nodes"
            );
        }
        // Records carry no attributes, so without a table the flags count as done.
        if tables.is_empty() {
            return Ok(());
        }
        let (names, columns) = (&dataset.names, &attributes.of_vertices);
        let headings: Vec<_> = columns.iter().map(|column| &*column.name).collect();
        let find = |flag: &str, wanted: &str| {
            columns::within(flag, wanted, &headings, headings.len())
                .map_err(|error| at(&tables[0].table.file, error))
        };
        let filter = Filter::new("--where-node", &options.nodes.tests, &options.missing, find)?;
        let label = options.nodes.label.as_ref().map(|it| find("--label", it)).transpose()?;
        let changes = VertexChanges {
            is_kept: passing(&filter, columns, &tables, names, options)?,
            names: label
                .filter(|_| !is_labelled)
                .map(|it| labels::names(names, &columns[it], &options.missing))
                .filter(|labels| !labels.iter().eq(names.iter())),
        };
        let id_column = |it: &Attached| Some(it.columns[it.table.id_column?]);
        if let Some(naming) = label.or_else(|| tables.iter().find_map(id_column)) {
            attributes.of_vertices.remove(naming);
        }
        if options.nodes.kept > KeptAttributes::None {
            dataset.attributes = attributes;
        }
        dataset.plan_changes(changes);
        Ok(())
    }

    fn gather(self, dataset: &Dataset, is_reversed: bool) -> (Attributes, Vec<Attached>) {
        let (mut attributes, names) = (Attributes::default(), &dataset.names);
        let by_id = |table: &NodeTable| node_file::vertices(&table.ids, None, names);
        let mut tables = Vec::from_iter(self.given.map(|file| (file.vertices(names), file.table)));
        tables.extend(self.linked.map(|table| (by_id(&table), table)));
        for FileAttributes { nodes, edges, edge_columns } in self.documents {
            let vertices = by_id(&nodes);
            if let Some(csr) = dataset.edges.parsed().filter(|_| !edge_columns.is_empty()) {
                match edge_rows(edges, &vertices, is_reversed, csr) {
                    Some(rows) => {
                        attributes.of_edges =
                            edge_columns.iter().map(|it| it.gather(rows.iter().copied())).collect()
                    }
                    None => attributes.has_lost_edges = true,
                }
            }
            tables.push((vertices, nodes));
        }
        let attach = |(vertices, table): (Vec<Vertex>, NodeTable)| {
            Attached::new(table, &vertices, names, &mut attributes)
        };
        let tables = tables.into_iter().map(attach).collect();
        (attributes, tables)
    }
}

impl Attached {
    /// `vertices` has the vertex of each row.
    fn new(
        mut table: NodeTable,
        vertices: &[Vertex],
        names: &Names,
        attributes: &mut Attributes,
    ) -> Self {
        let mut rows = vec![ABSENT; names.len()];
        (0..)
            .zip(vertices)
            .filter(|it| *it.1 != ABSENT)
            .for_each(|(row, &it)| rows[it as usize] = row);
        // A vertex without a row has an id too: its name.
        let id = |(&row, vertex): (&Vertex, Vertex)| {
            unescape(if row == ABSENT { names.get(vertex) } else { table.ids.get(row) })
        };
        let gathered = parallel::map(
            std::mem::take(&mut table.columns).into_iter().enumerate(),
            |(index, column)| match Some(index) == table.id_column {
                true => Column::of_cells(column.name, rows.iter().zip(0..).map(id).collect()),
                false => column.gather(rows.iter().copied()),
            },
        );
        let columns =
            gathered.into_iter().map(|column| attributes.add(column, names.len())).collect();
        Self { table, rows, columns }
    }
}

/// Returns whether each vertex passes `--where-node`, or `None` if all do.
fn passing(
    filter: &Filter,
    columns: &[Column],
    tables: &[Attached],
    names: &Names,
    options: &ReadOptions,
) -> Result<Option<Vec<bool>>> {
    if filter.is_empty() {
        return Ok(None);
    }
    let located = |vertex: Vertex, error: anyhow::Error| {
        let is_tested =
            |it: &&Attached| filter.columns().any(|column| it.columns.contains(&column));
        match tables.iter().filter(is_tested).find(|it| it.rows[vertex as usize] != ABSENT) {
            Some(Attached { table, rows, .. }) => table.places.error(rows[vertex as usize], error),
            None => at(&tables[0].table.file, error),
        }
    };
    let passes =
        |vertex| filter.keeps(|it| columns[it].cell(vertex)).map_err(|it| located(vertex, it));
    let is_kept: Vec<bool> = names.vertices().map(passes).collect::<Result<_>>()?;
    if !is_kept.is_empty() && !is_kept.contains(&true) {
        diagnostics::warn(filter::keeps_nothing("--where-node", &options.nodes.tests, "vertex"));
    }
    Ok(Some(is_kept).filter(|all| all.contains(&false)))
}

/// Returns the row of a file's edge attributes for each edge of the graph, or `None` if the graph
/// has other edges than the file. `vertices` has the vertex of each of the file's nodes.
fn edge_rows(
    file: EdgeList,
    vertices: &[Vertex],
    is_reversed: bool,
    csr: &Adjacency,
) -> Option<Vec<u32>> {
    let [sources, targets] =
        if is_reversed { [file.targets, file.sources] } else { [file.sources, file.targets] };
    let all = sources.into_iter().zip(targets).zip(file.weights.unwrap_or_default());
    let all = all.map(|((from, to), row)| (vertices[from as usize], vertices[to as usize], row));
    let (sources, targets, rows) =
        all.filter(|&(from, to, _)| from != ABSENT && to != ABSENT).collect();
    // Grouped as the graph's own edges were, the two are in the same order.
    let listed = EdgeList { sources, targets, weights: Some(rows) }.group(csr.vertex_count());
    let ends = |(from, to, _): (Vertex, Vertex, f64)| (from, to);
    listed
        .all()
        .map(ends)
        .eq(csr.all().map(ends))
        .then(|| listed.all().map(|it| it.2 as u32).collect())
}
