//! Transposes a graph, by grouping its edges by target.

use std::borrow::Cow;
use std::ops::Range;

use super::Adjacency;
use super::grouping::EdgeList;
use super::runs::{self, EdgeSource, edge_bytes, grouping_bytes};
use crate::names::Vertex;
use crate::spill::{Array, budget};

/// Returns the reversed edges, with weights if `weighted`. Each list is in vertex order. Owned
/// edges are reused. A packed graph has the result already.
pub fn transposed(edges: Cow<Adjacency>, weighted: bool) -> Adjacency {
    let Some(precomputed) = edges.precomputed() else { return transposed_anew(edges, weighted) };
    let (offsets, targets, weights) = precomputed.incoming.arrays();
    let weights = weights.filter(|_| weighted && edges.is_weighted());
    Adjacency::new(offsets.clone(), targets.clone(), weights.cloned())
}

/// Like [`transposed`], for an algorithm that might never end if a faulty packed graph's in-edges
/// did not match its edges.
pub fn transposed_anew(edges: Cow<Adjacency>, weighted: bool) -> Adjacency {
    let (vertex_count, weighted) = (edges.vertex_count(), weighted && edges.is_weighted());
    runs::group(Reversed { edges, weighted }, vertex_count)
}

struct Reversed<'a> {
    edges: Cow<'a, Adjacency>,
    weighted: bool,
}

impl Reversed<'_> {
    /// Returns the source of each edge in `range`.
    fn sources(&self, range: Range<usize>) -> Vec<Vertex> {
        let (ends, mut sources) =
            (&self.edges.offsets.whole()[1..], Vec::with_capacity(range.len()));
        let mut from = ends.partition_point(|&end| end <= range.start);
        while sources.len() < range.len() {
            sources.resize(ends[from].min(range.end) - range.start, from as Vertex);
            from += 1;
        }
        sources
    }
}

impl EdgeSource for Reversed<'_> {
    fn count(&self) -> usize {
        self.edges.edge_count()
    }

    fn is_weighted(&self) -> bool {
        self.weighted
    }

    fn copy(&self, range: Range<usize>) -> EdgeList {
        let weights = self.edges.weights.as_ref().filter(|_| self.weighted);
        let (sources, targets) =
            rayon::join(|| self.edges.targets.copy(range.clone()), || self.sources(range.clone()));
        EdgeList { sources, targets, weights: weights.map(|weights| weights.copy(range)) }
    }

    fn take_whole(&mut self, vertex_count: usize) -> Option<EdgeList> {
        let (count, weighted) = (self.count(), self.weighted);
        let is_reused = matches!(self.edges, Cow::Owned(_)) && self.edges.is_in_memory();
        let copied = size_of::<Vertex>() + if is_reused { 0 } else { edge_bytes(weighted) };
        if !budget::has_room(count * copied + grouping_bytes(vertex_count, count, weighted)) {
            return None;
        }
        if !is_reused {
            return Some(self.copy(0..count));
        }
        let sources = self.sources(0..count);
        let Adjacency { targets, weights, .. } = self.edges.to_mut().take();
        let weights = weights.filter(|_| weighted).map(Array::into_vec);
        Some(EdgeList { sources: targets.into_vec(), targets: sources, weights })
    }

    fn spill(&mut self) {
        if let Cow::Owned(edges) = &mut self.edges {
            edges.targets.spill();
            edges.weights.iter_mut().for_each(Array::spill);
        }
    }
}
