//! Edges in compressed sparse rows: each vertex's targets lie side by side.

use std::ops::Range;

use rayon::prelude::*;

use super::grouping::EdgeList;
use crate::names::Vertex;
use crate::system::prefetch;

#[derive(Clone)]
pub struct Adjacency {
    /// Where each vertex's edges start, and where the last one's end.
    pub(super) offsets: Vec<usize>,
    pub(super) targets: Vec<Vertex>,
    pub(super) weights: Option<Vec<f64>>,
}

impl Adjacency {
    /// Builds the lists one after the other: `fill` appends a vertex's targets and weights.
    pub fn from_lists(
        vertex_count: usize,
        weighted: bool,
        fill: impl Fn(Vertex, &mut Vec<(Vertex, f64)>) + Sync,
    ) -> Self {
        Self::from_lists_with(vertex_count, weighted, |vertex, list, ()| fill(vertex, list))
    }

    /// As [`Adjacency::from_lists`], with a scratch value that `fill` may reuse.
    pub fn from_lists_with<S: Default>(
        vertex_count: usize,
        weighted: bool,
        fill: impl Fn(Vertex, &mut Vec<(Vertex, f64)>, &mut S) + Sync,
    ) -> Self {
        const RUN: usize = 1 << 10;
        let run = |start: usize| {
            let (mut part, mut list, mut scratch) =
                (Self::empty(weighted), Vec::new(), S::default());
            for vertex in start..vertex_count.min(start + RUN) {
                list.clear();
                fill(vertex as Vertex, &mut list, &mut scratch);
                part.targets.extend(list.iter().map(|edge| edge.0));
                part.weights.iter_mut().for_each(|all| all.extend(list.iter().map(|edge| edge.1)));
                part.offsets.push(part.targets.len());
            }
            part
        };
        let parts: Vec<Self> = (0..vertex_count).into_par_iter().step_by(RUN).map(run).collect();
        let mut whole = Self::empty(weighted);
        for part in parts {
            whole.offsets.extend(part.offsets[1..].iter().map(|end| whole.targets.len() + end));
            whole.targets.extend(part.targets);
            whole.weights.iter_mut().zip(part.weights).for_each(|(all, more)| all.extend(more));
        }
        whole
    }

    fn empty(weighted: bool) -> Self {
        Self { offsets: vec![0], targets: Vec::new(), weights: weighted.then(Vec::new) }
    }

    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    pub fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.range(vertex).len()
    }

    #[inline]
    pub fn targets(&self, vertex: Vertex) -> &[Vertex] {
        &self.targets[self.range(vertex)]
    }

    #[inline]
    pub fn weights(&self, vertex: Vertex) -> Option<&[f64]> {
        self.weights.as_ref().map(|weights| &weights[self.range(vertex)])
    }

    /// A vertex's targets with their weights; a missing weight is 1.
    #[inline(always)]
    pub fn weighted(&self, vertex: Vertex) -> impl ExactSizeIterator<Item = (Vertex, f64)> + Clone {
        let weights = self.weights(vertex).unwrap_or_default();
        let weight = move |index| weights.get(index).copied().unwrap_or(1.0);
        self.targets(vertex).iter().enumerate().map(move |(index, &target)| (target, weight(index)))
    }

    /// As many targets as `vertex` has, but `distance` edges further on in the lists.
    #[inline]
    pub fn targets_ahead(&self, vertex: Vertex, distance: usize) -> &[Vertex] {
        let Range { start, end } = self.range(vertex);
        self.targets.get(start + distance..end + distance).unwrap_or(self.targets(vertex))
    }

    /// Starts loading the lists that a loop will come to. `ahead` names the vertex so many turns
    /// on.
    #[inline]
    pub fn prefetch(&self, ahead: impl Fn(usize) -> Option<Vertex>) {
        if let (Some(near), Some(far)) = (ahead(8), ahead(16)) {
            prefetch(&self.offsets[far as usize]);
            self.prefetch_list(near);
        }
    }

    #[inline]
    pub fn prefetch_list(&self, vertex: Vertex) {
        self.targets(vertex).first().into_iter().for_each(prefetch);
        self.weights(vertex).and_then(<[_]>::first).into_iter().for_each(prefetch);
    }

    /// The mean weight; 1 if there are no weights.
    pub fn mean_weight(&self) -> f64 {
        self.weights.as_ref().map_or(1.0, |all| all.iter().sum::<f64>() / all.len().max(1) as f64)
    }

    /// Every edge, as `(source, target, weight)`.
    pub fn all(&self) -> impl Iterator<Item = (Vertex, Vertex, f64)> {
        self.vertices()
            .flat_map(|from| self.weighted(from).map(move |(to, weight)| (from, to, weight)))
    }

    pub fn has_negative_weight(&self) -> bool {
        self.weights.iter().flatten().any(|&weight| weight < 0.0)
    }

    /// Every edge turned around, with its weight if `weighted`. Each list is in vertex order.
    pub fn transposed(self, weighted: bool) -> Self {
        let (count, mut sources) = (self.vertex_count(), Vec::with_capacity(self.edge_count()));
        self.vertices().for_each(|from| sources.resize(self.range(from).end, from));
        let weights = self.weights.filter(|_| weighted);
        EdgeList { sources: self.targets, targets: sources, weights }.group(count)
    }

    /// Adds vertices without edges, until there are `vertex_count`.
    pub fn grow(&mut self, vertex_count: usize) {
        self.offsets.resize(vertex_count + 1, self.targets.len());
    }

    /// The edges, leaving none.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::empty(false))
    }

    /// The vertices with no edge in or out.
    pub fn isolated(&self) -> Vec<Vertex> {
        let mut is_target = vec![false; self.vertex_count()];
        self.targets.iter().for_each(|&target| is_target[target as usize] = true);
        self.vertices()
            .filter(|&vertex| self.degree(vertex) == 0 && !is_target[vertex as usize])
            .collect()
    }

    #[inline]
    fn range(&self, vertex: Vertex) -> Range<usize> {
        self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]
    }
}
