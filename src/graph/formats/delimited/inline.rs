//! Weights that are joined to their neighbour, as in `1:85` and `1-0.5`, and names that only look
//! so.

use ahash::AHashSet;

use super::Evidence;
use crate::io::diagnostics::quoted;
use crate::io::number::{float, is_plain_integer, is_port};
use crate::table::dialect::Row;
use crate::table::fields::{Delimiter, SLASH, trim};

/// What may join a neighbour to its weight.
const MARKS: [u8; 3] = [b':', b'-', b','];

/// Splits `name:weight` at its last colon or comma, or `name-weight` where a number follows.
pub fn split_weight(item: &[u8], mark: u8) -> Option<(&[u8], f64)> {
    let split = |at: usize| {
        let (name, weight) = (trim(&item[..at]), float(trim(&item[at + 1..]))?);
        (!name.is_empty() && weight.is_finite()).then_some((name, weight))
    };
    match mark {
        b'-' => memchr::memchr_iter(mark, item).take(64).find_map(split),
        _ => split(memchr::memrchr(mark, item)?),
    }
}

/// The mark, if the neighbours in `rows` carry weights.
pub fn mark(evidence: &mut Evidence, delimiter: Delimiter, rows: &[Row]) -> Option<u8> {
    let items = || rows.iter().flat_map(|row| &row.fields[1..]).filter(|item| !item.is_empty());
    let pairs = |mark| items().filter_map(move |item| split_weight(item, mark));
    let mark = MARKS.into_iter().find(|&mark| 2 * pairs(mark).count() > items().count());
    if let Some(said) = evidence.options.inline_weights {
        return said.then_some(mark.unwrap_or(b':'));
    }
    let mark = mark?;
    let heads: AHashSet<&[u8]> = rows.iter().map(|row| &*row.fields[0]).collect();
    // A head has no weight, so if one looks as the neighbours do, they are all names.
    if heads.iter().any(|head| split_weight(head, mark).is_some()) {
        return None;
    }
    let mut names = heads.iter().copied().chain(pairs(mark).map(|pair| pair.0));
    let numbered = names.all(is_plain_integer);
    let all_split = pairs(mark).count() == items().count();
    let known = pairs(mark).any(|(name, _)| heads.contains(name));
    let fractional = pairs(mark).any(|(_, weight)| weight.fract() != 0.0);
    let ports = pairs(mark).all(|(_, it)| is_port(it));
    let several = rows.iter().any(|row| row.fields.len() > 2);
    let is_hama = delimiter == SLASH;
    let (weighted, doubtful) = match mark {
        b',' => (numbered && several && all_split, false),
        b'-' => (all_split && (known || (fractional && numbered)), known && !fractional),
        _ if numbered || is_hama || (known && fractional) => (true, false),
        _ if !all_split => (known && !ports, known),
        _ if ports => (false, known),
        _ => (known || fractional || several, !known),
    };
    if doubtful && let Some(row) = rows.iter().find(|row| row.fields.len() > 1) {
        let (reading, other) =
            if weighted { ("a name and a weight", "no") } else { ("one name", "yes") };
        let item = quoted(&row.fields[1]);
        let remedy = format!("if it is not, use graph-ingest --inline-weights {other}");
        evidence.doubt(row.line.offset, format_args!("{item} is read as {reading}; {remedy}"));
    }
    weighted.then_some(mark)
}
