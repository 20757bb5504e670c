//! Where rows end, if a quoted field may hold a line end.

use memchr::memchr;

/// How many bytes of `lines` are rows whose quotes are all closed.
pub fn whole_rows(lines: &[u8], delimiter: u8) -> usize {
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

/// The length of the row that `text` starts with, unless a quote is still open at the end.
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
