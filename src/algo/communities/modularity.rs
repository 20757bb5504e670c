//! Modularity (Newman and Girvan, 2004), with a resolution γ (Reichardt and Bornholdt, 2006):
//!
//! ```text
//! Q = inside / m − γ · Σ (volume(c) / 2m)²
//! ```
//!
//! Each entry of a list is an edge without direction. m is the weight of them all, and `inside` of
//! those within a community. A community's *volume* is the weight of the ends that it has, of which
//! a loop has two. Without any weight, Q is 0.
//!
//! An undirected graph lists each edge twice and each loop once, so there a loop counts double.

use anyhow::{Result, ensure};

use super::Objective;
use crate::algo::weights_overflow;
use crate::graph::Adjacency;
use crate::names::Vertex;

/// That of the communities whose numbers the vertices have. No weight may be negative.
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

/// The volume that each loop has beyond its entry, if the graph is undirected.
pub(super) fn unlisted_loops(edges: &Adjacency, objective: Objective) -> Vec<(Vertex, f64)> {
    let volume = |weight: f64| if objective.weighted { 2.0 * weight } else { 2.0 };
    let loops = edges.all().filter(|(from, to, _)| from == to);
    let loops: Vec<_> = loops.map(|(vertex, _, weight)| (vertex, volume(weight))).collect();
    if loops.is_empty() || edges.is_undirected() { loops } else { Vec::new() }
}

/// `cut` is the part of the volumes that leads to other communities.
pub(super) fn of_volumes(volumes: &[f64], cut: f64, resolution: f64) -> f64 {
    let total: f64 = volumes.iter().sum();
    if total == 0.0 {
        return 0.0;
    }
    let by_chance: f64 = volumes.iter().map(|volume| (volume / total).powi(2)).sum();
    (total - cut) / total - resolution * by_chance
}

/// 2m less any [unlisted loops](unlisted_loops), unless that overflows.
pub(super) fn total_volume(edges: &Adjacency, objective: Objective) -> Result<f64> {
    let weight = if objective.weighted { edges.total_weight() } else { edges.edge_count() as f64 };
    // With room for sums that are taken in another order.
    ensure!((8.0 * weight).is_finite(), weights_overflow());
    Ok(2.0 * weight)
}
