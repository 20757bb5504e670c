//! A breadth-first search that stops at the first edge of some kind, for finding short cycles.

use crate::graph::Adjacency;
use crate::names::{ABSENT, Vertex};

/// The trees of the searches so far.
pub struct Forest {
    /// By vertex: its parent, which is `ABSENT` until the vertex is reached. A root is its own
    /// parent.
    parents: Vec<Vertex>,
    /// By vertex: whether an odd number of edges leads to it from its root.
    pub is_odd: Vec<bool>,
    queue: Vec<Vertex>,
}

impl Forest {
    pub fn new(vertex_count: usize) -> Self {
        let (parents, is_odd) = (vec![ABSENT; vertex_count], vec![false; vertex_count]);
        Self { parents, is_odd, queue: Vec::new() }
    }

    /// Searches from `root`, unless an earlier search has reached it. Stops at the first edge to a
    /// reached vertex for which `stops` holds, and returns that edge.
    pub fn grow(
        &mut self,
        edges: &Adjacency,
        root: Vertex,
        stops: impl Fn(&Self, Vertex, Vertex) -> bool,
    ) -> Option<[Vertex; 2]> {
        if self.parents[root as usize] != ABSENT {
            return None;
        }
        self.parents[root as usize] = root;
        self.queue.clear();
        self.queue.push(root);
        let mut turn = 0;
        while let Some(&source) = self.queue.get(turn) {
            edges.prefetch(|ahead| self.queue.get(turn + ahead).copied());
            for &target in edges.targets(source) {
                if self.parents[target as usize] == ABSENT {
                    self.parents[target as usize] = source;
                    self.is_odd[target as usize] = !self.is_odd[source as usize];
                    self.queue.push(target);
                } else if stops(self, source, target) {
                    return Some([source, target]);
                }
            }
            turn += 1;
        }
        None
    }

    /// Returns the vertices from a reached `vertex` up to its root.
    pub fn way_up(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let parent = |&at: &Vertex| Some(self.parents[at as usize]).filter(|&it| it != at);
        std::iter::successors(Some(vertex), parent)
    }
}
