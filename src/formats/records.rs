//! Our own records, with the state that the tool asks for.

use anyhow::{Result, ensure};

use super::Input;
use crate::ingest::batch::Batch;
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::io::digits::{leading_float, leading_integer};
use crate::io::integer_rows::{PIECE, leading_rows};
use crate::names::strings::Strings;
use crate::records::kind::{Kind, Kinds, Tag};
use crate::records::raw_lists::Bounds;
use crate::records::syntax::{Record, degree, last_column, take_neighbour};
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
    /// As that, and count them.
    CountAndKeep,
    Skip,
}

impl Lists {
    fn are_kept(self) -> bool {
        self == Self::ParseAndKeep || self.are_kept_unparsed()
    }

    pub fn are_kept_unparsed(self) -> bool {
        matches!(self, Self::Keep | Self::CountAndKeep)
    }
}

/// One block's records, beside their [`Batch`].
#[derive(Default)]
pub struct Parsed {
    /// Each record's line number, and which of the wanted kinds it is of.
    pub records: Vec<(u64, Option<u8>)>,
    /// The state of those that are wanted.
    pub columns: Strings,
    /// Their lists, as far as those are kept and counted.
    pub bounds: Vec<Bounds>,
    pub degrees: Vec<u32>,
}

impl Parsed {
    /// Notes what is `wanted` of a record whose line ends at `end`.
    #[inline(always)]
    fn add(&mut self, record: &Record, end: usize, kind: &Kind, lists: Lists) {
        let senders = if kind.has_senders { 1 + last_column(record.state).len() } else { 0 };
        self.columns.push(&record.state[..record.state.len() - senders]);
        if lists.are_kept() {
            let start = end - record.list.len();
            let [senders, start, end] = [start - senders, start, end].map(|it| it as u32);
            self.bounds.push(Bounds { senders, start, end, weighted: record.tag.weighted });
        }
        if lists == Lists::CountAndKeep {
            self.degrees.push(degree(record.list) as u32);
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
    parsed.degrees.clear();
    let too_long = || block.error(0, "a record is over 4 GB once it is decoded; save it as UTF-8");
    ensure!(u32::try_from(block.bytes.len()).is_ok(), too_long());
    let mut number = block.first_line - 1;
    block.each_line(|line| {
        number += 1;
        if line.text.is_empty() {
            return Ok(());
        }
        let record = Record::parse(line.text, kinds)?;
        let kind = wanted.kinds.iter().position(|kind| record.tag.is(kind));
        parsed.records.push((number, kind.map(|index| index as u8)));
        batch.escaped_head(record.name);
        batch.weighted |= record.tag.weighted;
        let end = line.end() - 1;
        if let Some(kind) = kind {
            parsed.add(&record, end, &wanted.kinds[kind], wanted.lists);
            if !matches!(wanted.lists, Lists::Parse | Lists::ParseAndKeep) {
                return Ok(());
            }
        }
        let length = record.list.len();
        parse_list(&block.bytes[end - length..], length, record.tag.weighted, batch)
    })
}

/// Parses the list in the first `length` bytes of `text`. A line end follows it, and whatever
/// follows that lets integers be read a word at a time.
pub fn parse_list(text: &[u8], length: usize, weighted: bool, batch: &mut Batch) -> Result<()> {
    let mut at = 0;
    if !weighted && length > PIECE {
        let tokens = &mut batch.targets.tokens;
        let add = |names: &[[u32; 1]]| tokens.extend_from_slice(names.as_flattened());
        at = leading_rows(&text[1..length], [b'\t'; 2], add);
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
