//! Dijkstra's algorithm from one source after another, each in time with what it reaches.

use crate::graph::Adjacency;
use crate::names::{ABSENT, Vertex};
use crate::program::search::bucket_queue::BucketQueue;

#[derive(Default)]
pub struct Search {
    /// The vertices that the last search reached, nearest first.
    pub order: Vec<Vertex>,
    /// By vertex: its distance, and its place in that order.
    reached: Vec<(f64, Vertex)>,
    queue: Option<BucketQueue>,
}

const UNREACHED: (f64, Vertex) = (f64::INFINITY, ABSENT);

impl Search {
    pub fn run(&mut self, edges: &Adjacency, source: Vertex) {
        let Self { order, reached, queue } = self;
        reached.resize(edges.vertex_count(), UNREACHED);
        order.drain(..).for_each(|vertex| reached[vertex as usize] = UNREACHED);
        let queue = queue.get_or_insert_with(|| BucketQueue::new(edges.mean_weight()));
        queue.rewind();
        let entry = |distance: f64, to| u128::from(distance.to_bits()) << 64 | u128::from(to);
        reached[source as usize].0 = 0.0;
        queue.push(entry(0.0, source));
        let prefetch = |all: &[u128]| all.iter().for_each(|&it| edges.prefetch_list(it as Vertex));
        while let Some(vertex) = queue.pop(prefetch).map(|entry| entry as Vertex) {
            let (distance, ABSENT) = reached[vertex as usize] else { continue };
            reached[vertex as usize].1 = order.len() as Vertex;
            order.push(vertex);
            for (target, length) in edges.weighted(vertex) {
                if distance + length < reached[target as usize].0 {
                    reached[target as usize].0 = distance + length;
                    queue.push(entry(distance + length, target));
                }
            }
        }
    }

    #[inline]
    pub fn distance(&self, vertex: Vertex) -> f64 {
        self.reached[vertex as usize].0
    }

    /// The places in the order that shortest paths go on to from one place. A path may be longer
    /// than the shortest by a share of `slack`.
    #[inline]
    pub fn successors(
        &self,
        edges: &Adjacency,
        place: usize,
        slack: f64,
    ) -> impl Iterator<Item = usize> {
        let (vertex, distance) = (self.order[place], self.distance(self.order[place]));
        edges.weighted(vertex).filter_map(move |(target, length)| {
            let (shortest, next) = self.reached[target as usize];
            let is_shortest = distance + length - shortest <= slack * shortest;
            (is_shortest && next as usize > place).then_some(next as usize)
        })
    }
}
