//! Splits rows into fields.
//!
//! The `csv` crate's reader is too lenient for this: it lets an unclosed quote swallow the rest of
//! a file, and does not see a quote that follows padding. Here, a quoted field may span lines only
//! if the delimiter is a comma or a semicolon, and then a broken quote is an error. With any other
//! delimiter, a quote that does not enclose its field is an ordinary character.

use std::borrow::Cow;
use std::fmt;

use anyhow::{Result, bail};
use memchr::{memchr, memchr2};

use crate::io::block::{Block, Line};
use crate::io::diagnostics::quoted;
use crate::io::quotes::{closing_quote, row_length};

/// The fields of one row; reused from row to row.
pub type Fields<'a> = Vec<Cow<'a, [u8]>>;

/// A field, and the text after its delimiter. The last field has no text after it.
pub type Cut<'a> = (Cow<'a, [u8]>, Option<&'a [u8]>);

/// The separator between fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Blank,
    /// A sign of several characters, as in `Berlin / Paris` and `a -> b`.
    Sign(&'static str),
    /// Any run of blanks, commas and brackets, as in `7 ⇥ (1.5,2)`.
    Tuple,
}

pub const TAB: Delimiter = Delimiter::Byte(b'\t');
pub const COMMA: Delimiter = Delimiter::Byte(b',');
pub const SEMICOLON: Delimiter = Delimiter::Byte(b';');
pub const SLASH: Delimiter = Delimiter::Sign(" / ");

impl Delimiter {
    /// Parses the value of `--delimiter`. The error is the remedy.
    pub fn named(text: &str) -> Result<Self, &'static str> {
        match text.as_bytes() {
            b"tab" | br"\t" => Ok(TAB),
            b"space" | b" " => Ok(Self::Blank),
            bytes if bytes.is_empty() || bytes.iter().any(|byte| b"\"\r\n".contains(byte)) => {
                Err("give text without a quote or a line end, or the word tab or space")
            }
            &[byte] => Ok(Self::Byte(byte)),
            _ => Ok(Self::Sign(text.to_owned().leak())),
        }
    }

    /// The delimiter, if quoted fields may span lines.
    pub fn quoting(self) -> Option<u8> {
        match self {
            Self::Byte(byte @ (b',' | b';')) => Some(byte),
            _ => None,
        }
    }

    /// Returns the value of `--delimiter` for this delimiter, if there is one.
    pub fn flag(self) -> Option<String> {
        match self {
            TAB => Some("tab".into()),
            Self::Blank => Some("space".into()),
            Self::Byte(byte) => Some(char::from(byte).into()),
            Self::Sign(sign) => Some(sign.into()),
            Self::Tuple => None,
        }
    }

    /// The row of `block` that starts at `offset`.
    #[inline]
    pub fn row_at(self, block: &Block, offset: usize) -> Line<'_> {
        let rest = &block.bytes[offset..];
        let length = match self.quoting() {
            Some(delimiter) => row_length(rest, delimiter),
            None => memchr(b'\n', rest),
        };
        // An unclosed quote takes the rest of the block, which `split` then refuses.
        Line { offset, text: &rest[..length.unwrap_or(rest.len() - 1)] }
    }

    pub fn rows(self, block: &Block) -> impl Iterator<Item = Line<'_>> {
        let row_at = move |offset| (offset < block.bytes.len()).then(|| self.row_at(block, offset));
        std::iter::successors(row_at(0), move |row| row_at(row.end()))
    }

    /// Splits a row into unquoted, trimmed fields. Empty fields at the end are dropped.
    #[inline]
    pub fn split<'a>(self, row: &'a [u8], fields: &mut Fields<'a>) -> Result<()> {
        fields.clear();
        let mut rest = Some(row);
        while let Some(text) = rest {
            let field;
            (field, rest) = self.first_field(text)?;
            fields.push(trimmed(field));
        }
        while fields.last().is_some_and(|field| field.is_empty()) {
            fields.pop();
        }
        Ok(())
    }

    /// The number of fields in a row, empty ones at the end included.
    pub fn width(self, row: &[u8]) -> usize {
        let row = if matches!(self, Self::Byte(_)) { row } else { trim(row) };
        std::iter::successors(Some(row), |text| self.first_field(text).ok()?.1).count()
    }

    /// The first field of `text`, unquoted but not trimmed.
    #[inline]
    pub fn first_field(self, text: &[u8]) -> Result<Cut<'_>> {
        let is_run = matches!(self, Self::Blank | Self::Tuple);
        let lead = text.iter().take_while(|&&b| if is_run { self.separates(b) } else { b == b' ' });
        let start = lead.count();
        if text.get(start) == Some(&b'"') {
            if let Some(found) = self.quoted_field(&text[start..]) {
                return Ok(found);
            }
            if self.quoting().is_some() {
                bail!(
                    "a quoted field does not end at a {self}; close the quote, and double any inside it"
                );
            }
        }
        let text = if is_run { &text[start..] } else { text };
        Ok(match self.find(text) {
            Some((at, length)) => (text[..at].into(), Some(&text[at + length..])),
            None => (text.into(), None),
        })
    }

    fn quoted_field(self, text: &[u8]) -> Option<Cut<'_>> {
        let close = closing_quote(text)?;
        let after = &text[close + 1..];
        let (gap, rest) = match self.find(after) {
            Some((at, length)) => (&after[..at], Some(&after[at + length..])),
            None => (after, None),
        };
        trim(gap).is_empty().then(|| (unescape_quotes(&text[1..close]), rest))
    }

    /// The position and length of the first delimiter.
    #[inline]
    pub fn find(self, text: &[u8]) -> Option<(usize, usize)> {
        match self {
            Self::Byte(byte) => memchr(byte, text).map(|at| (at, 1)),
            Self::Blank => memchr2(b' ', b'\t', text).map(|at| (at, 1)),
            Self::Sign(sign) => {
                memchr::memmem::find(text, sign.as_bytes()).map(|at| (at, sign.len()))
            }
            Self::Tuple => text.iter().position(|&byte| self.separates(byte)).map(|at| (at, 1)),
        }
    }

    /// Returns whether `byte` by itself separates two fields.
    #[inline(always)]
    pub fn separates(self, byte: u8) -> bool {
        match self {
            Self::Byte(delimiter) => byte == delimiter,
            Self::Blank => byte == b' ' || byte == b'\t',
            Self::Sign(_) => false,
            Self::Tuple => b" \t,()[]".contains(&byte),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            TAB => formatter.write_str("tab"),
            COMMA => formatter.write_str("comma"),
            SEMICOLON => formatter.write_str("semicolon"),
            Self::Byte(byte) => formatter.write_str(&quoted(&[byte])),
            Self::Blank => formatter.write_str("space"),
            Self::Sign(sign) => formatter.write_str(&quoted(sign.trim().as_bytes())),
            Self::Tuple => formatter.write_str("bracket"),
        }
    }
}

