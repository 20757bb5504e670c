//! Walks through the objects and lists of a JSON document, holding only some values at a time.
//!
//! The end of a value is found from its brackets and quotes alone, and the value is then checked by
//! `serde_json`. The elements of a long list are checked and split in parallel.

use anyhow::{Result, anyhow};
use serde_json::value::RawValue;

use super::non_finite;
use super::object::{self, Object, text};
use crate::formats::unread::{CHUNK_BYTES, Chunk, Unread};
use crate::io::block::{count_lines, places_of};
use crate::io::diagnostics::quoted;
use crate::pipeline;

pub struct Parser<'a> {
    pub unread: Unread<'a>,
}

/// One element of a list.
#[derive(Clone, Copy)]
pub struct Element<'e, 'a> {
    pub json: &'a str,
    /// Its entries, if it is an object.
    pub object: Option<&'e Object<'a>>,
    pub line: u64,
}

/// Some elements of a list, with the commas between them. Parts of the text are held as offsets.
#[derive(Default)]
struct Run {
    chunk: Chunk,
    text: String,
    /// Each element, its line, and the end of its entries.
    elements: Vec<([usize; 2], u64, usize)>,
    entries: Vec<[[usize; 2]; 2]>,
}

impl Parser<'_> {
    /// Returns the next byte that is not white space, without consuming it.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            let bytes = self.unread.bytes();
            self.unread.consume(bytes.len() - bytes.trim_ascii_start().len());
            if !self.unread.bytes().is_empty() || !self.unread.read_more()? {
                return Ok(self.unread.bytes().first().copied());
            }
        }
    }

    /// Returns the next value's JSON.
    pub fn value(&mut self) -> Result<String> {
        let mut chunk = Chunk::default();
        self.take_values(0, &mut chunk)?;
        let text = checked_text(&mut chunk, &self.unread.file, String::new())?;
        let value = serde_json::from_str::<&RawValue>(&text);
        Ok(value.map_err(|it| broken(&self.unread.file, chunk.first_line, &it))?.get().to_owned())
    }

    /// Reads an object. `visit` gets each key, and must read its value.
    pub fn each_entry(
        &mut self,
        mut visit: impl FnMut(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        let mut goes_on = self.open(b"{}")?;
        while goes_on {
            if self.peek()? != Some(b'"') {
                return Err(self.expected("a key"));
            }
            let key = self.value()?;
            self.expect(b":")?;
            visit(self, &text(&key))?;
            goes_on = self.expect(b",}")? == b',';
        }
        Ok(())
    }

    /// Reads a list. `visit` gets each element in turn.
    pub fn each_element(
        &mut self,
        visit: &mut (dyn FnMut(Element) -> Result<()> + Send),
    ) -> Result<()> {
        let (mut goes_on, file) = (self.open(b"[]")?, self.unread.file.clone());
        let mut fault = None;
        let mut fetch = |run: &mut Run| {
            let has_run = goes_on;
            if has_run {
                self.take_values(CHUNK_BYTES, &mut run.chunk)?;
                // A fault within the run comes first, and explains more.
                goes_on = self.expect(b",]").map_err(|it| fault = Some(it)) == Ok(b',');
            }
            Ok(has_run)
        };
        pipeline::run(&mut fetch, &|run| run.split(&file), &mut |run| run.visit(visit))?;
        fault.map_or(Ok(()), Err)
    }

    /// Fails unless the document ends here.
    pub fn end(&mut self) -> Result<()> {
        self.peek()?.map_or(Ok(()), |_| Err(self.expected("the end")))
    }

    /// Moves past an opening bracket. Returns `false` if the closing one follows, and moves past it.
    fn open(&mut self, [open, close]: &[u8; 2]) -> Result<bool> {
        self.expect(&[*open])?;
        let is_empty = self.peek()? == Some(*close);
        self.unread.consume(usize::from(is_empty));
        Ok(!is_empty)
    }

    fn expect(&mut self, marks: &[u8]) -> Result<u8> {
        let Some(found) = self.peek()?.filter(|byte| marks.contains(byte)) else {
            let marks: Vec<_> = marks.chunks(1).map(quoted).collect();
            return Err(self.expected(&marks.join(" or ")));
        };
        self.unread.consume(1);
        Ok(found)
    }

    fn expected(&self, what: &str) -> anyhow::Error {
        self.unread.error(format_args!("the JSON is cut off or broken (expected {what}); mend it"))
    }

    /// Takes values up to the first comma or colon after `least` bytes, or up to the bracket that
    /// closes the list or object around them.
    fn take_values(&mut self, least: usize, chunk: &mut Chunk) -> Result<()> {
        self.peek()?;
        let mut scan = Scan::default();
        let length = loop {
            if let Some(length) = scan.find_end(self.unread.bytes(), least) {
                break length;
            }
            if !self.unread.read_more()? {
                break self.unread.bytes().len();
            }
        };
        self.unread.take(length, chunk);
        Ok(())
    }
}

