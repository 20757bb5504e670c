//! The map side: reading records, and writing messages.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::io::block_reader::BlockReader;
use crate::io::output::Output;
use crate::io::source;
use crate::program::KINDS;
use crate::records::kind::Kind;
use crate::records::syntax::{Record, mixed_with, push_field, push_head};

/// Output is flushed in chunks of about this size.
const CHUNK_BYTES: usize = 1 << 16;

/// The error for reading flags in a phase that reads records.
pub const READS_RECORDS: &str =
    "a phase reads records as they are; give the reading flags to a round of graph-ingest";

/// A buffer for output lines.
pub struct Outbox<'a, 'w> {
    output: &'a mut Output<'w>,
    text: Vec<u8>,
}

impl<'a, 'w> Outbox<'a, 'w> {
    /// Calls `fill` with a new outbox, and then flushes it.
    pub fn with<T>(
        output: &'a mut Output<'w>,
        fill: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut outbox = Self { output, text: Vec::new() };
        let filled = fill(&mut outbox)?;
        outbox.output.write(&outbox.text).map(|()| filled)
    }

    /// Adds the whole lines that `push` writes.
    pub fn lines(&mut self, push: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        push(&mut self.text);
        if self.text.len() >= CHUNK_BYTES {
            self.output.write(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    /// Sends `key ⇥ tag`, and the fields that `push` writes.
    pub fn message(
        &mut self,
        key: &[u8],
        tag: &[u8],
        push: impl FnOnce(&mut Vec<u8>),
    ) -> Result<()> {
        self.lines(|out| {
            out.extend_from_slice(key);
            push_field(out, tag);
            push(out);
            out.push(b'\n');
        })
    }

    /// Writes `record` as one of `kind`, with the state that `push` writes.
    pub fn record(
        &mut self,
        record: &Record,
        kind: &Kind,
        push: impl FnOnce(&mut Vec<u8>),
    ) -> Result<()> {
        self.lines(|out| {
            push_head(out, record.name, kind, record.tag.weighted);
            push(out);
            out.extend_from_slice(record.list);
            out.push(b'\n');
        })
    }
}

/// Calls `visit` on each non-empty line. An error gets the file name and line number as a prefix.
pub fn each_line(files: &[PathBuf], mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    for source in source::open_all(files)? {
        BlockReader::open(source?, None)?.each_block(|block| {
            block.require_whole("line")?;
            block.each_line(|line| if line.text.is_empty() { Ok(()) } else { visit(line.text) })
        })?;
    }
    Ok(())
}

/// Calls `visit` on each record. If `own` is given, either all records or none must be of that
/// kind.
pub fn each_record(
    files: &[PathBuf],
    own: Option<&Kind>,
    mut visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let mut are_own = None;
    each_line(files, |line| {
        let record = Record::parse(line, KINDS)?;
        if let Some(kind) = own {
            let is_own = record.tag.is(kind);
            ensure!(*are_own.get_or_insert(is_own) == is_own, mixed_with(kind));
        }
        visit(&record)
    })
}
