//! Keeps a spreadsheet from running a cell of CSV as a formula, by a leading `'`.

use std::borrow::Cow;

use crate::io::number::float;

/// Returns the cell with a leading `'` if it would be run. Numbers stay numbers.
#[inline]
pub fn guarded(cell: &[u8]) -> Cow<'_, [u8]> {
    if needs_guard(cell) { [b"'", cell].concat().into() } else { cell.into() }
}

/// Reverses [`guarded`].
#[inline]
pub fn unguarded(cell: &[u8]) -> &[u8] {
    cell.strip_prefix(b"'").filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

/// A cell that only looks guarded needs a guard too, or [`unguarded`] would change it.
#[inline]
fn needs_guard(cell: &[u8]) -> bool {
    let first = cell.iter().find(|&&byte| byte != b'\'' && byte != b' ');
    matches!(first, Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r'))
        && !float(cell).is_some_and(f64::is_finite)
}
