//! Our own records, with the state that the tool asks for.

use anyhow::{Result, ensure};

use super::Input;
use crate::ingest::batch::Batch;
use crate::io::block::{Block, at, line_ends_and_tabs, places_of};
use crate::io::diagnostics::quoted;
use crate::io::digits::{leading_float, leading_integer};
use crate::io::integer_rows::leading_fields;
use crate::names::strings::Strings;
use crate::records::kind::{Kind, Kinds, Tag};
use crate::records::raw_lists::Bounds;
use crate::records::syntax::{Record, last_column, take_neighbour};
use crate::table::dialect::SAMPLE_ROWS;

/// What a tool needs of records. The state of any other kind is dropped.
#[derive(Clone, Default)]
pub struct Wanted {
    pub kinds: Vec<Kind>,
    /// What to do with the neighbours of records of those kinds.
    pub lists: Lists,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Lists {
    #[default]
    Parse,
    /// Parse them, and keep their text to write it again.
    ParseAndKeep,
    /// Only keep their text, for a single step to follow.
    Keep,
    Skip,
}

/// One block's records, beside their [`Batch`].
#[derive(Default)]
pub struct Parsed {
    /// Each record's line number, and which of the wanted kinds it is of.
    pub records: Vec<(u64, Option<u8>)>,
    /// The state of those that are wanted.
    pub columns: Strings,
    /// Their lists, if those are kept.
    pub bounds: Vec<Bounds>,
    /// Where each line ends, and the tabs up to there.
    lines: Vec<[u32; 2]>,
}

impl Parsed {
    /// Notes the state of a record of a wanted kind, and keeps its lists if asked to. Its line has so
    /// many `tabs`, and ends at `end`.
    #[inline(always)]
    fn add(&mut self, record: &Record, [end, tabs]: [usize; 2], kind: &Kind, lists: Lists) {
        let senders = if kind.has_senders { 1 + last_column(record.state).len() } else { 0 };
        self.columns.push(&record.state[..record.state.len() - senders]);
        if matches!(lists, Lists::Keep | Lists::ParseAndKeep) {
            let (start, weighted) = (end - record.list.len(), record.tag.weighted);
            let [senders, start, end, degree] =
                [start - senders, start, end, tabs - 1 - kind.width].map(|it| it as u32);
            self.bounds.push(Bounds { senders, start, end, degree, weighted });
        }
    }
}

/// The tag of the record that a text starts with.
pub fn first_tag(text: &[u8], kinds: Kinds) -> Option<Tag<'_>> {
    kinds.tag_of(text.split(|byte| b"\r\n".contains(byte)).find(|line| !line.is_empty())?)
}

/// The kinds to read an input with that is known to be records.
pub fn kinds_for(sample: &Block, known: Kinds) -> Kinds {
    if first_tag(&sample.bytes, known).is_some() { known } else { known.guessing() }
}

/// The doubt about an input that looks like records of an unknown kind without a width. A name
/// may stand in brackets too, as `[deleted]` does, but seldom second on every line of a list.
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

/// Reads the graph alone.
pub(super) fn read(input: Input) -> Result<()> {
    let kinds = kinds_for(&input.sample, input.options.kinds);
    let graph = |block: &Block, batch: &mut Batch| {
        parse(block, kinds, &Wanted::default(), batch, &mut Parsed::default()).map(|()| 0)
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

pub fn parse(
    block: &Block,
    kinds: Kinds,
    wanted: &Wanted,
    batch: &mut Batch,
    parsed: &mut Parsed,
) -> Result<()> {
    block.require_whole("record")?;
    parsed.records.clear();
    parsed.columns.clear();
    parsed.bounds.clear();
    let too_long = || block.error(0, "a record is over 4 GB once it is decoded; save it as UTF-8");
    ensure!(u32::try_from(block.bytes.len()).is_ok(), too_long());
    let mut lines = std::mem::take(&mut parsed.lines);
    line_ends_and_tabs(&block.bytes, &mut lines);
    let (mut splitter, mut before) = (Splitter { kinds, wanted, last: None }, [0, 0]);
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
            parsed.add(&record, [end, tabs], &wanted.kinds[kind], wanted.lists);
        }
        if kind.is_none() || matches!(wanted.lists, Lists::Parse | Lists::ParseAndKeep) {
            let (length, weighted) = (record.list.len(), record.tag.weighted);
            parse_list(&block.bytes[end - length..], length, weighted, batch).map_err(located)?;
        }
    }
    parsed.lines = lines;
    Ok(())
}

/// Splits lines into records, of which most are of the kind of the one before.
struct Splitter<'a> {
    kinds: Kinds,
    wanted: &'a Wanted,
    /// How the last record spelled its kind, that kind, and which of the wanted ones it is.
    last: Option<(&'a [u8], Tag<'a>, Option<usize>)>,
}

impl<'a> Splitter<'a> {
    /// The record in the first `length` bytes of `text`, and which of the wanted kinds it is of.
    #[inline(always)]
    fn split(&mut self, text: &'a [u8], length: usize) -> Result<(Record<'a>, Option<usize>)> {
        let line = &text[..length];
        if let Some((field, tag, kind)) = self.last
            && let Some(record) = Record::parse_like(line, places_of(b'\t', text), field, tag)
        {
            return Ok((record, kind));
        }
        let record = Record::parse(line, self.kinds)?;
        let kind = self.wanted.kinds.iter().position(|kind| record.tag.is_wanted_as(kind));
        let field = &line[record.name.len() + 1..length - record.list.len() - record.state.len()];
        self.last = Some((field, record.tag, kind));
        Ok((record, kind))
    }
}

/// Parses the list in the first `length` bytes of `text`. A line end follows it, and whatever
/// follows that lets integers be read a word at a time.
pub fn parse_list(text: &[u8], length: usize, weighted: bool, batch: &mut Batch) -> Result<()> {
    let mut at = 0;
    if !weighted && length > 64 {
        at = leading_fields(&text[1..length], &mut batch.targets.tokens);
    }
    while at < length {
        if let Some((name, weight, taken)) = integer_neighbour(&text[at + 1..], weighted) {
            batch.integer_target(name, weight, false)?;
            at += 1 + taken;
        } else {
            let mut list = &text[at..length];
            let (name, weight) = take_neighbour(&mut list, weighted)?;
            batch.escaped_target(name, weight, false)?;
            at = length - list.len();
        }
    }
    Ok(())
}

#[inline(always)]
fn integer_neighbour(text: &[u8], weighted: bool) -> Option<(u64, Option<f64>, usize)> {
    let (name, mut length) = leading_integer(text)?;
    let mut weight = None;
    if weighted {
        let (value, digits) = leading_float(text[length..].strip_prefix(b":")?)?;
        (weight, length) = (Some(value), length + 1 + digits);
    }
    matches!(text.get(length), Some(b'\t' | b'\n')).then_some((name, weight, length))
}
