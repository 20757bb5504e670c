//! A reader for the bytes of GML and DOT, which counts the lines that the parser has consumed.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

use anyhow::{Result, anyhow};
use encoding_rs::WINDOWS_1252;

use crate::io::{diagnostics, source};
use crate::text::Text;

pub struct Stream {
    bytes: BufReader<Box<dyn Read>>,
    pub position: StreamPosition,
}

/// A shared handle to the current line of a [`Stream`], usable while a parser owns the stream.
#[derive(Clone)]
pub struct StreamPosition {
    file: Rc<str>,
    line: Rc<Cell<u64>>,
    /// A read error. The parser gets a placeholder error, which is replaced with this one.
    failure: Rc<Cell<Option<io::Error>>>,
}

impl Stream {
    pub fn new(text: Text) -> Self {
        diagnostics::progress(format_args!("reading {}", text.file()));
        let position = StreamPosition {
            file: text.file().into(),
            line: Rc::new(Cell::new(1)),
            failure: Rc::default(),
        };
        Self {
            bytes: BufReader::with_capacity(1 << 16, Box::new(text.blocks.into_reader())),
            position,
        }
    }
}

impl StreamPosition {
    pub fn line(&self) -> u64 {
        self.line.get()
    }

    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line())
    }

    pub fn error(&self, what: impl Display) -> anyhow::Error {
        let failure = self.failure.take().map(|cause| source::cannot_read(self.place(), cause));
        failure.unwrap_or_else(|| anyhow!("{}: {what:#}", self.place()))
    }
}

impl Read for Stream {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Stream {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.bytes.fill_buf().map_err(|cause| match cause.kind() {
            io::ErrorKind::Interrupted => cause,
            _ => {
                self.position.failure.set(Some(cause));
                io::ErrorKind::Other.into()
            }
        })
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        let ends = self.bytes.buffer()[..count].iter().filter(|&&byte| byte == b'\n').count();
        self.position.line.set(self.position.line() + ends as u64);
        self.bytes.consume(count);
    }
}

/// Reads the bytes that pass `test`. Also returns the next byte, without consuming it.
pub fn take_while(
    bytes: &mut impl BufRead,
    test: impl Fn(u8) -> bool,
) -> Result<(Vec<u8>, Option<u8>)> {
    let mut taken = Vec::new();
    loop {
        let some = bytes.fill_buf()?;
        let count = some.iter().take_while(|&&byte| test(byte)).count();
        let next = some.get(count).copied();
        taken.extend_from_slice(&some[..count]);
        bytes.consume(count);
        if next.is_some() || count == 0 {
            return Ok((taken, next));
        }
    }
}

/// Decodes UTF-8, which most programs write, or else Latin-1, which GML requires and DOT allows.
pub fn decoded(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into())
}
