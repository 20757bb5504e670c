//! The *condensation*: the graph of the strong components, which has no cycle. It gives levels and a
//! longest path to any graph.
//!
//! Tarjan's search numbers the components in reverse topological order, so one more pass over the
//! edges gives each answer.

use anyhow::{Result, ensure};

use crate::algo::strong_components::strong_components;
use crate::algo::{cycles, weights_overflow};
use crate::graph::grouping::EdgeList;
use crate::graph::{Adjacency, Graph};
use crate::names::{ABSENT, Names, Vertex};

pub struct Condensation<'a> {
    edges: &'a Adjacency,
    /// Each vertex's component. No edge leads to a component with a higher number.
    pub components: Vec<Vertex>,
    /// The vertices of each component, as its neighbour list.
    members: Adjacency,
}

/// The longest path that starts at a component.
#[derive(Clone, Copy)]
struct Chain {
    length: f64,
    hops: u32,
    /// The component after the first, or `ABSENT`.
    next: Vertex,
}

impl<'a> Condensation<'a> {
    pub fn new(edges: &'a Adjacency) -> Self {
        let components = strong_components(edges);
        let count = components.iter().max().map_or(0, |&last| last as usize + 1);
        let (sources, targets) = (components.clone(), edges.vertices().collect());
        let members = EdgeList { sources, targets, weights: None }.group(count);
        Self { edges, components, members }
    }

    /// Like [`Condensation::new`], for a graph in which each component must be a single vertex.
    /// The error is a shortest cycle through the smallest name that lies on any cycle.
    pub fn without_cycles(Graph { names, edges, .. }: &'a Graph) -> Result<Self> {
        let condensation = Self::new(edges);
        let on_cycles = edges.vertices().filter(|&vertex| condensation.is_on_a_cycle(vertex));
        let Some(start) = on_cycles.min_by(|&a, &b| names.compare(a, b)) else {
            return Ok(condensation);
        };
        Err(cycles::error("a cycle", names, cycles::shortest_through(edges, start)))
    }

    /// Returns the vertices by component, so that every edge between two components points back to
    /// an earlier vertex.
    pub fn sinks_first(&self) -> &[Vertex] {
        self.members.arrays().1.whole()
    }

    /// Returns the members of each component, in topological order.
    fn sources_first(&self) -> impl Iterator<Item = &[Vertex]> {
        self.members.vertices().rev().map(|component| self.members.targets(component))
    }

    /// A loop is a cycle too.
    pub fn is_on_a_cycle(&self, vertex: Vertex) -> bool {
        self.members.degree(self.components[vertex as usize]) > 1
            || self.edges.targets(vertex).contains(&vertex)
    }

    /// Returns the components that have a `marked` vertex, and that no other such component reaches.
    /// Both lists have a flag for each vertex.
    pub fn first_among(&self, marked: &[bool]) -> Vec<bool> {
        let (mut is_first, mut is_reached) = (vec![false; marked.len()], vec![false; marked.len()]);
        for members in self.sources_first() {
            let any = |flags: &[bool]| members.iter().any(|&member| flags[member as usize]);
            let (is_marked, was_reached) = (any(marked), any(&is_reached));
            for &member in members.iter().filter(|_| is_marked || was_reached) {
                is_first[member as usize] = !was_reached;
                self.edges.targets(member).iter().for_each(|&it| is_reached[it as usize] = true);
            }
        }
        is_first
    }

    /// Returns the members of each component that has a cycle, all in natural order.
    pub fn cyclic_components(&self, names: &Names) -> Vec<Vec<Vertex>> {
        let sorted = |members: &[Vertex]| {
            let mut members = members.to_vec();
            members.sort_unstable_by(|&a, &b| names.compare(a, b));
            members
        };
        let all = self.sources_first();
        let mut cyclic: Vec<_> = all.filter(|it| self.is_on_a_cycle(it[0])).map(sorted).collect();
        cyclic.sort_unstable_by(|a, b| names.compare(a[0], b[0]));
        cyclic
    }

    /// Returns each vertex's level: the most edges between components on any path to the vertex.
    pub fn levels(&self) -> Vec<u32> {
        // By vertex: the highest level that an edge has offered. It is final once all earlier
        // components have been visited.
        let mut levels = vec![0; self.components.len()];
        for members in self.sources_first() {
            let level = members.iter().fold(0, |level, &it| levels[it as usize].max(level));
            for &member in members {
                for &target in self.edges.targets(member) {
                    levels[target as usize] = levels[target as usize].max(level + 1);
                }
            }
            members.iter().for_each(|&member| levels[member as usize] = level);
        }
        levels
    }

    /// Returns the length and the vertices of the longest path, unless the graph is empty. A
    /// component is one stop, which is named by its smallest name. Of equally long paths, the one
    /// with the most edges wins, and then the one whose names come first.
    pub fn longest_path(&self, names: &Names) -> Result<Option<(f64, Vec<Vertex>)>> {
        let labels = names.smallest_in(&self.components);
        let label = |component| labels[self.members.targets(component)[0] as usize];
        let longer = |held: Chain, new: Chain| {
            let order = new.length.total_cmp(&held.length).then(new.hops.cmp(&held.hops));
            let order = order.then_with(|| names.compare(label(held.next), label(new.next)));
            if order.is_gt() { new } else { held }
        };
        let mut chains: Vec<Chain> = Vec::with_capacity(self.members.vertex_count());
        for component in self.members.vertices() {
            let members = self.members.targets(component).iter();
            let onward =
                members.flat_map(|&it| self.edges.weighted(it)).filter_map(|(to, weight)| {
                    let next = self.components[to as usize];
                    // An edge within the component finds no chain yet.
                    let rest = chains.get(next as usize)?;
                    Some(Chain { length: weight + rest.length, hops: rest.hops + 1, next })
                });
            chains.push(onward.fold(Chain { length: 0.0, hops: 0, next: ABSENT }, longer));
        }
        let starts = chains.iter().zip(0..).map(|(&chain, next)| Chain { next, ..chain });
        let Some(Chain { length, next: first, .. }) = starts.reduce(longer) else {
            return Ok(None);
        };
        ensure!(length.is_finite(), weights_overflow());
        let after = |&at: &Vertex| Some(chains[at as usize].next).filter(|&next| next != ABSENT);
        Ok(Some((length, std::iter::successors(Some(first), after).map(label).collect())))
    }
}
