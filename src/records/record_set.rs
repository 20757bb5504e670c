//! What a set of input records holds besides names and edges: their state, and their line numbers.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use super::kind::Kind;
use super::spelling::Reader;
use crate::column::{Column, Role, Values};
use crate::graph::fingerprint::GraphMark;
use crate::io::diagnostics::quoted;
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};

/// The fewest states that are worth a thread.
const RUN: usize = 1 << 12;

#[derive(Default)]
pub struct RecordSet {
    count: usize,
    /// The first record's kind, as the file spells it.
    kind_name: Option<String>,
    /// The kind and each record's state columns, if the tool asked for that kind.
    state: Option<(Kind, Strings)>,
    places: Places,
    /// For each vertex past `count`: the first record that names it, or [`ABSENT`] if unknown.
    named_by: Vec<Vertex>,
    is_complete: bool,
    /// The graph of `--graph`. The input and the output are then state records.
    graph: Option<GraphMark>,
}

impl RecordSet {
    /// For a graph that did not come straight from records. Every vertex counts as having one.
    pub fn implied(vertex_count: usize) -> Self {
        Self { count: vertex_count, ..Self::default() }
    }

    pub fn new(
        kind_name: Option<String>,
        state: Option<(Kind, Strings)>,
        places: Places,
        named_by: Vec<Vertex>,
    ) -> Self {
        Self { count: places.count, kind_name, state, places, named_by, ..Self::default() }
    }

    /// Marks the records as the state records of a graph, one for each of its vertices.
    pub fn of_graph(self, mark: GraphMark) -> Self {
        Self { graph: Some(mark), is_complete: true, ..self }
    }

    pub fn graph(&self) -> Option<GraphMark> {
        self.graph
    }

    /// The number of vertices that have a record. They are the first vertices.
    pub fn len(&self) -> usize {
        self.count
    }

    /// The kind of the state, if there is any.
    pub fn kind(&self) -> Option<Kind> {
        self.state.as_ref().map(|state| state.0)
    }

    pub fn kind_name(&self) -> &str {
        self.kind_name.as_deref().unwrap_or(Kind::ADJ.name)
    }

    /// Each record's state columns, until they are taken.
    pub fn state_text(&self) -> Option<&Strings> {
        self.state.as_ref().map(|state| &state.1)
    }

    /// Whether every vertex is known to have a record.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Fails if a vertex has no record.
    pub fn check_complete(&self, names: &Names) -> Result<()> {
        if self.count < names.len() {
            Err(self.no_record(names, self.count as Vertex))
        } else {
            Ok(())
        }
    }

    /// Like [`RecordSet::check_complete`], and also refuses a state that names such a vertex.
    pub fn require_complete(&mut self, names: &Names) -> Result<()> {
        self.is_complete = true;
        self.check_complete(names)
    }

    /// Keeps the records of some vertices. Any state must have been taken.
    pub fn keep(&mut self, is_kept: &[bool]) {
        let places =
            self.places.select((0..self.places.count as Vertex).filter(|&it| is_kept[it as usize]));
        self.count = is_kept[..self.count].iter().filter(|&&is_kept| is_kept).count();
        (self.places, self.named_by) = (places, Vec::new());
    }

    /// Returns an error that points to a vertex's record.
    pub fn error(&self, vertex: Vertex, what: impl Display) -> anyhow::Error {
        self.places.error(vertex, what)
    }

    /// Returns the error for a vertex that is named but has no record.
    pub fn no_record(&self, names: &Names, missing: Vertex) -> anyhow::Error {
        let what = no_record(names.get(missing));
        match self.named_by.get(missing as usize - self.count) {
            None | Some(&ABSENT) => anyhow!("{}: {what}", self.places.first_file()),
            Some(&record) => self.error(record, what),
        }
    }

