//! Harmonic centrality (Boldi and Vigna, 2014) and closeness (Wasserman and Faust, 1994). Both sum
//! over the distances to a vertex, from a search at each source. Without lengths, 64 breadth-first
//! searches run together, with one bit each (Then and others, 2014).

use anyhow::{Result, ensure};

use super::sources::{SourceSample, Sums};
use crate::algo::lengths::Dijkstra;
use crate::algo::weights_overflow;
use crate::error::ErrorKind;
use crate::graph::Adjacency;
use crate::names::Vertex;

/// Returns each vertex's sum of 1/distance.
pub fn harmonic(edges: &Adjacency, sources: &SourceSample) -> Result<Vec<f64>> {
    let search = |run: &[Vertex], searches: &mut Searches, sums: &mut Sums| {
        searches.run(edges, run, |vertex, count, distance| sums.add(vertex, count / distance));
    };
    finite(sources.estimate(edges.vertex_count(), Searches::run_length(edges), search))
}

/// Returns one over each vertex's mean distance from the sources that reach it, times their share of
/// the sources other than the vertex itself.
pub fn closeness(edges: &Adjacency, sources: &SourceSample) -> Result<Vec<f64>> {
    let search = |run: &[Vertex], searches: &mut Searches, sums: &mut Sums| {
        searches.run(edges, run, |vertex, count, distance| {
            sums.add(2 * vertex, count);
            sums.add(2 * vertex + 1, count * distance);
        });
    };
    let sums = sources.sum(2 * edges.vertex_count(), Searches::run_length(edges), search);
    ensure!(sums.iter().all(|sum| sum.is_finite()), weights_overflow());
    let mut others = vec![sources.vertices().len() as f64; edges.vertex_count()];
    sources.vertices().iter().for_each(|&source| others[source as usize] -= 1.0);
    let score = |(&[count, distances], others): (&[f64; 2], f64)| match count > 0.0 {
        true => count / distances * (count / others),
        false => 0.0,
    };
    finite(sums.as_chunks().0.iter().zip(others).map(score).collect())
}

fn finite(scores: Vec<f64>) -> Result<Vec<f64>> {
    ensure!(
        scores.iter().all(|score| score.is_finite()),
        ErrorKind::Overflow
            .error("the scores overflow, as the lengths are so short; scale them up")
    );
    Ok(scores)
}

#[derive(Default)]
struct Searches {
    by_lengths: Dijkstra,
    by_hops: Waves,
}

impl Searches {
    /// Returns the most sources in a run.
    fn run_length(edges: &Adjacency) -> usize {
        if edges.is_weighted() { 4 } else { u64::BITS as usize }
    }

    /// Calls `reach(vertex, count, distance)` to say that `count` of the other `sources` are that far
    /// from a vertex.
    fn run(
        &mut self,
        edges: &Adjacency,
        sources: &[Vertex],
        mut reach: impl FnMut(usize, f64, f64),
    ) {
        if !edges.is_weighted() {
            return self.by_hops.run(edges, sources, reach);
        }
        let search = &mut self.by_lengths;
        for &source in sources {
            search.run(edges, source);
            search.order[1..].iter().for_each(|&it| reach(it as usize, 1.0, search.distance(it)));
        }
    }
}

#[derive(Default)]
struct Waves {
    /// By vertex: a mask of the searches that have reached it, and a mask of those that reached it
    /// in this level.
    bits: Vec<[u64; 2]>,
    reached: Vec<Vertex>,
    frontier: Vec<(Vertex, u64)>,
    next: Vec<Vertex>,
}

impl Waves {
    fn run(
        &mut self,
        edges: &Adjacency,
        sources: &[Vertex],
        mut reach: impl FnMut(usize, f64, f64),
    ) {
        let Self { bits, reached, frontier, next } = self;
        bits.resize(edges.vertex_count(), [0; 2]);
        for (index, &source) in sources.iter().enumerate() {
            bits[source as usize][0] = 1 << index;
            frontier.push((source, 1 << index));
        }
        reached.extend(sources);
        let mut hops = 0.0;
        while !frontier.is_empty() {
            for (index, &(vertex, searches)) in frontier.iter().enumerate() {
                edges.prefetch(|ahead| frontier.get(index + ahead).map(|it| it.0));
                for &target in edges.targets(vertex) {
                    let [all, latest] = &mut bits[target as usize];
                    let new = searches & !*all;
                    if new != 0 && *latest == 0 {
                        next.push(target);
                    }
                    *all |= new;
                    *latest |= new;
                }
            }
            frontier.clear();
            hops += 1.0;
            for vertex in next.drain(..) {
                let [all, latest] = &mut bits[vertex as usize];
                if all == latest {
                    reached.push(vertex);
                }
                reach(vertex as usize, latest.count_ones().into(), hops);
                frontier.push((vertex, std::mem::take(latest)));
            }
        }
        reached.drain(..).for_each(|vertex| bits[vertex as usize] = [0; 2]);
    }
}
