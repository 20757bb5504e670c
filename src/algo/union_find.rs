//! Connected components by union-find, while the edges are read. It stores no edges.
//!
//! The method is Rem's algorithm with splicing (Dijkstra, 1976; Patwary, Blair and Manne, 2010): a
//! parent never has a higher number than its child, and two paths are climbed until they meet.

use crate::graph::Adjacency;
use crate::load::EdgeSink;
use crate::names::{ABSENT, Names, Vertex};
use crate::system::prefetch_at;

/// How many edges ahead the parents are prefetched.
const AHEAD: usize = 16;

/// The number of vertices that are sampled to find the largest component.
const SAMPLE: usize = 1 << 10;

pub struct UnionFind<'a> {
    /// Names that mean no vertex, and so connect nothing.
    missing: &'a [String],
    parents: Vec<Vertex>,
    /// Once the input is read: a number for each vertex, equal within each component.
    pub components: Vec<Vertex>,
}

impl EdgeSink for UnionFind<'_> {
    fn add(&mut self, names: &Names, sources: &[Vertex], targets: &[Vertex]) {
        self.grow(names.len());
        let missing = names.find_each(self.missing);
        for (index, (&source, &target)) in sources.iter().zip(targets).enumerate() {
            if let (Some(&a), Some(&b)) = (sources.get(index + AHEAD), targets.get(index + AHEAD)) {
                self.prefetch([a, b]);
            }
            if missing.is_empty() || !(missing.contains(&source) || missing.contains(&target)) {
                self.unite(source as usize, target as usize);
            }
        }
    }

    fn renumber(&mut self, vertices: &[Vertex]) {
        self.grow(vertices.len());
        let mut parents = std::mem::take(&mut self.parents);
        self.components = vec![0; vertices.iter().filter(|&&vertex| vertex != ABSENT).count()];
        for (index, &vertex) in vertices.iter().enumerate().filter(|it| *it.1 != ABSENT) {
            // The parent has a lower index, so it points to the root already.
            parents[index] = parents[parents[index] as usize];
            self.components[vertex as usize] = parents[index];
        }
    }
}

impl<'a> UnionFind<'a> {
    pub fn new(missing: &'a [String]) -> Self {
        Self { missing, parents: Vec::new(), components: Vec::new() }
    }

    /// Returns `count` vertices, each in a set of its own.
    pub fn of_single_vertices(count: usize) -> Self {
        Self { parents: (0..count as Vertex).collect(), ..Self::new(&[]) }
    }

    /// Returns the [components](Self::components) of a graph that has been read already.
    pub fn components_of(edges: &Adjacency) -> Vec<Vertex> {
        let mut all = Self::of_single_vertices(edges.vertex_count());
        match edges.precomputed().filter(|_| edges.is_in_memory()) {
            Some(precomputed) => all.unite_sparingly(edges, &precomputed.incoming),
            None => edges.spans(edges.vertices()).for_each(|span| {
                let part = edges.part(span.clone());
                span.for_each(|source| all.unite_all(source, part.lists().targets(source)));
            }),
        }
        all.renumber(&Vec::from_iter(edges.vertices()));
        all.components
    }

    /// Afforest (Sutton, Ben-Nun and Barak, 2018): one edge into each vertex forms most of the largest
    /// component, whose other edges are then skipped. An edge that leaves it is seen from its far end.
    fn unite_sparingly(&mut self, outgoing: &Adjacency, incoming: &Adjacency) {
        let (vertices, senders) = (outgoing.vertices(), incoming.unweighted());
        for vertex in vertices.clone() {
            self.unite_all(vertex, senders.targets(vertex).get(..1).unwrap_or_default());
        }
        for vertex in vertices.clone() {
            self.parents[vertex as usize] = self.parents[self.parents[vertex as usize] as usize];
        }
        let mut sample = Vec::from_iter(self.parents.iter().step_by(1 + vertices.len() / SAMPLE));
        sample.sort_unstable();
        let largest = sample.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map(|it| *it[0]);
        let others =
            Vec::from_iter(vertices.filter(|&it| Some(self.parents[it as usize]) != largest));
        let receivers = outgoing.unweighted();
        for vertex in others {
            [receivers, senders]
                .iter()
                .for_each(|lists| self.unite_all(vertex, lists.targets(vertex)));
        }
    }

    #[inline]
    fn unite_all(&mut self, vertex: Vertex, others: &[Vertex]) {
        others.iter().for_each(|&other| _ = self.unite(vertex as usize, other as usize));
    }

    fn grow(&mut self, count: usize) {
        self.parents.extend(self.parents.len() as Vertex..count as Vertex);
    }

    #[inline]
    pub fn prefetch(&self, ends: [Vertex; 2]) {
        ends.into_iter().for_each(|end| prefetch_at(&self.parents, end as usize));
    }

    /// Joins the sets of two vertices. Returns whether the sets were apart.
    #[inline]
    pub fn unite(&mut self, mut a: usize, mut b: usize) -> bool {
        let parents = &mut self.parents[..];
        while parents[a] != parents[b] {
            if parents[a] < parents[b] {
                std::mem::swap(&mut a, &mut b);
            }
            let above = parents[a] as usize;
            parents[a] = parents[b];
            if above == a {
                return true;
            }
            a = above;
        }
        false
    }
}
