//! Cuts XML into chunks, and splits a chunk into tags and text. Chunks are split in parallel.
//!
//! Plain tags and plain text are found here, which is several times faster than `quick_xml`. That
//! crate reads everything else: references, comments, CDATA, and tags that have any unusual byte.

use std::ops::Range;

use anyhow::{Result, anyhow};
use memchr::{memchr2_iter, memrchr_iter};
use quick_xml::Reader;
use quick_xml::events::{BytesRef, Event};

use super::{malformed, unknown_entity};
use crate::formats::unread::{Chunk, Unread};
use crate::io::block::count_lines;

/// A part of [`Tokens::text`].
pub type Span = Range<usize>;

pub enum Token {
    Open {
        /// Everything between the angle brackets, except a last `/`.
        tag: Span,
        name_length: usize,
        /// The tag's part of [`Tokens::attributes`], if it is plain.
        attributes: Option<Range<usize>>,
    },
    Close(Span),
    Text(Span),
    /// Text that is spelled otherwise in the file, or an entity that is not XML's own.
    Expanded(Result<String>),
    Broken(anyhow::Error),
}

#[derive(Default)]
pub struct Tokens {
    pub chunk: Chunk,
    pub text: String,
    /// Each token, with the line on which it ends.
    pub all: Vec<(Token, u64)>,
    /// The name and the value of each attribute of the plain tags.
    pub attributes: Vec<[Span; 2]>,
}

/// Fills `chunk` with whole tags and whole text. Returns `false` at the end of the input.
pub fn next_chunk(unread: &mut Unread, chunk: &mut Chunk) -> Result<bool> {
    let mut length = 0;
    while length == 0 && unread.read_more()? {
        length = last_tag(unread.bytes());
    }
    unread.take(if length > 0 { length } else { unread.bytes().len() }, chunk);
    Ok(!chunk.bytes.is_empty())
}

/// Returns the offset of a late `<` that starts a tag, and is not within a comment or the like.
fn last_tag(bytes: &[u8]) -> usize {
    let mut outside = 0;
    for mark in memchr2_iter(b'!', b'?', bytes) {
        if mark > outside && bytes[mark - 1] == b'<' {
            let mut reader = Reader::from_reader(&bytes[mark - 1..]);
            match reader.read_event() {
                Ok(_) => outside = mark - 1 + reader.buffer_position() as usize,
                Err(_) => return mark - 1,
            }
        }
    }
    // Some writers leave a `<` in an attribute's value, so the start of a line is the safest place.
    let rest = &bytes[outside..];
    let gap = |at: usize| &rest[rest[..at].trim_ascii_end().len()..at];
    let mut starts =
        memrchr_iter(b'<', rest).filter(|&at| rest[..at].trim_ascii_end().ends_with(b">"));
    outside + starts.clone().find(|&at| gap(at).contains(&b'\n')).or(starts.next()).unwrap_or(0)
}

