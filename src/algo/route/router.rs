//! One shortest path at a time, in time with the vertices that it touches.
//!
//! Dijkstra's algorithm defines the route: of equally good predecessors that are nearer, it takes
//! the one with the smallest name. A* finds the same, as it goes on until it has seen every shortest
//! path.

use anyhow::Result;

use super::guide::{Guide, ROUNDING};
use crate::graph::Graph;
use crate::names::Vertex;
use crate::program::overflow;
use crate::program::search::bucket_queue::{BucketQueue, entry};
use crate::system::prefetch_at;

#[derive(Clone, Copy)]
struct Label {
    distance: f64,
    via: Vertex,
    /// Its edges have been followed at this distance.
    is_settled: bool,
}

const UNREACHED: Label = Label { distance: f64::INFINITY, via: 0, is_settled: false };

/// The state of one thread's queries.
pub struct Router<'a> {
    graph: &'a Graph,
    labels: Vec<Label>,
    touched: Vec<Vertex>,
    queue: BucketQueue,
    /// Vertices that have had an offer whose weights overflow.
    overflowed: Vec<Vertex>,
    /// The source of the last search, if that can go on to another target.
    open_source: Option<Vertex>,
    /// Counts the vertices taken from the queue.
    pub settled: u64,
}

impl<'a> Router<'a> {
    pub fn new(graph: &'a Graph, mean_weight: f64) -> Self {
        let (labels, queue) =
            (vec![UNREACHED; graph.vertex_count()], BucketQueue::new(mean_weight));
        let (touched, overflowed, open_source, settled) = Default::default();
        Self { graph, labels, touched, queue, overflowed, open_source, settled }
    }

    /// Dijkstra's algorithm. It goes on from the last search, if that had the same source.
    pub fn search(&mut self, [source, target]: [Vertex; 2]) {
        if self.open_source != Some(source) {
            self.start(source);
            self.open_source = Some(source);
        }
        self.settle(target, |_, distance| Some(distance), |_| (), |found, _| found.is_settled);
    }

    /// A*.
    pub fn search_by(&mut self, guide: &impl Guide, [source, target]: [Vertex; 2]) {
        let (rest, limit) =
            (guide.towards(target), |found: Label| found.distance * (1.0 + ROUNDING));
        let priority =
            |vertex, far| Some(rest(vertex)).filter(|it| it.is_finite()).map(|it| far + it);
        self.start(source);
        self.settle(target, priority, |it| guide.prefetch(it), |found, last| last > limit(found));
        // Along an edge of no length the order of the search decides, so that has to be Dijkstra's.
        let label = |vertex: Vertex| self.labels[vertex as usize];
        let is_flat = |it| it != source && label(label(it).via).distance == label(it).distance;
        if self.way_back(target).any(is_flat) {
            let limit = limit(label(target));
            let within = |vertex, far| (far + rest(vertex) <= limit).then_some(far);
            self.start(source);
            self.settle(target, within, |it| guide.prefetch(it), |found, _| found.is_settled);
        }
    }

    /// Appends the vertices of the path that has been found, if any, and returns its cost. It fails if
    /// a path may be lost to an overflow.
    pub fn route(&self, target: Vertex, path: &mut Vec<Vertex>) -> Result<f64> {
        let distance = |vertex: Vertex| self.labels[vertex as usize].distance;
        if distance(target).is_infinite()
            && let Some(&lost) = self.overflowed.iter().find(|&&it| distance(it).is_infinite())
        {
            return Err(overflow("on the way to", self.graph.names.get(lost)));
        }
        let start = path.len();
        path.extend(self.way_back(target));
        path[start..].reverse();
        Ok(distance(target))
    }

    fn way_back(&self, target: Vertex) -> impl Iterator<Item = Vertex> {
        let end = self.labels[target as usize].distance.is_finite().then_some(target);
        std::iter::successors(end, |&at| Some(self.labels[at as usize].via).filter(|&it| it != at))
    }

    fn start(&mut self, source: Vertex) {
        self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = UNREACHED);
        self.queue.clear();
        self.overflowed.clear();
        self.open_source = None;
        self.reach(source, source, 0.0, 0.0);
    }

    /// Takes vertices by their `priority` at a distance, and leaves out those that have none, until it
    /// `is_done`, given the target's label and the last priority.
    #[inline]
    fn settle(
        &mut self,
        target: Vertex,
        priority: impl Fn(Vertex, f64) -> Option<f64>,
        prefetch: impl Fn(Vertex),
        is_done: impl Fn(Label, f64) -> bool,
    ) {
        let (Graph { names, edges }, mut last) = (self.graph, 0.0);
        while !is_done(self.labels[target as usize], last)
            && let Some(queued) = self.queue.pop_among(edges, |it| {
                prefetch_at(&self.labels, it as usize);
                prefetch(it);
            })
        {
            let vertex = queued as Vertex;
            let Label { distance, is_settled: false, .. } = self.labels[vertex as usize] else {
                continue;
            };
            self.labels[vertex as usize].is_settled = true;
            self.settled += 1;
            last = f64::from_bits((queued >> 64) as u64);
            for (next, weight) in edges.weighted(vertex) {
                let (offered, held) = (distance + weight, &mut self.labels[next as usize]);
                if offered < held.distance {
                    priority(next, offered).inspect(|&it| self.reach(next, vertex, offered, it));
                } else if offered.is_infinite() {
                    self.overflowed.push(next);
                } else if offered == held.distance
                    && offered > distance
                    && names.compare(vertex, held.via).is_lt()
                {
                    held.via = vertex;
                }
            }
        }
    }

    #[inline]
    fn reach(&mut self, vertex: Vertex, via: Vertex, distance: f64, priority: f64) {
        self.labels[vertex as usize] = Label { distance, via, is_settled: false };
        self.touched.push(vertex);
        self.graph.edges.prefetch_bounds(vertex);
        self.queue.push(entry(priority, vertex.into()));
    }
}
