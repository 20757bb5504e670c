//! The reducer of a vertex program. It gives each record its messages and any new reverse edges,
//! and sums the totals.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};

use super::sources::Reported;
use super::{MESSAGE, ProgramJob, edge_summary};
use crate::engine::phases::groups::{self, Group, Reducer, not_ours};
use crate::engine::phases::links::LinkMessages;
use crate::engine::phases::messages::Outbox;
use crate::engine::phases::{CHANGED, Report, VERTICES};
use crate::engine::reverse_edges;
use crate::graph::transform::keep_distinct;
use crate::io::diagnostics::quoted;
use crate::io::output::Output;
use crate::names::natural::Natural;
use crate::names::strings::Strings;
use crate::names::{Names, Vertex};
use crate::program::{
    Direction, Outcome, Prepare, Program, Reader, Spelling, Totals, Wake, record,
};
use crate::records::kind::Kind;
use crate::records::syntax::{self, Record};

/// The names of earlier groups are cleared when they take this much memory, so that the table stays
/// in cache.
const NAME_BYTES: usize = 1 << 18;

pub fn run<P: Program>(
    job: &ProgramJob<P>,
    files: &[PathBuf],
    output: &mut Output,
) -> Result<Report> {
    let (names, texts, links, reported, edges, totals, has_seeded) = Default::default();
    let kind = record::kind::<P>();
    let mut receiver =
        Receiver { job, kind, names, texts, links, reported, edges, totals, has_seeded };
    groups::reduce(files, output, &mut receiver)?;
    let totals @ Totals { vertices, changed, sums } = receiver.totals;
    ensure!(
        job.before.vertices == 0 || vertices <= job.before.vertices,
        "there are {vertices} vertices here, more than --vertex-count; mend it"
    );
    let sums: Vec<_> = P::TOTALS.iter().copied().zip(sums).collect();
    for (name, sum) in &sums {
        ensure!(sum.is_finite(), "the total {name} overflows; scale the input down");
    }
    // A round without a step counts as changed if it seeded a vertex. If map did the seeding and
    // the records have no active column, reduce cannot see that, and so assumes it.
    let may_be_new = P::WAKE == Wake::EveryStep && !ProgramJob::<P>::GATHERS_FIRST;
    let outcome = if !job.only_seed && !receiver.has_seeded {
        job.program.outcome(&totals)
    } else if changed > 0 || may_be_new {
        Outcome::Changed
    } else {
        Outcome::Fixed
    };
    Ok(Report { counts: vec![(VERTICES, vertices), (CHANGED, changed)], sums, outcome })
}

struct Receiver<'a, P> {
    job: &'a ProgramJob<'a, P>,
    kind: Kind,
    names: Names,
    /// The current group's messages.
    texts: Strings,
    links: LinkMessages,
    reported: Reported,
    edges: Vec<(Vertex, f64)>,
    totals: Totals,
    has_seeded: bool,
}

