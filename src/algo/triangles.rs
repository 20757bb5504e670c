//! Counts the triangles at each vertex, by the forward algorithm (Schank and Wagner, 2005).
//!
//! Vertices are ranked by descending degree, and each lists only its neighbours of earlier rank. No
//! such list is longer than √(2m), so a star costs as little as a path. Each triangle is found
//! once, from its middle vertex, which marks its own list and then looks for the marks in its later
//! neighbours' lists. The counts are integers, so they do not depend on the threads.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use crate::graph::build::by_lists;
use crate::graph::lists::{ListBuffer, Lists};
use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, sets};
use crate::io::diagnostics;
use crate::names::{Vertex, positions};
use crate::pipeline;

/// The memory for each vertex.
pub fn vertex_bytes() -> usize {
    56 + 5 * pipeline::slot_count()
}

/// The triangles of a graph. Direction, loops and repeated edges are ignored.
#[derive(Clone, Debug)]
pub struct Triangles {
    counts: Vec<u64>,
    degrees: Vec<u32>,
    /// The number of directed edges among each vertex's neighbours, if direction counts.
    directed_links: Option<Vec<u64>>,
}

impl Triangles {
    pub(crate) fn new(edges: Cow<Adjacency>, directed: bool) -> Self {
        let ranked = Ranked::new(edges, directed);
        let degree = |vertex: Vertex| {
            ranked.earlier.degree(vertex) + ranked.later.degree(ranked.ranks[vertex as usize])
        };
        Self {
            counts: ranked.count::<false>(),
            degrees: ranked.earlier.vertices().map(|vertex| degree(vertex) as u32).collect(),
            directed_links: directed.then(|| ranked.count::<true>()),
        }
    }

    /// The number of triangles that contain a vertex.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn at(&self, vertex: Vertex) -> u64 {
        self.counts[vertex as usize]
    }

    /// A vertex's clustering coefficient: the edges among its neighbours, as a share of the
    /// possible edges. It is 0 for a vertex with fewer than two neighbours.
    ///
    /// # Panics
    ///
    /// If there is no such vertex.
    pub fn clustering(&self, vertex: Vertex) -> f64 {
        let directed = self.directed_links.as_ref().map(|links| links[vertex as usize]);
        let links = directed.unwrap_or(2 * self.at(vertex));
        share(links as f64, ordered_pairs(self.degrees[vertex as usize]))
    }

    /// The number of triangles in the graph.
    pub fn total(&self) -> u64 {
        self.counts.iter().sum::<u64>() / 3
    }

    /// The share of two-edge paths that a third edge closes, or 0 if there are no such paths.
    pub fn transitivity(&self) -> f64 {
        share(6.0 * self.total() as f64, self.degrees.iter().copied().map(ordered_pairs).sum())
    }

    /// The mean of all the vertices' coefficients.
    pub fn mean_clustering(&self) -> f64 {
        let sum = (0..self.counts.len() as Vertex).map(|vertex| self.clustering(vertex)).sum();
        share(sum, self.counts.len() as f64)
    }
}