/// Drops surrounding spaces, the no-break space among them.
#[inline]
pub fn trim(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t' | b'\n', rest @ ..] | [0xc2, 0xa0, rest @ ..] = text {
        text = rest;
    }
    while let [rest @ .., b' ' | b'\t' | b'\n'] | [rest @ .., 0xc2, 0xa0] = text {
        text = rest;
    }
    text
}

#[inline(always)]
pub fn trimmed(field: Cow<[u8]>) -> Cow<[u8]> {
    match field {
        Cow::Borrowed(text) => Cow::Borrowed(trim(text)),
        Cow::Owned(text) => Cow::Owned(trim(&text).to_vec()),
    }
}

/// The blank-separated words of a line.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Returns the offset of the first row that has a quoted line end. Used to warn about delimiters
/// whose quoted fields may not span lines.
pub fn first_spanning_row(block: &Block, delimiter: Delimiter) -> Option<usize> {
    let Delimiter::Byte(byte) = delimiter else { return None };
    let spans = |line: &Line| {
        let rest = &block.bytes[line.offset..];
        let Some(length) = row_length(rest, byte).filter(|&it| it > line.text.len()) else {
            return false;
        };
        let mut fields =
            std::iter::successors(delimiter.first_field(&rest[..length]).ok(), |cut| {
                delimiter.first_field(cut.1?).ok()
            });
        fields.any(|(field, _)| field.contains(&b'\n') && !field.contains(&b'"'))
    };
    block.lines().find(spans).map(|line| line.offset)
}

fn unescape_quotes(text: &[u8]) -> Cow<'_, [u8]> {
    if !text.contains(&b'"') {
        return text.into();
    }
    let mut second = true;
    let keep = |&byte: &u8| {
        second ^= byte == b'"';
        byte != b'"' || second
    };
    text.iter().copied().filter(keep).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn rows_that_the_csv_crate_writes_split_into_their_fields() {
        let mut random = Random::new(3);
        let mut field = || -> Vec<u8> {
            let inner: Vec<u8> =
                (0..random.below(5)).map(|_| b"a,\" \n"[random.below(5)]).collect();
            [b"\"", &inner[..], b"z"].concat()[random.below(2)..].trim_ascii().to_vec()
        };
        let rows: Vec<[Vec<u8>; 3]> = (0..2000).map(|_| [field(), field(), field()]).collect();
        let mut writer = csv::Writer::from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        let block = Block { bytes: writer.into_inner().unwrap(), ..Block::default() };
        let mut fields = Fields::new();
        assert_eq!(COMMA.rows(&block).count(), rows.len());
        for (row, expected) in COMMA.rows(&block).zip(&rows) {
            COMMA.split(row.text, &mut fields).unwrap();
            assert_eq!(fields, expected);
        }
    }
}
