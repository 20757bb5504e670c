//! A shortest-path search that is advanced one vertex at a time, and costs only the vertices that
//! it touches.
//!
//! Among equally good predecessors that are strictly nearer, the one with the smallest name is
//! chosen.

use crate::graph::Adjacency;
use crate::names::{Names, Vertex};
use crate::program::search::bucket_queue::{BucketQueue, entry};
use crate::system::prefetch_at;

#[derive(Clone, Copy)]
pub struct SearchLabel {
    pub distance: f64,
    pub via: Vertex,
    /// The vertex's edges have been relaxed at this distance.
    pub is_settled: bool,
}

/// A label as it is stored. That of an unreached vertex is all zeros, so the system provides the
/// labels' memory only where a search goes.
type StoredLabel = [u64; 2];

const UNREACHED: StoredLabel = [0; 2];

impl SearchLabel {
    #[inline(always)]
    fn load([distance, rest]: StoredLabel) -> Self {
        let distance = f64::from_bits(distance ^ f64::INFINITY.to_bits());
        Self { distance, via: rest as Vertex, is_settled: rest >> Vertex::BITS != 0 }
    }

    #[inline(always)]
    fn store(self) -> StoredLabel {
        let rest = u64::from(self.via) | u64::from(self.is_settled) << Vertex::BITS;
        [self.distance.to_bits() ^ f64::INFINITY.to_bits(), rest]
    }
}

/// Counts of the work that searches have done.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub settled: u64,
    pub edges: u64,
}

impl Work {
    pub fn total(self) -> u64 {
        self.settled + self.edges
    }

    pub fn plus(self, more: Self) -> Self {
        Self { settled: self.settled + more.settled, edges: self.edges + more.edges }
    }
}

pub struct RouteSearch<'a> {
    edges: &'a Adjacency,
    names: &'a Names,
    labels: Vec<StoredLabel>,
    touched: Vec<Vertex>,
    queue: BucketQueue,
    /// The priority of the last settled vertex, or infinity once the queue is empty.
    pub last: f64,
    /// Vertices that have had an offer whose weights overflow.
    pub overflowed: Vec<Vertex>,
    pub work: Work,
}

impl<'a> RouteSearch<'a> {
    pub fn new(edges: &'a Adjacency, names: &'a Names, mean_weight: f64) -> Self {
        let (labels, queue) = (vec![UNREACHED; names.len()], BucketQueue::new(mean_weight));
        let (touched, last, overflowed, work) = Default::default();
        Self { edges, names, labels, touched, queue, last, overflowed, work }
    }

    #[inline]
    pub fn label(&self, vertex: Vertex) -> SearchLabel {
        SearchLabel::load(self.labels[vertex as usize])
    }

    #[inline(always)]
    fn set_label(&mut self, vertex: Vertex, label: SearchLabel) {
        self.labels[vertex as usize] = label.store();
    }

    /// Prefetches a vertex's label.
    #[inline]
    pub fn prefetch(&self, vertex: Vertex) {
        prefetch_at(&self.labels, vertex as usize);
    }

    /// Returns the path to a vertex in reverse order, or nothing if the vertex is unreached.
    pub fn way_back(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let end = self.label(vertex).distance.is_finite().then_some(vertex);
        std::iter::successors(end, |&at| Some(self.label(at).via).filter(|&via| via != at))
    }

    pub fn start(&mut self, source: Vertex) {
        self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = UNREACHED);
        self.queue.clear();
        self.overflowed.clear();
        self.last = 0.0;
        self.reach(source, source, 0.0, 0.0);
    }

    /// Rebuilds the queue, by plain distance, with only the vertices that pass `is_wanted`.
    pub fn narrow(&mut self, is_wanted: impl Fn(Vertex, f64) -> bool) {
        self.queue.clear();
        for &vertex in &self.touched {
            let SearchLabel { distance, is_settled, .. } = self.label(vertex);
            if !is_settled && is_wanted(vertex, distance) {
                self.queue.push(entry(distance, vertex.into()));
            }
        }
    }

    /// Settles the next vertex and relaxes its edges. Returns `false` if there is none. `prefetch`
    /// prefetches what `priority` reads.
    #[inline(always)]
    pub fn step(
        &mut self,
        priority: impl FnMut(Vertex, f64) -> Option<f64>,
        prefetch: impl Fn(Vertex),
    ) -> bool {
        let Some(vertex) = self.next(prefetch) else { return false };
        self.relax(vertex, priority);
        true
    }

    /// Follows a settled vertex's edges. An improved neighbour is queued at its `priority`, or skipped
    /// if that is `None`.
    #[inline(always)]
    pub fn relax(&mut self, vertex: Vertex, mut priority: impl FnMut(Vertex, f64) -> Option<f64>) {
        let distance = self.label(vertex).distance;
        self.work = self.work.plus(Work { settled: 1, edges: self.edges.degree(vertex) as u64 });
        for (next, weight) in self.edges.weighted(vertex) {
            let (offered, held) = (distance + weight, self.label(next));
            if offered < held.distance {
                priority(next, offered).inspect(|&it| self.reach(next, vertex, offered, it));
            } else if offered.is_infinite() {
                self.overflowed.push(next);
            } else if offered == held.distance
                && offered > distance
                && self.names.compare(vertex, held.via).is_lt()
            {
                self.set_label(next, SearchLabel { via: vertex, ..held });
            }
        }
    }

    /// Settles the next vertex, if there is one.
    #[inline(always)]
    pub fn next(&mut self, prefetch: impl Fn(Vertex)) -> Option<Vertex> {
        self.last = f64::INFINITY;
        loop {
            let queued = self.queue.pop_among(self.edges, |vertex| {
                prefetch_at(&self.labels, vertex as usize);
                prefetch(vertex);
            })?;
            let vertex = queued as Vertex;
            let label = self.label(vertex);
            if !label.is_settled {
                self.set_label(vertex, SearchLabel { is_settled: true, ..label });
                self.last = f64::from_bits((queued >> 64) as u64);
                return Some(vertex);
            }
        }
    }

    #[inline]
    fn reach(&mut self, vertex: Vertex, via: Vertex, distance: f64, priority: f64) {
        self.set_label(vertex, SearchLabel { distance, via, is_settled: false });
        self.touched.push(vertex);
        self.edges.prefetch_bounds(vertex);
        self.queue.push(entry(priority, vertex.into()));
    }
}
