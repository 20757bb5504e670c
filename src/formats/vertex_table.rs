//! Writes a table with a header and a row for each vertex, as `graph-table` does.

use std::borrow::Cow;

use anyhow::Result;
use rayon::prelude::*;

use crate::column::attributes::Headings;
use crate::column::{Column, EXACT_DIGITS, Values};
use crate::io::escape::{escape, unescape};
use crate::io::number::{Decimal, evident_decimal, float, is_plain_integer, push_float, written};
use crate::io::output::Output;
use crate::names::strings::Strings;
use crate::names::{Names, Vertex, natural};
use crate::table::cell::is_missing;
use crate::table::columns;
use crate::table::csv_writer::CsvWriter;

/// The heading of the first column, which holds the vertices' names.
const NAME: &str = "name";

#[derive(Clone, Debug, Default)]
pub struct TableStyle {
    /// The column to sort by, largest first.
    pub sort: Option<String>,
    pub top: Option<usize>,
    /// Tabs, and cells escaped as in records.
    pub has_tabs: bool,
    /// Leave cells of CSV as they are, even if a spreadsheet would run them.
    pub raw: bool,
}

/// Returns the header of a table whose columns, after the names, have these names.
pub fn header<'a>(columns: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut headings = Headings::default();
    std::iter::once(NAME).chain(columns).map(|name| headings.take(name)).collect()
}

impl TableStyle {
    /// Returns the index in the `header` of the column to sort by.
    pub fn sort_column(&self, header: &[String]) -> Result<Option<usize>> {
        self.sort
            .as_ref()
            .map(|wanted| columns::within("--sort", wanted, header, header.len()))
            .transpose()
    }

    pub fn write(&self, names: &Names, columns: &[&Column], output: &mut Output) -> Result<()> {
        let header = header(columns.iter().map(|column| &*column.name));
        let mut order: Vec<Vertex> = match self.sort_column(&header)? {
            None => names.vertices().collect(),
            Some(0) => names.sorted().into_iter().rev().collect(),
            Some(column) => largest_first(columns[column - 1], names),
        };
        order.truncate(self.top.unwrap_or(usize::MAX));
        let mut first_row = Vec::new();
        self.push_rows(&mut first_row, 1, header.len(), |_, column, _| {
            header[column].as_bytes().into()
        })?;
        output.write(&first_row)?;
        output.write_runs(
            order.len(),
            |_| 2 * header.len(),
            |run, (), out| {
                self.push_rows(out, run.len(), header.len(), |row, column, buffer| {
                    let vertex = order[run.start + row];
                    match column.checked_sub(1) {
                        None => unescape(names.get(vertex)),
                        Some(column) => cell(columns[column], vertex, names, buffer),
                    }
                })
            },
        )
    }

    /// `cell` returns the text in a row and a column, or else leaves that text in the buffer.
    fn push_rows<'a>(
        &self,
        out: &mut Vec<u8>,
        rows: usize,
        width: usize,
        cell: impl Fn(usize, usize, &mut Vec<u8>) -> Cow<'a, [u8]>,
    ) -> Result<()> {
        let mut buffer = Vec::new();
        let mut each_cell = |push: &mut dyn FnMut(&[u8], bool) -> Result<()>| {
            for (row, column) in
                (0..rows).flat_map(|row| (0..width).map(move |column| (row, column)))
            {
                buffer.clear();
                let text = cell(row, column, &mut buffer);
                push(if buffer.is_empty() { &text } else { &buffer }, column + 1 == width)?;
            }
            Ok(())
        };
        if self.has_tabs {
            return each_cell(&mut |text, is_last| {
                out.extend_from_slice(&escape(text));
                out.push(if is_last { b'\n' } else { b'\t' });
                Ok(())
            });
        }
        CsvWriter::append(out, self.raw, |csv| {
            each_cell(&mut |text, is_last| {
                csv.cell(text).and_then(|()| if is_last { csv.end_row() } else { Ok(()) })
            })
        })
    }
}

/// Returns a vertex's value as text, or writes a number to `buffer`.
#[inline]
fn cell<'a>(
    column: &'a Column,
    vertex: Vertex,
    names: &'a Names,
    buffer: &mut Vec<u8>,
) -> Cow<'a, [u8]> {
    match &column.values {
        Values::Cells { .. } => column.cell(vertex).into(),
        Values::Vertices(_) => {
            column.vertex(vertex).map(|it| unescape(names.get(it))).unwrap_or_default()
        }
        Values::Numbers(_) => {
            column.number(vertex).into_iter().for_each(|number| push_float(buffer, number));
            Cow::default()
        }
        _ => column.text(vertex, names).unwrap_or_default().into_owned().into_bytes().into(),
    }
}

/// Sorts by number if every value is one, and otherwise in reverse natural order. Vertices without
/// a value come last, and ties are in natural order.
fn largest_first(column: &Column, names: &Names) -> Vec<Vertex> {
    let mut order = names.sorted();
    let text = |vertex| escape(&cell(column, vertex, names, &mut Vec::new())).into_owned();
    match numbers(column, names) {
        Some(all) => order.par_sort_by(|&a, &b| match (all[a as usize], all[b as usize]) {
            (Some(a), Some(b)) => (b + 0.0).total_cmp(&(a + 0.0)),
            (a, b) => b.is_some().cmp(&a.is_some()),
        }),
        None => {
            let texts: Strings = names.vertices().map(text).collect();
            let key = |vertex: Vertex| {
                Some(texts.get(vertex as usize)).filter(|it| !it.is_empty()).map(natural::Natural)
            };
            order.par_sort_by(|&a, &b| key(b).cmp(&key(a)));
        }
    }
    order
}

/// Returns each vertex's number, unless the column has text, or integers that an `f64` would round.
fn numbers(column: &Column, names: &Names) -> Option<Vec<Option<f64>>> {
    let cells = match &column.values {
        Values::Numbers(_) => return Some(names.vertices().map(|it| column.number(it)).collect()),
        Values::Cells { cells, .. } => cells,
        _ => return None,
    };
    let decimal = evident_decimal(cells.iter()).unwrap_or(Decimal::Point);
    let number = |cell: &[u8]| match cell {
        _ if is_missing(cell) => Some(None),
        _ if cell.len() > EXACT_DIGITS && is_plain_integer(cell) => None,
        _ => written(cell, Some(decimal)).ok().or_else(|| float(cell)).map(Some),
    };
    names.vertices().map(|vertex| number(column.cell(vertex))).collect()
}
