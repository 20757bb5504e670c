//! Cut vertices and bridges, by the depth-first search of Hopcroft and Tarjan (1973). The search uses
//! an explicit stack, so a path may be as long as the graph.
//!
//! A subtree whose edges reach no higher than its parent is cut off with that parent. If they do
//! not even reach the parent, the edge to the parent is a bridge.

use crate::graph::Graph;
use crate::graph::transform::with_all_senders;
use crate::io::diagnostics;
use crate::names::Vertex;

/// The memory for each vertex in the worst case, which is a path.
pub const VERTEX_BYTES: usize = 72;

const UNSEEN: u32 = 0;

/// What splits a component if it is removed. Direction, loops and repeats are ignored.
pub struct Cuts {
    /// In natural order.
    pub vertices: Vec<Vertex>,
    /// In natural order, each with its smaller name first.
    pub bridges: Vec<[Vertex; 2]>,
}

/// A vertex on the search stack.
struct Visit<'a> {
    vertex: Vertex,
    /// The lowest depth that an edge from the vertex's subtree reaches, other than the edge to the
    /// vertex's parent.
    low: u32,
    /// The number of parts that the component would have without the vertex.
    parts: u32,
    untried: std::slice::Iter<'a, Vertex>,
}

impl Cuts {
    pub fn new(Graph { names, edges, .. }: &Graph) -> Self {
        let (neighbours, mut roots) = (with_all_senders(edges), edges.vertices());
        // By vertex: its position on the stack, from 1.
        let (mut depths, mut path) = (vec![UNSEEN; names.len()], Vec::<Visit>::new());
        let (mut vertices, mut bridges, mut visited) = (Vec::new(), Vec::new(), 0);
        loop {
            let depth = path.len() as u32;
            let next = match path.last_mut() {
                Some(visit) => visit.next_unseen(&depths, depth - 1),
                None => roots.find(|&root| depths[root as usize] == UNSEEN),
            };
            if let Some(vertex) = next {
                depths[vertex as usize] = depth + 1;
                let untried = neighbours.targets(vertex).iter();
                path.push(Visit { vertex, low: depth + 1, parts: u32::from(depth > 0), untried });
                visited += 1;
                diagnostics::progress_through("searching vertex", visited, names.len());
                continue;
            }
            let Some(Visit { vertex, low, parts, .. }) = path.pop() else { break };
            vertices.extend((parts > 1).then_some(vertex));
            if let Some(parent) = path.last_mut() {
                parent.low = parent.low.min(low);
                parent.parts += u32::from(low >= depth - 1);
                bridges.extend((low == depth).then_some([vertex, parent.vertex]));
            }
        }
        let compare = |a: &Vertex, b: &Vertex| names.compare(*a, *b);
        vertices.sort_unstable_by(compare);
        bridges.iter_mut().for_each(|ends| ends.sort_unstable_by(compare));
        bridges.sort_unstable_by(|a, b| compare(&a[0], &b[0]).then_with(|| compare(&a[1], &b[1])));
        Self { vertices, bridges }
    }
}

impl Visit<'_> {
    /// A seen neighbour is above or below the vertex in the tree. So the only one at
    /// `parent_depth` is the parent, however often it is listed.
    #[inline]
    fn next_unseen(&mut self, depths: &[u32], parent_depth: u32) -> Option<Vertex> {
        for &target in &mut self.untried {
            match depths[target as usize] {
                UNSEEN => return Some(target),
                depth if depth != parent_depth => self.low = self.low.min(depth),
                _ => {}
            }
        }
        None
    }
}
