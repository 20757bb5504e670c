//! Strongly connected components by Tarjan's depth-first search (1972), with Pearce's single number
//! for each vertex (2016). The search uses an explicit stack, so a path may be as long as the
//! graph.

use crate::graph::Adjacency;
use crate::io::diagnostics;
use crate::names::Vertex;

/// The memory for each vertex in the worst case, which is a path.
pub const VERTEX_BYTES: usize = 48;

const UNSEEN: u32 = 0;

/// Added to the number of a finished component, so that it compares above every visit number.
const FINISHED: u32 = 1 << 31;

/// A vertex on the search stack.
struct Visit<'a> {
    vertex: Vertex,
    /// The earliest unfinished visit that the vertex is known to reach: Tarjan's low-link.
    low: u32,
    untried: std::slice::Iter<'a, Vertex>,
}

/// Returns each vertex's component number.
pub fn strong_components(edges: &Adjacency) -> Vec<Vertex> {
    // An unfinished vertex's number is its position in `unfinished`, from 1.
    let mut numbers = vec![UNSEEN; edges.vertex_count()];
    let (mut unfinished, mut path) = (Vec::new(), Vec::<Visit>::new());
    let (mut roots, mut visited, mut components) = (edges.vertices(), 0, 0);
    loop {
        let next = match path.last_mut() {
            Some(visit) => visit.next_unseen(&numbers),
            None => roots.find(|&root| numbers[root as usize] == UNSEEN),
        };
        if let Some(vertex) = next {
            unfinished.push(vertex);
            let low = unfinished.len() as u32;
            numbers[vertex as usize] = low;
            path.push(Visit { vertex, low, untried: edges.targets(vertex).iter() });
            visited += 1;
            diagnostics::progress_through("searching vertex", visited, numbers.len());
            continue;
        }
        let Some(Visit { vertex, low, .. }) = path.pop() else { break };
        if low == numbers[vertex as usize] {
            for member in unfinished.drain(low as usize - 1..) {
                numbers[member as usize] = FINISHED + components;
            }
            components += 1;
        } else if let Some(parent) = path.last_mut() {
            parent.low = parent.low.min(low);
        }
    }
    numbers.into_iter().map(|number| number - FINISHED).collect()
}

impl Visit<'_> {
    #[inline]
    fn next_unseen(&mut self, numbers: &[u32]) -> Option<Vertex> {
        for &target in &mut self.untried {
            match numbers[target as usize] {
                UNSEEN => return Some(target),
                number => self.low = self.low.min(number),
            }
        }
        None
    }
}
