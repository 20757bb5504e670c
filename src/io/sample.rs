//! How much of an input's start the guesses about its format are made from.
//!
//! The sample is measured in rows, so that long comments and wide rows do not change a reading.

use super::block::Block;

/// The number of rows that guesses are made from. A later row that contradicts a guess is an error.
pub const SAMPLE_ROWS: usize = 1000;

/// A header row must be within this many rows of the top, counting any title.
pub const TITLE_ROWS: usize = 12;

/// The smallest sample of a long input. The sample is doubled until it has enough rows.
pub const LEAST_BYTES: usize = 1 << 18;

/// A sample of very wide rows is enough at this size, once it has [`LEAST_ROWS`] rows.
const AMPLE_BYTES: usize = 1 << 20;
const LEAST_ROWS: usize = 2 * TITLE_ROWS;

/// Whether a line opens a `/* … */`. A path such as `/*.txt` does not.
pub fn opens_block_comment(line: &[u8]) -> bool {
    matches!(line, [b'/', b'*'] | [b'/', b'*', b' ' | b'*', ..])
}

/// Returns the mark that closes the block comment that this line opens, if it opens one.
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
        // `#rust` may be a comment or a name, so such a line counts towards the bytes but not the
        // rows.
        rows += usize::from(!matches!(line[0], b'#' | b'%'));
        (lines, bytes) = (lines + 1, bytes + line.len());
        rows >= TITLE_ROWS + SAMPLE_ROWS || (bytes >= AMPLE_BYTES && lines >= LEAST_ROWS)
    })
}

/// Returns the lines that are not blank, and not a comment or a declaration in any format.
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
