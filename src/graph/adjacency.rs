//! Edges in compressed sparse rows: each vertex's targets lie side by side.
//!
//! The offsets are always in memory, and the targets and weights may be [on disk](crate::spill).
//! Whatever goes through the vertices in order takes a [`Part`] at a time, and so streams them. The
//! methods that take one vertex map them whole.

use std::ops::Range;

use super::lists::{ListBuffer, Lists, spans};
use crate::names::Vertex;
use crate::spill::{Array, Spool, Window, budget};
use crate::system::{prefetch, prefetch_at};

#[derive(Clone)]
pub struct Adjacency {
    /// Where each vertex's edges start, and where the last one's end.
    pub(super) offsets: Vec<usize>,
    pub(super) targets: Array<Vertex>,
    pub(super) weights: Option<Array<f64>>,
}

/// The lists of a span of vertices, in memory.
pub struct Part<'a> {
    offsets: &'a [usize],
    base: usize,
    targets: Window<'a, Vertex>,
    weights: Option<Window<'a, f64>>,
}

impl Part<'_> {
    /// Each list is numbered by its vertex.
    #[inline]
    pub fn lists(&self) -> Lists<'_> {
        let Self { offsets, base, .. } = *self;
        Lists { offsets, base, targets: &self.targets, weights: self.weights.as_deref() }
    }
}

/// An adjacency that is written from its first vertex to its last.
pub struct Appender {
    offsets: Vec<usize>,
    targets: Spool<Vertex>,
    weights: Option<Spool<f64>>,
}

impl Appender {
    pub fn new(vertex_count: usize, weighted: bool) -> Self {
        let mut offsets = Vec::with_capacity(vertex_count + 1);
        offsets.push(0);
        Self { offsets, targets: Spool::default(), weights: weighted.then(Spool::default) }
    }

    pub fn append(&mut self, lists: &ListBuffer) {
        let base = self.targets.len();
        self.offsets.extend(lists.offsets[1..].iter().map(|end| base + end));
        self.targets.extend(&lists.targets);
        if let Some(weights) = &mut self.weights {
            weights.extend(&lists.weights);
        }
    }

    pub fn finish(self) -> Adjacency {
        let Self { offsets, targets, weights } = self;
        Adjacency { offsets, targets: targets.finish(), weights: weights.map(Spool::finish) }
    }
}

impl Adjacency {
    /// So many vertices, without edges.
    pub fn empty(vertex_count: usize, weighted: bool) -> Self {
        let (targets, weights) = (Array::default(), weighted.then(Array::default));
        Self { offsets: vec![0; vertex_count + 1], targets, weights }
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

    pub fn is_in_memory(&self) -> bool {
        self.targets.in_memory().is_some()
            && self.weights.as_ref().is_none_or(|weights| weights.in_memory().is_some())
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.range(vertex..vertex + 1).len()
    }

    /// Cuts `vertices` into spans that each make a [`Part`] of a handy size.
    pub fn spans(&self, vertices: Range<Vertex>) -> impl Iterator<Item = Range<Vertex>> + Clone {
        spans(vertices, budget::piece(), |vertex| self.offsets[vertex as usize])
    }

    #[inline(always)]
    pub fn part(&self, span: Range<Vertex>) -> Part<'_> {
        let range = self.range(span);
        let weights = self.weights.as_ref().map(|weights| weights.window(range.clone()));
        let (offsets, base) = (&self.offsets, range.start);
        Part { offsets, base, targets: self.targets.window(range), weights }
    }

    /// Appends the lists of `vertices`, which ascend, with any weights if `weighted`.
    pub fn gather(&self, vertices: &[Vertex], weighted: bool, out: &mut ListBuffer) {
        let ranges = vertices.iter().map(|&vertex| self.range(vertex..vertex + 1));
        ranges.clone().for_each(|range| out.announce(range.len()));
        self.targets.gather(ranges.clone(), &mut out.targets);
        if let Some(weights) = self.weights.as_ref().filter(|_| weighted) {
            weights.gather(ranges, &mut out.weights);
        }
    }

    #[inline]
    pub fn targets(&self, vertex: Vertex) -> &[Vertex] {
        &self.targets.whole()[self.range(vertex..vertex + 1)]
    }

    /// A vertex's targets with their weights; a missing weight is 1.
    #[inline(always)]
    pub fn weighted(&self, vertex: Vertex) -> impl ExactSizeIterator<Item = (Vertex, f64)> + Clone {
        self.whole().weighted(vertex)
    }

