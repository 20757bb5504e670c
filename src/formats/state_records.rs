//! Parses the state records of a graph that has been loaded already.
//!
//! The records may come in any order, but those that a step has written are in the order of the
//! vertices. So each name is compared with the next vertex's, and looked up only if that fails.

use anyhow::{Result, anyhow, bail, ensure};

use crate::graph::fingerprint::GraphMark;
use crate::io::block::{Block, line_ends_and_tabs};
use crate::io::diagnostics::quoted;
use crate::names::strings::{Strings, are_equal};
use crate::names::{ABSENT, Names, Vertex};
use crate::records::kind::{Kinds, Tag};
use crate::records::record_set::Places;
use crate::records::spelling::not_in_graph;
use crate::records::syntax::{field_length, second_record};
use crate::text::Text;

/// The kind that all the records must have: that of the first.
pub struct StateKind {
    /// The second field of a record.
    field: Vec<u8>,
    kinds: Kinds,
    /// The first record's file and line.
    place: String,
}

impl StateKind {
    /// Returns the kind of an input's first record, or `None` if the input is blank.
    pub fn of(text: &mut Text, kinds: Kinds) -> Result<Option<Self>> {
        let sample = text.sample()?;
        let Some(line) = sample.lines().find(|line| !line.text.is_empty()) else { return Ok(None) };
        let field = line.text.split(|&byte| byte == b'\t').nth(1).unwrap_or_default().to_vec();
        if kinds.tag(&field).is_none_or(|tag| tag.graph.is_none()) {
            return Err(sample.error(line.offset, no_state_record(line.text)));
        }
        Ok(Some(Self { field, kinds, place: sample.place(line.offset) }))
    }

    pub fn tag(&self) -> Tag<'_> {
        self.kinds.tag(&self.field).expect("it has been parsed")
    }

    /// Fails unless the records belong to the graph that has this `mark`, and is in `file`.
    pub fn check_graph(&self, mark: GraphMark, file: &str) -> Result<()> {
        ensure!(
            self.tag().graph == Some(mark),
            "{}: this is the state of another graph than {file}; \
             give the graph and the reading flags that the job began with, or begin it again",
            self.place
        );
        Ok(())
    }

    /// Returns why a line is not a record of this kind.
    #[cold]
    fn mismatch(&self, line: &[u8]) -> String {
        let (own, kind) = (self.tag(), String::from_utf8_lossy(&self.field));
        match self.kinds.tag_of(line).filter(|tag| tag.graph.is_some()) {
            None => no_state_record(line),
            Some(tag) if tag == own => format!(
                "a {kind} record has {} state columns and no neighbours; rerun the stage that wrote it",
                own.width
            ),
            Some(_) => format!(
                "this record is not {kind}, as the one in {} is; give the state of one job",
                self.place
            ),
        }
    }
}

fn no_state_record(line: &[u8]) -> String {
    format!(
        "{} is not a state record; give what a step tool wrote with --graph, or drop --graph",
        quoted(line)
    )
}

/// The states of the records so far, in the order of the input.
pub struct StateReader<'a> {
    names: &'a Names,
    kind: &'a StateKind,
    states: Strings,
    places: Places,
    /// Each vertex's index among the records, or [`ABSENT`].
    records: Vec<Vertex>,
}

/// The records of one block.
#[derive(Default)]
struct Parsed {
    /// Each record's vertex and line number.
    records: Vec<(Vertex, u64)>,
    states: Strings,
    /// Where each line ends, and the number of tabs up to there.
    lines: Vec<[u32; 2]>,
}

impl<'a> StateReader<'a> {
    pub fn new(names: &'a Names, kind: &'a StateKind) -> Self {
        names.preload();
        let (states, places) = Default::default();
        Self { names, kind, states, places, records: vec![ABSENT; names.len()] }
    }

    pub fn read(&mut self, text: Text) -> Result<()> {
        let Self { names, kind, .. } = *self;
        self.places.start_file(text.file());
        let parse = |block: &Block, parsed: &mut Parsed| parsed.parse(block, names, kind);
        text.blocks.process(parse, |block, parsed| self.add(block, parsed)).map(drop)
    }

    fn add(&mut self, block: &Block, parsed: &Parsed) -> Result<()> {
        for (&(vertex, line), index) in parsed.records.iter().zip(self.states.len() as Vertex..) {
            if std::mem::replace(&mut self.records[vertex as usize], index) != ABSENT {
                bail!("{}:{line}: {}", block.file, second_record(self.names.get(vertex)));
            }
            self.places.push(line);
        }
        self.states.append(&parsed.states);
        Ok(())
    }

    /// Returns each vertex's state, and where its record is. Fails if a vertex has no record.
    pub fn finish(self) -> Result<(Strings, Places)> {
        let Self { names, states, places, records, .. } = self;
        if let Some(missing) = records.iter().position(|&record| record == ABSENT) {
            bail!(
                "{}: {} is in the graph, but has no state record; give all the records, or begin the job again",
                places.first_file(),
                quoted(names.get(missing as Vertex))
            );
        }
        if records.is_sorted() {
            return Ok((states, places));
        }
        let in_order = records.iter().map(|&record| states.get(record as usize)).collect();
        Ok((in_order, places.select(records.into_iter())))
    }
}

impl Parsed {
    fn parse(&mut self, block: &Block, names: &Names, kind: &StateKind) -> Result<()> {
        block.require_whole("record")?;
        block.require_short()?;
        self.records.clear();
        self.states.clear();
        line_ends_and_tabs(&block.bytes, &mut self.lines);
        let (width, mut before, mut next) = (kind.tag().width, [0, 0], 0);
        for (number, &[end, tabs]) in (block.first_line..).zip(&self.lines) {
            let [start, earlier_tabs] = std::mem::replace(&mut before, [end + 1, tabs]);
            let line = &block.bytes[start as usize..end as usize];
            if line.is_empty() {
                continue;
            }
            let located = |what: String| anyhow!("{}:{number}: {what}", block.file);
            let has_width = (tabs - earlier_tabs) as usize == width.saturating_add(1);
            let expected = if (next as usize) < names.len() { names.get(next) } else { &[] };
            let is_next = !expected.is_empty()
                && line.get(expected.len()) == Some(&b'\t')
                && are_equal(&line[..expected.len()], expected);
            let (name, rest) =
                line.split_at(if is_next { expected.len() } else { field_length(line) });
            let state = state_in(rest, &kind.field).filter(|_| has_width);
            let state = state.ok_or_else(|| located(kind.mismatch(line)))?;
            let vertex = if is_next { Some(next) } else { names.find(name) };
            let vertex = vertex.ok_or_else(|| located(not_in_graph(name)))?;
            self.records.push((vertex, number));
            self.states.push(state);
            next = vertex + 1;
        }
        Ok(())
    }
}

/// Returns the state columns in what follows a record's name, if that starts with the field `kind`.
#[inline(always)]
fn state_in<'a>(rest: &'a [u8], kind: &[u8]) -> Option<&'a [u8]> {
    let (field, state) = rest.get(1..)?.split_at_checked(kind.len())?;
    (are_equal(field, kind) && state.first().is_none_or(|&byte| byte == b'\t')).then_some(state)
}
