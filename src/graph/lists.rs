//! The neighbour lists of some vertices, contiguous in memory.

use std::ops::Range;

use crate::names::Vertex;
use crate::system::prefetch_at;

/// The entries of a list that are prefetched. The hardware takes over for the rest.
const PREFETCHED: usize = 48;

/// Borrowed neighbour lists.
#[derive(Clone, Copy)]
pub struct Lists<'a> {
    /// The start of each list and the end of the last list. Subtract `base` to index `targets`.
    pub(super) offsets: &'a [usize],
    pub(super) base: usize,
    pub(super) targets: &'a [Vertex],
    pub(super) weights: Option<&'a [f64]>,
}

impl<'a> Lists<'a> {
    #[inline]
    pub fn targets(self, list: Vertex) -> &'a [Vertex] {
        &self.targets[self.range(list)]
    }

    #[inline]
    pub fn weights(self, list: Vertex) -> Option<&'a [f64]> {
        self.weights.map(|weights| &weights[self.range(list)])
    }

    pub fn unweighted(self) -> Self {
        Self { weights: None, ..self }
    }

    /// A list's targets with their weights; a missing weight is 1.
    #[inline(always)]
    pub fn weighted(
        self,
        list: Vertex,
    ) -> impl ExactSizeIterator<Item = (Vertex, f64)> + Clone + use<'a> {
        with_weights(self.targets(list), self.weights(list))
    }

    /// Returns a slice as long as a list, but `distance` edges further on. Used for prefetching.
    #[inline]
    pub fn targets_ahead(self, list: Vertex, distance: usize) -> &'a [Vertex] {
        let Range { start, end } = self.range(list);
        self.targets.get(start + distance..end + distance).unwrap_or(self.targets(list))
    }

    /// Prefetches for a loop that reads lists, and looks up each target in `values`. `ahead(n)` is
    /// the loop's list `n` iterations on.
    #[inline(always)]
    pub fn prefetch_through<T>(self, values: &[T], ahead: impl Fn(usize) -> Option<Vertex>) {
        ahead(18).inspect(|&far| self.prefetch_bounds(far));
        ahead(10).inspect(|&near| self.prefetch_list(near));
        for &target in ahead(4).map_or(&[][..], |next| self.targets(next)).iter().take(PREFETCHED) {
            prefetch_at(values, target as usize);
        }
    }

    /// Prefetches the offsets of a list.
    #[inline(always)]
    pub fn prefetch_bounds(self, list: Vertex) {
        prefetch_at(self.offsets, list as usize);
        prefetch_at(self.offsets, list as usize + 1);
    }

    #[inline(always)]
    pub fn prefetch_list(self, list: Vertex) {
        let Range { start, end } = self.range(list);
        for index in (start..end.min(start + PREFETCHED)).step_by(8).chain([end.wrapping_sub(1)]) {
            prefetch_at(self.targets, index);
            self.weights.inspect(|weights| prefetch_at(weights, index));
        }
    }

    #[inline]
    fn range(self, list: Vertex) -> Range<usize> {
        self.offsets[list as usize] - self.base..self.offsets[list as usize + 1] - self.base
    }
}

/// Pairs each target with its weight; a missing weight is 1.
#[inline(always)]
pub(super) fn with_weights<'a>(
    targets: &'a [Vertex],
    weights: Option<&'a [f64]>,
) -> impl ExactSizeIterator<Item = (Vertex, f64)> + Clone + use<'a> {
    let weights = weights.unwrap_or_default();
    let weight = move |index| weights.get(index).copied().unwrap_or(1.0);
    targets.iter().enumerate().map(move |(index, &target)| (target, weight(index)))
}

/// Neighbour lists that are appended one after another, and numbered from 0.
pub struct ListBuffer {
    pub offsets: Vec<usize>,
    pub targets: Vec<Vertex>,
    /// One weight for each target, or empty.
    pub weights: Vec<f64>,
}

impl Default for ListBuffer {
    fn default() -> Self {
        Self { offsets: vec![0], targets: Vec::new(), weights: Vec::new() }
    }
}

impl ListBuffer {
    pub fn clear(&mut self) {
        self.offsets.truncate(1);
        self.targets.clear();
        self.weights.clear();
    }

    /// Adds a list.
    #[inline]
    pub fn push(&mut self, list: &[(Vertex, f64)], weighted: bool) {
        self.targets.extend(list.iter().map(|edge| edge.0));
        if weighted {
            self.weights.extend(list.iter().map(|edge| edge.1));
        }
        self.end_list();
    }

    /// Starts a list of `degree` entries. The caller appends the entries.
    #[inline]
    pub fn announce(&mut self, degree: usize) {
        self.offsets.push(self.offsets[self.offsets.len() - 1] + degree);
    }

    /// Ends a list, which consists of the entries appended since the previous list.
    #[inline]
    pub fn end_list(&mut self) {
        self.offsets.push(self.targets.len());
    }

    #[inline]
    pub fn lists(&self) -> Lists<'_> {
        let weights = Some(&self.weights[..]).filter(|all| !all.is_empty());
        Lists { offsets: &self.offsets, base: 0, targets: &self.targets, weights }
    }
}

/// Cuts `vertices` into ranges that cost at most `size`, or are a single vertex. `before(v)` is the
/// cost of all lists before `v`'s, and each vertex adds 1.
pub fn spans(
    vertices: Range<Vertex>,
    size: usize,
    before: impl Fn(Vertex) -> usize + Clone,
) -> impl Iterator<Item = Range<Vertex>> + Clone {
    let mut rest = vertices;
    std::iter::from_fn(move || {
        let start = rest.clone().next()?;
        let fits = |end: Vertex| before(end) - before(start) + (end - start) as usize <= size;
        let (mut low, mut high) = (if fits(rest.end) { rest.end } else { start + 1 }, rest.end);
        while low < high {
            let middle = high - (high - low) / 2;
            (low, high) = if fits(middle) { (middle, high) } else { (low, middle - 1) };
        }
        rest.start = low;
        Some(start..low)
    })
}
