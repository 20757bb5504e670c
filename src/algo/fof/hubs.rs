//! Avoids walking a hub's friend list for each of its friends, when only the best suggestions are
//! wanted.
//!
//! The suggestions that come through a given set of hubs are the same for every vertex that knows
//! exactly those hubs, and has the same degree if the score depends on that. So they are ranked once
//! and cached. A vertex's best suggestions are among the top of that ranking and the candidates that
//! come through its other friends. Those candidates are looked up in the hubs' lists.

use ahash::AHashMap;

use super::row::{Rows, Scratch};
use super::similarity::Scorer;
use super::{Suggestion, rank};
use crate::graph::Adjacency;
use crate::names::Vertex;

/// A vertex with at least this many friends is a hub.
const HUB: usize = 256;

/// A hub is left out of the set if another friend has this many times its friends. Otherwise each new
/// set of small hubs would have the large hub's list walked again.
const OUTCLASSED: usize = 4 * LOOKUP;

/// Looking a vertex up in a list costs as much as walking this many paths.
const LOOKUP: usize = 32;

/// The most hubs and suggestions in one thread's cache.
const KEPT: usize = 1 << 18;

/// For each set of hubs and degree: the best suggestions, and how many were asked for.
#[derive(Default)]
pub struct Rankings {
    each: AHashMap<(Vec<Vertex>, usize), Ranking>,
    entries: usize,
}

type Ranking = (Vec<Suggestion<Vertex>>, usize);

/// Returns the least degree of a hub among these friends.
fn hub_degree(lists: &Adjacency, friends: &[Vertex]) -> usize {
    friends.iter().map(|&friend| lists.degree(friend) / OUTCLASSED).fold(HUB, usize::max)
}

/// Returns the cost of [`Rows::suggest_past_hubs`] in paths, assuming that the hubs' ranking is
/// cached.
pub fn cost(lists: &Adjacency, own: Vertex, top: usize) -> usize {
    let degrees = lists.targets(own).iter().map(|&friend| lists.degree(friend));
    let least = hub_degree(lists, lists.targets(own));
    let hubs = degrees.clone().filter(|&degree| degree >= least).count();
    let paths: usize = degrees.filter(|&degree| degree < least).sum();
    (paths * (hubs + 1) + lists.degree(own)).saturating_add(top).saturating_mul(LOOKUP)
}

impl<S: Scorer> Rows<'_, S> {
    pub(super) fn suggest_past_hubs(
        &self,
        own: Vertex,
        top: usize,
        Scratch { tallies, rankings }: &mut Scratch<S::Tally>,
        suggestions: &mut Vec<Suggestion<Vertex>>,
    ) {
        let (Self { lists, scorer }, friends) = (self, self.lists.targets(own));
        let least = hub_degree(lists, friends);
        let (hubs, others): (Vec<_>, Vec<_>) =
            friends.iter().partition(|&&friend| lists.degree(friend) >= least);
        let (degree, needed) = (friends.len(), top + friends.len() + 1);
        let key = (hubs, if scorer.sizes().is_empty() { 0 } else { degree });
        let hubs = &key.0;
        if rankings.each.get(&key).is_none_or(|&(_, asked)| asked < needed) {
            self.add_paths(hubs, tallies);
            self.take_best(degree, hubs, 2 * needed, tallies, suggestions);
            rank(suggestions, 2 * needed);
            rankings.insert(key.clone(), (suggestions.clone(), 2 * needed));
        }
        let knows = |vertex: Vertex, other| lists.targets(vertex).binary_search(&other).is_ok();
        let is_stranger = |other| other != own && !knows(own, other);
        let brought = || others.iter().flat_map(|&friend| lists.targets(friend));
        self.add_paths(&others, tallies);
        suggestions.clear();
        let ranking = rankings.each[&key].0.iter().take(needed);
        let is_new = |other| tallies[other as usize] == Default::default() && is_stranger(other);
        suggestions.extend(ranking.filter(|&&(other, _)| is_new(other)));
        for &other in brought() {
            let mut tally = std::mem::take(&mut tallies[other as usize]);
            if tally != Default::default() && is_stranger(other) {
                let shared = hubs.iter().filter(|&&hub| knows(hub, other));
                shared.for_each(|&hub| tally += scorer.share(hub));
                suggestions.push((other, scorer.score(degree, other, tally)));
            }
        }
    }
}

impl Rankings {
    fn insert(&mut self, key: (Vec<Vertex>, usize), ranking: Ranking) {
        if self.entries > KEPT {
            *self = Self::default();
        }
        self.entries += key.0.len() + ranking.0.len();
        self.each.insert(key, ranking);
    }
}
