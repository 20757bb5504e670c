//! Harmonic centrality (Boldi and Vigna, 2014): a search from each source adds 1/distance to every
//! vertex that it reaches. Without lengths, 64 breadth-first searches run together, with one bit
//! each (Then and others, 2014).

use super::sources::{SourceSample, VertexSums};
use crate::algo::lengths::Dijkstra;
use crate::graph::Adjacency;
use crate::names::Vertex;

const WEIGHTED_RUN: usize = 4;

pub fn sums(edges: &Adjacency, sources: &SourceSample) -> Vec<f64> {
    if !edges.is_weighted() {
        let search =
            |run: &[Vertex], waves: &mut Waves, sums: &mut VertexSums| waves.run(edges, run, sums);
        return sources.sum(u64::BITS as usize, search);
    }
    sources.sum(WEIGHTED_RUN, |run, search: &mut Dijkstra, sums| {
        for &source in run {
            search.run(edges, source);
            search.order[1..].iter().for_each(|&it| sums.add(it, search.distance(it).recip()));
        }
    })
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
    fn run(&mut self, edges: &Adjacency, sources: &[Vertex], sums: &mut VertexSums) {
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
                sums.add(vertex, f64::from(latest.count_ones()) / hops);
                frontier.push((vertex, std::mem::take(latest)));
            }
        }
        reached.drain(..).for_each(|vertex| bits[vertex as usize] = [0; 2]);
    }
}
