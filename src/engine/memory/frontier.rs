//! Frontier steps, for a program in which only a vertex's best message matters and edges do not
//! alter messages. A step costs only as much as the active vertices and their edges, which must be
//! in memory.
//!
//! The senders are sorted best first. The first message to reach a vertex is then its best, and one
//! bit blocks the later ones. Senders are processed in waves. All threads follow a wave's edges and
//! drop the messages that would change nothing, which are most. One thread then delivers the rest,
//! in order.

use std::borrow::Cow;
use std::cmp::Ordering;

use rayon::prelude::*;

use super::Job;
use crate::bits::Bits;
use crate::graph::Adjacency;
use crate::names::{Names, Vertex};
use crate::parallel;
use crate::program::{Context, Program, Totals};

/// The least and the most senders in one thread's job.
const RUN: [usize; 2] = [16, 1024];

/// The number of jobs in a wave.
const RUNS: usize = 16;

/// With fewer active vertices than this, one thread computes all their messages.
const MANY: usize = 1 << 12;

/// The number of messages that are sampled to see whether all are roughly sorted.
const SAMPLE: usize = 8;

struct Sent<M> {
    sender: Vertex,
    /// The sender's [`Names::key`].
    key: u64,
    message: M,
}

pub(super) struct Frontier<'a, P: Program> {
    links: Cow<'a, Adjacency>,
    /// Vertices that accept no more messages, either in this step or ever.
    closed: Bits,
    /// The closed vertices that a later step may still change.
    to_reopen: Vec<Vertex>,
    sent: Vec<Sent<P::Message>>,
    arrivals: Vec<(Vertex, P::Message)>,
}

impl<'a, P: Program> Frontier<'a, P> {
    pub fn new(links: Cow<'a, Adjacency>) -> Self {
        let closed = Bits::below(links.vertex_count());
        let (to_reopen, sent, arrivals) = Default::default();
        Self { links, closed, to_reopen, sent, arrivals }
    }

    pub fn step(&mut self, job: &mut Job<P>) -> Totals {
        let (before, mut sent) = (job.totals, std::mem::take(&mut self.sent));
        let mut context = Context::new(0, job.names, &before);
        self.send(job, &mut sent);
        let (first, mut rest) = sent.split_at(sent.len().min(RUN[0]));
        let Some(Sent { message: best, .. }) = first.first() else { return context.added };

        let mut arrivals = std::mem::take(&mut self.arrivals);
        self.follow(job, first, &mut arrivals);
        self.deliver(job, &mut context, best, &mut arrivals);
        while !rest.is_empty() {
            // The waves grow, because later senders find fewer and fewer new vertices.
            let run = ((sent.len() - rest.len()) / (4 * RUNS)).clamp(RUN[0], RUN[1]);
            let wave;
            (wave, rest) = rest.split_at(rest.len().min(RUNS * run));
            let follow = |senders| {
                let mut arrivals = Vec::new();
                self.follow(job, senders, &mut arrivals);
                arrivals
            };
            for mut arrivals in parallel::map(wave.chunks(run), follow) {
                self.deliver(job, &mut context, best, &mut arrivals);
            }
        }
        self.to_reopen.drain(..).for_each(|vertex| self.closed.remove(vertex as usize));
        (self.sent, self.arrivals) = (sent, arrivals);
        context.added
    }

    /// Deactivates the active vertices, and lists their messages in the order of delivery. That
    /// order is the same whether the previous step ran in this process or in another.
    fn send(&self, job: &mut Job<P>, sent: &mut Vec<Sent<P::Message>>) {
        let (program, names) = (job.program, job.names);
        let send = |&vertex: &Vertex| {
            Some(Sent { sender: vertex, key: names.key(vertex), message: job.message_of(vertex)? })
        };
        sent.clear();
        if job.active.len() < MANY {
            sent.extend(job.active.iter().filter_map(send));
        } else {
            let send_all = |run: &[Vertex]| Vec::from_iter(run.iter().filter_map(send));
            parallel::map(job.active.chunks(MANY), send_all)
                .iter_mut()
                .for_each(|it| sent.append(it));
        }
        job.active.clear();
        sort_best_first(program, names, sent);
    }

    /// Lists the message that each target of `senders` would get, except those known to change
    /// nothing.
    fn follow(
        &self,
        job: &Job<P>,
        senders: &[Sent<P::Message>],
        arrivals: &mut Vec<(Vertex, P::Message)>,
    ) {
        let (program, links) = (job.program, &*self.links);
        for (turn, Sent { sender, message, .. }) in senders.iter().enumerate() {
            links.prefetch(|ahead| senders.get(turn + ahead).map(|sent| sent.sender));
            let open = |&&target: &&Vertex| !self.closed.contains(target as usize);
            let targets = links.targets(*sender).iter().filter(open);
            arrivals.extend(targets.map(|&target| (target, message.clone())));
        }
        arrivals.retain(|(target, message)| {
            program.improves(&job.states[*target as usize], message, job.names)
        });
    }

    /// Delivers `arrivals` in order. `best` is the best message of the whole step.
    fn deliver(
        &mut self,
        job: &mut Job<P>,
        context: &mut Context,
        best: &P::Message,
        arrivals: &mut Vec<(Vertex, P::Message)>,
    ) {
        let (program, names) = (job.program, job.names);
        for (target, message) in arrivals.drain(..) {
            if !self.closed.contains(target as usize) {
                self.closed.insert(target as usize);
                job.wake(context, target, &[&message]);
                // No later step has a better message than this step's best.
                if program.improves(&job.states[target as usize], best, names) {
                    self.to_reopen.push(target);
                }
            }
        }
    }
}

fn sort_best_first<P: Program>(program: &P, names: &Names, sent: &mut [Sent<P::Message>]) {
    let order = |a: &Sent<_>, b: &Sent<_>| {
        program.order(&a.message, &b.message, names).unwrap_or(Ordering::Equal)
    };
    // A frontier usually inherits the previous frontier's order. If it does not, as in a search
    // from one source, ties are broken by sender. A cheap sort by the senders' keys then leaves
    // little for the full sort to do.
    let sample = || sent.iter().step_by(sent.len() / SAMPLE);
    if sent.len() >= MANY && !sample().is_sorted_by(|a, b| order(a, b).is_le()) {
        sent.par_sort_unstable_by_key(|sent| sent.key);
    }
    sent.par_sort_unstable_by(order);
}
