//! Heuristics for A* (Hart, Nilsson and Raphael, 1968): lower bounds on the remaining distance to a
//! target.

use rayon::prelude::*;
use wide::f32x8;

use crate::algo::lengths::Dijkstra;
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::spill::budget;
use crate::system::prefetch_at;

/// A relative margin that exceeds the rounding of an f32, and of the sum along any path.
pub const ROUNDING: f64 = 1.0 / (1 << 20) as f64;

pub const MOST_LANDMARKS: usize = 8;

pub trait Heuristic {
    /// Returns a lower bound on each vertex's distance to `target`. The bound is infinite only if
    /// there is no path.
    fn towards(&self, target: Vertex) -> impl Fn(Vertex) -> f64;

    /// Prefetches what the bound will read for a vertex.
    fn prefetch(&self, vertex: Vertex);
}

/// The straight-line distance, times the lowest cost per unit of length of any edge. No path can be
/// cheaper than that, whatever the units.
pub struct Coordinates {
    places: Vec<[f64; 2]>,
    scale: f64,
}

impl Coordinates {
    pub fn new(edges: &Adjacency, places: Vec<[f64; 2]>) -> Self {
        let mut map = Self { places, scale: 1.0 };
        let costs = edges.all().map(|(from, to, weight)| weight / map.estimate(from, to));
        let lowest = costs.fold(f64::INFINITY, f64::min);
        // Scale down slightly, so that rounding cannot make the estimate too high.
        map.scale = if lowest.is_finite() { lowest * (1.0 - 1e-9) } else { 0.0 };
        map
    }

    fn estimate(&self, from: Vertex, to: Vertex) -> f64 {
        let ([x, y], [to_x, to_y]) = (self.places[from as usize], self.places[to as usize]);
        (self.scale * (x - to_x).hypot(y - to_y)).max(0.0)
    }
}

impl Heuristic for Coordinates {
    fn towards(&self, target: Vertex) -> impl Fn(Vertex) -> f64 {
        move |vertex| self.estimate(vertex, target).min(f64::MAX)
    }

    #[inline]
    fn prefetch(&self, vertex: Vertex) {
        prefetch_at(&self.places, vertex as usize);
    }
}

/// The ALT heuristic: distances to and from a few remote vertices, and the triangle inequality
/// (Goldberg and Harrelson, 2005).
pub struct Landmarks(Vec<Potentials>);

/// For each landmark: the distance to it, and the negated distance from it. Along any path, each of
/// these potentials falls by at most the path's length.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Potentials([[f32; 2]; MOST_LANDMARKS]);

impl Landmarks {
    /// Chooses `count` landmarks among the vertices that `start` reaches, if memory allows. Each
    /// landmark maximises the product of its distances to the earlier ones, which spreads them
    /// around the periphery. `incoming` is the transposed graph.
    pub fn choose(
        edges: &Adjacency,
        incoming: &Adjacency,
        start: Vertex,
        count: usize,
    ) -> Option<Self> {
        /// The potentials, a product, and two searches.
        const VERTEX_BYTES: usize = size_of::<Potentials>() + 48;
        let vertices = edges.vertex_count();
        if !budget::has_room(vertices * VERTEX_BYTES) {
            return None;
        }
        let [mut from, mut to] = [Dijkstra::default(), Dijkstra::default()];
        from.run(edges, start);
        let mut landmark = *from.order.last()?;
        let is_reached = |vertex| f64::from(from.distance(vertex).is_finite());
        let mut products = Vec::from_iter(edges.vertices().map(is_reached));
        let mut all = vec![Potentials::default(); vertices];
        for index in 0..count {
            rayon::join(|| from.run(edges, landmark), || to.run(incoming, landmark));
            let note = |(vertex, (potentials, product)): (usize, (&mut Potentials, &mut f64))| {
                let [to, from] = [&to, &from].map(|search| search.distance(vertex as Vertex));
                potentials.0[index] = [(to * (1.0 - ROUNDING)) as f32, -from as f32];
                *product *= to.min(from).min(f32::MAX.into());
                (product.to_bits(), vertex as Vertex)
            };
            landmark = all.par_iter_mut().zip(&mut products).enumerate().map(note).max()?.1;
        }
        Some(Self(all))
    }
}

impl Heuristic for Landmarks {
    /// Scales each minuend down, so that rounding cannot overestimate the difference.
    fn towards(&self, target: Vertex) -> impl Fn(Vertex) -> f64 {
        let shrunk = (1.0 - ROUNDING) as f32;
        let goal = self.0[target as usize].0.map(|[to, from]| [to / shrunk, from * shrunk]);
        let goal: [f32x8; 2] = bytemuck::cast(goal);
        move |vertex| {
            let own: [f32x8; 2] = bytemuck::cast(self.0[vertex as usize].0);
            // The difference of two infinities is NaN, which `max` ignores.
            let drops = (own[0] - goal[0]).max(own[1] - goal[1]).max(f32x8::ZERO);
            let drop = drops.to_array().into_iter().fold(0.0, |a, b| if b > a { b } else { a });
            f64::from(drop.max(f32::MIN_POSITIVE) - f32::MIN_POSITIVE)
        }
    }

    #[inline]
    fn prefetch(&self, vertex: Vertex) {
        prefetch_at(&self.0, vertex as usize);
    }
}
