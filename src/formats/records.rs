//! Parses Superstep's own records, keeping the state that the tool asks for.

use anyhow::Result;

use super::{Input, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, at, line_ends_and_tabs, places_of};
use crate::io::diagnostics::quoted;
use crate::io::digits::leading_integer;
use crate::names::strings::Strings;
use crate::records::kind::{Kind, Kinds, Tag};
use crate::records::list::{self, ListBounds};
use crate::records::syntax::{Record, last_column};
use crate::table::dialect::SAMPLE_ROWS;

/// What to do with the neighbour lists of records whose state the tool has asked for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum ListUse {
    #[default]
    Parse,
    /// Parse them, and keep their text to write it again.
    ParseAndKeep,
    /// Check them and keep their text, for a single step to follow.
    Keep,
    Skip,
}

/// What one block of records holds besides its [`Batch`].
#[derive(Default)]
pub struct RecordBlock {
    /// Each record's line number, and the index of its kind among the wanted kinds.
    pub records: Vec<(u64, Option<u8>)>,
    /// The state of each record of a wanted kind, without any list of in-neighbours.
    pub states: Strings,
    /// The neighbour lists of those records, if their text is kept.
    pub bounds: Vec<ListBounds>,
    /// Where each line ends, and the number of tabs up to there.
    lines: Vec<[u32; 2]>,
    /// Receives the lists that are parsed only to check them.
    checked: Batch,
}

impl RecordBlock {
    /// Adds a record of a wanted kind. Its line ends at `end`, and has `tabs` tabs.
    #[inline(always)]
    fn add(&mut self, record: &Record, [end, tabs]: [usize; 2], kind: &Kind, lists: ListUse) {
        let has_senders = kind.has_in_neighbours && record.tag.graph.is_none();
        let senders = if has_senders { 1 + last_column(record.state).len() } else { 0 };
        self.states.push(&record.state[..record.state.len() - senders]);
        if matches!(lists, ListUse::Keep | ListUse::ParseAndKeep) {
            let [start, end, degree] =
                [end - record.list.len(), end, tabs - 1 - kind.width].map(|it| it as u32);
            self.bounds.push(ListBounds { start, end, degree, weighted: record.tag.weighted });
        }
    }
}

/// Returns the tag of the first record in `text`.
pub fn first_tag(text: &[u8], kinds: Kinds) -> Option<Tag<'_>> {
    kinds.tag_of(text.split(|byte| b"\r\n".contains(byte)).find(|line| !line.is_empty())?)
}

/// Returns the kinds with which to parse an input that is known to be records.
pub fn kinds_for(sample: &Block, known: Kinds) -> Kinds {
    if first_tag(&sample.bytes, known).is_some() { known } else { known.guessing() }
}

/// Returns a warning if the input looks like records of an unknown kind without a width. A name
/// such as `[deleted]` is in brackets too, but is rarely the second field of every line.
pub fn unknown_kind(sample: &Block, known: Kinds) -> Option<String> {
    let lines = sample.lines().filter(|line| !line.is_blank()).take(SAMPLE_ROWS);
    let records = lines.map(|line| Record::parse(line.text, known.guessing()).ok());
    let records: Vec<_> = records.collect::<Option<_>>()?;
    let tag = records.iter().find(|record| !record.list.is_empty())?.tag;
    records.iter().all(|record| record.tag == tag).then(|| {
        format!(
            "the kind {} is not known here, and is taken to have one column of state; \
             say so with --from records, or write the number N behind its name, as in [kind/N]",
            quoted(tag.name)
        )
    })
}

pub(super) const SYNTAX: Syntax =
    Syntax { can_split: true, takes_weight: true, ..Syntax::new(read) };

/// Reads only the graph.
fn read(input: Input) -> Result<()> {
    let kinds = kinds_for(&input.sample, input.options.kinds);
    let graph = |block: &Block, batch: &mut Batch| {
        parse(block, kinds, &[], ListUse::Parse, batch, &mut RecordBlock::default()).map(|()| 0)
    };
    input.in_parallel(graph).map(drop)
}

