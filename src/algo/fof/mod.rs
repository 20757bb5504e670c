//! Friends of friends: for each vertex, the vertices two hops away, ranked by the number of friends
//! in common.
//!
//! This computes one row of A·A at a time (Gustavson, 1978), in an array of counts that each thread
//! reuses. Time grows with the number of two-hop paths, but memory only with the graph.

mod hubs;
pub mod lines;
pub mod phases;

use std::borrow::Cow;
use std::cmp::Reverse;

use crate::graph::sets::{by_rule, make_vertex_set};
use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, Graph};
use crate::names::{Order, Vertex};

/// A vertex two hops away, and the number of friends in common.
pub type Suggestion<N> = (N, u32);

/// Keeps the best `top` suggestions, sorted by most friends in common and then in natural order.
pub fn rank<N: Ord + Copy>(suggestions: &mut Vec<Suggestion<N>>, top: usize) {
    let key = |&(name, count): &Suggestion<N>| (Reverse(count), name);
    if top < suggestions.len() {
        suggestions.select_nth_unstable_by_key(top, key);
        suggestions.truncate(top);
    }
    suggestions.sort_unstable_by_key(key);
}

/// Each vertex's set of friends. Here, vertices are numbered in natural order.
pub struct Friends(Adjacency);

/// One thread's counts, which are all zero between vertices.
#[derive(Default)]
pub struct FriendCounts {
    counts: Vec<u32>,
    rankings: hubs::Rankings,
    pub suggestions: Vec<Suggestion<Vertex>>,
}

impl Friends {
    pub fn new(Graph { names, edges, .. }: &Graph, directed: bool) -> Self {
        let Order { sorted, position } = names.order();
        let incoming = (!directed).then(|| transposed(Cow::Borrowed(edges), false));
        Self(by_rule(sorted.len(), [], |own, [], friends| {
            let lists = std::iter::once(edges).chain(&incoming);
            let others = lists.flat_map(|edges| edges.targets(sorted[own as usize]));
            friends.extend(others.map(|&other| position[other as usize]));
            make_vertex_set(own, friends);
        }))
    }

    /// Returns the approximate cost of [`Friends::suggest`], in two-hop paths.
    pub fn cost(&self, own: Vertex, top: usize) -> usize {
        self.paths(self.0.targets(own)).min(self.cost_past_hubs(own, top))
    }

    /// Fills `tally` with unordered suggestions for `own`, which include at least the best `top`.
    pub fn suggest(&self, own: Vertex, top: usize, tally: &mut FriendCounts) {
        let friends = self.0.targets(own);
        if self.cost_past_hubs(own, top) < self.paths(friends) {
            return self.suggest_past_hubs(own, top, tally);
        }
        self.count(friends, friends.iter().chain([&own]), top, tally);
    }

    fn paths(&self, friends: &[Vertex]) -> usize {
        friends.iter().map(|&friend| self.0.degree(friend)).sum()
    }

    /// Like [`Friends::suggest`], through these `friends` only, and excluding the `known` vertices.
    fn count<'a>(
        &self,
        friends: &[Vertex],
        known: impl Iterator<Item = &'a Vertex>,
        top: usize,
        tally: &mut FriendCounts,
    ) {
        let FriendCounts { counts, suggestions, .. } = tally;
        counts.resize(self.0.vertex_count(), 0);
        suggestions.clear();
        let lists = || friends.iter().map(|&friend| self.0.targets(friend));
        lists().for_each(|list| list.iter().for_each(|&other| counts[other as usize] += 1));
        known.for_each(|&known| counts[known as usize] = 0);

        // Once there are enough suggestions, candidates with fewer than `least` friends in common
        // are skipped.
        let mut least = 1;
        let mut found = |other: Vertex, count: u32, least: &mut u32, in_order: bool| {
            suggestions.push((other, count));
            if suggestions.len() >= top.saturating_mul(2).max(32) {
                rank(suggestions, top);
                *least = suggestions.last().map_or(u32::MAX, |last| last.1 + u32::from(in_order));
            }
        };
        // A vectorised scan of all counts is faster than walking the paths again, unless the paths
        // are few.
        if 8 * self.paths(friends) < counts.len() {
            for &other in lists().flatten() {
                let count = std::mem::take(&mut counts[other as usize]);
                if count >= least {
                    found(other, count, &mut least, false);
                }
            }
            return;
        }
        for (start, run) in (0..).step_by(32).zip(counts.chunks_mut(32)) {
            if run.iter().fold(false, |any, &count| any | (count >= least)) {
                for (other, &count) in (start..).zip(&*run) {
                    if count >= least {
                        found(other, count, &mut least, true);
                    }
                }
            }
            run.fill(0);
        }
    }
}
