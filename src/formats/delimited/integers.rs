//! The fast paths for lines of plain integers. Each function parses the start of `text` into the
//! batch. If the text has another form, the function leaves the batch unchanged.

use anyhow::Result;

use crate::ingest::batch::Batch;
use crate::io::digits::{leading_float, leading_integer};
use crate::io::integer_rows::leading_rows;
use crate::table::fields::Delimiter;

/// Reads as many edges of `N` short integers as it can, and returns the number of bytes read.
pub fn integer_edges<const N: usize>(
    text: &[u8],
    delimiter: Delimiter,
    mutual: bool,
    batch: &mut Batch,
) -> usize {
    if N > 2 && batch.rules.refuses_zero() {
        return 0;
    }
    let first = text.iter().find(|byte| !byte.is_ascii_digit());
    first.filter(|&&byte| delimiter.separates(byte)).map_or(0, |&byte| {
        leading_rows::<N>(text, [byte, b'\n'], |rows| batch.integer_edges(rows, mutual))
    })
}

/// Reads one edge of `N` columns: `source target`, or `source target weight`.
#[inline(always)]
pub fn integer_edge<const N: usize>(
    text: &[u8],
    delimiter: Delimiter,
    mutual: bool,
    batch: &mut Batch,
) -> Option<Result<()>> {
    let after_delimiter = |at: usize| delimiter.separates(*text.get(at)?).then(|| &text[at + 1..]);
    let (source, first) = leading_integer(text)?;
    let (target, second) = leading_integer(after_delimiter(first)?)?;
    let (mut weight, mut length) = (None, first + 1 + second);
    if N > 2 {
        let (value, third) = leading_float(after_delimiter(length)?)?;
        (weight, length) = (Some(value), length + 1 + third);
    }
    if text.get(length) != Some(&b'\n') {
        return None;
    }
    batch.integer_head(source);
    Some(batch.integer_target(target, weight, mutual))
}

/// Reads a head, then `delimiter`, then neighbours separated by `list`. `names` is a scratch
/// buffer.
#[inline]
pub fn integer_list(
    mut text: &[u8],
    [mut delimiter, list]: [Delimiter; 2],
    names: &mut Vec<u64>,
    batch: &mut Batch,
) -> Option<Result<()>> {
    names.clear();
    loop {
        let (name, length) = leading_integer(text)?;
        names.push(name);
        match text[length] {
            b'\n' => break,
            byte if delimiter.separates(byte) => (text, delimiter) = (&text[length + 1..], list),
            _ => return None,
        }
    }
    batch.integer_head(names[0]);
    Some(names[1..].iter().try_for_each(|&name| batch.integer_target(name, None, false)))
}
