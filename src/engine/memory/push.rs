//! Push steps: the senders are visited in vertex order, so their lists are read sequentially from
//! memory, from disk, or straight from the text of the records.
//!
//! All threads fetch the lists, and drop the messages that would change nothing. One thread at a
//! time then adds the rest to the [`Inbox`], in order. So a vertex's messages are combined in the
//! order of their senders, just as a [sweep](super::sweep) combines them.

use anyhow::Result;
use rayon::prelude::*;

use super::inbox::Inbox;
use super::links::{Gathered, ListSource};
use super::{Job, RUN};
use crate::engine::weighs_messages;
use crate::graph::lists::ListBuffer;
use crate::names::Vertex;
use crate::program::{Context, Program, Totals, Wake};
use crate::system::prefetch_at;
use crate::{parallel, pipeline};

/// How many edges ahead to prefetch a target's state or inbox slot.
const AHEAD: usize = 96;

pub(super) struct Push<'a, P: Program> {
    links: ListSource<'a>,
    inbox: Inbox<P::Message>,
    /// Reused by steps that are too small for threads.
    mail: Mail<P::Message>,
}

/// The messages of some senders, with their neighbour lists.
#[derive(Default)]
struct Mail<M> {
    senders: Vec<Vertex>,
    messages: Vec<M>,
    lists: Gathered,
}

impl<'a, P: Program> Push<'a, P> {
    pub fn new(job: &Job<P>, mut links: ListSource<'a>) -> Self {
        let (names, mut places) = (job.names, job.states.len());
        // If the names are dense integers, index the inbox by name. That saves a cache miss for
        // each edge.
        if let ListSource::Text(_, lookup) = &mut links
            && P::WAKE == Wake::EveryStep
            && names.interner().are_dense_integers()
        {
            lookup.by_name = true;
            places = names.interner().small_integers().len();
        }
        Self { links, inbox: Inbox::new(places), mail: Mail::default() }
    }

    pub fn step(&mut self, job: &mut Job<P>) -> Result<Totals> {
        job.active.par_sort_unstable();
        self.send(job)?;
        self.inbox.close();
        let totals = if P::WAKE == Wake::OnMessage {
            let before = job.totals;
            let mut context = Context::new(0, job.names, &before);
            job.active.clear();
            self.inbox.open_each(|vertex, messages| job.wake(&mut context, vertex, messages));
            context.added
        } else {
            self.receive_all(job)?
        };
        self.inbox.clear();
        Ok(totals)
    }

    fn receive_all(&self, job: &mut Job<P>) -> Result<Totals> {
        let (program, names, before, inbox) = (job.program, job.names, job.totals, &self.inbox);
        let is_by_name = matches!(self.links, ListSource::Text(_, lookup) if lookup.by_name);
        let receive = |(run, states): (usize, &mut [P::State])| {
            let vertices = ((run * RUN) as Vertex..).take(states.len());
            let place = |vertex| if is_by_name { names.interner().integer(vertex) } else { vertex };
            vertices.clone().for_each(|vertex| inbox.prefetch(place(vertex)));
            let (mut context, mut opened) = (Context::new(0, names, &before), 0);
            for (vertex, state) in vertices.zip(states) {
                context.vertex = vertex;
                let changed = inbox.open(place(vertex), |messages| {
                    opened += usize::from(!messages.is_empty());
                    program.receive(&mut context, state, messages)
                });
                context.added.changed += u64::from(changed);
            }
            (context.added, opened)
        };
        let (runs, opened): (_, Vec<usize>) =
            parallel::map(job.states.chunks_mut(RUN).enumerate(), receive).into_iter().unzip();
        // Any messages left unopened were sent to names without a record.
        if let ListSource::Text(text, _) = self.links
            && opened.iter().sum::<usize>() < inbox.receivers()
        {
            text.check(names, &|_| true)?;
        }
        Ok(Totals::of_runs(runs))
    }

    fn send(&mut self, job: &Job<P>) -> Result<()> {
        let Self { links, inbox, mail } = self;
        let mut chunks = links.chunks(&job.active).peekable();
        let Some(first) = chunks.next() else { return Ok(()) };
        if chunks.peek().is_none() {
            return mail.write(job, links, first).map(|()| mail.deliver(job, inbox));
        }
        let write = |senders, mail: &mut Mail<_>| mail.write(job, links, senders);
        pipeline::try_each([first].into_iter().chain(chunks), write, |it| it.deliver(job, inbox))
    }
}

impl<M: Clone + Default + Send> Mail<M> {
    fn write<P: Program<Message = M>>(
        &mut self,
        job: &Job<P>,
        links: &ListSource,
        vertices: &[Vertex],
    ) -> Result<()> {
        self.senders.clear();
        self.messages.clear();
        for &vertex in vertices {
            if let Some(message) = job.message_of(vertex) {
                self.senders.push(vertex);
                self.messages.push(message);
            }
        }
        links.gather(&self.senders, weighs_messages(job.program), &mut self.lists)?;
        if P::WAKE == Wake::OnMessage {
            self.drop_what_changes_nothing(job);
        }
        Ok(())
    }

    fn drop_what_changes_nothing<P: Program<Message = M>>(&mut self, job: &Job<P>) {
        let (program, names) = (job.program, job.names);
        let ListBuffer { offsets, targets, weights } = &mut self.lists.buffer;
        let (mut start, mut kept) = (0, 0);
        for (message, end) in self.messages.iter().zip(&mut offsets[1..]) {
            for index in start..*end {
                prefetch_at(&job.states, targets.get(index + AHEAD).map_or(0, |&it| it as usize));
                let (state, weight) = (&job.states[targets[index] as usize], weights.get(index));
                let improves = match weighs_messages(program) {
                    true => {
                        let weighed = program.along(message, weight.copied().unwrap_or(1.0));
                        program.improves(state, &weighed, names)
                    }
                    false => program.improves(state, message, names),
                };
                targets[kept] = targets[index];
                if let Some(&weight) = weight {
                    weights[kept] = weight;
                }
                kept += usize::from(improves);
            }
            start = std::mem::replace(end, kept);
        }
    }

    fn deliver<P: Program<Message = M>>(&self, job: &Job<P>, inbox: &mut Inbox<M>) {
        let (program, names, lists) = (job.program, job.names, self.lists.buffer.lists());
        let combine = |a: &M, b: &M| program.combine(a, b, names);
        for (list, message) in (0..).zip(&self.messages) {
            let ahead = lists.targets_ahead(list, AHEAD);
            if weighs_messages(program) {
                let along = |(target, weight)| (target, program.along(message, weight));
                inbox.add_all(lists.weighted(list).map(along), ahead, combine);
            } else {
                let all = lists.targets(list).iter().map(|&target| (target, message.clone()));
                inbox.add_all(all, ahead, combine);
            }
        }
    }
}
