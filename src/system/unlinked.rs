//! A file without a name, which can be mapped safely.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;

pub type Mapping = memmap2::Mmap;

/// An append-only temporary file. It has no path, and its descriptor never leaves this type, so
/// bytes that have been written cannot change or be truncated away.
pub struct UnlinkedFile {
    file: File,
    length: usize,
}

impl UnlinkedFile {
    /// Creates the file in `$TMPDIR`.
    pub fn new() -> io::Result<Self> {
        Ok(Self { file: tempfile::tempfile()?, length: 0 })
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes).map(|()| self.length += bytes.len())
    }

    pub fn read(&self, start: usize, into: &mut [u8]) -> io::Result<()> {
        self.file.read_exact_at(into, start as u64)
    }

    pub fn map(&self, range: Range<usize>) -> io::Result<Mapping> {
        assert!(range.end <= self.length);
        // SAFETY: the range has been written, and this type never writes it again or truncates it.
        unsafe {
            memmap2::MmapOptions::new().offset(range.start as u64).len(range.len()).map(&self.file)
        }
    }
}
