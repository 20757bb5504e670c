//! Connected components by label propagation ("hash-min").
//!
//! Every vertex starts with its own name as its label. An active vertex sends its label to its
//! neighbours, and a vertex takes a label that comes earlier in natural order. That needs as many
//! steps as the graph is wide, so the way to the fixed point is one flood from each label in turn.
//! The edges must run both ways.

use crate::algo::{Outcome, Superstep};
use crate::graph::Adjacency;
use crate::names::{Vertex, positions};
use crate::records::state::Membership;

/// The state in which a vertex starts.
pub fn seed<N>(vertex: N) -> Membership<N> {
    Membership { label: vertex, active: true }
}

/// Takes a label that comes before the one held. Returns whether this woke the vertex.
#[inline]
pub fn consider<N: Ord>(membership: &mut Membership<N>, offered: N) -> bool {
    offered < membership.label && {
        membership.label = offered;
        !std::mem::replace(&mut membership.active, true)
    }
}

pub struct Components<'a> {
    edges: &'a Adjacency,
    sorted: &'a [Vertex],
    /// Labels are positions in `sorted`.
    states: Vec<Membership<Vertex>>,
    frontier: Vec<Vertex>,
}

impl<'a> Components<'a> {
    /// `sorted` is the vertices in natural order.
    pub fn new(
        edges: &'a Adjacency,
        sorted: &'a [Vertex],
        mut states: Vec<Membership<Vertex>>,
    ) -> Self {
        let position = positions(sorted);
        states.iter_mut().for_each(|state| state.label = position[state.label as usize]);
        let frontier = edges.vertices().filter(|&vertex| states[vertex as usize].active).collect();
        Self { edges, sorted, states, frontier }
    }

    pub fn membership(&self, vertex: Vertex) -> Membership<Vertex> {
        let Membership { label, active } = self.states[vertex as usize];
        Membership { label: self.sorted[label as usize], active }
    }

    /// Puts the active vertices to rest, and returns each one's label and index.
    fn take_senders(&mut self) -> Vec<(Vertex, Vertex)> {
        let rest = |vertex: Vertex| {
            self.states[vertex as usize].active = false;
            (self.states[vertex as usize].label, vertex)
        };
        self.frontier.drain(..).map(rest).collect()
    }

    fn send(&mut self, label: Vertex, sender: Vertex) {
        let woken = |target: &&Vertex| consider(&mut self.states[**target as usize], label);
        self.frontier.extend(self.edges.targets(sender).iter().filter(woken));
    }
}

impl Superstep for Components<'_> {
    fn step(&mut self) -> Outcome {
        for (label, sender) in self.take_senders() {
            self.send(label, sender);
        }
        Outcome::changed_or_fixed(!self.frontier.is_empty())
    }

    /// With the smallest labels first, each vertex changes at most once.
    fn leap(&mut self) -> bool {
        let mut senders = self.take_senders();
        senders.sort_unstable();
        for (label, start) in senders {
            self.frontier.extend((self.states[start as usize].label == label).then_some(start));
            while let Some(sender) = self.frontier.pop() {
                self.states[sender as usize].active = false;
                self.send(label, sender);
            }
        }
        true
    }
}
