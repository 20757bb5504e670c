//! A minimum or maximum spanning forest, by Kruskal's algorithm (1956): the edges are sorted by
//! weight, and each is kept if it joins two trees.
//!
//! The edges are streamed in batches, and each batch is reduced together with the forest so far. An
//! edge that a part of the graph does without is in no forest of the whole. So the memory grows
//! only with the vertices.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use super::union_find::UnionFind;
use super::weights_overflow;
use crate::graph::grouping::EdgeList;
use crate::graph::{Adjacency, Graph};
use crate::io::diagnostics;
use crate::names::{Order, Vertex};

/// A batch has this many edges for each vertex, and at least `LEAST_BATCH`.
const BATCH: usize = 4;
const LEAST_BATCH: usize = 1 << 16;

/// The memory for each vertex: its share of a batch, its tree, and its place in natural order.
pub const VERTEX_BYTES: usize = BATCH * size_of::<Link>() + 32;

/// How many edges ahead the trees are prefetched.
const AHEAD: usize = 16;

/// Which forest is wanted. Direction is ignored, and weights may be negative.
#[derive(Clone, Copy)]
pub struct SpanningForest {
    pub is_maximum: bool,
}

/// An edge without direction.
#[derive(Clone, Copy)]
struct Link {
    /// The weight, which is negated for a maximum forest.
    cost: f64,
    /// The lower end comes first.
    ends: [Vertex; 2],
}

impl SpanningForest {
    /// Returns the forest's weight, which does not depend on how ties are broken.
    pub fn total(self, edges: &Adjacency) -> Result<f64> {
        let sort =
            |links: &mut [Link]| links.par_sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
        let links = self.links(edges, |vertex| vertex, sort);
        let total = links.iter().fold(0.0, |total, link| total + self.signed(link.cost));
        ensure!(total.is_finite(), weights_overflow());
        Ok(total)
    }

    /// Returns the forest, with each edge both ways and each list in natural order. Of equally heavy
    /// edges, the one whose names come first is tried first.
    pub fn edges(self, Graph { names, edges, .. }: &Graph) -> Adjacency {
        let Order { sorted, position } = names.order();
        let sort = |links: &mut [Link]| {
            links.par_sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost).then(a.ends.cmp(&b.ends)));
        };
        let mut links = self.links(edges, |vertex| position[vertex as usize], sort);
        links.par_sort_unstable_by_key(|link| link.ends);
        let ends = |[first, second]: [usize; 2]| {
            let both_ways = links.iter().flat_map(|link| [link.ends[first], link.ends[second]]);
            both_ways.map(|place| sorted[place as usize]).collect()
        };
        let weights = || links.iter().flat_map(|link| [self.signed(link.cost); 2]).collect();
        let weights = edges.is_weighted().then(weights);
        EdgeList { sources: ends([0, 1]), targets: ends([1, 0]), weights }.group(names.len())
    }

    /// Turns a weight into a cost, or a cost into a weight. Adding 0 turns -0 into 0.
    fn signed(self, value: f64) -> f64 {
        (if self.is_maximum { -value } else { value }) + 0.0
    }

    /// Returns the forest's edges in the order of `sort`, with their ends renumbered by `number`.
    fn links(
        self,
        edges: &Adjacency,
        number: impl Fn(Vertex) -> Vertex,
        sort: impl Fn(&mut [Link]),
    ) -> Vec<Link> {
        let (count, is_undirected) = (edges.vertex_count(), edges.is_undirected());
        let batch = (BATCH * count).max(LEAST_BATCH);
        let mut links = Vec::with_capacity(batch.min(edges.edge_count()));
        for span in edges.spans(edges.vertices()) {
            diagnostics::progress(format_args!("joining vertex {} of {count}", span.start));
            let part = edges.part(span.clone());
            for source in span {
                for (target, weight) in part.lists().weighted(source) {
                    if is_undirected && target < source {
                        continue;
                    }
                    if links.len() == batch {
                        sort(&mut links);
                        keep_forest(&mut links, count);
                    }
                    let [a, b] = [source, target].map(&number);
                    links.push(Link { cost: self.signed(weight), ends: [a.min(b), a.max(b)] });
                }
            }
        }
        sort(&mut links);
        keep_forest(&mut links, count);
        links
    }
}

/// Keeps each link whose ends no earlier links have connected.
fn keep_forest(links: &mut Vec<Link>, vertex_count: usize) {
    let (mut trees, mut kept) = (UnionFind::of_single_vertices(vertex_count), 0);
    for turn in 0..links.len() {
        links.get(turn + AHEAD).inspect(|later| trees.prefetch(later.ends));
        let [a, b] = links[turn].ends;
        links[kept] = links[turn];
        kept += usize::from(trees.unite(a as usize, b as usize));
    }
    links.truncate(kept);
}