    /// All the lists, for a reader that jumps about.
    #[inline(always)]
    pub fn whole(&self) -> Lists<'_> {
        let (targets, weights) = (self.targets.whole(), self.weights.as_ref().map(Array::whole));
        Lists { offsets: &self.offsets, base: 0, targets, weights }
    }

    /// Starts loading the lists that a loop will come to. `ahead` names the vertex so many turns
    /// on.
    #[inline]
    pub fn prefetch(&self, ahead: impl Fn(usize) -> Option<Vertex>) {
        if let (Some(near), Some(far)) = (ahead(8), ahead(16)) {
            self.prefetch_bounds(far);
            self.prefetch_list(near);
        }
    }

    /// As [`Adjacency::prefetch`], for a loop that looks up each target in `values`.
    #[inline]
    pub fn prefetch_through<T>(&self, values: &[T], ahead: impl Fn(usize) -> Option<Vertex>) {
        /// The processor sees the rest of a longer list coming.
        const ENTRIES: usize = 48;
        let (Some(next), Some(near), Some(far)) = (ahead(2), ahead(6), ahead(12)) else { return };
        let Some(targets) = self.targets.in_memory() else { return };
        self.prefetch_bounds(far);
        let weights = self.weights.as_ref().and_then(Array::in_memory);
        let Range { start, end } = self.range(near..near + 1);
        for index in (start..end.min(start + ENTRIES) + 7).step_by(8) {
            prefetch_at(targets, index);
            weights.inspect(|weights| prefetch_at(weights, index));
        }
        for &target in targets[self.range(next..next + 1)].iter().take(ENTRIES) {
            prefetch_at(values, target as usize);
        }
    }

    /// Starts loading the lists of `vertices`, and has `load` start on each and on its first targets.
    #[inline]
    pub fn prefetch_around(
        &self,
        vertices: impl Iterator<Item = Vertex> + Clone,
        load: impl Fn(Vertex),
    ) {
        /// What a search will come to before the cache has dropped it.
        const VERTICES: usize = 256;
        const TARGETS: usize = 8;
        let Some(targets) = self.targets.in_memory() else { return };
        let weights = self.weights.as_ref().and_then(Array::in_memory);
        for vertex in vertices.clone() {
            load(vertex);
            let Range { start, end } = self.range(vertex..vertex + 1);
            for index in [start, end.wrapping_sub(1)] {
                prefetch_at(targets, index);
                weights.inspect(|weights| prefetch_at(weights, index));
            }
        }
        for vertex in vertices.take(VERTICES) {
            targets[self.range(vertex..vertex + 1)].iter().take(TARGETS).copied().for_each(&load);
        }
    }

    /// Starts loading where a vertex's list is.
    #[inline]
    pub fn prefetch_bounds(&self, vertex: Vertex) {
        prefetch_at(&self.offsets, vertex as usize);
        prefetch_at(&self.offsets, vertex as usize + 1);
    }

    #[inline]
    pub fn prefetch_list(&self, vertex: Vertex) {
        let start = self.offsets[vertex as usize];
        let weights = self.weights.as_ref().and_then(Array::in_memory);
        self.targets.in_memory().and_then(|all| all.get(start)).into_iter().for_each(prefetch);
        weights.and_then(|all| all.get(start)).into_iter().for_each(prefetch);
    }

    /// The sum of all the weights; a missing one is 1.
    pub fn total_weight(&self) -> f64 {
        let Some(weights) = &self.weights else { return self.edge_count() as f64 };
        weights.iter().sum()
    }

    /// That of one vertex's edges.
    pub fn weight_of(&self, vertex: Vertex) -> f64 {
        self.weighted(vertex).map(|edge| edge.1).sum()
    }

    /// The mean weight; 1 if there are no weights.
    pub fn mean_weight(&self) -> f64 {
        if self.is_weighted() { self.total_weight() / self.edge_count().max(1) as f64 } else { 1.0 }
    }

    /// The lowest weight; 1 if there are no weights.
    pub fn least_weight(&self) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights.iter().fold(f64::INFINITY, f64::min))
    }

    /// Shows `look` the target of every edge, in order.
    #[inline]
    pub fn each_target(&self, mut look: impl FnMut(Vertex)) {
        self.targets.windows().for_each(|window| window.iter().copied().for_each(&mut look));
    }

    /// The target so many places from the start of a vertex's list, which may be in a later list.
    #[inline]
    pub fn target_ahead(&self, vertex: Vertex, places: usize) -> Option<Vertex> {
        self.targets.whole().get(self.offsets[vertex as usize] + places).copied()
    }

    /// Every edge, as `(source, target, weight)`.
    pub fn all(&self) -> impl Iterator<Item = (Vertex, Vertex, f64)> {
        self.spans(self.vertices()).flat_map(move |span| {
            let (part, mut from) = (self.part(span.clone()), span.start);
            (0..part.targets.len()).map(move |index| {
                while self.offsets[from as usize + 1] <= part.base + index {
                    from += 1;
                }
                (from, part.targets[index], part.weights.as_ref().map_or(1.0, |all| all[index]))
            })
        })
    }

    pub fn has_negative_weight(&self) -> bool {
        self.weights.iter().flat_map(Array::iter).any(|weight| weight < 0.0)
    }

    /// Drops the weights if they are all equal, and returns what an edge then stands for.
    pub fn drop_equal_weights(&mut self) -> f64 {
        let mut weights = self.weights.iter().flat_map(Array::windows);
        let first = weights.clone().next().map_or(1.0, |window| window[0]);
        if !weights.all(|window| window.iter().all(|&weight| weight == first)) {
            return 1.0;
        }
        drop(weights);
        self.weights = None;
        first
    }

    /// Adds vertices without edges, until there are `vertex_count`.
    pub fn grow(&mut self, vertex_count: usize) {
        self.offsets.resize(vertex_count + 1, self.targets.len());
    }

    /// The edges, leaving none.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::empty(0, false))
    }

    /// The vertices with no edge in or out.
    pub fn isolated(&self) -> Vec<Vertex> {
        let mut is_target = vec![false; self.vertex_count()];
        self.each_target(|target| is_target[target as usize] = true);
        self.vertices()
            .filter(|&vertex| self.degree(vertex) == 0 && !is_target[vertex as usize])
            .collect()
    }

    #[inline]
    fn range(&self, span: Range<Vertex>) -> Range<usize> {
        self.offsets[span.start as usize]..self.offsets[span.end as usize]
    }
}
