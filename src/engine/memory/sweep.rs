//! Pull steps, in which every vertex takes part. Each vertex computes its message, and then pulls
//! the messages of its in-neighbours, in vertex order. No two threads write to the same place, and
//! the lists of in-neighbours can be streamed from disk.

use std::borrow::Cow;

use anyhow::Result;

use super::{Job, RUN, properties};
use crate::engine::weighs_messages;
use crate::graph::Adjacency;
use crate::graph::lists::Lists;
use crate::names::{Names, Vertex};
use crate::parallel;
use crate::program::{Context, Program, Totals};
use crate::system::prefetch_at;

/// How many edges ahead to prefetch a message.
const AHEAD: usize = 64;

pub(super) struct Sweep<'a, P: Program> {
    /// Each vertex's senders, with weights only if weights alter the messages.
    senders: Cow<'a, Adjacency>,
    /// Each vertex's message. `is_silent` marks the vertices that have none, which is smaller than
    /// an `Option`.
    sent: Vec<P::Message>,
    is_silent: Vec<bool>,
    combines: bool,
}

impl<'a, P: Program> Sweep<'a, P> {
    pub fn new(program: &P, senders: Cow<'a, Adjacency>) -> Self {
        let count = senders.vertex_count();
        let (sent, is_silent) = (vec![P::Message::default(); count], vec![false; count]);
        Self { senders, sent, is_silent, combines: properties::combines(program) }
    }

    pub fn step(&mut self, job: &mut Job<P>) -> Result<Totals> {
        let (program, names, before) = (job.program, job.names, job.totals);
        let all_send = self.send(job);
        let own_edges = job.graph.filter(|_| job.drops_edges).map(|graph| &graph.edges);
        let receive = |(run, mut states): (usize, &mut [P::State])| {
            let mut context = Context::new((run * RUN) as Vertex, names, &before);
            let vertices = context.vertex..context.vertex + states.len() as Vertex;
            for span in self.senders.spans(vertices) {
                let (part, states) =
                    (self.senders.part(span.clone()), states.split_off_mut(..span.len()));
                let pull = Pull { sweep: self, program, senders: part.lists(), all_send };
                let states = states.unwrap_or_default();
                context.vertex = span.start;
                if let Some(edges) = own_edges {
                    pull.receive_anew(&mut context, states, edges.part(span).lists())?;
                    continue;
                }
                match (all_send && self.combines, self.senders.is_weighted()) {
                    (true, true) => pull.receive(&mut context, states, Pull::combined_along),
                    (true, false) => pull.receive(&mut context, states, Pull::combined),
                    (false, _) => pull.receive(&mut context, states, |_, _, _| None),
                }
            }
            Ok(context.added)
        };
        Totals::try_of_runs(parallel::map(job.states.chunks_mut(RUN).enumerate(), receive))
    }

    /// Computes every vertex's message. Returns whether every vertex has one.
    fn send(&mut self, job: &Job<P>) -> bool {
        let all_weigh_one = weighs_messages(job.program) && !self.senders.is_weighted();
        let slots = self.sent.chunks_mut(RUN).zip(self.is_silent.chunks_mut(RUN));
        let runs = job.states.chunks(RUN).zip(slots).enumerate();
        let sent_by_all = parallel::map(runs, |(run, (states, (sent, is_silent)))| {
            let (slots, mut all_send) = (sent.iter_mut().zip(is_silent), true);
            for ((vertex, state), (sent, is_silent)) in
                ((run * RUN) as Vertex..).zip(states).zip(slots)
            {
                let context = Context::new(vertex, job.names, &job.totals);
                let mut message = job.program.send(&context, state);
                if all_weigh_one {
                    message = message.map(|message| job.program.along(&message, 1.0));
                }
                *is_silent = message.is_none();
                all_send &= message.is_some();
                *sent = message.unwrap_or_default();
            }
            all_send
        });
        !sent_by_all.contains(&false)
    }
}

/// Pulls the messages for a range of vertices.
struct Pull<'a, P: Program> {
    sweep: &'a Sweep<'a, P>,
    program: &'a P,
    senders: Lists<'a>,
    all_send: bool,
}

