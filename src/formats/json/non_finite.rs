//! Quotes the `NaN`, `Infinity` and `-Infinity` that Python writes and that JSON does not allow. As
//! strings, they are errors only where a number is needed.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use memchr::memmem;

use crate::io::block::Block;

const WORDS: [&[u8]; 3] = [b"NaN", b"Infinity", b"-Infinity"];

/// The state of a scan through JSON text.
#[derive(Default)]
struct Scanner {
    is_in_string: bool,
    is_escaped: bool,
    /// The letters of the current unquoted word, which have not been written yet.
    word: Vec<u8>,
}

impl Scanner {
    #[inline]
    fn push(&mut self, byte: u8, out: &mut impl Extend<u8>) {
        if self.is_in_string {
            self.is_in_string = self.is_escaped || byte != b'"';
            self.is_escaped = !self.is_escaped && byte == b'\\';
        } else if byte.is_ascii_alphabetic() || byte == b'-' {
            return self.word.push(byte);
        } else {
            self.end_word(out);
            self.is_in_string = byte == b'"';
        }
        out.extend([byte]);
    }

    #[inline]
    fn end_word(&mut self, out: &mut impl Extend<u8>) {
        if !self.word.is_empty() {
            let quote = WORDS.contains(&&self.word[..]).then_some(b'"');
            out.extend(quote.into_iter().chain(self.word.drain(..)).chain(quote));
        }
    }
}

/// Quotes the non-finite words in a block of JSON Lines.
pub fn quote_in_lines(block: &mut Block) {
    if WORDS[..2].iter().any(|word| memmem::find(&block.bytes, word).is_some()) {
        let mut quoted = Vec::with_capacity(block.bytes.len());
        for line in block.bytes.split_inclusive(|&byte| byte == b'\n') {
            let mut scanner = Scanner::default();
            line.iter().for_each(|&byte| scanner.push(byte, &mut quoted));
        }
        block.bytes = quoted;
    }
}

/// A reader that quotes the non-finite words in a JSON document.
pub struct Quoted<R> {
    input: R,
    scanner: Scanner,
    ready: VecDeque<u8>,
}

impl<R: BufRead> Quoted<R> {
    pub fn new(input: R) -> Self {
        Self { input, scanner: Scanner::default(), ready: VecDeque::new() }
    }

    /// Reads up to the next line end and no further, so that the input's line count matches the
    /// parser's position.
    fn refill(&mut self) -> io::Result<()> {
        while self.ready.is_empty() {
            let bytes = self.input.fill_buf()?;
            let Some(after_first) = bytes.get(1..) else {
                self.scanner.end_word(&mut self.ready);
                break;
            };
            let length = 1 + memchr::memchr(b'\n', after_first).unwrap_or(after_first.len());
            bytes[..length].iter().for_each(|&byte| self.scanner.push(byte, &mut self.ready));
            self.input.consume(length);
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Quoted<R> {
    /// Reads one byte, which is all that serde_json asks for.
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.is_empty() {
            self.refill()?;
        }
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        Ok(self.ready.pop_front().map(|byte| *slot = byte).into_iter().count())
    }
}