    /// Decodes each state with `read`, and frees its text. A name that occurs only in a state
    /// becomes a vertex without a record.
    pub fn take_states<T: Default + Send, All: FromParallelIterator<T> + FromIterator<T>>(
        &mut self,
        names: &mut Names,
        read: impl Fn(&mut Reader) -> Result<T> + Sync,
    ) -> Result<All> {
        let (texts, failed) = (self.take_text(), AtomicBool::new(false));
        let attempt = |record| {
            if !failed.load(Ordering::Relaxed)
                && let Ok(state) = read(&mut Reader::finding(texts.get(record), names))
            {
                return state;
            }
            failed.store(true, Ordering::Relaxed);
            T::default()
        };
        let states = (0..texts.len()).into_par_iter().with_min_len(RUN).map(attempt).collect();
        if !failed.into_inner() {
            return Ok(states);
        }
        // Read again on one thread, which can add names and meets the errors in order.
        let mut states = Vec::new();
        self.named_by.resize(names.len() - self.count, ABSENT);
        for (record, text) in (0..).zip(texts.iter()) {
            let state = read(&mut match self.graph {
                Some(_) => Reader::finding(text, names),
                None => Reader::interning(text, names),
            });
            states.push(state.map_err(|error| self.error(record, error))?);
            self.named_by.resize(names.len() - self.count, record);
        }
        if self.is_complete {
            self.check_complete(names)?;
        }
        Ok(states.into_iter().collect())
    }

    /// Decodes the state into named columns, and frees its text.
    pub fn take_columns(&mut self, names: &mut Names) -> Result<Vec<Column>> {
        let Some(kind) = self.kind() else { return Ok(Vec::new()) };
        let Some(decode) = kind.decode else { return Ok(self.take_unknown_columns()) };
        let column = |(&(name, role), values): (&(&str, Role), _)| Column::new(name, role, values);
        Ok(kind.columns.iter().zip(decode(self, names)?).map(column).collect())
    }

    /// The columns of a user's kind are called `KIND_1`, `KIND_2` and so on.
    fn take_unknown_columns(&mut self) -> Vec<Column> {
        let (texts, mut columns) = (self.take_text(), Vec::<Strings>::new());
        let fields = |record| texts.get(record).split(|&byte| byte == b'\t').skip(1);
        columns.resize_with(fields(0).count(), Strings::default);
        for mut fields in (0..texts.len()).map(fields) {
            columns.iter_mut().for_each(|column| column.push(fields.next().unwrap_or_default()));
        }
        let column = |(cells, number)| {
            let role = if number == 1 { Role::Answer } else { Role::Other };
            Column::new(format!("{}_{number}", self.kind_name()), role, Values::typed(cells))
        };
        columns.into_iter().zip(1..).map(column).collect()
    }

    fn take_text(&mut self) -> Strings {
        self.state.as_mut().map(|state| std::mem::take(&mut state.1)).unwrap_or_default()
    }
}

pub fn no_record(name: &[u8]) -> String {
    format!(
        "{} is named but has no record; if the file was filtered on purpose, mend it with graph-ingest",
        quoted(name)
    )
}

/// The file and line of each record, or of each row of a node table, for error messages.
#[derive(Clone, Default)]
pub struct Places {
    count: usize,
    /// The index and line number of each record that is not on the line right after the previous
    /// record.
    lines: Vec<(usize, u64)>,
    /// Each file, with the number of records before it.
    files: Vec<(Arc<str>, usize)>,
}

impl Places {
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

    /// Returns the places of some `records`, in their order.
    pub fn select(&self, records: impl Iterator<Item = Vertex>) -> Self {
        let mut places = Self::default();
        for (file, line) in records.map(|record| self.find(record)) {
            if places.files.last().is_none_or(|last| last.0 != *file) {
                places.files.push((Arc::clone(file), places.count));
            }
            places.push(line);
        }
        places.files.extend(self.files.first().cloned().filter(|_| places.count == 0));
        places
    }

    pub fn first_file(&self) -> &str {
        &self.files[0].0
    }

    pub fn error(&self, vertex: Vertex, what: impl Display) -> anyhow::Error {
        anyhow!("{}: {what:#}", self.place(vertex))
    }

    /// Returns `file:line`.
    pub fn place(&self, vertex: Vertex) -> String {
        let (file, line) = self.find(vertex);
        format!("{file}:{line}")
    }

    fn find(&self, vertex: Vertex) -> (&Arc<str>, u64) {
        let record = vertex as usize;
        let file = &self.files[self.files.partition_point(|(_, before)| *before <= record) - 1].0;
        let (first, line) = self.lines[self.lines.partition_point(|run| run.0 <= record) - 1];
        (file, line + (record - first) as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_is_found_across_blank_lines_and_files() {
        let mut places = Places::default();
        for (file, lines) in [("a", &[1, 2, 5][..]), ("empty", &[]), ("b", &[6, 7])] {
            places.start_file(file);
            lines.iter().for_each(|&line| places.push(line));
        }
        let errors = [1, 2, 3, 4].map(|record| places.error(record, "x").to_string());
        assert_eq!(errors, ["a:2: x", "a:5: x", "b:6: x", "b:7: x"]);
    }
}
