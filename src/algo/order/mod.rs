//! Topological order: the levels of a graph without cycles, and the [`Condensation`] of any graph.

mod condensation;

use anyhow::Result;

pub use self::condensation::Condensation;
use crate::graph::{Adjacency, Graph};
use crate::io::diagnostics;

/// The memory for each vertex.
pub const VERTEX_BYTES: usize = super::strong_components::VERTEX_BYTES + 16;

/// Returns each vertex's level: the most edges on any path to the vertex. The error is a cycle.
pub fn levels(graph: &Graph) -> Result<Vec<u32>> {
    let by_components = || Ok(Condensation::without_cycles(graph)?.levels());
    peeled_levels(&graph.edges).map_or_else(by_components, Ok)
}

/// Kahn's algorithm (1962), which removes the vertices without in-edges, a level at a time. It knows
/// its next vertices and can prefetch their lists, which a depth-first search cannot. Returns `None`
/// if a cycle is left, or if an in-degree might not fit its 32 bits.
fn peeled_levels(edges: &Adjacency) -> Option<Vec<u32>> {
    u32::try_from(edges.edge_count()).ok()?;
    let mut in_degrees = vec![0_u32; edges.vertex_count()];
    edges.each_target(|target| in_degrees[target as usize] += 1);
    let mut level = Vec::from_iter(edges.vertices().filter(|&it| in_degrees[it as usize] == 0));
    let (mut levels, mut next, mut done) = (vec![0; in_degrees.len()], Vec::new(), 0);
    let mut number = 0;
    while !level.is_empty() {
        for (turn, &vertex) in level.iter().enumerate() {
            edges.prefetch_through(&in_degrees, |ahead| level.get(turn + ahead).copied());
            levels[vertex as usize] = number;
            for &target in edges.targets(vertex) {
                in_degrees[target as usize] -= 1;
                if in_degrees[target as usize] == 0 {
                    next.push(target);
                }
            }
            done += 1;
            diagnostics::progress_through("ordering vertex", done, levels.len());
        }
        number += 1;
        level.clear();
        std::mem::swap(&mut level, &mut next);
    }
    (done == levels.len()).then_some(levels)
}
