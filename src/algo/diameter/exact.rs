//! Counts the pairs at each distance, by a breadth-first search from every vertex.

use rayon::prelude::*;

use super::{Distances, hyperanf};
use crate::graph::Adjacency;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::random::Random;

/// The approximate nanoseconds that a search spends on a vertex, and on an edge.
const VERTEX_COST: u64 = 4;
const EDGE_COST: u64 = 2;

/// An estimate that costs less than this takes no longer than starting the tool.
const TRIFLE: f64 = 2e6;

pub fn exact(edges: &Adjacency) -> Distances {
    Counts::of(edges, &Vec::from_iter(edges.vertices()), 0).into()
}

/// Like [`exact`], but returns `None` if an estimate at this `precision` would be quicker or almost
/// free. Sources are searched in random order, in waves that double, and each wave improves the
/// forecast of both costs.
pub fn exact_if_quicker(edges: &Adjacency, precision: u8) -> Option<Distances> {
    let mut sources = Vec::from_iter(edges.vertices());
    Random::new(0).shuffle(&mut sources);
    let (mut counts, mut done) = (Counts::default(), 0);
    while done < sources.len() {
        let wave = &sources[done..sources.len().min(2 * done + 2)];
        counts = counts.plus(Counts::of(edges, wave, precision));
        done += wave.len();
        diagnostics::progress(format_args!("searching from vertex {done} of {}", sources.len()));
        let to_count = counts.cost as f64 * (sources.len() - done) as f64;
        if to_count > counts.estimating_cost as f64 * sources.len() as f64 {
            return None;
        }
    }
    (counts.estimating_cost as f64 > TRIFLE).then(|| counts.into())
}

/// The results of the searches from some sources, and each method's cost for those sources.
#[derive(Default)]
struct Counts {
    pairs: Vec<u64>,
    cost: u64,
    estimating_cost: u64,
}

impl Counts {
    fn of(edges: &Adjacency, sources: &[Vertex], precision: u8) -> Self {
        let start = || (Self::default(), vec![Vertex::MAX; edges.vertex_count()], Vec::new());
        let searches =
            sources.par_iter().fold(start, |(mut all, mut seen_from, mut queue), &source| {
                queue.clear();
                queue.push(source);
                seen_from[source as usize] = source;
                let (mut level, mut hops) = (0..1, 0);
                loop {
                    for index in level.clone() {
                        let targets = edges.targets(queue[index]);
                        let is_new = |next: &&Vertex| {
                            std::mem::replace(&mut seen_from[**next as usize], source) != source
                        };
                        queue.extend(targets.iter().filter(is_new));
                        all.cost += VERTEX_COST + EDGE_COST * targets.len() as u64;
                    }
                    level = level.end..queue.len();
                    if level.is_empty() {
                        break;
                    }
                    all.add(hops, level.len() as u64);
                    hops += 1;
                }
                all.estimating_cost += hyperanf::cost(precision, edges.degree(source), hops);
                (all, seen_from, queue)
            });
        searches.map(|(counts, ..)| counts).reduce(Self::default, Self::plus)
    }

    #[inline]
    fn add(&mut self, hops: usize, pairs: u64) {
        self.pairs.resize(self.pairs.len().max(hops + 1), 0);
        self.pairs[hops] += pairs;
    }

    fn plus(mut self, more: Self) -> Self {
        more.pairs.into_iter().enumerate().for_each(|(hops, pairs)| self.add(hops, pairs));
        self.cost += more.cost;
        self.estimating_cost += more.estimating_cost;
        self
    }
}

impl From<Counts> for Distances {
    fn from(counts: Counts) -> Self {
        Self(counts.pairs.into_iter().map(|pairs| pairs as f64).collect())
    }
}
