//! A block of whole lines, with its file name and line number for error messages.

use std::fmt::Display;
use std::sync::Arc;

use anyhow::{Result, anyhow};
use multiversion::multiversion;
use wide::u8x16;

use super::kept::FilePlace;
use super::output::is_write_error;

/// Lines of one input. Every line ends in LF.
#[derive(Clone, Default)]
pub struct Block {
    pub bytes: Vec<u8>,
    pub file: Arc<str>,
    /// The number of the first line, from 1.
    pub first_line: u64,
    /// The input ended without a final LF, so the reader added one.
    pub unterminated: bool,
    /// The bytes are known to be ASCII.
    pub is_plain: bool,
    /// Where these exact bytes can be read again, if they come unchanged from a regular file.
    pub in_file: Option<FilePlace>,
}

/// One line, without its LF.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// The offset of the line in its block.
    pub offset: usize,
    pub text: &'a [u8],
}

impl Block {
    #[inline]
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.lines_from(0)
    }

    /// Returns the lines from `offset` on. `offset` must be the start of a line.
    #[inline]
    pub fn lines_from(&self, offset: usize) -> impl Iterator<Item = Line<'_>> {
        Lines { bytes: &self.bytes, offset, scanned: offset, ends: 0 }
    }

    /// Calls `visit` on every line. An error gets the file name and line number as a prefix.
    #[inline]
    pub fn each_line<'a>(&'a self, mut visit: impl FnMut(Line<'a>) -> Result<()>) -> Result<()> {
        self.lines().try_for_each(|line| visit(line).map_err(|e| at(self.place(line.offset), e)))
    }

    /// `file:line` of the byte at `offset`.
    pub fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.file, self.first_line + count_lines(&self.bytes[..offset]))
    }

    #[cold]
    pub fn error(&self, offset: usize, what: impl Display) -> anyhow::Error {
        anyhow!("{}: {what:#}", self.place(offset))
    }

    /// Fails if the input ends in mid-line. Our tools always end their output with LF, so a missing
    /// LF means that an upstream stage failed.
    pub fn require_whole(&self, what: &str) -> Result<()> {
        if !self.unterminated {
            return Ok(());
        }
        let problem = format!(
            "the {what} is cut off in mid-line; rerun the stage that wrote it, \
             or add the final newline if it is whole"
        );
        Err(self.error(self.bytes.len() - 1, problem))
    }

    /// Fails unless every offset in a block of records fits in a `u32`.
    pub fn require_short(&self) -> Result<()> {
        let problem = "a record is over 4 GB once it is decoded; save it as UTF-8";
        u32::try_from(self.bytes.len()).map(drop).map_err(|_| self.error(0, problem))
    }
}

impl Line<'_> {
    /// The offset of the line after this one.
    pub fn end(&self) -> usize {
        self.offset + self.text.len() + 1
    }

    pub fn is_blank(&self) -> bool {
        self.text.iter().all(u8::is_ascii_whitespace)
    }
}

/// This is a struct because a closure in `iter::from_fn` is not inlined into the caller's loop.
struct Lines<'a> {
    bytes: &'a [u8],
    offset: usize,
    scanned: usize,
    /// A mask of the remaining line ends in the 64 bytes before `scanned`.
    ends: u64,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Line<'a>> {
        while self.ends == 0 {
            self.ends =
                places_of(b'\n', self.bytes.get(self.scanned..).filter(|it| !it.is_empty())?);
            self.scanned += 64;
        }
        let end = self.scanned - 64 + self.ends.trailing_zeros() as usize;
        self.ends &= self.ends - 1;
        let offset = std::mem::replace(&mut self.offset, end + 1);
        Some(Line { offset, text: &self.bytes[offset..end] })
    }
}

/// Prefixes an error with a place in the input, unless the error is a failed write.
#[cold]
pub fn at(place: impl Display, error: anyhow::Error) -> anyhow::Error {
    if is_write_error(&error) { error } else { anyhow!("{place}: {error:#}") }
}

/// Returns a bit for each byte equal to `mark` among the first 64 bytes. Lines and fields are often
/// short, and finding several ends at once lets the processor overlap the work on them.
#[inline(always)]
pub fn places_of(mark: u8, bytes: &[u8]) -> u64 {
    let Some(window) = bytes.first_chunk::<64>() else {
        return bytes.iter().rfold(0, |places, &byte| places << 1 | u64::from(byte == mark));
    };
    window.as_chunks().0.iter().rfold(0, |places, &sixteen| {
        places << 16
            | u64::from(u8x16::from_array(sixteen).simd_eq(u8x16::splat(mark)).to_bitmask())
    })
}

/// Returns a bit for each ASCII digit among the first 64 bytes.
#[inline(always)]
pub fn places_of_digits(bytes: &[u8]) -> u64 {
    let Some(window) = bytes.first_chunk::<64>() else {
        return bytes
            .iter()
            .rfold(0, |places, byte| places << 1 | u64::from(byte.is_ascii_digit()));
    };
    window.as_chunks().0.iter().rfold(0, |places, &sixteen| {
        let values = u8x16::from_array(sixteen) - u8x16::splat(b'0');
        places << 16 | u64::from(values.min(u8x16::splat(9)).simd_eq(values).to_bitmask())
    })
}

/// Lists the offset of each LF, with the number of tabs before it. Returns whether a tab is followed
/// by an empty field. `bytes` must be under 4 GB.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1"))]
pub fn line_ends_and_tabs(bytes: &[u8], lines: &mut Vec<[u32; 2]>) -> bool {
    let (mut tabs_before, mut ended_in_tab, mut empty_fields) = (0, 0, 0);
    lines.clear();
    for (start, window) in (0..).step_by(64).zip(bytes.chunks(64)) {
        let (mut ends, tabs) = (places_of(b'\n', window), places_of(b'\t', window));
        empty_fields |= (tabs << 1 | ended_in_tab) & (tabs | ends);
        ended_in_tab = tabs >> 63;
        while ends != 0 {
            let before = (ends - 1) & !ends;
            lines.push([start + ends.trailing_zeros(), tabs_before + (tabs & before).count_ones()]);
            ends &= ends - 1;
        }
        tabs_before += tabs.count_ones();
    }
    empty_fields != 0
}

pub fn count_lines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
