//! Floors under the rest of the way to a target, for A* (Hart, Nilsson and Raphael, 1968).

use rayon::prelude::*;
use wide::f32x8;

use crate::algo::lengths::Search;
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::spill::budget;
use crate::system::prefetch_at;

/// More than the share by which an f32 rounds, and the sum along any path.
pub const ROUNDING: f64 = 1.0 / (1 << 20) as f64;

pub const MOST_LANDMARKS: usize = 8;

pub trait Guide {
    /// At most each vertex's distance to `target`, and infinite only if it has no path there.
    fn towards(&self, target: Vertex) -> impl Fn(Vertex) -> f64;

    /// Starts loading what that will read of a vertex.
    fn prefetch(&self, vertex: Vertex);
}

/// The straight line, times the lowest cost per unit of length that any edge has. No path can be
/// cheaper than that, whatever the units.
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

impl Guide for Map {
    fn towards(&self, target: Vertex) -> impl Fn(Vertex) -> f64 {
        move |vertex| self.estimate(vertex, target).min(f64::MAX)
    }

    #[inline]
    fn prefetch(&self, vertex: Vertex) {
        prefetch_at(&self.places, vertex as usize);
    }
}

/// The distances from and to a few far-off vertices, and the triangle inequality (Goldberg and
/// Harrelson, 2005).
pub struct Landmarks(Vec<Heights>);

/// For each landmark, the distance to it and the negative of that from it. A path drops by no more
/// than its length in any of them.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Heights([[f32; 2]; MOST_LANDMARKS]);

impl Landmarks {
    /// Takes `count` of them among the vertices that `start` reaches, if memory has room. Each has
    /// the largest product of distances to those before, which spreads them around the rim.
    /// `incoming` are the edges turned around.
    pub fn choose(
        edges: &Adjacency,
        incoming: &Adjacency,
        start: Vertex,
        count: usize,
    ) -> Option<Self> {
        /// The heights, a product, and two searches.
        const VERTEX_BYTES: usize = size_of::<Heights>() + 48;
        let vertices = edges.vertex_count();
        if !budget::has_room(vertices * VERTEX_BYTES) {
            return None;
        }
        let [mut from, mut to] = [Search::default(), Search::default()];
        from.run(edges, start);
        let mut landmark = *from.order.last()?;
        let is_reached = |vertex| f64::from(from.distance(vertex).is_finite());
        let mut products = Vec::from_iter(edges.vertices().map(is_reached));
        let mut all = vec![Heights::default(); vertices];
        for index in 0..count {
            rayon::join(|| from.run(edges, landmark), || to.run(incoming, landmark));
            let note = |(vertex, (heights, product)): (usize, (&mut Heights, &mut f64))| {
                let [to, from] = [&to, &from].map(|search| search.distance(vertex as Vertex));
                heights.0[index] = [(to * (1.0 - ROUNDING)) as f32, -from as f32];
                *product *= to.min(from).min(f32::MAX.into());
                (product.to_bits(), vertex as Vertex)
            };
            landmark = all.par_iter_mut().zip(&mut products).enumerate().map(note).max()?.1;
        }
        Some(Self(all))
    }
}

impl Guide for Landmarks {
    /// Of two distances, the one that is subtracted from is shrunk by what both may have rounded.
    fn towards(&self, target: Vertex) -> impl Fn(Vertex) -> f64 {
        let shrunk = (1.0 - ROUNDING) as f32;
        let goal = self.0[target as usize].0.map(|[to, from]| [to / shrunk, from * shrunk]);
        let goal: [f32x8; 2] = bytemuck::cast(goal);
        move |vertex| {
            let own: [f32x8; 2] = bytemuck::cast(self.0[vertex as usize].0);
            // Where both are infinite, the drop is no number, which `max` passes over.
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
