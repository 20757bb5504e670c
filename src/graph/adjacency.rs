//! Edges in compressed sparse rows (CSR): each vertex's targets are contiguous.
//!
//! The targets and weights may be [on disk](crate::spill), and all three arrays may be in a packed
//! graph's file. Code that visits the vertices in order streams the edges, one [`Part`] at a time.
//! Methods that take a single vertex map the whole array instead.

use std::ops::Range;
use std::sync::Arc;

use super::fingerprint::Fingerprint;
use super::lists::{ListBuffer, Lists, spans, with_weights};
use crate::names::Vertex;
use crate::spill::{Array, Spool, Window, budget};
use crate::system::prefetch_at;

#[derive(Clone)]
pub struct Adjacency {
    /// Where each vertex's edges start, and where the last one's end.
    pub(super) offsets: Array<usize>,
    pub(super) targets: Array<Vertex>,
    pub(super) weights: Option<Array<f64>>,
    precomputed: Option<Arc<Precomputed>>,
}

/// What a packed graph holds besides its edges, so that no run has to read them all to find it.
pub struct Precomputed {
    /// The transposed edges.
    pub incoming: Adjacency,
    pub total_weight: f64,
    pub least_weight: f64,
    pub is_undirected: bool,
    pub fingerprint: Fingerprint,
}

/// The neighbour lists of a range of vertices, in memory.
pub struct Part<'a> {
    offsets: &'a [usize],
    base: usize,
    targets: Window<'a, Vertex>,
    weights: Option<Window<'a, f64>>,
}

impl Part<'_> {
    /// Returns the lists, indexed by vertex.
    #[inline]
    pub fn lists(&self) -> Lists<'_> {
        let Self { offsets, base, .. } = *self;
        Lists { offsets, base, targets: &self.targets, weights: self.weights.as_deref() }
    }
}

/// Builds an adjacency by appending neighbour lists in vertex order.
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
        Adjacency::new(offsets.into(), targets.finish(), weights.map(Spool::finish))
    }
}

impl Adjacency {
    pub fn new(offsets: Array<usize>, targets: Array<Vertex>, weights: Option<Array<f64>>) -> Self {
        Self { offsets, targets, weights, precomputed: None }
    }

    pub fn with_precomputed(self, precomputed: Precomputed) -> Self {
        Self { precomputed: Some(Arc::new(precomputed)), ..self }
    }

    /// Returns what was stored with the edges, if they are a packed graph's. It describes the edges
    /// with their weights, which may have been dropped since.
    pub fn precomputed(&self) -> Option<&Precomputed> {
        self.precomputed.as_deref()
    }

    /// Returns the offsets, the targets and the weights.
    pub fn arrays(&self) -> (&Array<usize>, &Array<Vertex>, Option<&Array<f64>>) {
        (&self.offsets, &self.targets, self.weights.as_ref())
    }

    /// Returns an adjacency of `vertex_count` vertices and no edges.
    pub fn empty(vertex_count: usize, weighted: bool) -> Self {
        Self::new(vec![0; vertex_count + 1].into(), Array::default(), weighted.then(Array::default))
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

    /// Returns whether the lists can be read in any order at the speed of memory.
    pub fn is_in_memory(&self) -> bool {
        self.targets.resident().is_some()
            && self.weights.as_ref().is_none_or(|weights| weights.resident().is_some())
    }

    #[inline(always)]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.range(vertex).len()
    }

    /// Returns the number of edges of the earlier vertices.
    #[inline]
    pub fn start(&self, vertex: Vertex) -> usize {
        self.offsets.get(vertex as usize)
    }

    /// Cuts `vertices` into ranges whose edges each fit in one chunk.
    pub fn spans(&self, vertices: Range<Vertex>) -> impl Iterator<Item = Range<Vertex>> + Clone {
        spans(vertices, budget::chunk_length(), |vertex| self.start(vertex))
    }

