//! Hubs and authorities (Kleinberg, 1999), by power iteration from hub scores of 1. An authority's
//! score is the sum of the hubs that point to it. A hub's score is the sum of the authorities that
//! it points to.

use std::borrow::Cow;

use super::Scores;
use super::power::{self, Iterate, TOLERANCE};
use crate::graph::Adjacency;
use crate::graph::transpose::transposed;
use crate::io::diagnostics;

/// Returns the hubs and the authorities. `outgoing` must have no loops or repeats.
pub fn iterate(outgoing: &Adjacency, max_steps: Option<usize>) -> [Scores; 2] {
    let (incoming, count) = (transposed(Cow::Borrowed(outgoing), false), outgoing.vertex_count());
    let [mut hubs, mut authorities] = [(); 2].map(|()| Iterate::new(vec![1.0; count]));
    let (max_steps, mut change) = (power::max_steps(outgoing, max_steps), f64::INFINITY);
    for steps in 1..=max_steps {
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

/// Sets each score to the sum of `others` over its list, divided by the largest such sum. Returns
/// the largest change.
fn step(scores: &mut Iterate, links: &Adjacency, others: &[f64]) -> f64 {
    let largest = scores.multiply(links, Some(others)).max(f64::MIN_POSITIVE);
    scores.finish(|sum, _| sum / largest)
}
