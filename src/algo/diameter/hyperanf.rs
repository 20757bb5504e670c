//! Estimates the number of pairs at each distance by HyperANF (Boldi, Rosa and Vigna, 2011).
//!
//! Each vertex has a HyperLogLog counter of the vertices within t hops of it. Merging in its
//! neighbours' counters gives t + 1 hops, and the total growth of the estimates is the number of
//! pairs at that distance. A counter is updated only if a neighbour's counter has just changed.
//! Memory is up to two counters for each vertex, at one byte for each register.

use std::borrow::Cow;

use anyhow::Result;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Distances;
use crate::graph::Graph;
use crate::graph::transpose::transposed;
use crate::names::Vertex;
use crate::sketch::hll::registers::SketchShape;
use crate::spill::budget;

/// The finest precision, from 8 to 12, at which the counters fit in 128 MiB.
pub fn default_precision(vertex_count: usize) -> u8 {
    ((1usize << 27) / vertex_count.max(1)).max(1).ilog2().clamp(8, 12) as u8
}

/// Fails unless the counters fit in memory.
pub fn check_memory(vertex_count: usize, precision: u8) -> Result<()> {
    let bytes = vertex_count.saturating_mul(2 << precision);
    budget::require(bytes, "the vertices' counters", "lower --precision")
}

/// Returns the approximate nanoseconds for a vertex of this `degree` whose counter grows for `hops`
/// rounds.
pub fn cost(precision: u8, degree: usize, hops: usize) -> u64 {
    let (degree, hops, registers) = (degree as u64, hops as u64, 1 << precision);
    2 * registers + hops * (100 + registers + degree * (4 + registers / 16))
}

/// Estimates the distances. `progress` is called with each distance as it is finished.
pub fn estimate(graph: &Graph, precision: u8, seed: u64, progress: impl Fn(usize)) -> Distances {
    let Graph { names, edges, .. } = graph;
    let shape = SketchShape { precision, register_bits: 6 };
    let size = shape.registers();
    let mut counters = vec![0; edges.vertex_count() * size];
    let start = |(vertex, counter): (usize, &mut [u8])| {
        shape.insert(counter, xxh3_64_with_seed(names.get(vertex as Vertex), seed));
        shape.estimate(counter)
    };
    let mut estimates: Vec<f64> = counters.par_chunks_mut(size).enumerate().map(start).collect();
    let incoming = transposed(Cow::Borrowed(edges), false);
    let mut changed: Vec<Vertex> = edges.vertices().collect();
    let mut has_changed = vec![true; changed.len()];
    let (mut is_due, mut united) = (vec![false; changed.len()], Vec::new());
    let mut pairs = Vec::new();
    loop {
        let senders = changed.iter().flat_map(|&vertex| incoming.targets(vertex)).copied();
        let due: Vec<_> = senders
            .filter(|&vertex| !std::mem::replace(&mut is_due[vertex as usize], true))
            .collect();
        united.resize(united.len().max(due.len() * size), 0);
        let counter = |vertex: Vertex| &counters[vertex as usize * size..][..size];
        let unite = |(&vertex, next): (&Vertex, &mut [u8])| {
            next.copy_from_slice(counter(vertex));
            for &other in edges.targets(vertex).iter().filter(|&&other| has_changed[other as usize])
            {
                SketchShape::unite(next, counter(other));
            }
            (next != counter(vertex)).then(|| shape.estimate(next))
        };
        let grown: Vec<_> =
            due.par_iter().zip(united.par_chunks_mut(size)).with_min_len(64).map(unite).collect();
        changed.drain(..).for_each(|vertex| has_changed[vertex as usize] = false);
        let mut growth = 0.0;
        for ((&vertex, next), estimate) in due.iter().zip(united.chunks(size)).zip(grown) {
            is_due[vertex as usize] = false;
            if let Some(estimate) = estimate {
                counters[vertex as usize * size..][..size].copy_from_slice(next);
                growth += estimate - std::mem::replace(&mut estimates[vertex as usize], estimate);
                has_changed[vertex as usize] = true;
                changed.push(vertex);
            }
        }
        if changed.is_empty() {
            return Distances(pairs);
        }
        pairs.push(growth.max(0.0));
        progress(pairs.len());
    }
}
