//! Matches the rows of `--nodes` to the vertices, and warns if the two do not fit.

use std::collections::BTreeSet;

use anyhow::Result;
use rayon::prelude::*;

use super::labels;
use crate::column::Column;
use crate::formats::ReadOptions;
use crate::formats::node_table::NodeTable;
use crate::ingest::sides::Sides;
use crate::io::block::at;
use crate::io::diagnostics::{self, quoted, shell_word};
use crate::io::escape::escape;
use crate::io::number::integer_in_float;
use crate::names::{ABSENT, Names, Vertex};
use crate::table::columns;
use crate::table::dialect::SAMPLE_ROWS;

pub struct NodeFile {
    /// The ids have any prefix of their side.
    pub table: NodeTable,
    /// Each row's name, if the input is records or a packed graph that `--label` has named already.
    labels: Option<Names>,
}

impl NodeFile {
    /// Finds out how the `names` of the input's vertices refer to the table's rows.
    pub fn fit(
        mut table: NodeTable,
        names: &Names,
        is_own_output: bool,
        options: &ReadOptions,
    ) -> Result<Self> {
        let headings: Vec<_> = table.columns.iter().map(|column| &*column.name).collect();
        let find = |it: &String| columns::within("--label", it, &headings, headings.len());
        let label = options.nodes.label.as_ref().filter(|_| is_own_output).map(find).transpose();
        let label = label.map_err(|error| at(&table.file, error))?.map(|it| &table.columns[it]);
        // Returns each row's vertex, and the rows' labels if those are the names.
        let attempt = |ids: &Names| {
            let by_id = vertices(ids, None, names);
            let labels = label.map(|label| labels::names(ids, label, &options.missing));
            let by_label = labels.map(|it| (vertices(ids, Some(&it), names), Some(it)));
            by_label.filter(|(found, _)| count(found) >= count(&by_id)).unwrap_or((by_id, None))
        };

        // pandas writes integers as `2.0` in a column that has had missing values.
        if let Some(integers) = table.ids.iter().map(integer_in_float).collect::<Option<Vec<_>>>()
            && table.ids.iter().all(|id| names.find(id).is_none())
        {
            table.ids = Names::of(integers);
        }

        // In a bipartite graph, a column of ids may be headed like one side.
        let are_plain = table.ids.iter().any(|id| !id.contains(&b':'));
        let heading =
            table.id_column.map(|it| headings[it]).filter(|_| options.bipartite && are_plain);
        let mut prefix = table.side.as_deref().or(heading).map(|it| Sides::prefix(it.as_bytes()));
        let (mut found, mut labels) = attempt(&table.ids);
        if let Some(start) = prefix.take() {
            let ids = Names::of(table.ids.iter().map(|id| [&start, id].concat()));
            let prefixed = attempt(&ids);
            if table.side.is_some() || count(&prefixed.0) >= count(&found).max(1) {
                (table.ids, (found, labels), prefix) = (ids, prefixed, Some(start));
            }
        }
        let file = Self { table, labels };
        match count(&found) {
            0 => file.warn_of_no_match(names, options),
            _ => file.warn_of_strangers(
                &found,
                names,
                &prefix.unwrap_or_default(),
                is_own_output,
                options,
            ),
        }
        Ok(file)
    }

    pub fn is_labelled(&self) -> bool {
        self.labels.is_some()
    }

    /// Returns each row's vertex, or [`ABSENT`].
    pub fn vertices(&self, names: &Names) -> Vec<Vertex> {
        vertices(&self.table.ids, self.labels.as_ref(), names)
    }

