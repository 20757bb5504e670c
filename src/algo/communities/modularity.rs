//! Modularity (Newman and Girvan, 2004), with a resolution γ (Reichardt and Bornholdt, 2006):
//!
//! ```text
//! Q = inside / m − γ · Σ (volume(c) / 2m)²
//! ```
//!
//! Each entry of a neighbour list is one undirected edge. m is the total weight of the edges, and
//! `inside` is the weight of the edges within communities. A community's *volume* is the total
//! weight of the edge ends in it, and a loop has two ends. If m is 0, Q is 0.
//!
//! An undirected graph lists each edge twice but each loop once, so there a loop counts double.

use anyhow::{Result, ensure};

use super::Objective;
use crate::algo::weights_overflow;
use crate::graph::Adjacency;
use crate::names::Vertex;

/// Returns the modularity, given each vertex's community number. No weight may be negative.
pub fn of(edges: &Adjacency, communities: &[Vertex], objective: Objective) -> Result<f64> {
    total_volume(edges, objective)?;
    let mut volumes = vec![0.0; communities.iter().max().map_or(0, |&last| last as usize + 1)];
    let mut cut = 0.0;
    for (vertex, volume) in unlisted_loops(edges, objective) {
        volumes[communities[vertex as usize] as usize] += volume;
    }
    for (from, to, weight) in edges.all() {
        let weight = if objective.weighted { weight } else { 1.0 };
        let ends = [from, to].map(|end| communities[end as usize] as usize);
        ends.iter().for_each(|&end| volumes[end] += weight);
        cut += if ends[0] == ends[1] { 0.0 } else { 2.0 * weight };
    }
    Ok(of_volumes(&volumes, cut, objective.resolution))
}

/// Returns the extra volume of each loop in an undirected graph, where a loop is listed only once.
pub(super) fn unlisted_loops(edges: &Adjacency, objective: Objective) -> Vec<(Vertex, f64)> {
    let volume = |weight: f64| if objective.weighted { 2.0 * weight } else { 2.0 };
    let loops = edges.all().filter(|(from, to, _)| from == to);
    let loops: Vec<_> = loops.map(|(vertex, _, weight)| (vertex, volume(weight))).collect();
    if loops.is_empty() || edges.is_undirected() { loops } else { Vec::new() }
}

/// Returns the modularity from the communities' volumes. `cut` is the part of the volumes that
/// leads to other communities.
pub(super) fn of_volumes(volumes: &[f64], cut: f64, resolution: f64) -> f64 {
    let total: f64 = volumes.iter().sum();
    if total == 0.0 {
        return 0.0;
    }
    let by_chance: f64 = volumes.iter().map(|volume| (volume / total).powi(2)).sum();
    (total - cut) / total - resolution * by_chance
}

/// Returns 2m, without any [unlisted loops](unlisted_loops). Fails if the sum overflows.
pub(super) fn total_volume(edges: &Adjacency, objective: Objective) -> Result<f64> {
    let weight = if objective.weighted { edges.total_weight() } else { edges.edge_count() as f64 };
    // Leave a margin for sums that are taken in another order.
    ensure!((8.0 * weight).is_finite(), weights_overflow());
    Ok(2.0 * weight)
}
