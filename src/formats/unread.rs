//! The part of a document that has not been handed to a parser yet. XML and JSON cut chunks from it
//! at places that their syntax allows, and parse the chunks in parallel.

use std::fmt::Display;
use std::io::Read;

use anyhow::{Result, anyhow};

use crate::io::block::count_lines;
use crate::io::{diagnostics, source};

/// The usual size of a chunk.
pub const CHUNK_BYTES: usize = if cfg!(fuzzing) { 1 << 5 } else { 1 << 17 };

pub struct Unread<'a> {
    pub file: String,
    /// The line on which [`Unread::bytes`] start.
    pub line: u64,
    input: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    start: usize,
    has_ended: bool,
}

/// Some bytes of a document, which have not been checked.
#[derive(Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub first_line: u64,
}

impl<'a> Unread<'a> {
    pub fn new(file: String, input: impl Read + Send + 'a) -> Self {
        Self {
            file,
            line: 1,
            input: Box::new(input),
            buffer: Vec::new(),
            start: 0,
            has_ended: false,
        }
    }

    /// Returns the bytes that have been read and not consumed.
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// At least doubles [`Unread::bytes`], if the input goes on. Returns `false` if it has ended.
    pub fn read_more(&mut self) -> Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        self.buffer.drain(..std::mem::take(&mut self.start));
        let wanted = self.buffer.len().max(CHUNK_BYTES) as u64;
        let read = self.input.by_ref().take(wanted).read_to_end(&mut self.buffer);
        let place = || format!("{}:{}", self.file, self.line + count_lines(&self.buffer));
        let count = read.map_err(|cause| source::cannot_read(place(), cause))?;
        self.has_ended = (count as u64) < wanted;
        diagnostics::progress(format_args!("reading {}, line {}", self.file, self.line));
        Ok(count > 0)
    }

    pub fn consume(&mut self, length: usize) {
        self.line += count_lines(&self.bytes()[..length]);
        self.start += length;
    }

    /// Moves the next `length` bytes to a chunk.
    pub fn take(&mut self, length: usize, chunk: &mut Chunk) {
        self.bytes()[..length].clone_into(&mut chunk.bytes);
        chunk.first_line = self.line;
        self.consume(length);
    }

    pub fn error(&self, what: impl Display) -> anyhow::Error {
        anyhow!("{}:{}: {what:#}", self.file, self.line)
    }
}

impl Chunk {
    /// Moves the bytes out as text, and takes `spare` as the buffer for the next chunk.
    pub fn text(&mut self, file: &str, spare: String) -> Result<String> {
        String::from_utf8(std::mem::replace(&mut self.bytes, spare.into_bytes())).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = self.first_line + count_lines(valid);
            anyhow!("{file}:{line}: this is not UTF-8; name its --encoding")
        })
    }
}
