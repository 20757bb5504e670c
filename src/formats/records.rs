//! Our own records, with the state that the tool asks for.

use anyhow::Result;

use super::Input;
use crate::ingest::batch::Batch;
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::io::digits::{leading_float, leading_integer};
use crate::names::strings::Strings;
use crate::records::kind::{Kind, Kinds, Tag};
use crate::records::raw_lists::WorkerLists;
use crate::records::syntax::{Record, take_neighbour};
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
    /// Keep their text, and parse only those of active vertices: all that one step follows. The
    /// last column of the state has to be the one that says so.
    ParseActiveAndKeep,
    Skip,
}

/// One block's records, beside their [`Batch`]. Only `raw_lists` grows from block to block.
#[derive(Default)]
pub struct Parsed {
    /// Each record's line number, and which of the wanted kinds it is of.
    pub records: Vec<(u64, Option<u8>)>,
    /// The state of those that are wanted.
    pub columns: Strings,
    pub raw_lists: WorkerLists,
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
        let lists = if kind.is_some() { wanted.lists } else { Lists::Parse };
        if kind.is_some() {
            parsed.columns.push(record.state);
        }
        if matches!(lists, Lists::ParseAndKeep | Lists::ParseActiveAndKeep) {
            parsed.raw_lists.push(record.list, record.tag.weighted);
        }
        let is_at_rest = lists == Lists::ParseActiveAndKeep && record.state.ends_with(b"\t0");
        if lists == Lists::Skip || is_at_rest {
            return Ok(());
        }
        parse_list(&record, &block.bytes[line.end() - 1 - record.list.len()..], batch)
    })
}

/// `rest` is the block from the record's list on, which lets integers be read a word at a time.
fn parse_list(record: &Record, rest: &[u8], batch: &mut Batch) -> Result<()> {
    let mut at = 0;
    while at < record.list.len() {
        if let Some((name, weight, length)) =
            integer_neighbour(&rest[at + 1..], record.tag.weighted)
        {
            batch.integer_target(name, weight, false)?;
            at += 1 + length;
        } else {
            let mut list = &record.list[at..];
            let (name, weight) = take_neighbour(&mut list, record.tag.weighted)?;
            batch.escaped_target(name, weight, false)?;
            at = record.list.len() - list.len();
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
