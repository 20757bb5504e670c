//! The two sides of a bipartite graph, by breadth-first search. The levels of a search alternate
//! between the sides, and an edge within a level closes a cycle of odd length.

use anyhow::Result;

use super::breadth_first::Forest;
use super::cycles;
use crate::graph::Graph;
use crate::graph::transform::with_all_senders;

/// The memory for each vertex.
pub const VERTEX_BYTES: usize = 40;

/// Returns whether each vertex is on side 1. Direction is ignored, and each component's smallest
/// name is on side 0. The error is an odd cycle, which may be a loop.
pub fn sides(Graph { names, edges, .. }: &Graph) -> Result<Vec<bool>> {
    let (neighbours, mut forest) = (with_all_senders(edges), Forest::new(names.len()));
    let is_within = |it: &Forest, a, b| it.is_odd[a as usize] == it.is_odd[b as usize];
    let mut roots = names.order().sorted.iter();
    let Some([a, b]) = roots.find_map(|&root| forest.grow(&neighbours, root, is_within)) else {
        return Ok(forest.is_odd);
    };
    // The two ends are equally deep, so their ways up meet after the same number of steps.
    let apart = forest.way_up(a).zip(forest.way_up(b)).take_while(|(a, b)| a != b).count();
    let mut cycle: Vec<_> = forest.way_up(a).take(apart + 1).collect();
    cycle.reverse();
    cycle.extend(forest.way_up(b).take(apart));
    Err(cycles::error("an odd cycle", names, cycle))
}
