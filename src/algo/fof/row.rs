//! One vertex's suggestions: tallies the paths through its friends, and keeps the best scores.

use multiversion::multiversion;

use super::similarity::Scorer;
use super::{Suggestion, hubs, rank};
use crate::bits::places;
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
        // are few.
        if 8 * paths(self.lists, friends) >= tallies.len() {
            return scan(scorer, degree, tallies, &mut best);
        }
        let mut passes = scorer.screen(degree, 0.0, true);
        for &other in friends.iter().flat_map(|&friend| self.lists.targets(friend)) {
            let tally = std::mem::take(&mut tallies[other as usize]);
            if passes(tally, sizes.get(other as usize).copied().unwrap_or_default())
                && best.offer(other, scorer.score(degree, other, tally))
            {
                passes = scorer.screen(degree, best.least.1, true);
            }
        }
    }
}

/// Offers every tally that may be among the best, and clears them all. The scan goes in natural order,
/// so a later tie cannot win.
#[multiversion(targets("x86_64+avx2+bmi2"))]
fn scan<S: Scorer>(scorer: &S, degree: usize, tallies: &mut [S::Tally], best: &mut Best) {
    let mut passes = scorer.screen(degree, 0.0, false);
    let (runs, rest) = tallies.as_chunks_mut::<RUN>();
    let (sizes, rest_start) = (scorer.sizes(), RUN * runs.len());
    for (index, run) in runs.iter_mut().enumerate() {
        let sizes = sizes.as_chunks().0.get(index).unwrap_or(&[0.0; RUN]);
        let mask =
            run.iter().zip(sizes).enumerate().fold(0_u32, |mask, (place, (&tally, &size))| {
                mask | u32::from(passes(tally, size)) << place
            });
        for place in places(mask.into()) {
            let other = (RUN * index + place) as Vertex;
            if best.offer(other, scorer.score(degree, other, run[place])) {
                passes = scorer.screen(degree, best.least.1, false);
            }
        }
        *run = [Default::default(); RUN];
    }
    for (other, tally) in (rest_start as Vertex..).zip(rest.iter_mut().map(std::mem::take)) {
        if tally != Default::default() {
            best.offer(other, scorer.score(degree, other, tally));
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
