//! Betweenness by Brandes's algorithm (2001). A search counts the shortest paths to each vertex. A
//! backward pass then sums each vertex's share of the paths through it, which is its *dependency*. An
//! edge's score is its term in that sum (Girvan and Newman, 2002).
//!
//! Without lengths, the search is breadth-first. With lengths it is Dijkstra's, with path counts
//! that have a wider range than floats. The second search also takes over when the counts approach
//! overflow, as they do across a grid of 300 by 300.

use std::ops::Range;

use super::sources::{SourceSample, Sums};
use crate::algo::lengths::Dijkstra;
use crate::graph::Adjacency;
use crate::names::Vertex;

/// The most sources in one job. A job has fewer if they would follow more than `RUN_EDGES` edges.
const RUN: usize = 16;
const RUN_EDGES: usize = 1 << 24;

/// With fractional lengths, sums within this relative difference count as equal, like 0.1 + 0.2 and
/// 0.3.
const SLACK: f64 = 1e-12;

/// 2 to the 512th: a path count whose reciprocal still has full float precision.
const MANY: f64 = f64::from_bits((1023 + 512) << 52);

pub fn of_vertices(edges: &Adjacency, sources: &SourceSample) -> Vec<f64> {
    sums::<false>(edges, sources)
}

/// Returns a score for each edge, in the order of the lists.
pub fn of_edges(edges: &Adjacency, sources: &SourceSample) -> Vec<f64> {
    sums::<true>(edges, sources)
}

fn sums<const OF_EDGES: bool>(edges: &Adjacency, sources: &SourceSample) -> Vec<f64> {
    let has_fractions = edges.is_weighted() && edges.all().any(|edge| edge.2.fract() != 0.0);
    let slack = if has_fractions { SLACK } else { 0.0 };
    let run = (RUN_EDGES / (1 + edges.edge_count())).clamp(1, RUN);
    let length = if OF_EDGES { edges.edge_count() } else { edges.vertex_count() };
    sources.estimate(length, run, |run, (levels, lengths): &mut (Levels, Lengths), sums| {
        for &source in run {
            if !edges.is_weighted() && levels.count_paths(edges, source) {
                levels.add_dependencies::<OF_EDGES>(edges, sums);
            } else {
                lengths.add_dependencies::<OF_EDGES>(edges, source, slack, sums);
            }
        }
    })
}

/// A breadth-first search that never tests whether an edge is on a shortest path. In the forward
/// pass, a level's counts are copied before the level adds to anything. In the backward pass, only
/// later levels have non-zero values. So neither pass has a branch to mispredict.
#[derive(Default)]
struct Levels {
    /// By vertex: its path count in the forward pass, and its share of each path in the backward
    /// pass. Otherwise 0.
    values: Vec<f64>,
    order: Vec<Vertex>,
    /// The path counts, indexed like `order`.
    paths: Vec<f64>,
    levels: Vec<Range<Vertex>>,
}

impl Levels {
    /// The forward pass. Returns `false` if a count is too large for this search.
    fn count_paths(&mut self, edges: &Adjacency, source: Vertex) -> bool {
        let Self { values, order, paths, levels } = self;
        values.resize(edges.vertex_count(), 0.0);
        order.resize(edges.vertex_count() + 1, 0);
        let (values, order) = (&mut values[..], &mut order[..]);
        paths.clear();
        levels.clear();
        (order[0], values[source as usize]) = (source, 1.0);
        let mut reached = 1;
        while paths.len() < reached {
            let level = paths.len()..reached;
            paths.extend(order[level.clone()].iter().map(|&vertex| values[vertex as usize]));
            if paths[level.clone()].iter().any(|&count| count > MANY) {
                break;
            }
            levels.push(level.start as Vertex..level.end as Vertex);
            for place in level {
                edges.prefetch(|ahead| order[..reached].get(place + ahead).copied());
                let count = paths[place];
                for &target in edges.targets(order[place]) {
                    let held = values[target as usize];
                    values[target as usize] = held + count;
                    order[reached] = target;
                    reached += usize::from(held.to_bits() == 0);
                }
            }
        }
        order[..reached].iter().for_each(|&vertex| values[vertex as usize] = 0.0);
        levels.last().is_some_and(|last| last.end as usize == reached)
    }

