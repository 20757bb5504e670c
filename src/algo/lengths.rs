//! Dijkstra's algorithm for many sources in turn. Each search costs only as much as the vertices
//! that it reaches.

use crate::graph::Adjacency;
use crate::names::{ABSENT, Vertex};
use crate::program::search::bucket_queue::{BucketQueue, entry};
use crate::system::prefetch_at;

#[derive(Default)]
pub struct Dijkstra {
    /// The vertices that the last search reached, nearest first.
    pub order: Vec<Vertex>,
    /// By vertex: its distance, and its index in `order`.
    reached: Vec<(f64, Vertex)>,
    queue: Option<BucketQueue>,
}

const UNREACHED: (f64, Vertex) = (f64::INFINITY, ABSENT);

impl Dijkstra {
    pub fn run(&mut self, edges: &Adjacency, source: Vertex) {
        let Self { order, reached, queue } = self;
        reached.resize(edges.vertex_count(), UNREACHED);
        order.drain(..).for_each(|vertex| reached[vertex as usize] = UNREACHED);
        let queue = queue.get_or_insert_with(|| BucketQueue::new(edges.mean_weight()));
        queue.clear();
        reached[source as usize].0 = 0.0;
        queue.push(entry(0.0, source.into()));
        while let Some(queued) = queue.pop_among(edges, |it| prefetch_at(reached, it as usize)) {
            let vertex = queued as Vertex;
            let (distance, ABSENT) = reached[vertex as usize] else { continue };
            reached[vertex as usize].1 = order.len() as Vertex;
            order.push(vertex);
            for (target, length) in edges.weighted(vertex) {
                if distance + length < reached[target as usize].0 {
                    reached[target as usize].0 = distance + length;
                    edges.prefetch_bounds(target);
                    queue.push(entry(distance + length, target.into()));
                }
            }
        }
    }

    #[inline]
    pub fn distance(&self, vertex: Vertex) -> f64 {
        self.reached[vertex as usize].0
    }

    /// Returns the edges from `order[place]` on shortest paths: each edge's index among all edges,
    /// and its target's index in `order`. `slack` is the relative excess that still counts as
    /// shortest.
    #[inline]
    pub fn successors(
        &self,
        edges: &Adjacency,
        place: usize,
        slack: f64,
    ) -> impl Iterator<Item = (usize, usize)> {
        let (vertex, distance) = (self.order[place], self.distance(self.order[place]));
        (edges.start(vertex)..).zip(edges.weighted(vertex)).filter_map(
            move |(edge, (target, length))| {
                let (shortest, next) = self.reached[target as usize];
                let is_shortest = distance + length - shortest <= slack * shortest;
                (is_shortest && next as usize > place).then_some((edge, next as usize))
            },
        )
    }
}
