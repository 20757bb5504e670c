//! Friends of friends: for each vertex, the vertices two hops away, ranked by a [`Similarity`] of the
//! friends in common.
//!
//! This computes one row of A·A at a time (Gustavson, 1978), in an array of tallies that each thread
//! reuses. Time grows with the number of two-hop paths, but memory only with the graph.

mod hubs;
pub mod lines;
pub mod phases;
mod row;
mod similarity;

use std::borrow::Cow;
use std::cmp::Reverse;

use self::row::Rows;
pub use self::similarity::Similarity;
use self::similarity::{AdamicAdar, Count, Overlap};
use crate::graph::sets::{by_rule, make_vertex_set};
use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, Graph};
use crate::names::{Order, Vertex};

/// A vertex two hops away, and its score, which is above 0.
pub type Suggestion<N> = (N, f64);

/// Keeps the best `top` suggestions, sorted by highest score and then in natural order.
pub fn rank<N: Ord + Copy>(suggestions: &mut Vec<Suggestion<N>>, top: usize) {
    let key = |&(name, score): &Suggestion<N>| (Reverse(score.to_bits()), name);
    if top < suggestions.len() {
        suggestions.select_nth_unstable_by_key(top, key);
        suggestions.truncate(top);
    }
    suggestions.sort_unstable_by_key(key);
}

/// Each vertex's set of friends, and how they are scored. Here, vertices are numbered in natural
/// order.
pub struct Friends {
    lists: Adjacency,
    scoring: Scoring,
}

enum Scoring {
    Count,
    Overlap(Overlap),
    AdamicAdar(AdamicAdar),
}

/// One thread's memory. Only one kind of tally is used.
#[derive(Default)]
pub struct FriendCounts {
    counts: row::Scratch<u32>,
    sums: row::Scratch<f64>,
    pub suggestions: Vec<Suggestion<Vertex>>,
}

impl Friends {
    pub fn new(Graph { names, edges, .. }: &Graph, directed: bool, by: Similarity) -> Self {
        let Order { sorted, position } = names.order();
        let incoming = (!directed).then(|| transposed(Cow::Borrowed(edges), false));
        let lists = by_rule(sorted.len(), [], |own, [], friends| {
            let lists = std::iter::once(edges).chain(&incoming);
            let others = lists.flat_map(|edges| edges.targets(sorted[own as usize]));
            friends.extend(others.map(|&other| position[other as usize]));
            make_vertex_set(own, friends);
        });
        drop(incoming);
        let scoring = match by {
            Similarity::Count => Scoring::Count,
            Similarity::Jaccard => Scoring::Overlap(Overlap::new(&lists, false)),
            Similarity::Cosine => Scoring::Overlap(Overlap::new(&lists, true)),
            Similarity::AdamicAdar => Scoring::AdamicAdar(AdamicAdar::new(&lists, directed)),
        };
        Self { lists, scoring }
    }

    /// Returns the approximate cost of [`Friends::suggest`], in two-hop paths.
    pub fn cost(&self, own: Vertex, top: usize) -> usize {
        row::paths(&self.lists, self.lists.targets(own)).min(hubs::cost(&self.lists, own, top))
    }

    /// Fills `tally` with unordered suggestions for `own`, which include at least the best `top`.
    pub fn suggest(&self, own: Vertex, top: usize, tally: &mut FriendCounts) {
        let (lists, FriendCounts { counts, sums, suggestions }) = (&self.lists, tally);
        match &self.scoring {
            Scoring::Count => Rows { lists, scorer: &Count }.suggest(own, top, counts, suggestions),
            Scoring::Overlap(scorer) => {
                Rows { lists, scorer }.suggest(own, top, counts, suggestions)
            }
            Scoring::AdamicAdar(scorer) => {
                Rows { lists, scorer }.suggest(own, top, sums, suggestions)
            }
        }
    }
}