    fn add_dependencies<const OF_EDGES: bool>(&mut self, edges: &Adjacency, sums: &mut Sums) {
        let Self { values, order, paths, levels } = self;
        let (values, order) = (&mut values[..], &order[..paths.len()]);
        // The source is between no two vertices, but its edges are.
        for level in levels[usize::from(!OF_EDGES)..]
            .iter()
            .rev()
            .map(|it| it.start as usize..it.end as usize)
        {
            for place in level.clone() {
                edges.prefetch(|ahead| order.get(place + ahead).copied());
                let (vertex, targets) = (order[place], edges.targets(order[place]));
                let shares = sum_of(values, targets);
                if OF_EDGES {
                    for (edge, &target) in (edges.start(vertex)..).zip(targets) {
                        sums.add(edge, paths[place] * values[target as usize]);
                    }
                } else {
                    sums.add(vertex as usize, paths[place] * shares);
                }
                paths[place] = paths[place].recip() + shares;
            }
            level.for_each(|place| values[order[place] as usize] = paths[place]);
        }
        order.iter().for_each(|&vertex| values[vertex as usize] = 0.0);
    }
}

/// Sums the values of a list in four independent lanes, so that no addition waits for the previous
/// one.
#[inline]
fn sum_of(values: &[f64], list: &[Vertex]) -> f64 {
    let ((fours, rest), mut sums) = (list.as_chunks::<4>(), [0.0; 4]);
    for four in fours {
        sums.iter_mut().zip(four).for_each(|(sum, &vertex)| *sum += values[vertex as usize]);
    }
    rest.iter().fold(sums.iter().sum(), |sum: f64, &vertex| sum + values[vertex as usize])
}

#[derive(Default)]
struct Lengths {
    search: Dijkstra,
    /// Indexed like the search's order: each vertex's path count and dependency.
    found: Vec<(Count, f64)>,
}

impl Lengths {
    fn add_dependencies<const OF_EDGES: bool>(
        &mut self,
        edges: &Adjacency,
        source: Vertex,
        slack: f64,
        sums: &mut Sums,
    ) {
        let Self { search, found } = self;
        search.run(edges, source);
        found.clear();
        found.resize(search.order.len(), Default::default());
        found[0].0.value = 1.0;
        for place in 0..found.len() {
            let paths = found[place].0;
            search.successors(edges, place, slack).for_each(|(_, next)| found[next].0.add(paths));
        }
        for place in (0..found.len()).rev() {
            for (edge, next) in search.successors(edges, place, slack) {
                let share = found[place].0.over(found[next].0) * (1.0 + found[next].1);
                found[place].1 += share;
                if OF_EDGES {
                    sums.add(edge, share);
                }
            }
            if !OF_EDGES && place > 0 {
                sums.add(search.order[place] as usize, found[place].1);
            }
        }
    }
}

/// A number of paths: `value` times [`MANY`] to the power of `scale`.
#[derive(Clone, Copy, Default)]
struct Count {
    value: f64,
    scale: u32,
}

impl Count {
    /// Returns the value at `scale`, which must be at least the count's own scale.
    #[inline]
    fn at(self, scale: u32) -> f64 {
        match scale - self.scale {
            0 => self.value,
            1 => self.value / MANY,
            _ => 0.0,
        }
    }

    #[inline]
    fn add(&mut self, other: Self) {
        let scale = self.scale.max(other.scale);
        *self = Self { value: self.at(scale) + other.at(scale), scale };
        if self.value > MANY {
            *self = Self { value: self.value / MANY, scale: scale + 1 };
        }
    }

    /// Returns this count divided by `whole`, which must include it.
    #[inline]
    fn over(self, whole: Self) -> f64 {
        self.at(whole.scale) / whole.value
    }
}
