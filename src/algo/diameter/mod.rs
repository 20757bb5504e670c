//! The distribution of distances, estimated by HyperANF (Boldi, Rosa and Vigna, 2011) or counted.
//!
//! Each vertex holds a HyperLogLog counter of the vertices within t hops of it. Uniting it with its
//! neighbours' counters makes that t + 1, and the growth of all the estimates is the number of
//! pairs at that distance. Only counters with a neighbour that has just changed are looked at.
//! Memory is up to two counters a vertex, of a byte a register.

use std::borrow::Cow;

use anyhow::Result;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, Graph};
use crate::names::Vertex;
use crate::sketch::hll::registers::Shape;
use crate::spill::budget;

/// The number of ordered pairs at distance 1, 2 and so on.
pub struct Distances(pub Vec<f64>);

impl Distances {
    pub fn pairs(&self) -> f64 {
        self.0.iter().sum()
    }

    /// The mean over the pairs that have a path; 0 if none has.
    pub fn mean(&self) -> f64 {
        let total: f64 =
            self.0.iter().zip(1u32..).map(|(pairs, hops)| pairs * f64::from(hops)).sum();
        if total > 0.0 { total / self.pairs() } else { 0.0 }
    }

    /// The distance within which 90% of those pairs lie, interpolated between whole hops.
    pub fn effective_diameter(&self) -> f64 {
        let mut missing = 0.9 * self.pairs();
        for (&pairs, below) in self.0.iter().zip(0u32..) {
            if pairs >= missing && pairs > 0.0 {
                return f64::from(below) + missing / pairs;
            }
            missing -= pairs;
        }
        0.0
    }
}

/// The finest precision, from 8 to 12, at which the counters fit in 128 MiB.
pub fn default_precision(vertex_count: usize) -> u8 {
    ((1usize << 27) / vertex_count.max(1)).max(1).ilog2().clamp(8, 12) as u8
}

/// Fails unless the counters fit in memory.
pub fn check_memory(vertex_count: usize, precision: u8) -> Result<()> {
    let bytes = vertex_count.saturating_mul(2 << precision);
    budget::require(bytes, "the vertices' counters", "lower --precision")
}

/// Calls `progress` with each distance that is done.
pub fn estimate(graph: &Graph, precision: u8, seed: u64, progress: impl Fn(usize)) -> Distances {
    let Graph { names, edges } = graph;
    let shape = Shape { precision, register_bits: 6 };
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
                Shape::unite(next, counter(other));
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

/// Counts the pairs by a breadth-first search from every vertex.
pub fn exact(edges: &Adjacency) -> Distances {
    let add = |counts: &mut Vec<u64>, hops: usize, pairs: u64| {
        counts.resize(counts.len().max(hops + 1), 0);
        counts[hops] += pairs;
    };
    let start = || (Vec::new(), vec![Vertex::MAX; edges.vertex_count()], Vec::new());
    let searches = edges.vertices().into_par_iter().fold(
        start,
        |(mut counts, mut seen_from, mut queue), source| {
            queue.clear();
            queue.push(source);
            seen_from[source as usize] = source;
            let mut level = 0..1;
            for hops in 0.. {
                for index in level.clone() {
                    let is_new = |next: &&Vertex| {
                        std::mem::replace(&mut seen_from[**next as usize], source) != source
                    };
                    queue.extend(edges.targets(queue[index]).iter().filter(is_new));
                }
                level = level.end..queue.len();
                if level.is_empty() {
                    break;
                }
                add(&mut counts, hops, level.len() as u64);
            }
            (counts, seen_from, queue)
        },
    );
    let counts = searches.map(|(counts, ..)| counts).reduce(Vec::new, |mut all, more| {
        more.into_iter().enumerate().for_each(|(hops, pairs)| add(&mut all, hops, pairs));
        all
    });
    Distances(counts.into_iter().map(|pairs| pairs as f64).collect())
}
