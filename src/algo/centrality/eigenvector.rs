//! Eigenvector centrality (Bonacich, 1972), by power iteration: each score is in proportion to the
//! sum of its in-neighbours' scores. That factor is λ, the largest eigenvalue.
//!
//! Two shapes of graph defeat the plain iteration:
//!
//! - If the lengths of all cycles have a common divisor, as in a bipartite graph, the scores swing.
//!   So once they settle slowly, each step also adds λ/2 times the old scores. That *shift* keeps the
//!   eigenvectors, and damps the swing.
//! - If a strong component feeds one that is as strong, its scores fall only as 1/steps. And a long
//!   chain before the first cycle takes as many steps to drain. So if the first steps do not
//!   converge, the iteration starts again from the components that keep their scores.

use anyhow::{Result, ensure};

use super::Scores;
use super::power::{self, Iterate, TOLERANCE};
use crate::algo::order::Condensation;
use crate::algo::weights_overflow;
use crate::bits::Bits;
use crate::graph::Adjacency;
use crate::graph::lists::Lists;
use crate::graph::transform::{Scratch, by_rule};
use crate::io::diagnostics;
use crate::names::Vertex;

/// The steps that are tried before the strong components are looked at.
const TRIAL: usize = 100;

/// From step `SETTLING` on, a change of more than `SLOW` times the last one starts the shift.
const SETTLING: usize = 4;
const SLOW: f64 = 0.7;

pub struct Eigenvector {
    /// The largest is 1.
    pub scores: Scores,
    pub eigenvalue: f64,
}

/// Returns the eigenvector, or `None` if the graph has no cycle. `senders` has each vertex's
/// in-neighbours, without loops or weights of 0.
pub fn find(senders: &Adjacency, max_steps: Option<usize>) -> Result<Option<Eigenvector>> {
    let max_steps = power::max_steps(senders, max_steps);
    let trial = iterate(senders, vec![1.0; senders.vertex_count()], max_steps.min(TRIAL))?;
    if trial.scores.shortfall.is_none() && is_fed_by_a_cycle(senders, &trial.scores.values) {
        return Ok(Some(trial));
    }
    // The edges are reversed here, so a component is first if it feeds no other.
    let condensation = Condensation::new(senders);
    let on_cycles = Vec::from_iter(senders.vertices().map(|it| condensation.is_on_a_cycle(it)));
    if !on_cycles.contains(&true) {
        return Ok(None);
    }
    let ones = |marks: &[bool]| marks.iter().map(|&is_marked| f64::from(is_marked)).collect();
    if condensation.first_among(&on_cycles) == on_cycles {
        return iterate(senders, ones(&on_cycles), max_steps).map(Some);
    }
    // Without the edges between components, all but the strongest components fade.
    let alone = iterate(&inner_edges(senders, &condensation), ones(&on_cycles), max_steps)?;
    let start = match alone.scores.shortfall {
        Some(_) => on_cycles,
        None => condensation
            .first_among(&Vec::from_iter(alone.scores.values.iter().map(|&it| it > 0.0))),
    };
    iterate(senders, ones(&start), max_steps).map(Some)
}

fn iterate(senders: &Adjacency, start: Vec<f64>, max_steps: usize) -> Result<Eigenvector> {
    let (mut scores, mut is_shifted) = (Iterate::new(start), false);
    let (mut eigenvalue, mut change) = (0.0, f64::INFINITY);
    for steps in 1..=max_steps {
        diagnostics::progress(format_args!("step {steps}"));
        eigenvalue = scores.multiply(senders, None);
        let shifted = |sum: f64, before: f64| sum + eigenvalue / 2.0 * before;
        let largest = if is_shifted { scores.largest(shifted) } else { eigenvalue };
        ensure!(largest.is_finite(), weights_overflow());
        let earlier = change;
        change = scores.finish(|sum, before| {
            (if is_shifted { shifted(sum, before) } else { sum }) / largest.max(f64::MIN_POSITIVE)
        });
        if change <= TOLERANCE {
            diagnostics::stat("steps", steps);
            return Ok(Eigenvector { scores: scores.limit().into(), eigenvalue });
        }
        is_shifted |= steps >= SETTLING && change > SLOW * earlier;
    }
    let shortfall = Some(power::shortfall(max_steps, change));
    Ok(Eigenvector { scores: Scores { values: scores.now, shortfall }, eigenvalue })
}

/// Returns whether the walk back from the best vertex, always to the best in-neighbour, comes round
/// in a cycle. Scores that only a long chain feeds can look converged while the chain drains.
fn is_fed_by_a_cycle(senders: &Adjacency, scores: &[f64]) -> bool {
    let by_score = |a: &Vertex, b: &Vertex| scores[*a as usize].total_cmp(&scores[*b as usize]);
    let best_sender = |&vertex: &Vertex| senders.targets(vertex).iter().copied().max_by(by_score);
    let walk = std::iter::successors(senders.vertices().max_by(by_score), best_sender);
    let mut is_passed = Bits::below(scores.len());
    walk.map(|vertex| vertex as usize).take_while(|&vertex| scores[vertex] > 0.0).any(|vertex| {
        let is_round = is_passed.contains(vertex);
        is_passed.insert(vertex);
        is_round
    })
}

/// Returns the edges whose ends are in one strong component.
fn inner_edges(edges: &Adjacency, Condensation { components, .. }: &Condensation) -> Adjacency {
    let rule = |own: Vertex, [edges]: [Lists; 1], Scratch { list, .. }: &mut Scratch| {
        let is_inner =
            |edge: &(Vertex, f64)| components[edge.0 as usize] == components[own as usize];
        list.extend(edges.weighted(own).filter(is_inner));
    };
    by_rule(edges.vertex_count(), [edges], edges.is_weighted(), rule)
}
