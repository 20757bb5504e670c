//! The mapper of a vertex program. It seeds a record that has no state yet, sends the vertex's
//! message, and passes the record on.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::sources::Seeder;
use super::{MESSAGE, ProgramJob};
use crate::engine::phases::links;
use crate::engine::phases::messages::{Outbox, READS_RECORDS, each_record};
use crate::engine::weighs_messages;
use crate::graph::transform::keep_distinct;
use crate::ingest::batch::NameList;
use crate::io::diagnostics::WarnOnce;
use crate::io::escape::checked_name;
use crate::io::output::Output;
use crate::names::{ABSENT, Names, Vertex};
use crate::program::{Context, Direction, Prepare, Program, Wake, Weights, Writer, record};
use crate::records::kind::Kind;
use crate::records::syntax::{self, Record};
use crate::system::prefetch_at;

/// The combiner is flushed when its names take this much memory. The whole combiner then takes
/// about 10 MB.
const NAME_BYTES: usize = 1 << 22;

/// Without the edges, messages are most of the shuffle, so a larger combiner pays.
const NAME_BYTES_WITHOUT_EDGES: usize = 1 << 26;

pub fn run<P: Program>(job: &ProgramJob<P>, files: &[PathBuf], output: &mut Output) -> Result<()> {
    let (kind, seeder) = (record::kind::<P>(), Seeder::new(&job.sources)?);
    let (names, combined, edges, targets, summary, no_weights) = Default::default();
    let mut mapper =
        Mapper { job, kind, seeder, names, combined, edges, targets, summary, no_weights };
    let name_bytes = if job.omits_edges { NAME_BYTES_WITHOUT_EDGES } else { NAME_BYTES };
    Outbox::with(output, |outbox| {
        each_record(files, Some(&kind), |record| {
            mapper.take(record, outbox)?;
            if mapper.names.bytes() >= name_bytes { mapper.flush(outbox) } else { Ok(()) }
        })?;
        mapper.flush(outbox)?;
        mapper.seeder.finish(outbox)
    })
}

struct Mapper<'a, P: Program> {
    job: &'a ProgramJob<'a, P>,
    kind: Kind,
    seeder: Seeder<'a>,
    names: Names,
    /// The combiner's table: the pending message for each name.
    combined: Vec<Option<P::Message>>,
    /// The edges of the current record.
    edges: Vec<(Vertex, f64)>,
    /// Their targets' names, and the vertices of those that were known.
    targets: (NameList, Vec<Vertex>),
    /// What reduce gets in place of those edges, if they are omitted.
    summary: Vec<u8>,
    no_weights: WarnOnce,
}

