//! PageRank by synchronous power iteration (Brin and Page, 1998):
//!
//! ```text
//! rank'(v) = d · Σ rank(u) · w(u,v) / W(u)  +  (1 − d + d · dangling) · p(v)
//! ```
//!
//! The sum is over the edges into v; W(u) is u's total weight, `dangling` the rank of the vertices
//! that have none, and p(v) is 1/n or the personal preference. It has converged when the L1 change
//! is under the tolerance. Each vertex pulls from its senders in vertex order, and totals are added
//! run by run, so the bits do not depend on the threads. It takes 4 bytes an edge and 40 a vertex.

use std::ops::Range;

use rayon::prelude::*;

use crate::algo::{Outcome, Superstep, sum_in_order};
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::system::prefetch;

/// Vertices whose totals are added up together.
const RUN: usize = 1 << 10;

/// The error for ranks that are no longer finite.
pub const RANKS_OVERFLOW: &str = "the ranks overflow; bring the weights and --initial nearer to 1";

#[derive(Clone, Copy)]
pub struct Rule {
    pub damping: f64,
    pub tolerance: f64,
    pub drop_dangling: bool,
    pub weighted: bool,
}

impl Default for Rule {
    fn default() -> Self {
        Self { damping: 0.85, tolerance: 1e-9, drop_dangling: false, weighted: false }
    }
}

impl Rule {
    #[inline]
    pub fn weight(&self, listed: f64) -> f64 {
        if self.weighted { listed } else { 1.0 }
    }

    /// The rank that goes with each unit of a vertex's `total` weight; none if it dangles.
    #[inline]
    pub fn share(&self, rank: f64, total: f64) -> Option<f64> {
        (total > 0.0).then(|| rank / total)
    }

    #[inline]
    pub fn rank(&self, received: f64, dangling: f64, preference: f64) -> f64 {
        let dangling = if self.drop_dangling { 0.0 } else { dangling };
        self.damping * received + (1.0 - self.damping + self.damping * dangling) * preference
    }

    pub fn outcome(&self, change: f64) -> Outcome {
        if change == 0.0 {
            Outcome::Fixed
        } else if change < self.tolerance {
            Outcome::Converged
        } else {
            Outcome::Changed
        }
    }
}

pub struct PageRank {
    rule: Rule,
    incoming: Adjacency,
    totals: Vec<f64>,
    /// Sums to 1. Without it, all vertices are equal.
    preferences: Option<Vec<f64>>,
    pub ranks: Vec<f64>,
    shares: Vec<f64>,
}

impl PageRank {
    pub fn new(
        edges: Adjacency,
        rule: Rule,
        ranks: Vec<f64>,
        preferences: Option<Vec<f64>>,
    ) -> Self {
        let total = |vertex| match edges.weights(vertex).filter(|_| rule.weighted) {
            Some(weights) => weights.iter().sum(),
            None => edges.degree(vertex) as f64,
        };
        let totals = edges.vertices().map(total).collect();
        let incoming = edges.transposed(rule.weighted);
        Self { rule, incoming, totals, preferences, shares: vec![0.0; ranks.len()], ranks }
    }

    /// A vertex whose total weight is infinite, so that it would lose its rank.
    pub fn overflowing(&self) -> Option<Vertex> {
        self.totals.iter().position(|total| total.is_infinite()).map(|vertex| vertex as Vertex)
    }

    /// Sets every vertex's share, and returns the dangling rank.
    fn divide(&mut self) -> f64 {
        let runs = (
            self.shares.par_chunks_mut(RUN),
            self.ranks.par_chunks(RUN),
            self.totals.par_chunks(RUN),
        );
        sum_in_order(runs.into_par_iter().map(|(shares, ranks, totals)| {
            let mut dangling = 0.0;
            for ((share, &rank), &total) in shares.iter_mut().zip(ranks).zip(totals) {
                let divided = self.rule.share(rank, total);
                *share = divided.unwrap_or(0.0);
                dangling += if divided.is_none() { rank } else { 0.0 };
            }
            dangling
        }))
    }
}

impl Superstep for PageRank {
    fn step(&mut self) -> Outcome {
        let dangling = self.divide();
        let even = 1.0 / self.ranks.len() as f64;
        let runs = self.ranks.par_chunks_mut(RUN).enumerate().with_max_len(1);
        let change = sum_in_order(runs.map(|(run, ranks)| {
            let mut change = 0.0;
            let vertices: Range<usize> = run * RUN..run * RUN + ranks.len();
            for (vertex, rank) in vertices.zip(ranks) {
                let received = pull(&self.incoming, vertex as Vertex, &self.shares);
                let preference = self.preferences.as_ref().map_or(even, |all| all[vertex]);
                let next = self.rule.rank(received, dangling, preference);
                change += (next - std::mem::replace(rank, next)).abs();
            }
            change
        }));
        self.rule.outcome(change)
    }
}

#[inline]
fn pull(incoming: &Adjacency, vertex: Vertex, shares: &[f64]) -> f64 {
    let (senders, share) = (incoming.targets(vertex), |sender: &Vertex| shares[*sender as usize]);
    if let Some(weights) = incoming.weights(vertex) {
        return senders.iter().zip(weights).map(|(sender, weight)| share(sender) * weight).sum();
    }
    // Four sums, so that an addition need not wait for the one before.
    let (fours, rest) = senders.as_chunks::<4>();
    let mut sums = [0.0; 4];
    // Where the shares outgrow the cache, loading them early saves a fifth of the time.
    let (fours_ahead, rest_ahead) = incoming.targets_ahead(vertex, 64).as_chunks::<4>();
    let load = |sender: &Vertex| prefetch(&shares[*sender as usize]);
    for (four, ahead) in fours.iter().zip(fours_ahead) {
        ahead.iter().for_each(load);
        sums = std::array::from_fn(|lane| sums[lane] + share(&four[lane]));
    }
    let sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    rest.iter().zip(rest_ahead).fold(sum, |sum, (sender, ahead)| {
        load(ahead);
        sum + share(sender)
    })
}
