//! A cycle as the reason why a question has no answer.

use super::breadth_first::Forest;
use crate::error;
use crate::graph::Adjacency;
use crate::names::{Names, Vertex};

/// Returns the error "there is `what`", with the names round the `cycle` from its smallest name.
pub fn error(what: &str, names: &Names, mut cycle: Vec<Vertex>) -> anyhow::Error {
    let smallest = (0..cycle.len()).min_by(|&a, &b| names.compare(cycle[a], cycle[b]));
    cycle.rotate_left(smallest.unwrap_or(0));
    let round = cycle.iter().chain(cycle.first());
    let round: Vec<_> = round.map(|&it| String::from_utf8_lossy(names.get(it))).collect();
    error::cycle_failure(format!("there is {what}: {}", round.join(" -> ")), cycle)
}

/// Returns a shortest cycle through `start`, or nothing if there is none.
pub fn shortest_through(edges: &Adjacency, start: Vertex) -> Vec<Vertex> {
    let mut forest = Forest::new(edges.vertex_count());
    let closing = forest.grow(edges, start, |_, _, target| target == start);
    let mut cycle: Vec<_> = closing.into_iter().flat_map(|[last, _]| forest.way_up(last)).collect();
    cycle.reverse();
    cycle
}
