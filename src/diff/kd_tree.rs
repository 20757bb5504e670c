//! A k-d tree of labelled points (Bentley, 1975), which finds the lowest label in a box.
//!
//! The tree is implicit in the order of the points. The middle point of a range splits that range
//! by one coordinate, and each level uses the next coordinate.

use std::ops::{Range, RangeInclusive};

/// The label of a point that is never found.
pub const HIDDEN: u32 = u32::MAX;

/// Points are known by their position in the tree.
pub struct KdTree {
    width: usize,
    /// The points' coordinates, in the order of the tree.
    coordinates: Vec<f64>,
    /// Each point's index in the input.
    pub order: Vec<u32>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    label: u32,
    /// The lowest label in the point's subtree.
    lowest: u32,
}

/// A search in progress.
struct Search<'a, F> {
    bounds: &'a [RangeInclusive<f64>],
    accepts: F,
    /// The lowest label so far, and its point.
    label: u32,
    point: usize,
}

impl KdTree {
    /// `coordinates` has `width` numbers for each point. `width` must not be 0. All labels are 0.
    pub fn new(coordinates: &[f64], width: usize) -> Self {
        let mut keyed = Vec::from_iter((0..coordinates.len() / width).map(|it| (0.0, it as u32)));
        arrange(&mut keyed, coordinates, width, 0);
        let order = Vec::from_iter(keyed.into_iter().map(|(_, point)| point));
        let point = |&point: &u32| &coordinates[point as usize * width..][..width];
        let coordinates = order.iter().flat_map(point).copied().collect();
        Self { width, coordinates, nodes: vec![Node::default(); order.len()], order }
    }

    pub fn label(&self, point: usize) -> u32 {
        self.nodes[point].label
    }

    pub fn set_label(&mut self, point: usize, label: u32) {
        self.nodes[point].label = label;
        self.update(0..self.nodes.len(), &|subtree| subtree.contains(&point));
    }

    pub fn set_labels(&mut self, labels: impl Iterator<Item = u32>) {
        self.nodes.iter_mut().zip(labels).for_each(|(node, label)| node.label = label);
        self.update(0..self.nodes.len(), &|subtree| !subtree.is_empty());
    }

    /// Recomputes the lowest label of each subtree that `has_changed`.
    fn update(
        &mut self,
        subtree: Range<usize>,
        has_changed: &impl Fn(&Range<usize>) -> bool,
    ) -> u32 {
        if has_changed(&subtree) {
            let (middle, [low, high]) = split(&subtree);
            let below = self.update(low, has_changed).min(self.update(high, has_changed));
            self.nodes[middle].lowest = below.min(self.nodes[middle].label);
        }
        self.lowest(&subtree)
    }

    fn lowest(&self, subtree: &Range<usize>) -> u32 {
        if subtree.is_empty() { HIDDEN } else { self.nodes[split(subtree).0].lowest }
    }

    /// Returns the point with the lowest label among those that are within `bounds`, which has a range
    /// for each coordinate, and that pass `accepts`. Among equal labels, low coordinates come first.
    pub fn find(
        &self,
        bounds: &[RangeInclusive<f64>],
        accepts: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let mut search = Search { bounds, accepts, label: HIDDEN, point: 0 };
        self.search(0..self.nodes.len(), 0, &mut search);
        (search.label != HIDDEN).then_some(search.point)
    }

    fn search(
        &self,
        subtree: Range<usize>,
        axis: usize,
        search: &mut Search<impl Fn(usize) -> bool>,
    ) {
        if self.lowest(&subtree) >= search.label {
            return;
        }
        let (middle, [low, high]) = split(&subtree);
        let (point, range) =
            (&self.coordinates[middle * self.width..][..self.width], &search.bounds[axis]);
        let next = if axis + 1 == self.width { 0 } else { axis + 1 };
        if !range.contains(&point[axis]) {
            return self.search(
                if point[axis] < *range.start() { high } else { low },
                next,
                search,
            );
        }
        let [first, second] =
            if self.lowest(&low) <= self.lowest(&high) { [low, high] } else { [high, low] };
        self.search(first, next, search);
        if self.label(middle) < search.label
            && search.bounds.iter().zip(point).all(|(range, it)| range.contains(it))
            && (search.accepts)(middle)
        {
            (search.label, search.point) = (self.label(middle), middle);
        }
        self.search(second, next, search);
    }
}

/// Returns a subtree's root, and the subtrees below it.
fn split(subtree: &Range<usize>) -> (usize, [Range<usize>; 2]) {
    let middle = subtree.start.midpoint(subtree.end);
    (middle, [subtree.start..middle, middle + 1..subtree.end])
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