impl<P: Program> Reducer for Receiver<'_, P> {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        if tag == MESSAGE && (P::WAKE == Wake::OnMessage || !self.job.only_seed) {
            let fields = memchr::memchr_iter(b'\t', text).count();
            ensure!(
                fields == P::Message::COLUMNS,
                "the message {} has the wrong number of fields; {}",
                quoted(text.get(1..).unwrap_or_default()),
                self.wanted()
            );
            self.texts.push(text);
            return Ok(());
        }
        let is_ours = (P::DIRECTION != Direction::Forward && self.links.receive(tag, text)?)
            || (self.job.names_vertices() && self.reported.receive(tag, text)?);
        ensure!(is_ours || tag == MESSAGE, "{}, or {}", not_ours(tag), self.wanted());
        ensure!(is_ours, not_ours(tag));
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        if group.key.is_empty() && self.reported.has_any() {
            return self.reported.confirm(&self.job.sources);
        }
        let plain = if ProgramJob::<P>::GATHERS_FIRST { Kind::ADJ } else { self.kind };
        let (mut record, mut list) = (group.record(&[self.kind, plain])?, Vec::new());
        if P::DIRECTION == Direction::Undirected {
            record = self.links.with_reverse_edges(
                record,
                reverse_edges(self.job.program),
                &mut list,
            )?;
        }
        let (job, is_new) = (self.job, !record.tag.is(&self.kind));
        let is_source = self.reported.take_is_source();
        let (own, mut state, was_active) =
            job.state_of(&record, &mut self.names, is_new, is_source)?;
        ensure!(!is_new || self.texts.len() == 0, not_ours(MESSAGE));
        let mut added = self.step(&record, own, &mut state, is_new)?;
        let is_active = was_active || added.changed > 0;
        added.vertices = 1;
        added.changed |= u64::from(if P::WAKE == Wake::OnMessage { is_active } else { is_new });
        self.totals.add(&added);
        self.has_seeded |= is_new;

        let mut senders = self.links.senders()?;
        keep_distinct(Natural(record.name), &mut senders);
        if job.omits_edges {
            record.list = &[];
        }
        outbox.record(&record, &self.kind, |out| {
            record::push::<P>(out, &self.names, &state, is_active);
            match P::DIRECTION == Direction::Both && (is_new || !senders.is_empty()) {
                true => syntax::push_in_neighbours(out, senders.iter().map(|(name, _)| name.0)),
                false => record::copy_in_neighbours::<P>(out, syntax::last_column(record.state)),
            }
        })?;
        self.links.clear();
        self.texts.clear();
        if self.names.bytes() >= NAME_BYTES {
            self.names = Names::default();
        }
        Ok(())
    }
}

impl<P: Program> Receiver<'_, P> {
    /// Returns the remedy for a bad message, which names the fields of a good one.
    fn wanted(&self) -> String {
        let fields = match (self.kind.message, P::Message::COLUMNS) {
            ("", 1) => "the program's one field".into(),
            ("", count) => format!("the program's {count} fields"),
            (names, _) => names.into(),
        };
        format!("write each message as target, msg, {fields}, with tabs between them")
    }
    /// Runs one vertex's part of the round. Returns what the vertex adds to the totals.
    fn step(
        &mut self,
        record: &Record,
        own: Vertex,
        state: &mut P::State,
        is_new: bool,
    ) -> Result<Totals> {
        let (job, program, mut added) = (self.job, self.job.program, Totals::default());
        let only_seeds = is_new || job.only_seed;
        if P::PREPARE != Prepare::Never {
            let vertex_of = |name: &[u8]| {
                if P::PREPARE == Prepare::Edges { self.names.intern(name) } else { own }
            };
            let summary = job.omits_edges.then(|| edge_summary::read(record.list)).transpose()?;
            if summary.is_none() {
                job.edges_of(record, vertex_of, &mut self.edges)?;
            }
            let prepared = job.at(&self.names, own, |vertex| {
                match summary {
                    Some((count, weight)) => {
                        program.prepare(vertex, state, std::iter::repeat_n((own, weight), count))?
                    }
                    None => program.prepare(vertex, state, self.edges.iter().copied())?,
                }
                Ok(vertex.added)
            })?;
            if only_seeds {
                added = prepared;
            }
        }
        if self.texts.len() > 0 || (P::WAKE == Wake::EveryStep && !only_seeds) {
            let messages = self.messages()?;
            added = job.at(&self.names, own, |vertex| {
                let changed = program.receive(vertex, state, &messages.iter().collect::<Vec<_>>());
                Ok(Totals { changed: changed.into(), ..vertex.added })
            })?;
        }
        job.at(&self.names, own, |vertex| program.check(vertex, state))?;
        Ok(added)
    }

    /// Parses the group's messages in sorted order, so that the shuffle's order cannot change the
    /// last bits of a sum.
    fn messages(&mut self) -> Result<Vec<P::Message>> {
        let mut texts: Vec<_> = self.texts.iter().collect();
        texts.sort_unstable();
        let read = |text| P::Message::read(&mut Reader::interning(text, &mut self.names));
        let messages: Result<_, _> = texts.into_iter().map(read).collect();
        messages.map_err(|error| {
            anyhow!("a message to this vertex has a bad field ({error}); {}", self.wanted())
        })
    }
}
