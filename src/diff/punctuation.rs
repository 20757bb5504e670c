//! Punctuation that sticks to a word between tabs, as in a count of words: `end,` is not `end`.
//!
//! It is part of the word if both files are tab-separated. A file that has it in most rows uses it
//! as a separator instead, as `key: ⇥ value` and `a ⇥ b,c,` do.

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

/// The length of the cell at `start`, if it is one name with marks at an edge.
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
    // A number that ends the row is a value, or the last of a list.
    let is_a_value = length == rest.len() && is_number(name);
    (name.len() < cell.len()
        && !name.is_empty()
        && trim(name) == name
        && is_one_name
        && !is_a_value)
        .then_some(length)
}

/// A cell less the marks at its edges. A bracket is such a mark if the `line` has no pair of them.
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
