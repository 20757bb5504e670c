//! Katz centrality (1953): x = αAᵀx + 1. A score counts the walks that end at the vertex, each
//! times α to the power of its length.
//!
//! The sum converges only if α is below 1/λ, where λ is the largest eigenvalue. Finding λ costs more
//! than the scores do, so it is found only if the first steps do not converge.

use anyhow::{Result, ensure};

use super::power::{self, Iterate, TOLERANCE, sum_over};
use super::{Scores, eigenvector, significant};
use crate::algo::order::Condensation;
use crate::error::ErrorKind;
use crate::graph::Adjacency;
use crate::io::diagnostics;
use crate::io::number::float_text;

pub const DEFAULT_ALPHA: f64 = 0.1;

/// The most steps before α is checked. They end sooner once a score is above `VAST`.
const TRIAL: usize = 100;
const VAST: f64 = 1e12;

/// An α within this share of its limit counts as the limit, which is only known so well.
const MARGIN: f64 = 1e-10;

/// `senders` has each vertex's in-neighbours, without loops or weights of 0.
pub fn scores(senders: &Adjacency, alpha: f64, max_steps: Option<usize>) -> Result<Scores> {
    let mut scores = Iterate::new(vec![1.0; senders.vertex_count()]);
    let (limit, mut change, mut is_checked) = (power::max_steps(senders, max_steps), 0.0, false);
    for steps in 1..=limit {
        diagnostics::progress(format_args!("step {steps}"));
        let largest = alpha * scores.multiply(senders, None);
        change = scores.finish(|sum, _| alpha * sum + 1.0);
        let is_doubtful = largest > VAST || (change > TOLERANCE && steps == TRIAL.min(limit));
        if is_doubtful && !std::mem::replace(&mut is_checked, true) {
            let Some(found) = eigenvector::find(senders, None)? else {
                return without_cycles(senders, alpha);
            };
            check_alpha(alpha, found.eigenvalue.recip())?;
        }
        ensure!(largest.is_finite(), overflow());
        if change <= TOLERANCE {
            diagnostics::stat("steps", steps);
            return Ok(scores.now.into());
        }
    }
    Ok(Scores { values: scores.now, shortfall: Some(power::shortfall(limit, change)) })
}

/// Without a cycle any α will do, and one pass in topological order gives the scores.
fn without_cycles(senders: &Adjacency, alpha: f64) -> Result<Scores> {
    let mut scores = vec![0.0; senders.vertex_count()];
    for &vertex in Condensation::new(senders).sinks_first() {
        scores[vertex as usize] = alpha * sum_over(senders.whole(), vertex, &scores) + 1.0;
    }
    ensure!(scores.iter().all(|score| score.is_finite()), overflow());
    Ok(scores.into())
}

fn check_alpha(alpha: f64, limit: f64) -> Result<()> {
    let [given, shown, advised] =
        [alpha, significant(limit, 6), significant(0.9 * limit, 2)].map(float_text);
    ensure!(
        alpha < limit * (1.0 - MARGIN),
        ErrorKind::Argument.error(format_args!(
            "katz converges on this graph only with an alpha below {shown}, and not with {given}; \
             use graph-centrality --by katz --alpha {advised}"
        ))
    );
    Ok(())
}

fn overflow() -> anyhow::Error {
    ErrorKind::Overflow.error("the katz scores overflow; give graph-centrality a lower --alpha")
}