impl<P: Program> Pull<'_, P> {
    /// Delivers messages to `states`, whose first vertex is `outer.vertex`. A vertex gets the one
    /// message from `combined` if there is one, and otherwise its messages combined as far as
    /// possible.
    #[inline(never)]
    fn receive(
        &self,
        outer: &mut Context,
        states: &mut [P::State],
        combined: impl Fn(&Self, &Names, Vertex) -> Option<P::Message>,
    ) {
        // Use a local context and totals, which the compiler can keep in registers.
        let (program, names, before) = (self.program, outer.names(), *outer.before);
        let (mut context, mut each) = (Context::new(0, names, &before), Vec::new());
        context.added = outer.added;
        for (vertex, state) in (outer.vertex..).zip(states) {
            context.vertex = vertex;
            let changed = if self.senders.targets(vertex).is_empty() {
                program.receive(&mut context, state, &[])
            } else if let Some(message) = combined(self, names, vertex) {
                program.receive(&mut context, state, &[&message])
            } else if self.sweep.combines || self.sweep.senders.is_weighted() {
                let few = self.partly_combined(names, vertex);
                program.receive(&mut context, state, &few.iter().collect::<Vec<_>>())
            } else {
                each.clear();
                match self.all_send {
                    true => each.extend(self.sent_to(vertex)),
                    false => each.extend(self.arriving(vertex).map(|(message, _)| message)),
                }
                program.receive(&mut context, state, &each)
            };
            context.added.changed += u64::from(changed);
        }
        outer.added = context.added;
    }

    /// Like [`Pull::receive`], for vertices that must first be prepared with their `edges` again.
    fn receive_anew(
        &self,
        context: &mut Context,
        states: &mut [P::State],
        edges: Lists,
    ) -> Result<()> {
        for (vertex, state) in (context.vertex..).zip(states) {
            let unheard = &mut Context::new(vertex, context.names(), context.before);
            self.program
                .prepare(unheard, state, edges.weighted(vertex))
                .map_err(|error| error.0)?;
            context.vertex = vertex;
            self.receive(context, std::slice::from_mut(state), |_, _, _| None);
            self.program.forget_edges(state);
        }
        Ok(())
    }

    /// The messages for a vertex, each with the weight of its edge.
    #[inline]
    fn arriving(&self, vertex: Vertex) -> impl Iterator<Item = (&P::Message, f64)> {
        let Sweep { sent, is_silent, .. } = self.sweep;
        let heard = self.senders.weighted(vertex).filter(|edge| !is_silent[edge.0 as usize]);
        heard.map(|(sender, weight)| (&sent[sender as usize], weight))
    }

    /// Returns a vertex's messages, each combined with the previous one where possible.
    fn partly_combined(&self, names: &Names, vertex: Vertex) -> Vec<P::Message> {
        let mut few: Vec<P::Message> = Vec::new();
        for (message, weight) in self.arriving(vertex) {
            let message = match self.sweep.senders.is_weighted() {
                true => self.program.along(message, weight),
                false => message.clone(),
            };
            if let Some(last) = few.last_mut()
                && let Some(both) = self.program.combine(last, &message, names)
            {
                *last = both;
            } else {
                few.push(message);
            }
        }
        few
    }

    /// Returns a vertex's messages without weights. Every sender must have a message.
    #[inline(always)]
    fn sent_to(&self, vertex: Vertex) -> impl Iterator<Item = &P::Message> {
        let (sent, ahead) = (&self.sweep.sent[..], self.senders.targets_ahead(vertex, AHEAD));
        self.senders.targets(vertex).iter().zip(ahead).map(move |(&sender, &ahead)| {
            // If the messages do not fit in the cache, prefetching them saves a fifth of the time.
            prefetch_at(sent, ahead as usize);
            &sent[sender as usize]
        })
    }

    /// Combines all of a vertex's messages into one. Returns `None` if there are none or they do
    /// not combine.
    #[inline(always)]
    fn combined(&self, names: &Names, vertex: Vertex) -> Option<P::Message> {
        let mut senders = self.sent_to(vertex);
        let first = senders.next()?.clone();
        senders.try_fold(first, |held, message| self.program.combine(&held, message, names))
    }

    /// Like [`Pull::combined`], after passing each message through [`Program::along`].
    #[inline(always)]
    fn combined_along(&self, names: &Names, vertex: Vertex) -> Option<P::Message> {
        let weighed = self.sent_to(vertex).zip(self.senders.weights(vertex)?);
        let mut messages = weighed.map(|(message, &weight)| self.program.along(message, weight));
        let first = messages.next()?;
        messages.try_fold(first, |held, message| self.program.combine(&held, &message, names))
    }
}
