//! Hubs and authorities (Kleinberg, 1999), by power iteration from hub scores of 1. An authority's
//! score is the sum of the hubs that point to it. A hub's score is the sum of the authorities that
//! it points to.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::graph::Adjacency;
use crate::graph::transpose::transposed;
use crate::io::diagnostics;

/// The scores have converged when none changes by more than this.
const TOLERANCE: f64 = 1e-14;

/// After convergence, a score that still loses more than this share in a step tends to 0. That
/// happens in every component but the strongest.
const FADING: f64 = 1e-4;

/// A smaller sum is set to 0, before it becomes subnormal and slows the arithmetic.
const VANISHING: f64 = 1e-200;

/// By default, the limit on steps allows this many visits of vertices and edges, within the bounds
/// of `STEPS`. A path of n vertices needs about n² steps.
const VISITS: usize = 1 << 29;
const STEPS: [usize; 2] = [1000, 1_000_000];

pub struct Hits {
    pub hubs: Vec<f64>,
    pub authorities: Vec<f64>,
    pub shortfall: Option<String>,
}

/// `outgoing` must have no loops or repeats.
pub fn iterate(outgoing: &Adjacency, max_steps: Option<usize>) -> Hits {
    let (incoming, count) = (transposed(Cow::Borrowed(outgoing), false), outgoing.vertex_count());
    let (mut hubs, mut authorities) = (Iterate::new(count), Iterate::new(count));
    let affordable = VISITS / (1 + count + outgoing.edge_count());
    let max_steps = max_steps.unwrap_or(affordable.clamp(STEPS[0], STEPS[1]));
    let mut change = f64::INFINITY;
    for step in 1..=max_steps {
        diagnostics::progress(format_args!("step {step}"));
        change = authorities.step(&incoming, &hubs.now);
        change = change.max(hubs.step(outgoing, &authorities.now));
        if change <= TOLERANCE {
            diagnostics::stat("steps", step);
            return Hits { hubs: hubs.limit(), authorities: authorities.limit(), shortfall: None };
        }
    }
    let shortfall = format!(
        "not converged after {max_steps} steps, of which the last changed a score by {change:.0e}; \
         raise --max-steps"
    );
    Hits { hubs: hubs.now, authorities: authorities.now, shortfall: Some(shortfall) }
}

/// The scores of this step, and of the one before.
struct Iterate {
    now: Vec<f64>,
    before: Vec<f64>,
}

impl Iterate {
    fn new(count: usize) -> Self {
        Self { now: vec![1.0; count], before: vec![1.0; count] }
    }

    /// Sets each score to the sum of `others` over its list, divided by the largest such sum.
    /// Returns the largest change.
    fn step(&mut self, links: &Adjacency, others: &[f64]) -> f64 {
        std::mem::swap(&mut self.now, &mut self.before);
        let mut rest = &mut self.now[..];
        let spans = links.spans(links.vertices());
        let jobs: Vec<_> =
            spans.filter_map(|it| Some((rest.split_off_mut(..it.len())?, it))).collect();
        let largest = jobs.into_par_iter().map(|(sums, span)| {
            let part = links.part(span.clone());
            sums.iter_mut().zip(span).fold(0.0, |largest, (sum, vertex)| {
                *sum = compensated_sum(part.lists().targets(vertex), others);
                sum.max(largest)
            })
        });
        let largest = largest.reduce(|| 0.0, f64::max).max(f64::MIN_POSITIVE);
        let changes = self.now.par_iter_mut().zip(&self.before).with_min_len(1 << 12);
        let changes = changes.map(|(now, before)| {
            *now = if *now < VANISHING { 0.0 } else { *now / largest };
            (*now - before).abs()
        });
        changes.reduce(|| 0.0, f64::max)
    }

    fn limit(mut self) -> Vec<f64> {
        let pairs = self.now.iter_mut().zip(self.before);
        pairs.filter(|(now, before)| **now < before * (1.0 - FADING)).for_each(|it| *it.0 = 0.0);
        self.now
    }
}

/// Sums a list in short runs, with Kahan compensation between the runs. The rounding error of a
/// plain sum over a long list would exceed the tolerance, so the scores would never converge.
#[inline]
fn compensated_sum(list: &[u32], values: &[f64]) -> f64 {
    let (mut sum, mut lost) = (0.0, 0.0);
    for run in list.chunks(32) {
        let term = run.iter().fold(lost, |sum, &other| sum + values[other as usize]);
        let next = sum + term;
        lost = term - (next - sum);
        sum = next;
    }
    sum
}
