//! Warnings for a shape that was guessed from the values alone. Several rules share these checks.

use ahash::AHashSet;

use super::body::Body;
use crate::formats::roles::ends::{MUCH_OVERLAP, TELLING_ROWS};
use crate::io::diagnostics::quoted;
use crate::table::cell::{is_missing, is_number};
use crate::table::dialect::{SAMPLE_ROWS, is_comment};
use crate::table::profile::Profile;
use crate::table::row::Row;

/// The number of further columns in which to look for the source and the target.
const EARLY_COLUMNS: usize = 8;

/// Returns a warning if two other columns look more like the source and the target than the first
/// two.
pub fn doubt_ends(body: &Body) -> Option<String> {
    doubt_first_column(body).or_else(|| doubt_later_pair(body))
}

/// Detects layouts such as `airline, id, from, id, to, id`.
fn doubt_later_pair(body: &Body) -> Option<String> {
    if body.rows.len() < TELLING_ROWS || body.columns[0].overlap(&body.columns[1]) > 0.0 {
        return None;
    }
    let has_names = |column: &&Profile| column.values.len() >= TELLING_ROWS && !column.is_times();
    let columns: Vec<_> =
        body.further_columns().iter().take(EARLY_COLUMNS).filter(has_names).collect();
    let pairs = columns
        .iter()
        .enumerate()
        .flat_map(|(at, from)| columns[at + 1..].iter().map(move |to| [from, to]));
    let mut alike = pairs.filter(|[from, to]| from.overlap(to) >= MUCH_OVERLAP);
    let [from, to] = alike.next()?.map(|column| column.index + 1);
    Some(format!(
        "columns {from} and {to} look more like the ends than 1 and 2; \
         say which with --columns {from},{to} or --columns 1,2"
    ))
}

fn doubt_first_column(body: &Body) -> Option<String> {
    let [first, second, third, fourth, ..] = &body.columns[..] else { return None };
    let enough = if second.is_numeric() { TELLING_ROWS } else { TELLING_ROWS - 1 };
    body.width.filter(|&width| width > 2 && body.rows.len() >= enough)?;
    let are_ends = second.overlap(third) >= MUCH_OVERLAP;
    let is_apart = first.overlap(second) == 0.0 && first.overlap(third) == 0.0;
    // The heads of adjacency lists count up too. Edge ids differ in being followed by sorted
    // sources or a weight.
    let are_sorted = second.has_repeats()
        && second.values.len() > 1
        && second.cells.is_sorted_by_key(|cell| (cell.len(), *cell));
    let is_weighted = are_ends && fourth.share_in(first) < MUCH_OVERLAP * second.share_in(first);
    let are_ids = body.widest > 3 && first.numbers_the_rows() && (are_sorted || is_weighted);
    let doubt = "column 1 is read as a vertex; if it is an edge's id or time, use --columns 2,3 \
                 or --columns 2,3,4, and if not, --from edges or --from adjacency";
    (are_ids || (is_apart && are_ends)).then(|| doubt.into())
}

/// Returns a warning if a lone name is unlike all the neighbours, and so may be a title or a total.
pub fn doubt_prose(body: &Body) -> Option<String> {
    let neighbours = body.neighbours();
    let have_spaces = neighbours.clone().any(|name| name.contains(&b' '));
    let are_numbers = neighbours.clone().count() > 2 && neighbours.clone().all(is_number);
    let is_prose = |row: &&Row| {
        let (name, text) = (&row.fields[0], row.line.text);
        let is_unlike = (name.contains(&b' ') && !have_spaces) || (are_numbers && !is_number(name));
        is_unlike && !is_comment(text) && !text.starts_with(b"\"")
    };
    let name = quoted(&body.strays().into_iter().find(is_prose)?.fields[0]);
    Some(format!("{name} is read as one vertex; if it is not, mend the line or start it with #"))
}

/// Returns whether a guessed weight column may hold codes, such as `737` and `CR2`. A single text
/// cell counts as a mistyped weight, unless the choice of the column already has a warning.
pub fn may_be_codes<'c>(cells: impl Iterator<Item = &'c [u8]>, is_doubted: bool) -> bool {
    let cells: Vec<_> = cells.filter(|cell| !is_missing(cell)).collect();
    let texts: AHashSet<_> = cells.iter().filter(|cell| !is_number(cell)).collect();
    let have_one_length = cells.len() == SAMPLE_ROWS
        && cells.iter().all(|cell| cell.len() == cells[0].len() && cell.len() > 2);
    let is_padded = |cell: &&[u8]| matches!(cell, [b'0', b'0'..=b'9', ..]);
    let are_like_codes = texts.len() > 1 || have_one_length || cells.iter().any(is_padded);
    (is_doubted || are_like_codes)
        && !cells.iter().any(|cell| cell.contains(&b'.') || cell.contains(&b','))
}
