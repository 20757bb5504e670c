//! Runs a vertex program that is another process, for `graph-step`.
//!
//! `sh` starts the program once a superstep. Its stdin is a temporary file and not a pipe, so no
//! order of reading and writing can block it. Values and messages are text, which is passed on as it is.

mod inbox;
mod replies;

use std::fs::File;
use std::io::Seek;
use std::ops::Range;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, ensure};

use self::inbox::Inbox;
use self::replies::Replies;
use super::Superstep;
use super::trace::{Results, Traceable};
use crate::error::io_cause;
use crate::graph::Adjacency;
use crate::io::number::push_integer;
use crate::io::output::Output;
use crate::io::source::Source;
use crate::names::strings::Strings;
use crate::names::{Names, Vertex};
use crate::program::{Outcome, Reader};
use crate::records::pregel::{self, State};
use crate::records::record_set::RecordSet;
use crate::records::short_names::ShortNames;
use crate::records::syntax::push_field;
use crate::records::write::push_list;
use crate::{spill, system};

/// What a job holds between two supersteps.
pub struct Vertices {
    values: Strings,
    inbox: Inbox,
    /// The number of the next superstep.
    superstep: u64,
}

pub struct ExternalEngine<'a> {
    command: &'a str,
    /// Every vertex is awake in every superstep.
    wakes_all: bool,
    names: &'a Names,
    short_names: Option<ShortNames>,
    edges: &'a Adjacency,
    vertices: Vertices,
    /// An error that has stopped the steps.
    failure: Option<anyhow::Error>,
}

impl Vertices {
    /// Returns the vertices before superstep 0.
    pub fn new(values: Strings) -> Self {
        Self { inbox: Inbox::empty(values.len()), values, superstep: 0 }
    }

    /// Reads the `states` of `records`.
    pub fn resumed(states: &Strings, records: &RecordSet, names: &Names) -> Result<Self> {
        let (mut vertices, mut last) = (Self::new(Strings::default()), None);
        for (vertex, text) in (0..).zip(states.iter()) {
            let state = State::read(&mut Reader::finding(text, names))
                .map_err(|it| records.error(vertex, it))?;
            let first = *last.get_or_insert(state.superstep);
            if state.superstep != first {
                let problem = format!(
                    "this record is of superstep {}, and others are of {first}; give the output of one run",
                    state.superstep
                );
                return Err(records.error(vertex, problem));
            }
            vertices.values.push(state.value);
            state.each_message(|message| vertices.inbox.push(message));
            vertices.inbox.end_vertex();
        }
        Ok(Self { superstep: last.unwrap_or(0).saturating_add(1), ..vertices })
    }

    /// Returns whether the job has ended, because its last superstep has sent nothing.
    pub fn are_done(&self) -> bool {
        self.values.len() == 0 || (self.superstep > 0 && self.inbox.is_empty())
    }

    pub fn value(&self, vertex: Vertex) -> &[u8] {
        self.values.get(vertex as usize)
    }

    /// Writes the state columns of a vertex's record. A superstep must have run.
    pub fn push_state(&self, vertex: Vertex, out: &mut Vec<u8>) {
        pregel::push_state(
            out,
            self.value(vertex),
            self.inbox.messages(vertex),
            self.superstep - 1,
        );
    }
}

impl<'a> ExternalEngine<'a> {
    /// Runs superstep 0, if the vertices are new.
    pub fn start(
        command: &'a str,
        wakes_all: bool,
        (names, edges): (&'a Names, &'a Adjacency),
        vertices: Vertices,
    ) -> Result<Self> {
        let short_names = ShortNames::of(names, |_| true);
        let mut engine =
            Self { command, wakes_all, names, short_names, edges, vertices, failure: None };
        if engine.vertices.superstep == 0 && !engine.vertices.are_done() {
            engine.run_superstep()?;
        }
        Ok(engine)
    }

