//! The counts of vertices and edges that textbooks and contests put above an edge list: `n m`, on
//! one line or on two.

use super::{Evidence, Format};
use crate::io::number::small_integer;
use crate::table::dialect::{Row, SAMPLE_ROWS, cells};

/// The last of the rows that hold the counts, if they cannot be an edge. If they can, that is said.
pub fn last_row<'r, 'a>(evidence: &mut Evidence, rows: &'r [Row<'a>]) -> Option<&'r Row<'a>> {
    if evidence.options.header.is_some() || evidence.options.format == Some(Format::Adjacency) {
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
    // Of a long file only the start is seen. In a very short one, the count may fit by chance.
    let count_fits = match rows.len() {
        SAMPLE_ROWS.. if is_like_an_edge => declared > vertices + edges.len() as u64,
        SAMPLE_ROWS.. => declared >= edges.len() as u64,
        ..=3 => false,
        _ => declared == edges.len() as u64,
    };
    if !are_edges || !count_fits {
        return None;
    }
    let what = match is_like_an_edge {
        true => "read as an edge; if it counts the vertices and edges, use graph-ingest --header",
        false => {
            "skipped as the counts of vertices and edges, so a vertex with no edge is left out; \
             if it is data, use graph-ingest --no-header"
        }
    };
    evidence.doubt(counts[0].line.offset, what);
    counts.last().filter(|_| !is_like_an_edge)
}
