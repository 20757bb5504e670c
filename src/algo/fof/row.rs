//! One vertex's suggestions: tallies the paths through its friends, and keeps the best scores.

use super::similarity::Scorer;
use super::{Suggestion, hubs, rank};
use crate::graph::Adjacency;
use crate::names::Vertex;

/// The number of tallies that are screened at once.
const RUN: usize = 32;

pub struct Rows<'a, S> {
    pub lists: &'a Adjacency,
    pub scorer: &'a S,
}

#[derive(Default)]
pub struct Scratch<T> {
    /// By vertex. All are zero between rows.
    pub tallies: Vec<T>,
    pub rankings: hubs::Rankings,
}

/// The suggestions so far, which are cut back to the best `top` from time to time.
struct Best<'a> {
    suggestions: &'a mut Vec<Suggestion<Vertex>>,
    top: usize,
    /// The worst suggestion that the last cut has kept.
    least: Suggestion<Vertex>,
}

/// Returns the number of two-hop paths through these friends.
pub fn paths(lists: &Adjacency, friends: &[Vertex]) -> usize {
    friends.iter().map(|&friend| lists.degree(friend)).sum()
}

impl<S: Scorer> Rows<'_, S> {
    /// Fills `suggestions` with unordered ones for `own`, which include at least the best `top`.
    pub fn suggest(
        &self,
        own: Vertex,
        top: usize,
        scratch: &mut Scratch<S::Tally>,
        suggestions: &mut Vec<Suggestion<Vertex>>,
    ) {
        let (friends, tallies) = (self.lists.targets(own), &mut scratch.tallies);
        tallies.resize(self.lists.vertex_count(), Default::default());
        if hubs::cost(self.lists, own, top) < paths(self.lists, friends) {
            return self.suggest_past_hubs(own, top, scratch, suggestions);
        }
        self.add_paths(friends, tallies);
        friends.iter().chain([&own]).for_each(|&it| tallies[it as usize] = Default::default());
        self.take_best(friends.len(), friends, top, tallies, suggestions);
    }

    /// Tallies the paths through these `friends`.
    pub fn add_paths(&self, friends: &[Vertex], tallies: &mut [S::Tally]) {
        for &friend in friends {
            let share = self.scorer.share(friend);
            self.lists.targets(friend).iter().for_each(|&other| tallies[other as usize] += share);
        }
    }

    /// Clears the tallies of the paths through these `friends`, of a vertex that has `degree` in all.
    /// Fills `suggestions` with unordered ones, which include at least the best `top`.
    pub fn take_best(
        &self,
        degree: usize,
        friends: &[Vertex],
        top: usize,
        tallies: &mut [S::Tally],
        suggestions: &mut Vec<Suggestion<Vertex>>,
    ) {
        suggestions.clear();
        let (scorer, sizes) = (self.scorer, self.scorer.sizes());
        let mut best = Best { suggestions, top, least: (0, 0.0) };
        // A vectorised scan of all tallies is faster than walking the paths again, unless the paths
        // are few. The scan goes in natural order, so a later tie cannot win.
        let is_scanned = 8 * paths(self.lists, friends) >= tallies.len();
        let screen = |best: &Best| scorer.screen(degree, best.least.1, !is_scanned);
        let mut passes = screen(&best);
        if !is_scanned {
            for &other in friends.iter().flat_map(|&friend| self.lists.targets(friend)) {
                let tally = std::mem::take(&mut tallies[other as usize]);
                if passes(tally, sizes.get(other as usize).copied().unwrap_or_default())
                    && best.offer(other, scorer.score(degree, other, tally))
                {
                    passes = screen(&best);
                }
            }
            return;
        }
        for (start, run) in (0..).step_by(RUN).zip(tallies.chunks_mut(RUN)) {
            let sizes = sizes.get(start..start + run.len()).unwrap_or(&[0.0; RUN][..run.len()]);
            if run.iter().zip(sizes).fold(false, |any, (&tally, &size)| any | passes(tally, size)) {
                for (other, (&tally, &size)) in (start as Vertex..).zip(run.iter().zip(sizes)) {
                    if passes(tally, size) && best.offer(other, scorer.score(degree, other, tally))
                    {
                        passes = screen(&best);
                    }
                }
            }
            run.fill(Default::default());
        }
    }
}

impl Best<'_> {
    /// Adds a suggestion if it may be among the best. Returns whether that has raised the bar.
    #[inline]
    fn offer(&mut self, other: Vertex, score: f64) -> bool {
        if score < self.least.1 || (score == self.least.1 && other > self.least.0) {
            return false;
        }
        self.suggestions.push((other, score));
        let is_full = self.suggestions.len() >= self.top.saturating_mul(2).max(32);
        if is_full {
            rank(self.suggestions, self.top);
            self.least = self.suggestions.last().copied().unwrap_or((0, u32::MAX.into()));
        }
        is_full
    }
}
