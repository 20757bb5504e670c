//! The edges in input order. They are stored as handles until the vertices have their final
//! numbers.

use std::ops::Range;

use super::register::Numbering;
use crate::graph::Adjacency;
use crate::graph::grouping::EdgeList;
use crate::graph::runs::{self, EdgeSource, grouping_bytes};
use crate::graph::symmetry::is_undirected;
use crate::names::Vertex;
use crate::spill::{Array, Spool, budget};

#[derive(Default)]
pub struct EdgeLog {
    /// The sources and the targets.
    pub ends: [Spool<u32>; 2],
    pub weights: Option<Spool<f64>>,
}

impl EdgeLog {
    pub fn len(&self) -> usize {
        self.ends[0].len()
    }

    /// A missing weight is 1, once any edge has had one.
    pub fn add(&mut self, edges: &EdgeList) {
        if let Some(more) = &edges.weights {
            let weights = self.weights.get_or_insert_default();
            weights.fill(self.ends[0].len(), 1.0);
            weights.extend(more);
        }
        self.ends[0].extend(&edges.sources);
        self.ends[1].extend(&edges.targets);
    }

    /// Removes the added reverse edges if the input listed both directions itself, and returns
    /// whether it did. In the log, each edge that is not a loop must be followed by its added
    /// reverse.
    pub fn drop_needless_reverses(&mut self, vertex_of: impl Fn(&u32) -> Vertex) -> bool {
        let Self { ends, weights } = std::mem::take(self);
        let (ends, weights) = (ends.map(Spool::finish), weights.map(Spool::finish));
        let all = || {
            let weights = weights.iter().flat_map(Array::iter).chain(std::iter::repeat(1.0));
            ends[0].iter().zip(ends[1].iter()).zip(weights).map(|((from, to), it)| (from, to, it))
        };
        let listed = || {
            let mut is_reverse = true;
            all().filter(move |(from, to, _)| {
                is_reverse ^= from != to;
                from == to || !is_reverse
            })
        };
        self.weights = weights.as_ref().map(|_| Spool::default());
        let is_undirected =
            is_undirected(listed().map(|(from, to, it)| (vertex_of(&from), vertex_of(&to), it)));
        let push = |(from, to, weight)| {
            self.ends[0].push(from);
            self.ends[1].push(to);
            self.weights.iter_mut().for_each(|weights| weights.push(weight));
        };
        if is_undirected {
            listed().for_each(push)
        } else {
            all().for_each(push)
        }
        is_undirected
    }

    /// Moves the log to disk, to free memory.
    pub fn spill(&mut self) {
        self.ends.iter_mut().for_each(Spool::spill);
        self.weights.iter_mut().for_each(Spool::spill);
    }

    pub fn group(mut self, numbering: &Numbering, vertex_count: usize) -> Adjacency {
        let count = self.len();
        if count == 0 {
            return Adjacency::empty(vertex_count, self.weights.is_some());
        }
        self.weights.iter_mut().for_each(|weights| weights.fill(count, 1.0));
        let (ends, weights) = (self.ends.map(Spool::finish), self.weights.map(Spool::finish));
        runs::group(Logged { ends, weights, numbering }, vertex_count)
    }
}

struct Logged<'a> {
    ends: [Array<u32>; 2],
    weights: Option<Array<f64>>,
    numbering: &'a Numbering,
}

impl Logged<'_> {
    fn numbered(&self, mut ends: [Vec<u32>; 2], weights: Option<Vec<f64>>) -> EdgeList {
        ends.iter_mut().for_each(|handles| self.numbering.apply(handles));
        let [sources, targets] = ends;
        EdgeList { sources, targets, weights }
    }
}

impl EdgeSource for Logged<'_> {
    fn count(&self) -> usize {
        self.ends[0].len()
    }

    fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    fn copy(&self, range: Range<usize>) -> EdgeList {
        let weights = self.weights.as_ref().map(|weights| weights.copy(range.clone()));
        self.numbered(self.ends.each_ref().map(|ends| ends.copy(range.clone())), weights)
    }

    fn take_whole(&mut self, vertex_count: usize) -> Option<EdgeList> {
        let is_in_memory = self.ends.iter().all(|ends| ends.in_memory().is_some())
            && self.weights.iter().all(|weights| weights.in_memory().is_some());
        let bytes = grouping_bytes(vertex_count, self.count(), self.is_weighted());
        if !is_in_memory || !budget::has_room(bytes) {
            return None;
        }
        let (ends, weights) = (std::mem::take(&mut self.ends), self.weights.take());
        Some(self.numbered(ends.map(Array::into_vec), weights.map(Array::into_vec)))
    }

    fn spill(&mut self) {
        self.ends.iter_mut().for_each(Array::spill);
        self.weights.iter_mut().for_each(Array::spill);
    }
}
