//! Turns a value's text into a CSV cell, in place at the end of a buffer.

use superstep::cli::tools::table_cat::Flags;
use superstep::cli::tools::table_cat::parts::Decimal;

#[derive(Clone, Copy)]
pub struct CellStyle {
    has_decimal_comma: bool,
    /// A cell that starts with `#` or `%` is quoted, so that no reader takes its row for a comment.
    has_no_comments: bool,
}

impl CellStyle {
    pub fn new(flags: &Flags, has_no_comments: bool) -> Self {
        Self { has_decimal_comma: flags.decimal == Some(Decimal::Comma), has_no_comments }
    }

    /// Quotes the text in `out[start..]`, if it needs quotes.
    #[inline]
    pub fn end_text(self, out: &mut Vec<u8>, start: usize) {
        let is_special = |byte: &u8| matches!(byte, b',' | b'"' | b'\n' | b'\r');
        let text = &out[start..];
        let is_like_a_comment = self.has_no_comments && matches!(text, [b'#' | b'%', ..]);
        if is_like_a_comment || text.iter().fold(false, |found, byte| found | is_special(byte)) {
            quote(out, start);
        }
    }

    /// Gives the number in `out[start..]` its decimal mark.
    #[inline]
    pub fn end_number(self, out: &mut Vec<u8>, start: usize) {
        if self.has_decimal_comma
            && let Some(point) = out[start..].iter_mut().find(|byte| **byte == b'.')
        {
            *point = b',';
            quote(out, start);
        }
    }

    pub fn push_text(self, out: &mut Vec<u8>, text: &[u8]) {
        let start = out.len();
        out.extend_from_slice(text);
        self.end_text(out, start);
    }
}

fn quote(out: &mut Vec<u8>, start: usize) {
    let text = out.split_off(start);
    out.push(b'"');
    for part in text.split_inclusive(|&byte| byte == b'"') {
        out.extend_from_slice(part);
        out.extend(part.last().filter(|&&last| last == b'"'));
    }
    out.push(b'"');
}