fn ordered_pairs(count: u32) -> f64 {
    f64::from(count) * f64::from(count.saturating_sub(1))
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// Each pair of neighbours, once. An edge's weight is the number of directions in which the pair is
/// joined.
struct Ranked {
    /// The vertex of each rank, and the inverse.
    order: Vec<Vertex>,
    ranks: Vec<Vertex>,
    /// For a vertex, the ranks of its earlier neighbours, ascending.
    earlier: Adjacency,
    /// For each rank, the vertices whose `earlier` list contains it.
    later: Adjacency,
}

/// One thread's marks on the earlier neighbours of a middle vertex, by rank, and its results.
#[derive(Default)]
struct Marks {
    weights: Vec<u8>,
    hits: Vec<u32>,
    found: Vec<(Vertex, u64)>,
}

impl Ranked {
    fn new(edges: Cow<Adjacency>, weighted: bool) -> Self {
        let order = hubs_first(&edges);
        let (ranks, count) = (positions(&order), order.len());
        let rank = |vertex: &Vertex| ranks[*vertex as usize];
        let to_later = sets::by_rule(count, [&edges], |own, [edges], list| {
            list.extend(edges.targets(own).iter().filter(|other| rank(other) > rank(&own)));
        });
        let from_earlier = transposed(Cow::Owned(to_later), false);
        // An entry's last bit is its direction.
        let write = |own, [to, from]: [Lists; 2], entries: &mut Vec<u32>, out: &mut ListBuffer| {
            let to = to.targets(own).iter().map(rank).filter(|&other| other < rank(&own));
            entries.clear();
            entries.extend(to.map(|other| other << 1));
            entries.extend(from.targets(own).iter().map(|other| rank(other) << 1 | 1));
            entries.sort_unstable();
            for equal in entries.chunk_by(|a, b| a >> 1 == b >> 1) {
                out.targets.push(equal[0] >> 1);
                if weighted {
                    out.weights.push(f64::from(1 + equal[equal.len() - 1] - equal[0]));
                }
            }
            out.end_list();
        };
        let earlier = by_lists(count, [&edges, &from_earlier], weighted, write);
        drop((edges, from_earlier));
        let later = transposed(Cow::Borrowed(&earlier), weighted);
        Self { order, ranks, earlier, later }
    }

    /// Returns each vertex's triangle count. If `WEIGHED`, a triangle counts as the weight of the
    /// side opposite the vertex.
    fn count<const WEIGHED: bool>(&self) -> Vec<u64> {
        let mut counts = vec![0; self.order.len()];
        let work = |span: Range<Vertex>, marks: &mut Marks| {
            let count = self.order.len();
            diagnostics::progress(format_args!("counting at vertex {} of {count}", span.start));
            if marks.hits.is_empty() {
                (marks.weights, marks.hits) = (vec![0; count], vec![0; count]);
            }
            let later = self.later.part(span.clone());
            span.for_each(|middle| self.around::<WEIGHED>(middle, later.lists(), marks));
        };
        pipeline::each(self.later.spans(self.later.vertices()), work, |marks| {
            marks.found.drain(..).for_each(|(vertex, count)| counts[vertex as usize] += count);
        });
        counts
    }

    /// Finds the triangles whose middle vertex has this rank.
    fn around<const WEIGHED: bool>(&self, middle: Vertex, later: Lists, marks: &mut Marks) {
        let weigh = |weight: f64| if WEIGHED { weight as u32 } else { 1 };
        let (own, lasts) = (self.order[middle as usize], later.targets(middle));
        if lasts.is_empty() || self.earlier.degree(own) == 0 {
            return;
        }
        // Slice to the ranks before the middle's, so that the bounds check also ends the scan of a
        // list.
        let weights = &mut marks.weights[..middle as usize];
        let hits = &mut marks.hits[..middle as usize];
        for (first, weight) in self.earlier.weighted(own) {
            weights[first as usize] = weigh(weight) as u8;
        }
        let mut at_middle = 0;
        for (index, (last, middle_to_last)) in later.weighted(middle).enumerate() {
            self.earlier.prefetch(|ahead| lasts.get(index + ahead).copied());
            let mut at_last = 0;
            for (first, first_to_last) in self.earlier.weighted(last) {
                let Some(&first_to_middle) = weights.get(first as usize) else { break };
                let closes =
                    u32::from(if WEIGHED { first_to_middle.min(1) } else { first_to_middle });
                hits[first as usize] += closes * weigh(middle_to_last);
                at_middle += u64::from(closes * weigh(first_to_last));
                at_last += u64::from(first_to_middle);
            }
            marks.found.push((last, at_last));
        }
        marks.found.push((own, at_middle));
        for &first in self.earlier.targets(own) {
            weights[first as usize] = 0;
            let at_first = std::mem::take(&mut hits[first as usize]);
            marks.found.push((self.order[first as usize], at_first.into()));
        }
    }
}

/// Returns the vertices by descending total degree.
fn hubs_first(edges: &Adjacency) -> Vec<Vertex> {
    let mut degrees: Vec<_> = edges.vertices().map(|vertex| edges.degree(vertex)).collect();
    edges.each_target(|target| degrees[target as usize] += 1);
    let mut order: Vec<_> = degrees.into_iter().map(Reverse).zip(0..).collect();
    order.par_sort_unstable();
    order.into_iter().map(|(_, vertex)| vertex).collect()
}
