//! The lines of a DOT picture. A line is one edge, or an edge and its reverse.

use crate::graph::Adjacency;
use crate::graph::lists::Lists;
use crate::graph::transform::{Scratch, by_rule};
use crate::names::Vertex;

#[derive(Clone, Copy)]
pub struct Stroke {
    pub from: Vertex,
    pub to: Vertex,
    pub weight: f64,
    /// The weight of the reverse edge, if there is one.
    pub back: Option<f64>,
}

impl Stroke {
    /// Returns the same line from its other end, if the line has a reverse edge.
    pub fn turned(self) -> Option<Self> {
        let Self { from, to, weight, back } = self;
        Some(Self { from: to, to: from, weight: back?, back: Some(weight) })
    }
}

/// The edges, each list sorted by target and then by weight.
pub struct Strokes(Adjacency);

impl Strokes {
    pub fn new(edges: &Adjacency) -> Self {
        let sort = |vertex, [edges]: [Lists; 1], Scratch { list, .. }: &mut Scratch| {
            list.extend(edges.weighted(vertex));
            list.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        };
        Self(by_rule(edges.vertex_count(), [edges], edges.is_weighted(), sort))
    }

    /// Returns the lines. Repeated edges are paired with repeated reverse edges in order of weight.
    pub fn iter(&self) -> impl Iterator<Item = Stroke> {
        let lists = self.0.whole();
        let first = move |from, to| lists.targets(from).partition_point(|&other| other < to);
        self.0.vertices().flat_map(move |from| {
            lists.weighted(from).enumerate().filter_map(move |(index, (to, weight))| {
                let partner = first(to, from) + index - first(from, to);
                let is_mutual = from != to && lists.targets(to).get(partner) == Some(&from);
                let back = is_mutual.then(|| lists.weights(to).map_or(1.0, |all| all[partner]));
                (from < to || !is_mutual).then_some(Stroke { from, to, weight, back })
            })
        })
    }
}