    pub fn finish(self) -> Result<Vertices> {
        self.failure.map_or(Ok(self.vertices), Err)
    }

    fn run_superstep(&mut self) -> Result<()> {
        let superstep = self.vertices.superstep;
        let replies = self.ask().map_err(|error| anyhow!("superstep {superstep}: {error:#}"))?;
        let value = |vertex| replies.value(vertex).unwrap_or_else(|| self.vertices.value(vertex));
        let values = self.names.vertices().map(value).collect();
        let inbox = Inbox::deliver(replies.messages, self.names, self.edges);
        self.vertices = Vertices { values, inbox, superstep: superstep.saturating_add(1) };
        Ok(())
    }

    /// Runs the program once.
    fn ask(&self) -> Result<Replies> {
        let input =
            self.input().map_err(|error| match io_cause(&error).or(error.downcast_ref()) {
                Some(cause) => spill::no_room("the program's input", cause),
                None => error,
            })?;
        let mut command = Command::new("sh");
        command.args(["-c", self.command]).stdin(input).stdout(Stdio::piped());
        command.env("SUPERSTEP", self.vertices.superstep.to_string());
        command.env("VERTICES", self.names.len().to_string());
        let mut child =
            command.spawn().map_err(|error| anyhow!("cannot run sh: {error}; check the PATH"))?;
        let stdout = child.stdout.take().context("internal error: the program has no stdout")?;
        system::widen_pipe(&stdout);
        let source = Source::of_text("the program's output".into(), stdout);
        let replies = Replies::read(source, self.names).inspect_err(|_| _ = child.kill());
        let (status, replies) = (child.wait()?, replies?);
        ensure!(
            status.success(),
            "the program has failed ({}); to see its input, try --program 'cat >&2'",
            system::process::ending_text(status)
        );
        Ok(replies)
    }

    /// Returns a file with a line for each vertex that is awake.
    fn input(&self) -> Result<File> {
        let Self { names, edges, vertices: Vertices { values, inbox, superstep }, .. } = self;
        let is_awake = |vertex| self.wakes_all || *superstep == 0 || inbox.count(vertex) > 0;
        let awake = Vec::from_iter(names.vertices().filter(|&vertex| is_awake(vertex)));
        let format = |run: Range<usize>, (): &mut (), out: &mut Vec<u8>| {
            for span in awake[run].chunk_by(|a, b| a + 1 == *b) {
                let part = edges.part(span[0]..span[span.len() - 1] + 1);
                for &vertex in span {
                    out.extend_from_slice(names.get(vertex));
                    push_field(out, values.get(vertex as usize));
                    out.push(b'\t');
                    push_integer(out, inbox.count(vertex));
                    inbox.messages(vertex).for_each(|message| push_field(out, message));
                    push_list(out, part.lists(), vertex, names, self.short_names.as_ref());
                    out.push(b'\n');
                }
            }
            Ok(())
        };
        let cost = |row: usize| 3 + inbox.count(awake[row]) + edges.degree(awake[row]);
        let mut file = tempfile::tempfile()?;
        Output::write_to(&file, |output| output.write_runs(awake.len(), cost, format))?;
        file.rewind()?;
        Ok(file)
    }
}

impl Superstep for ExternalEngine<'_> {
    fn step(&mut self) -> Outcome {
        if !self.vertices.are_done() {
            self.failure = self.run_superstep().err();
        }
        if self.failure.is_some() || self.vertices.are_done() {
            Outcome::Fixed
        } else {
            Outcome::Changed
        }
    }
}

impl Traceable for ExternalEngine<'_> {
    fn results(&self) -> &dyn Results {
        self
    }
}

impl Results for ExternalEngine<'_> {
    fn names(&self) -> &Names {
        self.names
    }

    fn push_result(&self, vertex: Vertex, out: &mut Vec<u8>) {
        push_field(out, self.vertices.value(vertex));
    }
}