/// The state of a search for the end of some values.
#[derive(Default)]
struct Scan {
    /// The bytes before this offset have been seen, or are escaped.
    next: usize,
    depth: usize,
    is_in_string: bool,
}

impl Scan {
    fn find_end(&mut self, bytes: &[u8], least: usize) -> Option<usize> {
        while let Some(window @ [_, ..]) = bytes.get(self.next..) {
            let start = self.next;
            let [quotes, escapes] = [b'"', b'\\'].map(|mark| places_of(mark, window));
            let mut marks = b"{}[]".iter().fold(0, |all, &mark| all | places_of(mark, window));
            if start + 64 > least {
                marks |= places_of(b',', window) | places_of(b':', window);
            }
            marks |= quotes | escapes;
            self.next = start + window.len().min(64);
            while marks != 0 {
                let at = start + marks.trailing_zeros() as usize;
                marks &= marks - 1;
                match (bytes[at], self.is_in_string) {
                    (b'"', _) => self.is_in_string ^= true,
                    (b'\\', true) => {
                        self.next = at + 2;
                        break;
                    }
                    (_, true) => {}
                    (b'{' | b'[', _) => self.depth += 1,
                    (b'}' | b']', _) if self.depth > 0 => self.depth -= 1,
                    (b'}' | b']', _) => return Some(at),
                    (b',' | b':', _) if self.depth == 0 && at >= least => return Some(at),
                    _ => {}
                }
            }
        }
        None
    }
}

impl Run {
    fn split(&mut self, file: &str) -> Result<()> {
        let Self { chunk, text, elements, entries } = self;
        *text = checked_text(chunk, file, std::mem::take(text))?;
        elements.clear();
        entries.clear();
        let span = |part: &str| {
            let start = part.as_ptr().addr() - text.as_ptr().addr();
            [start, start + part.len()]
        };
        let has_lines = memchr::memchr(b'\n', text.as_bytes()).is_some();
        let (mut rest, mut line, mut counted, mut found) =
            (&text[..], chunk.first_line, 0, Vec::new());
        loop {
            rest = rest.trim_ascii_start();
            if has_lines {
                let start = span(rest)[0];
                line +=
                    count_lines(&text.as_bytes()[std::mem::replace(&mut counted, start)..start]);
            }
            let json =
                object::first_value(rest, &mut found).map_err(|it| broken(file, line, &it))?;
            entries.extend(found.drain(..).map(|entry| entry.map(span)));
            elements.push((span(json), line, entries.len()));
            let after = rest[json.len()..].trim_ascii_start();
            match after.strip_prefix(',') {
                Some(next) => rest = next,
                None if after.is_empty() => return Ok(()),
                None => {
                    let line = line + count_lines(&rest.as_bytes()[..rest.len() - after.len()]);
                    return Err(anyhow!(
                        "{file}:{line}: the JSON is broken (expected ','); mend it"
                    ));
                }
            }
        }
    }

    fn visit(&self, visit: &mut dyn FnMut(Element) -> Result<()>) -> Result<()> {
        let part = |[start, end]: [usize; 2]| &self.text[start..end];
        let (mut object, mut first) = (Object::default(), 0);
        for &(json, line, end) in &self.elements {
            let entries = &self.entries[std::mem::replace(&mut first, end)..end];
            object.refill(entries.iter().map(|entry| entry.map(part)));
            let json = part(json);
            visit(Element { json, object: json.starts_with('{').then_some(&object), line })?;
        }
        Ok(())
    }
}

fn checked_text(chunk: &mut Chunk, file: &str, spare: String) -> Result<String> {
    non_finite::quote(&mut chunk.bytes);
    chunk.text(file, spare)
}

/// `line` is where the text that `serde_json` was given starts.
fn broken(file: &str, line: u64, error: &serde_json::Error) -> anyhow::Error {
    let (line, words) = (line + (error.line() as u64).saturating_sub(1), error.to_string());
    let words = words.rsplit_once(" at line ").map_or(&*words, |(words, _)| words);
    anyhow!("{file}:{line}: the JSON is cut off or broken ({}); mend it", quoted(words.as_bytes()))
}
