//! Natural order: plain integers by value, then all other names by bytes.

use std::cmp::Ordering;

use crate::io::escape::unescape;
use crate::io::number::{is_plain_integer, small_integer};

/// Compares two escaped names.
pub fn compare(a: &[u8], b: &[u8]) -> Ordering {
    let by_magnitude = |a: &[u8], b: &[u8]| (a.len(), a).cmp(&(b.len(), b));
    match (is_plain_integer(a), is_plain_integer(b)) {
        (false, false) => unescape(a).cmp(&unescape(b)),
        (true, true) => match (a[0] == b'-', b[0] == b'-') {
            (false, false) => by_magnitude(a, b),
            (true, true) => by_magnitude(b, a),
            (a_negative, b_negative) => b_negative.cmp(&a_negative),
        },
        (a_integer, b_integer) => b_integer.cmp(&a_integer),
    }
}

/// Returns a sort key. If the keys of two names differ, they order the names as [`compare`] does.
pub fn key(name: &[u8]) -> u64 {
    if let Some(value) = small_integer(name) {
        return integer_key(value);
    }
    if is_plain_integer(name) {
        return if name[0] == b'-' { 0 } else { 1 << 62 };
    }
    let mut start = [0; 8];
    start
        .iter_mut()
        .zip(unescape(&name[..name.len().min(16)]).iter())
        .for_each(|(to, from)| *to = *from);
    1 << 63 | u64::from_be_bytes(start) >> 1
}

/// The [`key`] of a small integer's name.
pub fn integer_key(value: u64) -> u64 {
    value + 1
}

/// An escaped name that sorts in natural order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Natural<'a>(pub &'a [u8]);

impl Ord for Natural<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.0, other.0)
    }
}

impl PartialOrd for Natural<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compare_and_key_follow_the_order() {
        let sorted = [
            "-20",
            "-3",
            "0",
            "7",
            "10",
            "999999999999999999",
            "1000000000000000000",
            "90000000000000000000000",
            "-",
            "-0",
            "007",
            "a",
            "a\\tb",
            "a b",
            "a\\\\",
            "abcdefghi",
            "abcdefghj",
            "é",
        ]
        .map(str::as_bytes);
        for (i, a) in sorted.iter().enumerate() {
            for (j, b) in sorted.iter().enumerate() {
                assert_eq!(compare(a, b), i.cmp(&j));
                assert!(key(a) == key(b) || key(a).cmp(&key(b)) == i.cmp(&j));
            }
        }
    }
}
