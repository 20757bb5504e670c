//! A k-d tree of points (Bentley, 1975), and a pool from which the points in a box are removed one
//! at a time.
//!
//! The tree is implicit in the order of the points. The middle point of a range splits that range
//! by one coordinate, and each level uses the next coordinate.

use std::ops::{Range, RangeInclusive};

pub struct KdTree {
    width: usize,
    /// The points' coordinates, in the order of the tree.
    coordinates: Vec<f64>,
    /// Each point's index in the input.
    pub order: Vec<u32>,
}

impl KdTree {
    /// `coordinates` has `width` numbers for each point. `width` must not be 0.
    pub fn new(coordinates: &[f64], width: usize) -> Self {
        let mut keyed = Vec::from_iter((0..coordinates.len() / width).map(|it| (0.0, it as u32)));
        arrange(&mut keyed, coordinates, width, 0);
        let order = Vec::from_iter(keyed.into_iter().map(|(_, point)| point));
        let point = |&point: &u32| &coordinates[point as usize * width..][..width];
        Self { width, coordinates: order.iter().flat_map(point).copied().collect(), order }
    }
}

fn arrange(points: &mut [(f64, u32)], coordinates: &[f64], width: usize, axis: usize) {
    if points.len() > 1 {
        points
            .iter_mut()
            .for_each(|(key, point)| *key = coordinates[*point as usize * width + axis]);
        let order = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        let (low, _, high) = points.select_nth_unstable_by(points.len() / 2, order);
        arrange(low, coordinates, width, (axis + 1) % width);
        arrange(high, coordinates, width, (axis + 1) % width);
    }
}

/// A search for one point. Points are known by their position in the tree.
pub struct Query<'a, F> {
    /// The box: a range for each coordinate.
    pub bounds: &'a [RangeInclusive<f64>],
    /// A further test of a point in the box.
    pub accepts: F,
    /// Prefer high coordinates to low ones.
    pub is_descending: bool,
}

/// Some of a tree's points.
pub struct Pool<'a> {
    tree: &'a KdTree,
    is_present: Vec<bool>,
    /// For each point, the number of present points in its subtree.
    counts: Vec<u32>,
}

impl<'a> Pool<'a> {
    pub fn new(tree: &'a KdTree, is_present: Vec<bool>) -> Self {
        let mut pool = Self { tree, counts: vec![0; is_present.len()], is_present };
        pool.count(0..pool.counts.len());
        pool
    }

    fn count(&mut self, subtree: Range<usize>) -> u32 {
        if subtree.is_empty() {
            return 0;
        }
        let middle = subtree.start.midpoint(subtree.end);
        let below = self.count(subtree.start..middle) + self.count(middle + 1..subtree.end);
        self.counts[middle] = below + u32::from(self.is_present[middle]);
        self.counts[middle]
    }

    pub fn is_empty(&self) -> bool {
        self.counts.get(self.counts.len() / 2).is_none_or(|&count| count == 0)
    }

    /// Removes a point that answers the query, and returns its position.
    pub fn take(&mut self, query: &Query<impl Fn(usize) -> bool>) -> Option<usize> {
        self.take_from(0..self.counts.len(), 0, query)
    }

    fn take_from(
        &mut self,
        subtree: Range<usize>,
        axis: usize,
        query: &Query<impl Fn(usize) -> bool>,
    ) -> Option<usize> {
        let (middle, width) = (subtree.start.midpoint(subtree.end), self.tree.width);
        if subtree.is_empty() || self.counts[middle] == 0 {
            return None;
        }
        let (point, range) =
            (&self.tree.coordinates[middle * width..][..width], &query.bounds[axis]);
        let (low, high) = (subtree.start..middle, middle + 1..subtree.end);
        let next = if axis + 1 == width { 0 } else { axis + 1 };
        let found = if point[axis] < *range.start() {
            self.take_from(high, next, query)
        } else if point[axis] > *range.end() {
            self.take_from(low, next, query)
        } else {
            let (first, second) = if query.is_descending { (high, low) } else { (low, high) };
            self.take_from(first, next, query).or_else(|| {
                let fits = self.is_present[middle]
                    && query.bounds.iter().zip(point).all(|(range, it)| range.contains(it))
                    && (query.accepts)(middle);
                self.is_present[middle] &= !fits;
                if fits { Some(middle) } else { self.take_from(second, next, query) }
            })
        };
        self.counts[middle] -= u32::from(found.is_some());
        found
    }
}
