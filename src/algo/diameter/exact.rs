//! Counts the pairs at each distance, by a breadth-first search from every vertex, or from a sample
//! of them.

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

/// If the quicker method would take more nanoseconds than this, a sample of sources may do.
const PATIENCE: f64 = 6e10;
const SAMPLE: usize = 1022;

/// A sample is taken only if it costs under this share of an estimate, which is more exact.
const SAMPLE_SHARE: f64 = 0.1;

pub fn exact(edges: &Adjacency) -> Distances {
    Counts::of(edges, &Vec::from_iter(edges.vertices()), 0).into()
}

/// Like [`exact`], but returns `None` if an estimate at this `precision` would be quicker or almost
/// free. Sources are searched in random order, in waves that double, and each wave improves the
/// forecast of both costs.
///
/// On a large graph that is long and thin, both costs grow faster than the graph. The counts of the
/// first sources are then scaled up. Also returns the number of sources.
pub fn count_if_quicker(edges: &Adjacency, precision: u8) -> Option<(Distances, usize)> {
    let mut sources = Vec::from_iter(edges.vertices());
    Random::new(0).shuffle(&mut sources);
    let (mut counts, mut done) = (Counts::default(), 0);
    while done < sources.len() {
        let wave = &sources[done..sources.len().min(2 * done + 2)];
        counts = counts.plus(Counts::of(edges, wave, precision));
        done += wave.len();
        diagnostics::progress(format_args!("searching from vertex {done} of {}", sources.len()));
        let to_count = counts.cost as f64 * (sources.len() - done) as f64;
        let to_estimate = counts.estimating_cost as f64 * sources.len() as f64;
        let is_too_long = to_count.min(to_estimate) > PATIENCE * done as f64
            && counts.cost as f64 * SAMPLE as f64 <= SAMPLE_SHARE * to_estimate;
        if is_too_long && done >= SAMPLE && counts.is_even() {
            let scale = sources.len() as f64 / done as f64;
            let pairs = counts.pairs.into_iter().map(|pairs| pairs as f64 * scale);
            return Some((Distances(pairs.collect()), done));
        }
        if !is_too_long && to_count > to_estimate {
            return None;
        }
    }
    (counts.estimating_cost as f64 > TRIFLE).then(|| (counts.into(), done))
}

/// The results of the searches from some sources, and each method's cost for those sources.
#[derive(Default)]
struct Counts {
    pairs: Vec<u64>,
    cost: u64,
    estimating_cost: u64,
    /// The most vertices that one source reaches.
    widest: u64,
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
                all.widest = all.widest.max(queue.len() as u64);
                (all, seen_from, queue)
            });
        searches.map(|(counts, ..)| counts).reduce(Self::default, Self::plus)
    }

    /// Whether the pairs come from many of the sources. A few may not stand for the graph.
    fn is_even(&self) -> bool {
        self.pairs.iter().sum::<u64>() >= self.widest * (SAMPLE as u64 / 4)
    }

    #[inline]
    fn add(&mut self, hops: usize, pairs: u64) {
        self.pairs.resize(self.pairs.len().max(hops + 1), 0);
        self.pairs[hops] += pairs;
    }

    fn plus(mut self, more: Self) -> Self {
        more.pairs.into_iter().enumerate().for_each(|(hops, pairs)| self.add(hops, pairs));
        self.widest = self.widest.max(more.widest);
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