    fn warn_of_no_match(&self, names: &Names, options: &ReadOptions) {
        let NodeTable { file, ids, columns, .. } = &self.table;
        let Some(example) = names.iter().next() else {
            // `--where` has a warning of its own.
            if options.edge_tests.is_empty() && ids.len() > 0 {
                diagnostics::warn(format_args!(
                    "{file}: the ids match no edge, as the input has none; check the input"
                ));
            }
            return;
        };
        let first_rows = || ids.vertices().take(SAMPLE_ROWS);
        let matches = |column: &&Column| {
            first_rows().filter(|&row| names.find(&escape(column.cell(row))).is_some()).count()
        };
        let id = self.table.id_column.map_or("id", |it| &columns[it].name);
        let remedy = match columns.iter().rev().max_by_key(matches).filter(|it| matches(it) > 0) {
            Some(column) => format!("use --id {}", shell_word(&column.name)),
            None if options.bipartite => {
                let side = |name: &[u8]| {
                    Some(String::from_utf8_lossy(&name[..memchr::memchr(b':', name)?]).into_owned())
                };
                let sides: BTreeSet<_> = names.iter().filter_map(side).collect();
                let flags: Vec<_> = sides
                    .iter()
                    .take(2)
                    .map(|side| format!("--id {}", shell_word(&format!("{side}={id}"))))
                    .collect();
                format!("say which side the rows are, with {}", flags.join(" or "))
            }
            None => "name the column that the edges refer to with --id".into(),
        };
        let own =
            ids.iter().next().map(|id| format!(", such as {},", quoted(id))).unwrap_or_default();
        diagnostics::warn(format_args!(
            "{file}: the ids{own} match no edge, whose ends are such as {}; {remedy}",
            quoted(example)
        ));
    }

    /// Warns of vertices without a row, and of rows without an edge that may not be meant as
    /// vertices. Only the vertices whose names start with `prefix` need a row.
    fn warn_of_strangers(
        &self,
        vertices: &[Vertex],
        names: &Names,
        prefix: &[u8],
        is_own_output: bool,
        options: &ReadOptions,
    ) {
        let table = &self.table;
        let mut has_row = vec![false; names.len()];
        let listed = vertices.iter().copied().filter(|&vertex| vertex != ABSENT);
        listed.chain(names.find_each(&options.missing)).for_each(|it| has_row[it as usize] = true);
        let lacks_row =
            |&vertex: &Vertex| !has_row[vertex as usize] && names.get(vertex).starts_with(prefix);
        let heading =
            table.id_column.and_then(|it| names.find(&escape(table.columns[it].name.as_bytes())));
        let mut lacking = names.vertices().filter(lacks_row);
        if let Some(vertex) = heading.filter(lacks_row) {
            diagnostics::warn(format_args!(
                "{}: the first row is read as the header, but {} is a vertex; add a header",
                table.file,
                quoted(names.get(vertex))
            ));
        } else if let Some(first) = lacking.next() {
            let others = match lacking.count() {
                0 => "stays".into(),
                more => format!("and {more} more stay"),
            };
            diagnostics::warn(format_args!(
                "{}: the table lacks ends of edges, so {} {others} without attributes; add a row for each",
                table.file,
                quoted(names.get(first))
            ));
        }
        if !is_own_output {
            warn_of_odd_row(table, |row| vertices[row as usize] == ABSENT);
        }
    }
}

/// Warns of the first row that may be a comment or a total, among those that `is_unconfirmed`.
pub fn warn_of_odd_row(table: &NodeTable, is_unconfirmed: impl Fn(Vertex) -> bool) {
    if let Some(&row) = table.odd_rows.iter().find(|&&row| is_unconfirmed(row)) {
        diagnostics::warn(format_args!(
            "{}: {} is read as a vertex; if it is a comment, a note or a sum, remove its line",
            table.places.place(row),
            quoted(table.ids.get(row))
        ));
    }
}

/// Returns the vertex of each id, or of each of the `labels` if there are any.
pub fn vertices(ids: &Names, labels: Option<&Names>, names: &Names) -> Vec<Vertex> {
    let find = |row| match labels {
        // The table's vertices usually come first, in its order.
        None if (row as usize) < names.len() && names.get(row) == ids.get(row) => Some(row),
        None => names.find(ids.get(row)),
        // A label may have had to yield to the id of a vertex that the table lacks.
        Some(labels) => (names.find(&labels::with_id(labels.get(row), ids.get(row))))
            .or_else(|| names.find(labels.get(row))),
    };
    ids.vertices()
        .into_par_iter()
        .with_min_len(1 << 12)
        .map(|row| find(row).unwrap_or(ABSENT))
        .collect()
}

fn count(vertices: &[Vertex]) -> usize {
    vertices.iter().filter(|&&vertex| vertex != ABSENT).count()
}
