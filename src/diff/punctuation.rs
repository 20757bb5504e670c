//! Keeps punctuation that is attached to a word between tabs, as in a word count: `end,` is not
//! `end`.
//!
//! The punctuation is part of the word if both files are tab-separated. A file that has such marks
//! in most rows uses them as separators instead, as in `key: ⇥ value` and `a ⇥ b,c,`.

use super::value::is_number;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::fields::trim;

const MARKS: &[u8] = b",;:|";
const OPENING: &[u8] = b"([{";
const CLOSING: &[u8] = b")]}";

/// Whether a file with these rows is tab-separated, and does not use the marks as separators.
pub fn is_text<'a>(rows: impl Iterator<Item = &'a [u8]>) -> bool {
    let (mut all, mut tabbed, mut marked) = (0, 0, 0);
    for row in rows.take(SAMPLE_ROWS) {
        let mut cells = row.split(|&byte| byte == b'\t').map(trim);
        let has_cells = trim(row).contains(&b'\t');
        all += usize::from(
            has_cells || trim(row).iter().any(|&byte| byte == b' ' || MARKS.contains(&byte)),
        );
        tabbed += usize::from(has_cells);
        marked += usize::from(has_cells && cells.any(|cell| bare(cell, row).len() < cell.len()));
    }
    2 * tabbed > all && (marked < 2 || 2 * marked <= tabbed)
}

/// Returns the length of the cell at `start`, if the cell is one name with punctuation at an edge.
pub fn marked_name(line: &[u8], start: usize) -> Option<usize> {
    let rest = &line[start..];
    let length = memchr::memchr(b'\t', rest).unwrap_or(rest.len());
    let cell = trim(&rest[..length]);
    let is_at_an_edge = |byte: &u8| !byte.is_ascii_alphanumeric();
    cell.first().into_iter().chain(cell.last()).find(|byte| is_at_an_edge(byte))?;
    let name = bare(cell, line);
    let is_one_name = !name
        .iter()
        .any(|byte| [MARKS, OPENING, CLOSING, b"\""].iter().any(|it| it.contains(byte)));
    // A number at the end of the row is a value or a list item, and not a name.
    let is_a_value = length == rest.len() && is_number(name);
    (name.len() < cell.len()
        && !name.is_empty()
        && trim(name) == name
        && is_one_name
        && !is_a_value)
        .then_some(length)
}

/// Returns a cell without the punctuation at its edges. A bracket counts as punctuation if `line`
/// has no partner for it.
fn bare<'a>(cell: &'a [u8], line: &[u8]) -> &'a [u8] {
    let lacks = |brackets: &[u8]| !line.iter().any(|byte| brackets.contains(byte));
    let is_mark = |byte: &&u8| {
        MARKS.contains(byte)
            || (OPENING.contains(byte) && lacks(CLOSING))
            || (CLOSING.contains(byte) && lacks(OPENING))
    };
    let cell = &cell[cell.iter().take_while(is_mark).count()..];
    &cell[..cell.len() - cell.iter().rev().take_while(is_mark).count()]
}
