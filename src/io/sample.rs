//! How much of an input's start the guesses about its format are made from.
//!
//! The sample is measured in rows, so that long comments and wide rows do not change a reading.

use super::block::Block;

/// Guesses are made from this many rows. A later row that contradicts a guess is an error.
pub const SAMPLE_ROWS: usize = 1000;

/// A header stands among this many first rows, below any title.
pub const TITLE_ROWS: usize = 12;

/// The smallest sample of a longer input. A sample that is not enough is doubled.
pub const LEAST_BYTES: usize = 1 << 18;

/// Rows that are very wide fill the sample at this size, once there are [`LEAST_ROWS`] of them.
const AMPLE_BYTES: usize = 1 << 20;
const LEAST_ROWS: usize = 2 * TITLE_ROWS;

/// Whether a line opens a `/* … */`. A path such as `/*.txt` does not.
pub fn opens_block_comment(line: &[u8]) -> bool {
    matches!(line, [b'/', b'*'] | [b'/', b'*', b' ' | b'*', ..])
}

/// What closes the comment of several lines that this line opens.
fn closing_mark(line: &[u8]) -> Option<&'static [u8]> {
    if opens_block_comment(line) {
        Some(b"*/")
    } else {
        line.starts_with(b"<!--").then_some(b"-->")
    }
}

/// Whether these first lines of an input hold enough rows to guess from.
pub fn is_enough(sample: &Block) -> bool {
    let (mut rows, mut lines, mut bytes) = (0, 0, 0);
    lines_below_comments(sample).any(|line| {
        // `#rust` may be a comment or a name, so such a line counts only by its size.
        rows += usize::from(!matches!(line[0], b'#' | b'%'));
        (lines, bytes) = (lines + 1, bytes + line.len());
        rows >= TITLE_ROWS + SAMPLE_ROWS || (bytes >= AMPLE_BYTES && lines >= LEAST_ROWS)
    })
}

/// The lines that are neither blank nor what some format has as a comment or a declaration.
pub fn lines_below_comments(sample: &Block) -> impl Iterator<Item = &[u8]> {
    let mut close: Option<&[u8]> = None;
    sample.lines().map(|line| line.text.trim_ascii()).filter(move |line| {
        close = close.or_else(|| closing_mark(line));
        if let Some(mark) = close {
            close = close.filter(|_| memchr::memmem::find(line, mark).is_none());
            return false;
        }
        // `c` is DIMACS's mark, `~` is TNTP's, and `@attribute` is ARFF's.
        let is_comment = matches!(
            line,
            [] | [b'#' | b'%' | b'c' | b'~'] | [b'#' | b'%' | b'c' | b'~', b' ', ..]
        );
        !is_comment && !line.get(..10).is_some_and(|it| it.eq_ignore_ascii_case(b"@attribute"))
    })
}
