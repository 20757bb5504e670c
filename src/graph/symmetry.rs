//! Tests whether a graph is undirected: every edge has its reverse, equally often and with the same
//! weight.
//!
//! Each edge adds a 128-bit hash of its ends and weight to a sum, and its reverse subtracts the
//! same hash. So the test takes one pass and no memory. A directed graph sums to 0 with a chance of
//! 2^-128.

use xxhash_rust::xxh3::xxh3_128;

use super::Adjacency;
use crate::names::Vertex;

/// The edges are `(source, target, weight)`.
pub fn is_undirected(edges: impl Iterator<Item = (Vertex, Vertex, f64)>) -> bool {
    let add = |sum: u128, (from, to, weight): (Vertex, Vertex, f64)| {
        let ends = u64::from(from.min(to)) << 32 | u64::from(from.max(to));
        let hash = xxh3_128(bytemuck::bytes_of(&[ends, (weight + 0.0).to_bits()]));
        if from < to { sum.wrapping_add(hash) } else { sum.wrapping_sub(hash) }
    };
    edges.filter(|(from, to, _)| from != to).fold(0, add) == 0
}

impl Adjacency {
    pub fn is_undirected(&self) -> bool {
        match self.precomputed() {
            // Dropping the weights may have made the graph undirected.
            Some(it) if it.is_undirected || self.is_weighted() == it.incoming.is_weighted() => {
                it.is_undirected
            }
            _ => is_undirected(self.all()),
        }
    }
}