    #[inline(always)]
    pub fn part(&self, span: Range<Vertex>) -> Part<'_> {
        let offsets = self.offsets.whole();
        let range = offsets[span.start as usize]..offsets[span.end as usize];
        let weights = self.weights.as_ref().map(|weights| weights.window(range.clone()));
        Part { offsets, base: range.start, targets: self.targets.window(range), weights }
    }

    /// Appends the lists of `vertices` to `out`, with weights if `weighted`. The vertices must
    /// ascend.
    pub fn gather(&self, vertices: &[Vertex], weighted: bool, out: &mut ListBuffer) {
        let ranges = vertices.iter().map(|&vertex| self.range(vertex));
        ranges.clone().for_each(|range| out.announce(range.len()));
        self.targets.gather(ranges.clone(), &mut out.targets);
        if let Some(weights) = self.weights.as_ref().filter(|_| weighted) {
            weights.gather(ranges, &mut out.weights);
        }
    }

    #[inline(always)]
    pub fn targets(&self, vertex: Vertex) -> &[Vertex] {
        self.targets.slice(self.range(vertex))
    }

    /// A vertex's targets with their weights; a missing weight is 1.
    #[inline(always)]
    pub fn weighted(&self, vertex: Vertex) -> impl ExactSizeIterator<Item = (Vertex, f64)> + Clone {
        let range = self.range(vertex);
        let weights = self.weights.as_ref().map(|weights| weights.slice(range.clone()));
        with_weights(self.targets.slice(range), weights)
    }

    /// Returns all the lists, for random access.
    #[inline(always)]
    pub fn whole(&self) -> Lists<'_> {
        let (targets, weights) = (self.targets.whole(), self.weights.as_ref().map(Array::whole));
        Lists { offsets: self.offsets.whole(), base: 0, targets, weights }
    }

    /// Like [`Adjacency::whole`], without the weights, which a packed graph then does not verify.
    pub fn unweighted(&self) -> Lists<'_> {
        let (offsets, targets) = rayon::join(|| self.offsets.whole(), || self.targets.whole());
        Lists { offsets, base: 0, targets, weights: None }
    }

    /// Prefetches the lists that a loop will reach soon. `ahead(n)` is the loop's vertex `n`
    /// iterations on.
    #[inline]
    pub fn prefetch(&self, ahead: impl Fn(usize) -> Option<Vertex>) {
        if let (Some(near), Some(far)) = (ahead(8), ahead(16)) {
            self.prefetch_bounds(far);
            self.prefetch_list(near);
        }
    }

    /// See [`Lists::prefetch_through`]. Does nothing if the lists are on disk.
    #[inline]
    pub fn prefetch_through<T>(&self, values: &[T], ahead: impl Fn(usize) -> Option<Vertex>) {
        let Some(targets) = self.targets.resident() else { return };
        let (offsets, weights) =
            (self.offsets.whole(), self.weights.as_ref().and_then(Array::resident));
        Lists { offsets, base: 0, targets, weights }.prefetch_through(values, ahead);
    }

    /// Prefetches the lists of `vertices`, and calls `load` to prefetch for each vertex and its
    /// first targets.
    #[inline]
    pub fn prefetch_around(
        &self,
        vertices: impl Iterator<Item = Vertex> + Clone,
        load: impl Fn(Vertex),
    ) {
        /// A search reaches about this many vertices before the cache evicts them.
        const VERTICES: usize = 256;
        const TARGETS: usize = 8;
        let Some(targets) = self.targets.resident() else { return };
        let weights = self.weights.as_ref().and_then(Array::resident);
        for vertex in vertices.clone() {
            load(vertex);
            let Range { start, end } = self.range(vertex);
            for index in [start, end.wrapping_sub(1)] {
                prefetch_at(targets, index);
                weights.inspect(|weights| prefetch_at(weights, index));
            }
        }
        for vertex in vertices.take(VERTICES) {
            targets[self.range(vertex)].iter().take(TARGETS).copied().for_each(&load);
        }
    }

    /// Prefetches the offsets of a vertex's list.
    #[inline]
    pub fn prefetch_bounds(&self, vertex: Vertex) {
        let Some(offsets) = self.offsets.resident() else { return };
        prefetch_at(offsets, vertex as usize);
        prefetch_at(offsets, vertex as usize + 1);
    }

    #[inline]
    pub fn prefetch_list(&self, vertex: Vertex) {
        let start = self.start(vertex);
        self.targets.resident().inspect(|all| prefetch_at(all, start));
        self.weights.as_ref().and_then(Array::resident).inspect(|all| prefetch_at(all, start));
    }

    /// The sum of all the weights; a missing one is 1.
    pub fn total_weight(&self) -> f64 {
        let Some(weights) = &self.weights else { return self.edge_count() as f64 };
        self.precomputed().map_or_else(|| weights.iter().sum(), |it| it.total_weight)
    }

    /// Returns the total weight of one vertex's edges.
    pub fn weight_of(&self, vertex: Vertex) -> f64 {
        self.weighted(vertex).map(|edge| edge.1).sum()
    }

    /// The mean weight; 1 if there are no weights.
    pub fn mean_weight(&self) -> f64 {
        if self.is_weighted() { self.total_weight() / self.edge_count().max(1) as f64 } else { 1.0 }
    }

    /// The lowest weight; 1 if there are no weights.
    pub fn least_weight(&self) -> f64 {
        let Some(weights) = &self.weights else { return 1.0 };
        let least = || weights.iter().fold(f64::INFINITY, f64::min);
        self.precomputed().map_or_else(least, |it| it.least_weight)
    }

    /// Calls `look` on the target of every edge, in order.
    #[inline]
    pub fn each_target(&self, mut look: impl FnMut(Vertex)) {
        self.targets.windows().for_each(|window| window.iter().copied().for_each(&mut look));
    }

    /// Returns the target `places` entries after the start of a vertex's list. It may be in a later
    /// list.
    #[inline]
    pub fn target_ahead(&self, vertex: Vertex, places: usize) -> Option<Vertex> {
        self.targets.whole().get(self.start(vertex) + places).copied()
    }

    /// Every edge, as `(source, target, weight)`.
    pub fn all(&self) -> impl Iterator<Item = (Vertex, Vertex, f64)> {
        self.spans(self.vertices()).flat_map(move |span| {
            let (part, mut from) = (self.part(span.clone()), span.start);
            (0..part.targets.len()).map(move |index| {
                while part.offsets[from as usize + 1] <= part.base + index {
                    from += 1;
                }
                (from, part.targets[index], part.weights.as_ref().map_or(1.0, |all| all[index]))
            })
        })
    }

    pub fn has_negative_weight(&self) -> bool {
        self.least_weight() < 0.0
    }

    pub fn has_infinite_weight(&self) -> bool {
        self.weights.iter().flat_map(Array::iter).any(f64::is_infinite)
    }

    pub fn drop_weights(&mut self) {
        self.weights = None;
    }

    /// Drops the weights if they are all equal. Returns the common weight, or 1 if the weights were
    /// kept.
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
        if vertex_count != self.vertex_count() {
            let mut offsets = std::mem::take(&mut self.offsets).into_vec();
            offsets.resize(vertex_count + 1, self.targets.len());
            (self.offsets, self.precomputed) = (offsets.into(), None);
        }
    }

    /// Takes the edges, and leaves an empty adjacency.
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

    #[inline(always)]
    fn range(&self, vertex: Vertex) -> Range<usize> {
        let bounds = self.offsets.slice(vertex as usize..vertex as usize + 2);
        bounds[0]..bounds[1]
    }
}
