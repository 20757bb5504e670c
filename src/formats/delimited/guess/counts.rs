//! Detects the counts of vertices and edges that textbooks and contests put above an edge list: `n
//! m`, on one line or two.

use super::heading::Heading;
use crate::formats::{Format, ReadOptions};
use crate::io::number::small_integer;
use crate::table::dialect::{SAMPLE_ROWS, cells};
use crate::table::row::Row;
use crate::table::rules::{Decision, Why, why};

const COUNTS: Why = why("counts", "two numbers match the count of edges and the largest vertex");

/// With this few rows, the edge count may match by chance.
const FEW_ROWS: usize = 3;

/// Finds the counts. They are skipped unless they could be an edge, and either choice gets a
/// warning.
pub fn find(rows: &[Row], options: &ReadOptions) -> Option<Decision<Heading>> {
    if options.dialect.header.is_some() || options.format == Some(Format::Adjacency) {
        return None;
    }
    let (counts, edges) =
        rows.split_at_checked(if rows.first()?.fields.len() == 1 { 2 } else { 1 })?;
    let numbers: Option<Vec<_>> =
        counts.iter().flat_map(|row| &row.fields).map(|it| small_integer(it)).collect();
    let [vertices, declared] = numbers?[..] else { return None };
    let width = edges.first()?.fields.len();
    let mut ends = cells(edges, 0).chain(cells(edges, 1));
    let are_edges = (2..=3).contains(&width)
        && edges.iter().all(|row| row.fields.len() == width)
        && ends.all(|end| small_integer(end).is_some_and(|end| end <= vertices));
    let is_like_an_edge = counts[0].fields.len() == width;
    // Only the start of a long file is in the sample, so the count cannot be compared exactly.
    let count_fits = match rows.len() {
        SAMPLE_ROWS.. if is_like_an_edge => declared > vertices + edges.len() as u64,
        SAMPLE_ROWS.. => declared >= edges.len() as u64,
        ..=FEW_ROWS => false,
        _ => declared == edges.len() as u64,
    };
    if !are_edges || !count_fits {
        return None;
    }
    let (body, doubt) = match is_like_an_edge {
        true => (0, "read as an edge; if it counts the vertices and edges, use --header"),
        false => (
            counts.last()?.line.end(),
            "skipped as the counts of vertices and edges, so a vertex with no edge is left out; \
             if it is data, use --no-header",
        ),
    };
    let value = Heading { header: None, body, offset: counts[0].line.offset };
    Some(Decision { value, why: COUNTS, doubt: Some(doubt.into()) })
}
