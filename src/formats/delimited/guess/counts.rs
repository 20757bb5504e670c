//! Warns about a table that may be a [counted](crate::formats::counted) edge list.

use super::heading::Heading;
use crate::formats::counted::Counts;
use crate::formats::{Format, ReadOptions};
use crate::table::row::Row;
use crate::table::rules::{Decision, Why, why};

const COUNTS: Why = why("counts", "two numbers match the count of edges and the largest vertex");

/// Finds the counts. They are skipped unless they could be an edge, and either choice gets a
/// warning.
pub fn find(rows: &[Row], options: &ReadOptions) -> Option<Decision<Heading>> {
    if options.dialect.header.is_some() || options.format == Some(Format::Adjacency) {
        return None;
    }
    let counts = Counts::above(rows)?;
    let (body, doubt) = match counts.are_like_an_edge {
        true => (0, "read as an edge; if it counts the vertices and edges, use --from counted"),
        false => (
            counts.rows.last()?.line.end(),
            "skipped as the counts of vertices and edges, so a vertex with no edge is left out; \
             to keep all vertices, use --from counted, and if it is data, --no-header",
        ),
    };
    let value = Heading { header: None, body, offset: counts.rows[0].line.offset };
    Some(Decision { value, why: COUNTS, doubt: Some(doubt.into()) })
}
