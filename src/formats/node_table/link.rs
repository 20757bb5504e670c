//! `--link`: connects the rows of a table that share a value.
//!
//! Each row gets an edge to the first row with its value, and not to all such rows. That gives the
//! same components with one edge for each cell, however many rows share a value.

use anyhow::Result;

use super::NodeTable;
use crate::column::first_by_key;
use crate::formats::{ReadOptions, Sink};
use crate::ingest::batch::Batch;
use crate::ingest::rules::EdgeRules;
use crate::io::block::at;
use crate::io::diagnostics::{self, quoted, shell_word};
use crate::names::{ABSENT, Vertex};
use crate::parallel;
use crate::table::cell::is_missing;
use crate::table::columns;
use crate::table::filter::{self, Filter};

/// The number of rows in one batch.
const RUN: usize = 1 << 14;

/// Passes every row to `sink` as a vertex, with its edges.
pub fn send(table: &NodeTable, options: &ReadOptions, sink: Sink) -> Result<()> {
    let headings = table.headings();
    let find = |flag: &str, wanted: &str| {
        columns::within(flag, wanted, &headings, headings.len())
            .map_err(|error| at(&table.file, error))
    };
    let linking =
        options.nodes.link.iter().map(|it| find("--link", it)).collect::<Result<Vec<_>>>()?;
    let mut links =
        passing(table, &Filter::new("--where", &options.edge_tests, &options.missing, find)?)?;
    if !links.is_empty() && !links.contains(&true) {
        diagnostics::warn(filter::keeps_nothing("--where", &options.edge_tests, "row"));
    }
    // A row that `--where-node` will drop must not be the one that the others are linked to.
    let node_filter = Filter::new("--where-node", &options.nodes.tests, &options.missing, find)?;
    links.iter_mut().zip(passing(table, &node_filter)?).for_each(|(links, stays)| *links &= stays);
    table.ids.find_each(&options.missing).into_iter().for_each(|row| links[row as usize] = false);

    let is_value =
        |cell: &&[u8]| !cell.is_empty() && options.missing.iter().all(|it| it.as_bytes() != *cell);
    let firsts: Vec<Vec<Vertex>> = parallel::map(linking.iter(), |&column| {
        let value = |row| {
            Some(table.columns[column].cell(row)).filter(|_| links[row as usize]).filter(is_value)
        };
        first_by_key(table.ids.vertices().map(value))
    });
    if !options.missing.iter().any(String::is_empty) {
        linking
            .iter()
            .zip(&firsts)
            .for_each(|(&column, firsts)| warn_of_gap(table, column, firsts));
    }
    let mut batch = Batch::default();
    for start in table.ids.vertices().step_by(RUN) {
        batch.reset(EdgeRules { undirected: true, ..options.rules });
        for row in table.ids.vertices().skip(start as usize).take(RUN) {
            batch.escaped_head(table.ids.get(row));
            for first in
                firsts.iter().map(|it| it[row as usize]).filter(|&it| it != row && it != ABSENT)
            {
                batch.escaped_target(table.ids.get(first), None, true)?;
            }
        }
        sink(&batch)?;
    }
    Ok(())
}

/// Warns if rows are linked by a mark for a missing value, which would join strangers.
fn warn_of_gap(table: &NodeTable, column: usize, firsts: &[Vertex]) {
    let column = &table.columns[column];
    let links_by_gap = |&row: &Vertex| firsts[row as usize] < row && is_missing(column.cell(row));
    if let Some(row) = table.ids.vertices().find(links_by_gap) {
        let gap = column.cell(row);
        diagnostics::warn(format_args!(
            "{}: rows are linked by {} in {}; if it means none, use --missing {}, and if not, --missing ''",
            table.places.place(row),
            quoted(gap),
            quoted(column.name.as_bytes()),
            shell_word(&String::from_utf8_lossy(gap))
        ));
    }
}

fn passing(table: &NodeTable, filter: &Filter) -> Result<Vec<bool>> {
    let passes = |row| {
        filter
            .keeps(|column| table.columns[column].cell(row))
            .map_err(|error| table.places.error(row, error))
    };
    table.ids.vertices().map(passes).collect()
}