/// Whether the input is one record that was cut off inside its kind.
pub fn is_cut_off(sample: &Block, kinds: Kinds) -> bool {
    let mut fields = sample.bytes.trim_ascii_end().split(|&byte| byte == b'\t');
    sample.unterminated
        && fields.nth(1).is_some_and(|field| kinds.is_cut_off(field))
        && sample.lines().count() == 1
}

/// Parses a block of records. The state of any kind that is not `wanted` is dropped.
pub fn parse(
    block: &Block,
    kinds: Kinds,
    wanted: &[Kind],
    lists: ListUse,
    batch: &mut Batch,
    parsed: &mut RecordBlock,
) -> Result<()> {
    block.require_whole("record")?;
    parsed.records.clear();
    parsed.states.clear();
    parsed.checked.reset(batch.rules);
    parsed.bounds.clear();
    block.require_short()?;
    let mut lines = std::mem::take(&mut parsed.lines);
    let has_empty_field = line_ends_and_tabs(&block.bytes, &mut lines);
    // Apart from weights, only an empty name or an escape can make a list invalid.
    let may_have_bad_name = lists == ListUse::Keep
        && (has_empty_field || memchr::memchr(b'\\', &block.bytes).is_some());
    let (mut splitter, mut before) = (RecordSplitter { kinds, wanted, last: None }, [0, 0]);
    for (number, &[end, tabs]) in (block.first_line..).zip(&lines) {
        let [start, earlier_tabs] = std::mem::replace(&mut before, [end + 1, tabs]);
        let [start, end, tabs] = [start, end, tabs - earlier_tabs].map(|it| it as usize);
        if start == end {
            continue;
        }
        let located = |error| at(block.place(start), error);
        let (record, kind) = splitter.split(&block.bytes[start..], end - start).map_err(located)?;
        parsed.records.push((number, kind.map(|index| index as u8)));
        match leading_integer(&block.bytes[start..]) {
            Some((name, length)) if length == record.name.len() => batch.integer_head(name),
            _ => batch.escaped_head(record.name),
        }
        batch.weighted |= record.tag.weighted;
        if let Some(kind) = kind {
            parsed.add(&record, [end, tabs], &wanted[kind], lists);
        }
        let (length, weighted) = (record.list.len(), record.tag.weighted);
        let text = &block.bytes[end - length..];
        if kind.is_none() || matches!(lists, ListUse::Parse | ListUse::ParseAndKeep) {
            list::parse(text, length, weighted, batch).map_err(located)?;
        } else if lists == ListUse::Keep
            && (may_have_bad_name || (weighted && !list::has_plain_weights(text, length)))
        {
            list::parse(text, length, weighted, &mut parsed.checked).map_err(located)?;
        }
    }
    parsed.lines = lines;
    Ok(())
}

/// Splits lines into records. A record of the same kind as the previous one takes a fast path.
struct RecordSplitter<'a> {
    kinds: Kinds,
    wanted: &'a [Kind],
    /// The previous record's kind: its text, its tag, and its index among the wanted kinds.
    last: Option<(&'a [u8], Tag<'a>, Option<usize>)>,
}

impl<'a> RecordSplitter<'a> {
    /// Parses the record in the first `length` bytes of `text`. Also returns its index among the
    /// wanted kinds.
    #[inline(always)]
    fn split(&mut self, text: &'a [u8], length: usize) -> Result<(Record<'a>, Option<usize>)> {
        let line = &text[..length];
        if let Some((field, tag, kind)) = self.last
            && let Some(record) = Record::parse_like(line, places_of(b'\t', text), field, tag)
        {
            return Ok((record, kind));
        }
        let record = Record::parse(line, self.kinds)?;
        let kind = record.tag.position_in(self.wanted, self.kinds);
        let field = &line[record.name.len() + 1..length - record.list.len() - record.state.len()];
        self.last = Some((field, record.tag, kind));
        Ok((record, kind))
    }
}
