//! Our own records, with the state that the tool asks for.

use anyhow::Result;

use super::Input;
use crate::ingest::batch::Batch;
use crate::io::block::Block;
use crate::io::digits::{leading_float, leading_integer};
use crate::io::number::finite;
use crate::names::strings::Strings;
use crate::records::raw_lists::WorkerLists;
use crate::records::state::{Membership, Reach};
use crate::records::syntax::{Kind, Record, take_neighbour};

/// What a tool needs of records. The state of any other kind is dropped.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub kinds: &'static [Kind],
    /// What to do with the neighbours of records of those kinds.
    pub lists: Lists,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Lists {
    #[default]
    Parse,
    /// Parse them, and keep their text to write it again.
    ParseAndKeep,
    /// Keep their text, and parse only those of active vertices: all that one step follows.
    ParseActiveAndKeep,
    Skip,
}

/// The state of a run of records, by column. The names in it are the batch's mentions.
#[derive(Default)]
pub struct Columns {
    /// Distances or ranks.
    pub numbers: Vec<f64>,
    pub active: Vec<bool>,
    /// Two lists of clusters a record.
    pub clusters: Strings,
}

impl Columns {
    pub fn append(&mut self, other: &Self) {
        self.numbers.extend(&other.numbers);
        self.active.extend(&other.active);
        self.clusters.append(&other.clusters);
    }

    fn clear(&mut self) {
        self.numbers.clear();
        self.active.clear();
        self.clusters.clear();
    }
}

/// One block's records, beside their [`Batch`]. Only `kept` grows from block to block.
#[derive(Default)]
pub struct Parsed {
    /// Each record's line number, and its kind if that is wanted.
    pub records: Vec<(u64, Option<Kind>)>,
    pub columns: Columns,
    pub kept: WorkerLists,
}

/// Whether a line has a kind as its second field.
pub fn is_record(line: &[u8]) -> bool {
    kind(line).is_some()
}

fn kind(line: &[u8]) -> Option<Kind> {
    line.split(|&byte| byte == b'\t').nth(1).and_then(Kind::parse).map(|(kind, _)| kind)
}

/// The kind of the record that a text starts with.
pub fn first_kind(text: &[u8]) -> Option<Kind> {
    kind(text.split(|byte| b"\r\n".contains(byte)).find(|line| !line.is_empty())?)
}

/// Reads the graph alone.
pub(super) fn read(input: Input) -> Result<()> {
    let graph = |block: &Block, batch: &mut Batch| {
        parse(block, Wanted::default(), batch, &mut Parsed::default()).map(|()| 0)
    };
    input.in_parallel(graph).map(drop)
}

/// Whether the input is one record that was cut off inside its kind.
pub fn is_cut_off(sample: &Block) -> bool {
    let mut fields = sample.bytes.trim_ascii_end().split(|&byte| byte == b'\t');
    sample.unterminated
        && fields.nth(1).is_some_and(Kind::starts_with)
        && sample.lines().count() == 1
}

pub fn parse(block: &Block, wanted: Wanted, batch: &mut Batch, parsed: &mut Parsed) -> Result<()> {
    block.require_whole("record")?;
    parsed.records.clear();
    parsed.columns.clear();
    let mut number = block.first_line - 1;
    block.each_line(|line| {
        number += 1;
        if line.text.is_empty() {
            return Ok(());
        }
        let record = Record::parse(line.text)?;
        let kind = Some(record.kind).filter(|kind| wanted.kinds.contains(kind));
        parsed.records.push((number, kind));
        batch.escaped_head(record.name);
        batch.weighted |= record.weighted;
        let lists = if kind.is_some() { wanted.lists } else { Lists::Parse };
        let active = kind.is_some() && parse_state(&record, batch, &mut parsed.columns)?;
        if matches!(lists, Lists::ParseAndKeep | Lists::ParseActiveAndKeep) {
            parsed.kept.push(record.list, record.weighted);
        }
        if lists == Lists::Skip || (lists == Lists::ParseActiveAndKeep && !active) {
            return Ok(());
        }
        parse_list(&record, &block.bytes[line.end() - 1 - record.list.len()..], batch)
    })
}

/// Returns whether the vertex is active.
#[inline]
fn parse_state(record: &Record, batch: &mut Batch, columns: &mut Columns) -> Result<bool> {
    let mut active = false;
    match record.kind {
        Kind::Adj => {}
        Kind::Hops | Kind::Cost => {
            let reach = Reach::parse(record.state)?;
            columns.numbers.push(reach.route.map_or(f64::INFINITY, |route| route.distance));
            if let Some(route) = reach.route {
                batch.mentions.push_escaped(route.source);
                batch.mentions.push_escaped(route.via);
            }
            active = reach.active;
        }
        Kind::Component => {
            let membership = Membership::parse(record.state)?;
            batch.mentions.push_escaped(membership.label);
            active = membership.active;
        }
        Kind::Rank => columns.numbers.push(finite(record.state[0])?),
        Kind::Semi => record.state[..2].iter().for_each(|list| columns.clusters.push(list)),
    }
    columns.active.push(active);
    Ok(active)
}

/// `rest` is the block from the record's list on, which lets integers be read a word at a time.
fn parse_list(record: &Record, rest: &[u8], batch: &mut Batch) -> Result<()> {
    let mut at = 0;
    while at < record.list.len() {
        if let Some((name, weight, length)) = integer_neighbour(&rest[at + 1..], record.weighted) {
            batch.integer_target(name, weight, false)?;
            at += 1 + length;
        } else {
            let mut list = &record.list[at..];
            let (name, weight) = take_neighbour(&mut list, record.weighted)?;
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
