//! Finds the ends of rows in text whose quoted fields may contain line ends.

use memchr::memchr;
use multiversion::multiversion;

use super::block::places_of;

/// Returns the length of the prefix of `lines` that is whole rows, with every quote closed.
pub fn whole_rows(lines: &[u8], delimiter: u8) -> usize {
    if memchr(b'"', lines).is_none() || are_rows(lines, delimiter) {
        return lines.len();
    }
    let mut whole = 0;
    while let Some(quote) = memchr(b'"', &lines[whole..]) {
        whole +=
            memchr::memrchr2(b'\n', b'\r', &lines[whole..whole + quote]).map_or(0, |end| end + 1);
        match row_length(&lines[whole..], delimiter) {
            Some(length) => whole += length + 1,
            None => return whole,
        }
    }
    lines.len()
}

/// A fast test that each line is one row: quotes open only at the start of a field, and close on
/// the same line.
#[multiversion(targets("x86_64+avx2"))]
fn are_rows(lines: &[u8], delimiter: u8) -> bool {
    let (mut quotes, mut may_open_first, mut faults) = (Quotes::default(), 1, 0);
    for window in lines.chunks(64) {
        let marks = places_of(b'"', window);
        let inside = quotes.inside(marks);
        let ends = places_of(b'\n', window) | places_of(b'\r', window);
        let borders = ends | marks | places_of(delimiter, window);
        faults |= inside & (ends | marks & !(borders << 1 | may_open_first));
        may_open_first = borders >> 63;
    }
    faults == 0
}

/// Tracks which bytes are inside quotes, 64 bytes at a time. Every quote is assumed to open or
/// close a field.
#[derive(Default)]
pub struct Quotes {
    /// All ones if a quote is open, and otherwise zero.
    open: u64,
}

impl Quotes {
    /// Takes the mask of quotes in the next 64 bytes. Returns the mask of the bytes from each
    /// opening quote up to, but not including, its closing quote.
    #[inline(always)]
    pub fn inside(&mut self, quotes: u64) -> u64 {
        let inside = (0..6).fold(quotes, |odd, step| odd ^ odd << (1 << step)) ^ self.open;
        self.open = 0_u64.wrapping_sub(inside >> 63);
        inside
    }
}

/// Returns the length of the first row of `text`, or `None` if a quote is never closed.
pub fn row_length(text: &[u8], delimiter: u8) -> Option<usize> {
    let is_comment = matches!(text, [b'#' | b'%', b' ', ..]);
    let mut at = 0;
    loop {
        at += memchr::memchr3(b'\n', b'\r', b'"', &text[at..])?;
        if text[at] != b'"' {
            return Some(at);
        }
        let before = text[..at].iter().rfind(|&&byte| byte != b' ');
        if !is_comment && before.is_none_or(|&byte| byte == delimiter) {
            at += closing_quote(&text[at..])?;
        }
        at += 1;
    }
}

/// The position of the quote that closes the one at the start of `text`.
#[inline]
pub fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn lines_that_pass_as_rows_are_rows() {
        let (mut random, mut passed) = (Random::new(6), 0);
        let parts =
            ["a,", "\"b,c\",", "\"\"\"d\",", "\"e\"\n", "f\r\n", "# ", "\"", " ", "\r", "g"];
        for _ in 0..20_000 {
            let mut part = |_| {
                let choice = if random.below(12) == 0 { 10 } else { 5 };
                parts[random.below(choice)]
            };
            let text = String::from_iter((0..40).map(&mut part).chain(["\n"])).into_bytes();
            if are_rows(&text, b',') {
                let mut rest = &text[..];
                while let Some(end) = memchr::memchr2(b'\n', b'\r', rest) {
                    assert_eq!(row_length(rest, b','), Some(end));
                    rest = &rest[end + 1..];
                }
                passed += 1;
            }
        }
        assert!(passed > 2000, "{passed}");
    }
}
