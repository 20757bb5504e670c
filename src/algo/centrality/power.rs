//! What the power iterations share: the product of a graph and a vector, and when to stop.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use crate::graph::Adjacency;
use crate::graph::lists::Lists;
use crate::names::Vertex;
use crate::system::prefetch_at;

/// The scores have converged when none changes by more than this.
pub const TOLERANCE: f64 = 1e-14;

/// After convergence, a score that still loses more than this share in a step tends to 0. That
/// happens in every component but the strongest.
const FADING: f64 = 1e-4;

/// A smaller score is set to 0, before it becomes subnormal and slows the arithmetic.
const VANISHING: f64 = 1e-200;

/// By default, the limit on steps allows this many visits of vertices and edges, within the bounds
/// of `STEPS`. A path of n vertices needs about n² steps.
const VISITS: usize = 1 << 29;
const STEPS: RangeInclusive<usize> = 1000..=1_000_000;

/// How many edges ahead a score is prefetched.
const AHEAD: usize = 64;

/// The fewest scores in one thread's job.
const RUN: usize = 1 << 12;

/// Returns the limit on steps, which is `asked` if the user has set one.
pub fn max_steps(links: &Adjacency, asked: Option<usize>) -> usize {
    let affordable = VISITS / (1 + links.vertex_count() + links.edge_count());
    asked.unwrap_or(affordable.clamp(*STEPS.start(), *STEPS.end()))
}

/// Returns the warning for an iteration that has run out of steps.
pub fn shortfall(steps: usize, change: f64) -> String {
    format!(
        "not converged after {steps} steps, of which the last changed a score by {change:.0e}; \
         raise --max-steps"
    )
}

/// The scores of this step, and of the one before.
pub struct Iterate {
    pub now: Vec<f64>,
    pub before: Vec<f64>,
}

impl Iterate {
    pub fn new(start: Vec<f64>) -> Self {
        Self { before: start.clone(), now: start }
    }

    /// Begins a step: sets each score to the weighted sum over its list of `others`, or else of its
    /// own scores. Returns the largest sum.
    pub fn multiply(&mut self, links: &Adjacency, others: Option<&[f64]>) -> f64 {
        std::mem::swap(&mut self.now, &mut self.before);
        multiply(links, others.unwrap_or(&self.before), &mut self.now)
    }

    /// Ends a step: replaces each sum with `score(sum, the score before)`. Returns the largest
    /// change, relative to the score if that is above 1.
    pub fn finish(&mut self, score: impl Fn(f64, f64) -> f64 + Sync) -> f64 {
        let changes = self.now.par_iter_mut().zip(&self.before).with_min_len(RUN);
        let changes = changes.map(|(now, &before)| {
            *now = Some(score(*now, before)).filter(|&it| it >= VANISHING).unwrap_or(0.0);
            (*now - before).abs() / now.max(1.0)
        });
        changes.reduce(|| 0.0, f64::max)
    }

    /// Returns the largest `score(sum, the score before)` of a step that has begun.
    pub fn largest(&self, score: impl Fn(f64, f64) -> f64 + Sync) -> f64 {
        let pairs = self.now.par_iter().zip(&self.before).with_min_len(RUN);
        pairs.map(|(&sum, &before)| score(sum, before)).reduce(|| 0.0, f64::max)
    }

    /// Returns converged scores, with 0 for those that are fading away.
    pub fn limit(mut self) -> Vec<f64> {
        let pairs = self.now.iter_mut().zip(self.before);
        pairs.filter(|(now, before)| **now < before * (1.0 - FADING)).for_each(|it| *it.0 = 0.0);
        self.now
    }
}

/// Sets each of the `sums` to the weighted sum of `values` over its list. Returns the largest sum.
pub fn multiply(links: &Adjacency, values: &[f64], mut sums: &mut [f64]) -> f64 {
    let spans = links.spans(links.vertices());
    let jobs: Vec<_> = spans.filter_map(|it| Some((sums.split_off_mut(..it.len())?, it))).collect();
    let largest = jobs.into_par_iter().map(|(sums, span)| {
        let part = links.part(span.clone());
        let lists = part.lists();
        sums.iter_mut().zip(span).fold(0.0, |largest, (sum, vertex)| {
            *sum = sum_over(lists, vertex, values);
            sum.max(largest)
        })
    });
    largest.reduce(|| 0.0, f64::max)
}

/// Returns the sum of `values` over a vertex's list, each times its weight.
#[inline(always)]
pub fn sum_over(lists: Lists, vertex: Vertex, values: &[f64]) -> f64 {
    let (list, ahead) = (lists.targets(vertex), lists.targets_ahead(vertex, AHEAD));
    let value = |index: usize| {
        prefetch_at(values, ahead[index] as usize);
        values[list[index] as usize]
    };
    match lists.weights(vertex) {
        Some(weights) => compensated_sum(list.len(), |index| weights[index] * value(index)),
        None => compensated_sum(list.len(), value),
    }
}

/// Sums `count` terms in short runs, with Kahan compensation between the runs. The rounding error of
/// a plain sum over a long list would exceed the tolerance, so the scores would never converge.
#[inline(always)]
fn compensated_sum(count: usize, term: impl Fn(usize) -> f64) -> f64 {
    const TERMS: usize = 32;
    let run = |start: usize, sum: f64| {
        (start..count.min(start + TERMS)).fold(sum, |sum, it| sum + term(it))
    };
    let (mut sum, mut lost, mut start) = (run(0, 0.0), 0.0, TERMS);
    while start < count && sum.is_finite() {
        let part = run(start, lost);
        let next = sum + part;
        (sum, lost, start) = (next, part - (next - sum), start + TERMS);
    }
    sum
}
