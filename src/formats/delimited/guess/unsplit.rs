//! A final check of the guesses, for names that look like lists that were not split.
//!
//! Each MapReduce course has its own way to put state beside a list, such as `2,3|0|GRAY`. Those
//! formats are not read, so they must get a warning instead of becoming vertices with odd names.

use super::body::Body;
use crate::formats::delimited::layout::{EdgeLayout, Shape};
use crate::io::diagnostics::quoted;
use crate::table::rules::Findings;

fn is_separator(byte: &u8) -> bool {
    b",;:|()[]{}'\" ".contains(byte)
}

/// Adds a warning if half of the rows have a field that contains the name of a head.
pub fn doubt(body: &Body, shape: Shape, findings: &mut Findings) {
    let (rows, heads) = (body.rows, &body.columns[0].values);
    let further_are_names = match shape {
        Shape::Adjacency { mark: None } => true,
        Shape::Edges(EdgeLayout { roles, has_attributes: false, .. })
            if roles.weight.is_none() && (roles.source, roles.target) == (0, 1) =>
        {
            false
        }
        _ => return,
    };
    if body.options.dialect.delimiter.is_some()
        || heads.iter().any(|it| it.iter().any(is_separator))
    {
        return;
    }
    let is_list = |&(column, field): &(usize, &[u8])| {
        // An edge's later columns may be free text, so they count only if they end with a list
        // separator.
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
        let doubt = format!("{} is read as one field; {remedy}", quoted(field));
        findings.doubt(&body.sample.place(offset), Some(doubt));
    }
}