impl<P: Program> Mapper<'_, P> {
    fn take(&mut self, record: &Record, outbox: &mut Outbox) -> Result<()> {
        let is_new = !record.tag.is(&self.kind);
        let is_source =
            self.job.names_vertices() && self.seeder.meet(record.name, is_new, outbox)?;
        if is_new {
            self.seed(record, is_source, outbox)
        } else {
            self.resume(record, is_source, outbox)
        }
    }

    /// Maps a record that has the program's state. `is_named` is whether the flags name its vertex
    /// as a source.
    fn resume(&mut self, record: &Record, is_named: bool, outbox: &mut Outbox) -> Result<()> {
        let (job, senders) = (self.job, syntax::last_column(record.state));
        let (own, mut state, is_active) = job.state_of(record, &mut self.names, false, false)?;
        if P::HAS_SOURCES {
            let is_source = job.at(&self.names, own, |context| {
                context.is_source = is_named;
                Ok(job.program.is_source(context, &state))
            })?;
            self.seeder.check(record.name, is_named, is_source)?;
        }
        let sends = is_active && !job.only_seed;
        if sends {
            self.read_edges(record, own, &mut state)?;
            self.send(own, &state, senders, outbox)?;
        }
        let mut list = record.list;
        if job.omits_edges {
            self.summary.clear();
            job.summarize(record, &mut self.summary)?;
            list = &self.summary;
        }
        outbox.record(&Record { list, ..*record }, &self.kind, |out| {
            if sends && P::WAKE == Wake::OnMessage {
                record::push::<P>(out, &self.names, &state, false);
                record::copy_in_neighbours::<P>(out, senders);
            } else {
                out.extend_from_slice(record.state);
            }
        })
    }

    /// Maps a record that does not have the program's state yet.
    fn seed(&mut self, record: &Record, is_source: bool, outbox: &mut Outbox) -> Result<()> {
        let (job, is_forward) = (self.job, P::DIRECTION == Direction::Forward);
        self.admit(record)?;
        if !is_forward {
            links::send(record, outbox)?;
        }
        if ProgramJob::<P>::GATHERS_FIRST {
            if is_source {
                Seeder::tell(record.name, outbox)?;
            }
            return outbox.record(record, &Kind::ADJ, |_| ());
        }
        let (own, mut state, is_active) = job.state_of(record, &mut self.names, true, is_source)?;
        let sends = is_active && !job.only_seed;
        let hears_neighbours = !is_forward && !job.only_seed;
        if sends || hears_neighbours || P::PREPARE != Prepare::Never {
            self.read_edges(record, own, &mut state)?;
        }
        if hears_neighbours {
            self.send_for_neighbours(own, outbox)?;
        }
        if sends {
            self.send(own, &state, syntax::NONE, outbox)?;
        }
        outbox.record(record, &self.kind, |out| {
            record::push::<P>(out, &self.names, &state, is_active && !sends);
            record::copy_in_neighbours::<P>(out, syntax::NONE);
        })
    }

    /// Parses a record's edges and prepares its state. Keeps the edges along which the message will
    /// be sent.
    fn read_edges(&mut self, record: &Record, own: Vertex, state: &mut P::State) -> Result<()> {
        let job = self.job;
        // All the names are looked up at once, so that their cache misses overlap.
        let Self { names, combined, edges, targets: (list, found), .. } = self;
        list.clear();
        found.clear();
        let note = |name: &[u8]| {
            list.push_escaped(name);
            ABSENT
        };
        job.edges_of(record, note, edges)?;
        list.find_all(names.interner(), found);
        for (index, (edge, &vertex)) in edges.iter_mut().zip(&*found).enumerate() {
            edge.0 = if vertex == ABSENT {
                list.with_name(index, |it| names.intern(it))
            } else {
                vertex
            };
            prefetch_at(combined, edge.0 as usize);
        }
        if P::PREPARE != Prepare::Never {
            let edges = self.edges.iter().copied();
            job.at(&self.names, own, |vertex| job.program.prepare(vertex, state, edges))?;
        }
        if P::DIRECTION != Direction::Forward {
            keep_distinct(own, &mut self.edges);
        }
        Ok(())
    }

    /// Fails on reading flags, and warns about missing weights, before a record is seeded.
    fn admit(&self, record: &Record) -> Result<()> {
        ensure!(!self.job.has_reading_flags, READS_RECORDS);
        ensure!(!self.job.omits_edges, "the first round needs the edges; drop --no-edges there");
        let needs_weights = self.job.program.weights() == Weights::NotNegative;
        if needs_weights && !record.tag.weighted && !record.list.is_empty() {
            self.no_weights.warn(|| {
                "the records have no weights, so each edge counts as 1; \
                 if that is wrong, make them again with graph-ingest --weight"
                    .into()
            });
        }
        Ok(())
    }

    /// Sends a vertex's message, if it has one, along its edges and to any `senders`.
    fn send(
        &mut self,
        own: Vertex,
        state: &P::State,
        senders: &[u8],
        outbox: &mut Outbox,
    ) -> Result<()> {
        let (job, program) = (self.job, self.job.program);
        let message = job.at(&self.names, own, |vertex| Ok(program.send(vertex, state)))?;
        let Some(message) = message else { return Ok(()) };
        if P::DIRECTION == Direction::Both {
            for sender in syntax::senders(senders) {
                self.edges.push((self.names.intern(checked_name(&sender)?), 1.0));
            }
        }
        if !weighs_messages(program) && program.combine(&message, &message, &self.names).is_none() {
            // It is the same for all, and cannot wait for others, so it is spelled only once.
            let mut text = Vec::new();
            Writer::push(&mut text, &self.names, &message, usize::MAX);
            return self.edges.iter().try_for_each(|&(target, _)| {
                outbox.message(self.names.get(target), MESSAGE, |out| out.extend_from_slice(&text))
            });
        }
        for index in 0..self.edges.len() {
            let (target, weight) = self.edges[index];
            let message = match weighs_messages(program) {
                true => program.along(&message, weight),
                false => message.clone(),
            };
            self.post(target, message, outbox)?;
        }
        Ok(())
    }

    /// Sends a vertex the first message of each of its targets. The targets do not know about the
    /// edge yet.
    fn send_for_neighbours(&mut self, own: Vertex, outbox: &mut Outbox) -> Result<()> {
        for index in 0..self.edges.len() {
            let (job, neighbour) = (self.job, self.edges[index].0);
            let first = |it: &mut Context| Ok(job.program.send(it, &job.program.seed(it)));
            let message = job.at(&self.names, neighbour, first)?;
            message.map_or(Ok(()), |message| self.post(own, message, outbox))?;
        }
        Ok(())
    }

    /// Combines a message with the pending one for the same vertex, or sends it if they do not
    /// combine.
    fn post(&mut self, target: Vertex, message: P::Message, outbox: &mut Outbox) -> Result<()> {
        if !self.job.combines {
            return write::<P>(&self.names, target, &message, outbox);
        }
        if self.combined.len() <= target as usize {
            self.combined.resize(self.names.len(), None);
        }
        let Some(held) = &mut self.combined[target as usize] else {
            self.combined[target as usize] = Some(message);
            return Ok(());
        };
        match self.job.program.combine(held, &message, &self.names) {
            Some(both) => *held = both,
            None => write::<P>(&self.names, target, &message, outbox)?,
        }
        Ok(())
    }

    /// Sends every pending message, and clears the names.
    fn flush(&mut self, outbox: &mut Outbox) -> Result<()> {
        let names = std::mem::take(&mut self.names);
        let mut waiting = (0..).zip(self.combined.drain(..)).filter_map(|(to, it)| Some((to, it?)));
        waiting.try_for_each(|(target, message)| write::<P>(&names, target, &message, outbox))
    }
}

fn write<P: Program>(
    names: &Names,
    target: Vertex,
    message: &P::Message,
    outbox: &mut Outbox,
) -> Result<()> {
    outbox.message(names.get(target), MESSAGE, |out| Writer::push(out, names, message, usize::MAX))
}
