//! The reduce side: groups lines by key, and refuses input that is not sorted into groups.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail, ensure};
use xxhash_rust::xxh3::xxh3_64;

use super::messages::Outbox;
use crate::io::block::{Block, Line, at};
use crate::io::block_reader::BlockReader;
use crate::io::diagnostics::quoted;
use crate::io::output::Output;
use crate::io::source;
use crate::program::KINDS;
use crate::records::kind::Kind;
use crate::records::syntax::{Record, second_record};

const SORT: &str = "put LC_ALL=C sort between map and reduce";

/// The number of keys that are remembered, to detect a key that comes back.
const REMEMBERED: usize = 1 << 18;

/// Processes one group of lines at a time.
pub trait Reducer {
    /// Takes one message of the current group.
    fn receive(&mut self, tag: &[u8], fields: &[u8]) -> Result<()>;

    /// Writes the group's result, and resets for the next group.
    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()>;
}

#[derive(Default)]
pub struct Group {
    pub key: Vec<u8>,
    /// The group's record line, or empty.
    record: Vec<u8>,
}

impl Group {
    /// Returns the group's record, which must be of one of the `kinds`. A key has only one record,
    /// so if a group was split, one of its parts fails here.
    pub fn record(&self, kinds: &[Kind]) -> Result<Record<'_>> {
        ensure!(!self.record.is_empty(), self.missing_record());
        let record = Record::parse(&self.record, KINDS)?;
        ensure!(kinds.iter().any(|kind| record.tag.is(kind)), not_ours(&self.record));
        Ok(record)
    }

    /// Returns the error for messages that arrived without their vertex's record.
    pub fn missing_record(&self) -> anyhow::Error {
        let name = quoted(&self.key);
        anyhow!(
            "{name} has no record beside its messages; {SORT}, and check that the vertex exists"
        )
    }
}

/// The error for a line that the tool's own mapper would not have written.
pub fn not_ours(text: &[u8]) -> anyhow::Error {
    let text = if text.is_empty() { "a line without a second field".into() } else { quoted(text) };
    anyhow!("{text} is not from this tool's map; run --phase map first, with the same flags")
}

/// Splits text into exactly `N` non-empty fields, each preceded by a tab.
pub fn fields<const N: usize>(text: &[u8]) -> Result<[&[u8]; N]> {
    let mut parts = text.split(|&byte| byte == b'\t').skip(1);
    let fields = [(); N].map(|()| parts.next().unwrap_or_default());
    ensure!(parts.next().is_none() && !fields.contains(&&b""[..]), not_ours(text));
    Ok(fields)
}

/// Feeds the groups to `reducer`, and returns their number.
pub fn reduce(files: &[PathBuf], output: &mut Output, reducer: &mut impl Reducer) -> Result<u64> {
    Outbox::with(output, |outbox| {
        let mut cutter =
            Cutter { group: Group::default(), start: None, seen: vec![0; REMEMBERED], count: 0 };
        for source in source::open_all(files)? {
            BlockReader::open(source?, None)?.each_block(|block| {
                block.require_whole("line")?;
                let mut lines =
                    block.lines().zip(block.first_line..).filter(|(line, _)| !line.text.is_empty());
                lines.try_for_each(|(line, number)| {
                    cutter.take(block, line, number, reducer, outbox)
                })
            })?;
        }
        cutter.finish(reducer, outbox).map(|()| cutter.count)
    })
}

struct Cutter {
    group: Group,
    /// The file and line at which the group started.
    start: Option<(std::sync::Arc<str>, u64)>,
    /// A direct-mapped cache of the hashes of earlier keys.
    seen: Vec<u64>,
    count: u64,
}

impl Cutter {
    fn take(
        &mut self,
        block: &Block,
        line: Line,
        number: u64,
        reducer: &mut impl Reducer,
        outbox: &mut Outbox,
    ) -> Result<()> {
        let (key, rest) = split_at_tab(line.text);
        if self.start.is_none() || key != self.group.key {
            self.finish(reducer, outbox)?;
            self.start = Some((block.file.clone(), number));
            self.open(key).map_err(|error| block.error(line.offset, error))?;
        }
        let (tag, fields) = split_at_tab(rest.get(1..).unwrap_or_default());
        let taken = match KINDS.tag(tag) {
            None => reducer.receive(tag, fields),
            Some(_) if self.group.record.is_empty() => {
                self.group.record.extend_from_slice(line.text);
                Ok(())
            }
            Some(_) => Err(anyhow!(second_record(key))),
        };
        taken.map_err(|error| block.error(line.offset, error))
    }

    fn open(&mut self, key: &[u8]) -> Result<()> {
        let hash = xxh3_64(key);
        if std::mem::replace(&mut self.seen[hash as usize % REMEMBERED], hash) == hash {
            bail!(
                "the key {} comes again after others, so the input is not grouped; {SORT}",
                quoted(key)
            );
        }
        key.clone_into(&mut self.group.key);
        self.group.record.clear();
        self.count += 1;
        Ok(())
    }

    fn finish(&mut self, reducer: &mut impl Reducer, outbox: &mut Outbox) -> Result<()> {
        let Some((file, line)) = self.start.take() else { return Ok(()) };
        reducer
            .finish(&self.group, outbox)
            .map_err(|error| at(format_args!("{file}:{line}"), error))
    }
}

/// The text before the first tab, and the rest from that tab on.
pub fn split_at_tab(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(memchr::memchr(b'\t', text).unwrap_or(text.len()))
}