impl Tokens {
    /// Splits the chunk. A syntax error is the last token.
    pub fn split(&mut self, file: &str) -> Result<()> {
        self.text = self.chunk.text(file, std::mem::take(&mut self.text))?;
        self.all.clear();
        self.attributes.clear();
        let (mut at, mut line) = (0, self.chunk.first_line);
        while let Some(&first) = self.text.as_bytes().get(at) {
            let plain = match first {
                b'<' => self.plain_tag(at, line),
                b'&' => None,
                _ => Some(self.characters(at, &mut line)),
            };
            match plain.map_or_else(|| self.other(at, &mut line), Ok) {
                Ok(end) => at = end,
                Err(error) => {
                    self.all.push((Token::Broken(error), line));
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds the text up to the next tag or reference, and returns its end. Indentation between two
    /// tags is left out.
    #[inline]
    fn characters(&mut self, start: usize, line: &mut u64) -> usize {
        let (bytes, mut end, mut has_return) = (self.text.as_bytes(), start, false);
        let (first_line, mut is_blank) = (*line, true);
        while let Some(&byte) = bytes.get(end).filter(|&&byte| byte != b'<' && byte != b'&') {
            *line += u64::from(byte == b'\n');
            has_return |= byte == b'\r';
            is_blank &= byte <= b' ';
            end += 1;
        }
        let is_indentation = *line > first_line
            && matches!(self.all.last(), Some((Token::Open { .. } | Token::Close(_), _)))
            && matches!(bytes[end..], [b'<', b'/' | b'A'.., ..])
            && is_blank;
        let token = match has_return {
            _ if is_indentation => return end,
            true => {
                Token::Expanded(Ok(self.text[start..end].replace("\r\n", "\n").replace('\r', "\n")))
            }
            false => Token::Text(start..end),
        };
        self.all.push((token, *line));
        end
    }

    /// Adds a tag such as `</a>` or `<a b="c" />`, and returns its end. Returns `None` for any other.
    #[inline]
    fn plain_tag(&mut self, start: usize, line: u64) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let name = |start: usize| {
            let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b":._-".contains(byte);
            let length = bytes.get(start..)?.iter().position(|byte| !is_in_name(byte))?;
            (length > 0).then_some(start..start + length)
        };
        if *bytes.get(start + 1)? == b'/' {
            let name = name(start + 2).filter(|name| bytes[name.end] == b'>')?;
            self.all.push((Token::Close(name.clone()), line));
            return Some(name.end + 1);
        }
        let (element, first) = (name(start + 1)?, self.attributes.len());
        let mut at = element.end;
        loop {
            match bytes[at..] {
                [b'>', ..] | [b'/', b'>', ..] => break,
                [b' ', b' ' | b'/' | b'>', ..] => at += 1,
                [b' ', ..] => {
                    let key = name(at + 1).filter(|key| bytes[key.end..].starts_with(b"=\""))?;
                    let ends_value = |byte: &u8| matches!(byte, b'"' | b'&' | ..b' ');
                    let value = key.end + 2;
                    let end = value + bytes[value..].iter().position(ends_value)?;
                    self.attributes.push([key, value..end]);
                    at = (bytes[end] == b'"').then_some(end + 1)?;
                }
                _ => return None,
            }
        }
        let (name_length, attributes) = (element.len(), Some(first..self.attributes.len()));
        self.all.push((Token::Open { tag: element.start..at, name_length, attributes }, line));
        if bytes[at] == b'/' {
            self.all.push((Token::Close(element), line));
            at += 1;
        }
        Some(at + 1)
    }

    /// Has `quick_xml` read the markup at `start`, and returns its end.
    fn other(&mut self, start: usize, line: &mut u64) -> Result<usize> {
        let mut reader = Reader::from_str(&self.text[start..]);
        reader.config_mut().allow_unmatched_ends = true;
        let event = reader.read_event().map_err(malformed)?;
        let end = start + reader.buffer_position() as usize;
        *line += count_lines(&self.text.as_bytes()[start..end]);
        let mut push = |token| self.all.push((token, *line));
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let (name_length, inner) = (tag.name().into_inner().len(), start + 1);
                push(Token::Open { tag: inner..inner + tag.len(), name_length, attributes: None });
                if matches!(event, Event::Empty(_)) {
                    push(Token::Close(inner..inner + name_length));
                }
            }
            Event::End(tag) => push(Token::Close(start + 2..start + 2 + tag.len())),
            Event::CData(text) => push(Token::Expanded(Ok(text.xml10_content().into()))),
            Event::GeneralRef(reference) => push(Token::Expanded(expanded(reference))),
            Event::Eof => return Err(anyhow!("the XML is cut off; fetch or write it again")),
            _ => {}
        }
        Ok(end)
    }
}

fn expanded(reference: &BytesRef) -> Result<String> {
    let name = reference.xml10_content();
    let character = reference.resolve_char_ref().ok().flatten().map(String::from);
    let named = || quick_xml::escape::resolve_xml_entity(&name).map(String::from);
    character.or_else(named).ok_or_else(|| unknown_entity(&format!("&{name};")))
}
