//! Hubs and authorities (Kleinberg, 1999), by power iteration from hub scores of 1. An authority's
//! score is the sum of the hubs that point to it. A hub's score is the sum of the authorities that
//! it points to.
//!
//! A path of n vertices would take about n² steps. So if the first steps do not converge, [`lanczos`]
//! leaps to the limit, in about n.

use std::borrow::Cow;

use super::power::{self, Iterate, TOLERANCE};
use super::{Scores, lanczos};
use crate::graph::Adjacency;
use crate::graph::transpose::transposed;
use crate::io::diagnostics;

/// The plain steps before each leap. Those after it confirm the limit.
const PLAIN_STEPS: usize = 1000;

/// Returns the hubs and the authorities. `outgoing` must have no loops or repeats.
pub fn iterate(outgoing: &Adjacency, max_steps: Option<usize>) -> [Scores; 2] {
    let (incoming, count) = (transposed(Cow::Borrowed(outgoing), false), outgoing.vertex_count());
    let [mut hubs, mut authorities] = [(); 2].map(|()| Iterate::new(vec![1.0; count]));
    let (max_steps, mut change) = (power::max_steps(outgoing, max_steps), f64::INFINITY);
    let (mut steps, mut next_leap) = (0, PLAIN_STEPS);
    while steps < max_steps {
        if steps == next_leap {
            steps += leap(&mut hubs.now, [&incoming, outgoing], (max_steps - steps) / 16 * 15);
            next_leap = steps + PLAIN_STEPS;
        }
        steps += 1;
        diagnostics::progress(format_args!("step {steps}"));
        change = step(&mut authorities, &incoming, &hubs.now);
        change = change.max(step(&mut hubs, outgoing, &authorities.now));
        if change <= TOLERANCE {
            diagnostics::stat("steps", steps);
            return [hubs, authorities].map(|it| it.limit().into());
        }
    }
    let shortfall = Some(power::shortfall(max_steps, change));
    [hubs, authorities].map(|it| Scores { values: it.now, shortfall: shortfall.clone() })
}

/// Moves the hub scores towards their limit in at most `most` steps. Returns the steps taken.
fn leap(hubs: &mut Vec<f64>, [incoming, outgoing]: [&Adjacency; 2], most: usize) -> usize {
    let mut authorities = vec![0.0; hubs.len()];
    let mut product = |hubs: &[f64], sums: &mut [f64]| {
        power::multiply(incoming, hubs, &mut authorities);
        power::multiply(outgoing, &authorities, sums);
    };
    let (limit, steps) = lanczos::limit(hubs, &mut product, most);
    let largest = limit.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    // What is this near to 0 is rounding, and may lie in a component that has faded.
    let scaled = limit.into_iter().map(|score| score / largest);
    *hubs = scaled.map(|score| if score > TOLERANCE { score } else { 0.0 }).collect();
    steps
}

/// Sets each score to the sum of `others` over its list, divided by the largest such sum. Returns
/// the largest change.
fn step(scores: &mut Iterate, links: &Adjacency, others: &[f64]) -> f64 {
    let largest = scores.multiply(links, Some(others)).max(f64::MIN_POSITIVE);
    scores.finish(|sum, _| sum / largest)
}
