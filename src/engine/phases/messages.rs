//! The map side: reading records, and writing and combining messages.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::io::diagnostics::WarnOnce;
use crate::io::output::Output;
use crate::io::source;
use crate::io::text::Text;
use crate::names::{Names, Vertex};
use crate::records::syntax::{Kind, Record, mixed_with, push_field, push_head};

/// Output is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

/// Lines on their way out.
pub struct Outbox<'a> {
    output: &'a mut Output,
    text: Vec<u8>,
}

impl<'a> Outbox<'a> {
    /// Calls `fill`, and sends what is left.
    pub fn with<T>(output: &'a mut Output, fill: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut outbox = Self { output, text: Vec::new() };
        let filled = fill(&mut outbox)?;
        outbox.output.write(&outbox.text).map(|()| filled)
    }

    /// Adds the whole lines that `push` writes.
    pub fn lines(&mut self, push: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        push(&mut self.text);
        if self.text.len() >= PIECE_BYTES {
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
        kind: Kind,
        push: impl FnOnce(&mut Vec<u8>),
    ) -> Result<()> {
        self.lines(|out| {
            push_head(out, record.name, kind, record.weighted);
            push(out);
            out.extend_from_slice(record.list);
            out.push(b'\n');
        })
    }
}

/// Calls `visit` on each line that is not empty, and puts its place before an error.
pub fn each_line(files: &[PathBuf], mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    for source in source::open_all(files)? {
        Text::open(source?, None)?.each_block(|block| {
            block.require_whole("line")?;
            block.each_line(|line| if line.text.is_empty() { Ok(()) } else { visit(line.text) })
        })?;
    }
    Ok(())
}

/// Calls `visit` on each record. Either all of them are of `kind`, or none.
pub fn each_record(
    files: &[PathBuf],
    kind: Kind,
    mut visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let mut are_of_kind = None;
    each_line(files, |line| {
        let record = Record::parse(line)?;
        let is_of_kind = record.kind == kind;
        ensure!(
            kind == Kind::Adj || *are_of_kind.get_or_insert(is_of_kind) == is_of_kind,
            mixed_with(kind)
        );
        visit(&record)
    })
}

/// For a job that needs weights: warns of a record that it is to seed, and whose edges have none.
pub fn doubt_no_weights(record: &Record, own: Kind, warning: &WarnOnce) {
    if record.kind != own && !record.weighted && !record.list.is_empty() {
        warning.warn(|| {
            "the records have no weights, so each edge counts as 1; \
             if that is wrong, make them again with graph-ingest --weight"
                .into()
        });
    }
}

/// Joins the messages to one vertex, in a table of bounded size.
pub struct Combiner<T> {
    /// The keys, and any names that the messages hold.
    pub names: Names,
    messages: Vec<Option<T>>,
    bytes: usize,
}

impl<T> Default for Combiner<T> {
    fn default() -> Self {
        Self { names: Names::default(), messages: Vec::new(), bytes: 0 }
    }
}

impl<T> Combiner<T> {
    /// With the tables around the names, this comes to some 10 MB.
    const MOST_BYTES: usize = 1 << 22;

    pub fn intern(&mut self, name: &[u8]) -> Vertex {
        let vertex = self.names.intern(name);
        if vertex as usize == self.messages.len() {
            self.messages.push(None);
            self.bytes += name.len() + 64;
        }
        vertex
    }

    /// Adds a message for `key`. `join` makes one of two.
    pub fn add(&mut self, key: &[u8], message: T, join: impl FnOnce(T, T, &Names) -> T) {
        let key = self.intern(key) as usize;
        self.messages[key] = Some(match self.messages[key].take() {
            Some(held) => join(held, message, &self.names),
            None => message,
        });
    }

    pub fn is_full(&self) -> bool {
        self.bytes >= Self::MOST_BYTES
    }

    /// Sends every message under `tag`, and starts afresh.
    pub fn send(
        &mut self,
        outbox: &mut Outbox,
        tag: &[u8],
        push: impl Fn(T, &Names, &mut Vec<u8>),
    ) -> Result<()> {
        let Self { names, messages, .. } = std::mem::take(self);
        let mut held = (0..).zip(messages).filter_map(|(key, message)| Some((key, message?)));
        held.try_for_each(|(key, message)| {
            outbox.message(names.get(key), tag, |out| push(message, &names, out))
        })
    }
}
