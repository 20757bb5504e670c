//! A graph with the state that its records held, and where each of them stood.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use super::kind::{Kind, Kinds};
use super::raw_lists::RawLists;
use super::spelling::Reader;
use super::view::View;
use crate::graph::Graph;
use crate::ingest::rules::Rules;
use crate::io::diagnostics::quoted;
use crate::names::Vertex;
use crate::names::strings::Strings;

/// The fewest states that are worth a thread.
const RUN: usize = 1 << 12;

/// A graph as it was read.
pub struct Loaded {
    pub graph: Graph,
    /// How many vertices have a record; they come first. In other formats all count as having one.
    pub recorded: usize,
    /// Every vertex that is named has to have a record.
    pub must_be_whole: bool,
    /// The kinds that the reader knew.
    pub known: Kinds,
    /// The kind of the state, if the records are of a wanted one.
    pub kind: Option<Kind>,
    /// The name of the first record's kind, wanted or not, unless the graph has been changed.
    pub kind_name: Option<String>,
    /// The columns of each record's state, if it is wanted.
    pub columns: Strings,
    /// Empty unless the request was to keep them.
    pub raw_lists: RawLists,
    /// The edges are in `raw_lists` alone, to be parsed by `rules`.
    pub is_unparsed: bool,
    pub rules: Rules,
    /// If the request was to join the vertices: a number for each, which is that of its component.
    pub groups: Option<Vec<Vertex>>,
    pub origins: Origins,
}

/// Where each record stood.
#[derive(Default)]
pub struct Origins {
    count: usize,
    /// Each record that is not on the line after the one before, and its line.
    lines: Vec<(usize, u64)>,
    /// Each file, and the number of records before it.
    files: Vec<(Arc<str>, usize)>,
    /// Vertices that no edge of the graph leads to, each with the first record that names it.
    pub mentions: Vec<[Vertex; 2]>,
}

impl Origins {
    pub fn start_file(&mut self, file: &str) {
        self.files.push((file.into(), self.count));
    }

    /// Adds the next record.
    #[inline]
    pub fn push(&mut self, line: u64) {
        let expected = self.lines.last().map(|&(first, at)| at + (self.count - first) as u64);
        if expected != Some(line) {
            self.lines.push((self.count, line));
        }
        self.count += 1;
    }

    fn place(&self, record: usize) -> String {
        let file = &self.files[self.files.partition_point(|(_, before)| *before <= record) - 1].0;
        let (first, line) = self.lines[self.lines.partition_point(|run| run.0 <= record) - 1];
        format!("{file}:{}", line + (record - first) as u64)
    }
}

pub fn no_record(name: &[u8]) -> String {
    format!(
        "{} is named but has no record; if the file was filtered on purpose, mend it with graph-ingest",
        quoted(name)
    )
}

impl Loaded {
    /// An error at a vertex's record.
    pub fn error(&self, vertex: Vertex, what: impl std::fmt::Display) -> anyhow::Error {
        anyhow!("{}: {what:#}", self.origins.place(vertex as usize))
    }

    /// The error for a vertex that is named but has no record.
    pub fn no_record(&self, missing: Vertex) -> anyhow::Error {
        let edges = self.graph.edges.all().map(|(from, to, _)| [to, from]);
        let naming = edges.chain(self.origins.mentions.iter().copied()).find(|it| it[0] == missing);
        let what = no_record(self.graph.names.get(missing));
        match naming {
            Some([_, vertex]) => self.error(vertex, what),
            None => anyhow!("{}: {what}", self.origins.files[0].0),
        }
    }

    /// Fails if a vertex has no record, and has to.
    pub fn check_whole(&self) -> Result<()> {
        if self.must_be_whole && self.recorded < self.graph.vertex_count() {
            return Err(self.no_record(self.recorded as Vertex));
        }
        Ok(())
    }

    /// Takes the records' states. A name that only they have becomes a vertex without a record.
    pub fn take_states<T: Default + Send, All: FromParallelIterator<T> + FromIterator<T>>(
        &mut self,
        read: impl Fn(&mut Reader) -> Result<T> + Sync,
    ) -> Result<All> {
        let (columns, failed) = (std::mem::take(&mut self.columns), AtomicBool::new(false));
        let attempt = |record| {
            if !failed.load(Ordering::Relaxed)
                && let Ok(state) =
                    read(&mut Reader::finding(columns.get(record), &self.graph.names))
            {
                return state;
            }
            failed.store(true, Ordering::Relaxed);
            T::default()
        };
        let states = (0..columns.len()).into_par_iter().with_min_len(RUN).map(attempt).collect();
        if !failed.into_inner() {
            return Ok(states);
        }
        // One thread can add names, and comes to the first error first.
        let mut states = Vec::new();
        for (record, text) in (0..).zip(columns.iter()) {
            let known = self.graph.names.len() as Vertex;
            let state = read(&mut Reader::interning(text, &mut self.graph.names));
            states.push(state.map_err(|error| self.error(record, error))?);
            let added = known..self.graph.names.len() as Vertex;
            self.origins.mentions.extend(added.map(|vertex| [vertex, record]));
        }
        self.graph.edges.grow(self.graph.names.len());
        self.check_whole().map(|()| states.into_iter().collect())
    }

    /// Takes the view of each record's state; none if there is no state.
    pub fn take_views(&mut self) -> Result<Vec<View>> {
        self.take_states(self.kind.unwrap_or(Kind::ADJ).view)
    }

    /// The vertices from a source to `end`, by way of each one's via; none if it is unreached.
    pub fn path(&self, views: &[View], end: Vertex) -> Result<Vec<Vertex>> {
        let (mut path, mut at) = (Vec::new(), end);
        while let Some(via) = views.get(at as usize).ok_or_else(|| self.no_record(at))?.via {
            path.push(at);
            if via == at {
                path.reverse();
                return Ok(path);
            }
            if path.len() > views.len() {
                break;
            }
            at = via;
        }
        let broken = "the way back from here does not end at a source; run the search again";
        if path.is_empty() { Ok(path) } else { Err(self.error(end, broken)) }
    }
}
