//! One shortest path at a time, by Dijkstra's algorithm or by A* (Hart, Nilsson and Raphael, 1968).
//!
//! A* orders the queue by the distance so far plus an estimate of the rest: the straight line to
//! the target, times the lowest cost per unit of length that any edge has. No path can be cheaper
//! than that, whatever the units. A query costs only the vertices that it touches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::Result;

use crate::graph::{Adjacency, Graph};
use crate::names::Vertex;
use crate::program::overflow;

/// Where the vertices lie, and the least that a unit of length can cost.
pub struct Map {
    places: Vec<[f64; 2]>,
    scale: f64,
}

impl Map {
    pub fn new(edges: &Adjacency, places: Vec<[f64; 2]>) -> Self {
        let mut map = Self { places, scale: 1.0 };
        let costs = edges.all().map(|(from, to, weight)| weight / map.estimate(from, to));
        let lowest = costs.fold(f64::INFINITY, f64::min);
        // A hair less, so that rounding cannot make the estimate overshoot.
        map.scale = if lowest.is_finite() { lowest * (1.0 - 1e-9) } else { 0.0 };
        map
    }

    fn estimate(&self, from: Vertex, to: Vertex) -> f64 {
        let ([x, y], [to_x, to_y]) = (self.places[from as usize], self.places[to as usize]);
        (self.scale * (x - to_x).hypot(y - to_y)).max(0.0)
    }
}

/// The state of one thread's queries.
#[derive(Default)]
pub struct Router {
    distance: Vec<f64>,
    via: Vec<Vertex>,
    touched: Vec<Vertex>,
    /// The priority and the distance, as bits, which sort as the floats do.
    queue: BinaryHeap<Reverse<(u64, u64, Vertex)>>,
    /// Vertices taken from the queue by the last query.
    pub settled: u64,
}

impl Router {
    /// The cost and the vertices of a shortest path. Of equally good predecessors that were looked
    /// at, the one with the smallest name is taken. It fails if a path may be lost to an overflow.
    pub fn route(
        &mut self,
        graph: &Graph,
        map: Option<&Map>,
        [source, target]: [Vertex; 2],
    ) -> Result<Option<(f64, Vec<Vertex>)>> {
        self.distance.resize(graph.vertex_count(), f64::INFINITY);
        self.via.resize(graph.vertex_count(), 0);
        self.touched.drain(..).for_each(|vertex| self.distance[vertex as usize] = f64::INFINITY);
        self.queue.clear();
        self.settled = 0;
        let estimate = |vertex| map.map_or(0.0, |map| map.estimate(vertex, target));
        let mut overflowed = Vec::new();
        self.reach(source, source, 0.0, 0.0);
        while let Some(Reverse((_, bits, vertex))) = self.queue.pop() {
            let distance = f64::from_bits(bits);
            if distance > self.distance[vertex as usize] {
                continue;
            }
            self.settled += 1;
            if vertex == target {
                let back = |&at: &Vertex| (at != source).then(|| self.via[at as usize]);
                let mut path: Vec<_> = std::iter::successors(Some(target), back).collect();
                path.reverse();
                return Ok(Some((distance, path)));
            }
            for (next, weight) in graph.edges.weighted(vertex) {
                let (offered, held) = (distance + weight, self.distance[next as usize]);
                if offered < held {
                    self.reach(next, vertex, offered, estimate(next));
                } else if offered.is_infinite() {
                    overflowed.push(next);
                } else if offered == held
                    && offered > distance
                    && graph.names.compare(vertex, self.via[next as usize]).is_lt()
                {
                    self.via[next as usize] = vertex;
                }
            }
        }
        match overflowed.into_iter().find(|&vertex| self.distance[vertex as usize].is_infinite()) {
            Some(lost) => Err(overflow("on the way to", graph.names.get(lost))),
            None => Ok(None),
        }
    }

    fn reach(&mut self, vertex: Vertex, via: Vertex, distance: f64, estimate: f64) {
        self.distance[vertex as usize] = distance;
        self.via[vertex as usize] = via;
        self.touched.push(vertex);
        self.queue.push(Reverse(((distance + estimate).to_bits(), distance.to_bits(), vertex)));
    }
}
