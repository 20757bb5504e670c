//! Weights as strengths: the weighted degrees, and the in-edges that the eigenvector and Katz scores
//! are summed over. Repeated edges add up, and loops do not count.

use crate::graph::lists::Lists;
use crate::graph::transform::{Scratch, by_rule};
use crate::graph::{Adjacency, Graph, sets};
use crate::names::Vertex;

/// Returns each vertex's total weight, over its out-edges if `outgoing` and its in-edges if
/// `incoming`.
pub fn degrees(edges: &Adjacency, outgoing: bool, incoming: bool) -> Vec<f64> {
    let mut sums = vec![0.0; edges.vertex_count()];
    for (source, target, weight) in edges.all().filter(|edge| edge.0 != edge.1) {
        sums[source as usize] += if outgoing { weight } else { 0.0 };
        sums[target as usize] += if incoming { weight } else { 0.0 };
    }
    sums
}

/// Returns each vertex's distinct in-neighbours, or if `weighted` its in-edges whose weight is not 0.
pub fn senders(graph: &Graph, weighted: bool) -> Adjacency {
    let incoming = &*graph.transposed(weighted);
    if !weighted {
        return sets::outgoing(incoming);
    }
    let rule = |own: Vertex, [incoming]: [Lists; 1], Scratch { list, .. }: &mut Scratch| {
        list.extend(
            incoming.weighted(own).filter(|&(sender, weight)| sender != own && weight > 0.0),
        );
    };
    by_rule(incoming.vertex_count(), [incoming], incoming.is_weighted(), rule)
}
