//! A last look at the guesses: do the names look like lists that were not split?
//!
//! MapReduce courses each have their own way to put state beside a list, such as `2,3|0|GRAY`.
//! These are not read, but neither may they pass in silence for vertices with odd names.

use ahash::AHashSet;

use super::Evidence;
use super::columns::Weight;
use super::shape::Shape;
use crate::io::diagnostics::quoted;
use crate::table::dialect::{Row, cells};

fn is_separator(byte: &u8) -> bool {
    b",;:|()[]{}'\" ".contains(byte)
}

/// Doubts the reading if half of the rows have a field with a head's name inside it.
pub fn doubt(evidence: &mut Evidence, shape: Shape, rows: &[Row]) {
    let heads: AHashSet<&[u8]> = cells(rows, 0).collect();
    let further_are_names = match shape {
        Shape::Adjacency { mark: None } => true,
        Shape::Edges(columns) if columns.weight == Weight::None && columns.source == 0 => false,
        _ => return,
    };
    if evidence.options.delimiter.is_some() || heads.iter().any(|it| it.iter().any(is_separator)) {
        return;
    }
    let is_list = |&(column, field): &(usize, &[u8])| {
        // An edge's further columns may be free text, unless they end as a list does.
        (column == 1 || further_are_names || field.last().is_some_and(|it| b":;|".contains(it)))
            && !heads.contains(field)
            && field.split(is_separator).any(|part| heads.contains(part))
    };
    let lists = rows.iter().filter_map(|row| {
        let (_, field) = row.fields.iter().map(|field| &**field).enumerate().find(is_list)?;
        Some((row.line.offset, field))
    });
    let lists: Vec<_> = lists.collect();
    if let Some(&(offset, field)) = lists.first().filter(|_| 2 * lists.len() >= rows.len()) {
        let remedy = "if it is a list, reduce the lines to names with one delimiter between them";
        evidence.doubt(offset, format_args!("{} is read as one field; {remedy}", quoted(field)));
    }
}
