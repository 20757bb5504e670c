//! Steps in which every vertex takes part. Each makes its message, and then pulls those of its
//! senders, in vertex order. So no two threads write to one place.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Job, RUN};
use crate::engine::weighs_messages;
use crate::graph::Adjacency;
use crate::graph::transform::{both_ways, distinct};
use crate::names::{Names, Vertex};
use crate::program::{Context, Direction, Program, Totals};
use crate::system::prefetch_at;

/// How many edges ahead a message is loaded.
const AHEAD: usize = 64;

pub(super) struct Sweep<P: Program> {
    /// Each vertex's senders. They have weights only if those alter the messages.
    senders: Adjacency,
    /// Each vertex's message. Those that have none are marked apart, which keeps this small.
    sent: Vec<P::Message>,
    is_silent: Vec<bool>,
}

impl<P: Program> Sweep<P> {
    pub fn new(program: &P, edges: Cow<Adjacency>) -> Self {
        let count = edges.vertex_count();
        let senders = match P::DIRECTION {
            Direction::Forward => edges.into_owned().transposed(weighs_messages(program)),
            Direction::Undirected => distinct(&edges, weighs_messages(program)),
            Direction::Both => both_ways(&edges),
        };
        Self { senders, sent: vec![P::Message::default(); count], is_silent: vec![false; count] }
    }

    pub fn step(&mut self, job: &mut Job<P>) -> Totals {
        let (program, names, before) = (job.program, &job.graph.names, job.totals);
        let combines = self.send(job)
            && self.sent.first().is_some_and(|any| program.combine(any, any, names).is_some());
        let receive = |(run, states): (usize, &mut [P::State])| {
            let first = Context::new((run * RUN) as Vertex, names, &before);
            match (combines, self.senders.is_weighted()) {
                (true, true) => self.receive(program, &first, states, Self::combined_along),
                (true, false) => self.receive(program, &first, states, Self::combined),
                (false, _) => self.receive(program, &first, states, |_, _, _, _| None),
            }
        };
        let runs = job.states.par_chunks_mut(RUN).enumerate().with_max_len(1).map(receive);
        let mut totals = Totals::default();
        runs.collect::<Vec<_>>().iter().for_each(|run| totals.add(run));
        totals
    }

    /// Gives a run of vertices their messages: the one that `combined` has, or else each.
    #[inline(never)]
    fn receive(
        &self,
        program: &P,
        first: &Context,
        states: &mut [P::State],
        combined: impl Fn(&Self, &P, &Names, Vertex) -> Option<P::Message>,
    ) -> Totals {
        // A context and totals of its own, which the compiler can keep in registers.
        let (names, before, mut each) = (first.names(), *first.before, Vec::new());
        let mut context = Context::new(first.vertex, names, &before);
        for (vertex, state) in (first.vertex..).zip(states) {
            context.vertex = vertex;
            let changed = if self.senders.degree(vertex) == 0 {
                program.receive(&mut context, state, &[])
            } else if let Some(message) = combined(self, program, names, vertex) {
                program.receive(&mut context, state, &[&message])
            } else if self.senders.is_weighted() {
                let along = |(message, weight)| program.along(message, weight);
                let weighed: Vec<_> = self.arriving(vertex).map(along).collect();
                program.receive(&mut context, state, &weighed.iter().collect::<Vec<_>>())
            } else {
                each.clear();
                each.extend(self.arriving(vertex).map(|(message, _)| message));
                program.receive(&mut context, state, &each)
            };
            context.added.changed += u64::from(changed);
        }
        context.added
    }

    /// Makes every vertex's message, and returns whether each has one.
    fn send(&mut self, job: &Job<P>) -> bool {
        let all_weigh_one = weighs_messages(job.program) && !self.senders.is_weighted();
        let runs = (
            job.states.par_chunks(RUN),
            self.sent.par_chunks_mut(RUN),
            self.is_silent.par_chunks_mut(RUN),
        );
        let send = |(run, (states, sent, is_silent)): (usize, (&[_], &mut [_], &mut [bool]))| {
            let (slots, mut all_send) = (sent.iter_mut().zip(is_silent), true);
            for ((vertex, state), (sent, is_silent)) in
                ((run * RUN) as Vertex..).zip(states).zip(slots)
            {
                let context = Context::new(vertex, &job.graph.names, &job.totals);
                let mut message = job.program.send(&context, state);
                if all_weigh_one {
                    message = message.map(|message| job.program.along(&message, 1.0));
                }
                *is_silent = message.is_none();
                all_send &= message.is_some();
                *sent = message.unwrap_or_default();
            }
            all_send
        };
        runs.into_par_iter().enumerate().map(send).reduce(|| true, |a, b| a && b)
    }

    /// The messages for a vertex, each with the weight of its edge.
    #[inline]
    fn arriving(&self, vertex: Vertex) -> impl Iterator<Item = (&P::Message, f64)> {
        let heard = self.senders.weighted(vertex).filter(|edge| !self.is_silent[edge.0 as usize]);
        heard.map(|(sender, weight)| (&self.sent[sender as usize], weight))
    }

    /// The one message that stands for all of a vertex's, if it has some and they combine.
    #[inline(always)]
    fn combined(&self, program: &P, names: &Names, vertex: Vertex) -> Option<P::Message> {
        let (sent, senders) = (&self.sent[..], self.senders.targets(vertex));
        let of = |sender: &Vertex| &sent[*sender as usize];
        let join = |a: &P::Message, b: &P::Message| program.combine(a, b, names);
        // Where the messages outgrow the cache, loading them early saves a fifth of the time.
        let (fours_ahead, rest_ahead) = self.senders.targets_ahead(vertex, AHEAD).as_chunks::<4>();
        let load = |sender: &Vertex| prefetch_at(sent, *sender as usize);
        let (fours, rest) = senders.as_chunks::<4>();
        let (mut fours, mut rest) = (fours.iter().zip(fours_ahead), rest.iter().zip(rest_ahead));
        let mut held = if let Some((four, ahead)) = fours.next() {
            // Four lanes, so that one combination need not wait for the one before.
            ahead.iter().for_each(load);
            let mut lanes = four.each_ref().map(|sender| of(sender).clone());
            for (four, ahead) in fours {
                ahead.iter().for_each(load);
                for (lane, sender) in lanes.iter_mut().zip(four) {
                    *lane = join(lane, of(sender))?;
                }
            }
            join(&join(&lanes[0], &lanes[1])?, &join(&lanes[2], &lanes[3])?)?
        } else {
            let (sender, ahead) = rest.next()?;
            load(ahead);
            of(sender).clone()
        };
        for (sender, ahead) in rest {
            load(ahead);
            held = join(&held, of(sender))?;
        }
        Some(held)
    }

    /// As [`Sweep::combined`], of what the edges' weights make of the messages.
    #[inline(always)]
    fn combined_along(&self, program: &P, names: &Names, vertex: Vertex) -> Option<P::Message> {
        let (sent, ahead) = (&self.sent[..], self.senders.targets_ahead(vertex, AHEAD));
        let mut held = None;
        for ((sender, weight), &ahead) in self.senders.weighted(vertex).zip(ahead) {
            prefetch_at(sent, ahead as usize);
            let message = program.along(&sent[sender as usize], weight);
            held = Some(match held {
                Some(held) => program.combine(&held, &message, names)?,
                None => message,
            });
        }
        held
    }
}
