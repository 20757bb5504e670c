//! Avoids walking a hub's friend list for each of its friends, when only the best suggestions are
//! wanted.
//!
//! The suggestions that come through a given set of hubs are the same for every vertex that knows
//! exactly those hubs, so they are ranked once and cached. A vertex's best suggestions are among
//! the top of that ranking and the candidates that come through its other friends. Those candidates
//! are looked up in the hubs' lists.

use ahash::AHashMap;

use super::{FriendCounts, Friends, Suggestion, rank};
use crate::names::Vertex;

/// A vertex with at least this many friends is a hub.
const HUB: usize = 256;

/// Looking a vertex up in a list costs as much as walking this many paths.
const LOOKUP: usize = 32;

/// The most hubs and suggestions in one thread's cache.
const KEPT: usize = 1 << 18;

/// For each set of hubs: its best suggestions, and how many were asked for.
#[derive(Default)]
pub struct Rankings {
    each: AHashMap<Vec<Vertex>, (Vec<Suggestion<Vertex>>, usize)>,
    entries: usize,
}

impl Friends {
    /// Returns the cost of [`Friends::suggest_past_hubs`] in paths, assuming that the hubs' ranking
    /// is cached.
    pub(super) fn cost_past_hubs(&self, own: Vertex, top: usize) -> usize {
        let degrees = self.0.targets(own).iter().map(|&friend| self.0.degree(friend));
        let hubs = degrees.clone().filter(|&degree| degree >= HUB).count();
        let paths: usize = degrees.filter(|&degree| degree < HUB).sum();
        (paths * (hubs + 1) + self.0.degree(own)).saturating_add(top).saturating_mul(LOOKUP)
    }

    pub(super) fn suggest_past_hubs(&self, own: Vertex, top: usize, tally: &mut FriendCounts) {
        let friends = self.0.targets(own);
        let (hubs, others): (Vec<_>, Vec<_>) =
            friends.iter().partition(|&&friend| self.0.degree(friend) >= HUB);
        let needed = top + friends.len() + 1;
        if tally.rankings.each.get(&hubs).is_none_or(|&(_, asked)| asked < needed) {
            self.rank_hubs(&hubs, 2 * needed, tally);
        }
        self.count(&others, friends.iter().chain([&own]), usize::MAX, tally);
        let FriendCounts { suggestions, rankings, .. } = tally;
        let knows = |vertex: Vertex, other| self.0.targets(vertex).binary_search(&other).is_ok();
        suggestions.sort_unstable();
        for (other, count) in suggestions.iter_mut() {
            *count += hubs.iter().filter(|&&hub| knows(hub, *other)).count() as u32;
        }
        let brought = suggestions.len();
        for &(other, count) in rankings.each[&hubs].0.iter().take(needed) {
            let is_brought = suggestions[..brought].binary_search_by_key(&other, |it| it.0).is_ok();
            if other != own && !is_brought && !knows(own, other) {
                suggestions.push((other, count));
            }
        }
    }

    fn rank_hubs(&self, hubs: &[Vertex], top: usize, tally: &mut FriendCounts) {
        self.count(hubs, [].iter(), top, tally);
        let FriendCounts { suggestions, rankings, .. } = tally;
        rank(suggestions, top);
        if rankings.entries > KEPT {
            *rankings = Rankings::default();
        }
        rankings.entries += hubs.len() + suggestions.len();
        rankings.each.insert(hubs.to_vec(), (suggestions.clone(), top));
    }
}
