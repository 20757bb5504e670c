//! Connected components by union-find, as the edges pass. That takes ten bytes a vertex, and no edge.
//!
//! The method is Rem's, with splicing (Dijkstra, 1976; Patwary, Blair and Manne, 2010): a parent is
//! never a later vertex than its child, and two paths are climbed together until they meet.

use crate::names::{Names, Vertex};
use crate::system::prefetch_at;

/// How many edges ahead the parents are loaded.
const AHEAD: usize = 16;

/// Vertices are indices into the names as they came.
pub struct Forest {
    /// Names that mean no vertex, and so join nothing.
    missing: Vec<String>,
    parents: Vec<Vertex>,
    /// What messages need to know of the edges, when those are gone: the source of the edge that
    /// brought a vertex, and the degrees of those whose names are text.
    brought_by: Vec<Vertex>,
    degrees: Vec<[u8; 2]>,
}

/// What the edges have left, by vertex.
pub struct Joined {
    /// Vertices are connected just if these are equal.
    pub groups: Vec<Vertex>,
    /// In and out, up to 255. They are right for names that are no small integers.
    pub degrees: Vec<[u8; 2]>,
    /// The first record that names the first vertex without one.
    pub naming: Option<Vertex>,
}

impl Forest {
    pub fn new(missing: Vec<String>) -> Self {
        Self { missing, parents: Vec::new(), brought_by: Vec::new(), degrees: Vec::new() }
    }

    pub fn join(&mut self, names: &Names, sources: &[Vertex], targets: &[Vertex]) {
        self.grow(names.len());
        let missing = names.find_each(&self.missing);
        let has_text = !names.are_all_small_integers();
        for (index, (&source, &target)) in sources.iter().zip(targets).enumerate() {
            if let (Some(&a), Some(&b)) = (sources.get(index + AHEAD), targets.get(index + AHEAD)) {
                prefetch_at(&self.parents, a as usize);
                prefetch_at(&self.parents, b as usize);
            }
            if target as usize >= self.brought_by.len() {
                self.brought_by.resize(target as usize + 1, source);
            }
            if has_text || !missing.is_empty() {
                if missing.contains(&source) || missing.contains(&target) {
                    continue;
                }
                for (end, way) in [(target, 0), (source, 1)] {
                    let degree = &mut self.degrees[end as usize][way];
                    *degree = degree.saturating_add(1);
                }
            }
            self.unite(source as usize, target as usize);
        }
    }

    fn grow(&mut self, count: usize) {
        self.parents.extend(self.parents.len() as Vertex..count as Vertex);
        self.degrees.resize(count, [0; 2]);
    }

    #[inline]
    fn unite(&mut self, mut a: usize, mut b: usize) {
        let parents = &mut self.parents[..];
        while parents[a] != parents[b] {
            if parents[a] < parents[b] {
                std::mem::swap(&mut a, &mut b);
            }
            let above = parents[a] as usize;
            parents[a] = parents[b];
            if above == a {
                break;
            }
            a = above;
        }
    }

    /// `position` is each vertex's final number, and the first `heads` of those have records.
    pub fn finish(mut self, position: &[Vertex], heads: usize) -> Joined {
        self.grow(position.len());
        let (mut groups, mut degrees) = (vec![0; position.len()], vec![[0; 2]; position.len()]);
        let mut naming = None;
        for (vertex, &place) in position.iter().enumerate() {
            // Its parent is an earlier vertex, and so already has the root.
            self.parents[vertex] = self.parents[self.parents[vertex] as usize];
            groups[place as usize] = self.parents[vertex];
            degrees[place as usize] = self.degrees[vertex];
            if place as usize == heads {
                naming = self.brought_by.get(vertex).map(|&source| position[source as usize]);
            }
        }
        Joined { groups, degrees, naming }
    }
}

impl Joined {
    /// Forgets vertices that have been dropped from the graph. They ascend.
    pub fn remove(&mut self, dropped: &[Vertex]) {
        for &vertex in dropped.iter().rev() {
            self.groups.remove(vertex as usize);
            self.degrees.remove(vertex as usize);
        }
    }
}
