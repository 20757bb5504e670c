//! Bellman and Ford's algorithm with Tarjan's subtree disassembly (1981), as a shortcut to the fixed
//! point of a search with negative weights.
//!
//! The routes so far form a tree. When a vertex improves, its descendants are sure to improve too, so
//! they leave the tree and send nothing until they have. If the sender is among them, the edge has
//! closed a negative cycle, which is therefore found at once.
//!
//! A last breadth-first pass over the edges of shortest paths picks the routes that stepping would.

use super::signed_sum::signed_sum;
use super::{Reach, Route, Ties};
use crate::graph::{Adjacency, Graph};
use crate::io::diagnostics;
use crate::names::{ABSENT, Vertex};

/// Gives every vertex its final route, starting from the `active` vertices. On meeting a negative
/// cycle, stops with that cycle among the routes.
pub fn settle(graph: &Graph, ties: Ties, states: &mut [Reach], active: &[Vertex]) {
    let mut tree = Tree::new(states, active);
    if tree.lower_distances(&graph.edges, states, active) {
        return tree.choose_routes(graph, ties, states, active);
    }
    for (state, node) in states.iter_mut().zip(&tree.nodes).filter(|it| it.1.parent != ABSENT) {
        state.held = Route { distance: node.distance, source: ABSENT, via: node.parent };
    }
}

/// Returns the vertices of a cycle among the routes, in the direction of its edges. A route only
/// ever gives way to a shorter one, so any such cycle is negative.
pub fn negative_cycle(states: &[Reach]) -> Option<Vec<Vertex>> {
    let previous = |&vertex: &Vertex| {
        let route = states[vertex as usize].route()?;
        let is_start = (route.via, route.source, route.distance) == (vertex, vertex, 0.0);
        (!is_start).then_some(route.via)
    };
    // By vertex: the start of the first walk back that has passed it.
    let mut walks = vec![ABSENT; states.len()];
    let met_twice = (0..states.len() as Vertex).find_map(|start| {
        let mut walk = std::iter::successors(Some(start), previous);
        let met = walk.find(|&at| {
            let is_passed = walks[at as usize] != ABSENT;
            walks[at as usize] = walks[at as usize].min(start);
            is_passed
        });
        met.filter(|&at| walks[at as usize] == start)
    })?;
    let others = std::iter::successors(previous(&met_twice), previous);
    let mut cycle: Vec<_> = others.take_while(|&at| at != met_twice).chain([met_twice]).collect();
    cycle.reverse();
    Some(cycle)
}

#[derive(Clone, Copy)]
struct Node {
    distance: f64,
    /// `ABSENT` until the distance improves.
    parent: Vertex,
    /// From 1 for a root, or 0 outside the tree.
    depth: u32,
    /// The vertices before and after this one in preorder.
    before: Vertex,
    after: Vertex,
    is_queued: bool,
}

/// The tree as a ring in preorder, so a vertex's descendants are the deeper vertices that follow it.
/// The ring passes through one extra node of depth 0.
struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    fn new(states: &[Reach], roots: &[Vertex]) -> Self {
        let extra = states.len() as Vertex;
        let (parent, before, after) = (ABSENT, extra, extra);
        let node = |distance| Node { distance, parent, depth: 0, before, after, is_queued: false };
        let nodes = states.iter().map(Reach::distance).chain([0.0]).map(node).collect();
        let mut tree = Self { nodes };
        for &root in roots {
            tree.attach(root, extra);
            tree.node(root).is_queued = true;
        }
        tree
    }

    #[inline]
    fn node(&mut self, vertex: Vertex) -> &mut Node {
        &mut self.nodes[vertex as usize]
    }

    #[inline]
    fn attach(&mut self, vertex: Vertex, parent: Vertex) {
        let Node { depth, after, .. } = *self.node(parent);
        (self.node(parent).after, self.node(after).before) = (vertex, vertex);
        let node = self.node(vertex);
        (node.depth, node.before, node.after) = (depth + 1, parent, after);
    }

    /// Takes a vertex and its descendants out of the tree, if they are in it.
    #[inline]
    fn detach(&mut self, vertex: Vertex) {
        let Node { depth: depth @ 1.., before, mut after, .. } = *self.node(vertex) else { return };
        self.node(vertex).depth = 0;
        while self.node(after).depth > depth {
            self.node(after).depth = 0;
            after = self.node(after).after;
        }
        (self.node(before).after, self.node(after).before) = (after, before);
    }

    /// Returns `false` on closing a negative cycle. Notes in `states` where the weights overflow.
    fn lower_distances(
        &mut self,
        edges: &Adjacency,
        states: &mut [Reach],
        roots: &[Vertex],
    ) -> bool {
        let (mut round, mut next, mut turns) = (roots.to_vec(), Vec::new(), 0_usize);
        while !round.is_empty() {
            for (turn, &sender) in round.iter().enumerate() {
                edges.prefetch_through(&self.nodes, |ahead| round.get(turn + ahead).copied());
                self.node(sender).is_queued = false;
                let Node { distance, depth: 1.., .. } = *self.node(sender) else { continue };
                for (target, weight) in edges.weighted(sender) {
                    let (offer, held) = (signed_sum(distance, weight), *self.node(target));
                    if offer.is_infinite() {
                        states[target as usize].has_overflowed = true;
                    }
                    // Rounding may swallow a parent's gain. Its child must return all the same.
                    if offer >= held.distance && (held.depth > 0 || held.parent != sender) {
                        continue;
                    }
                    self.detach(target);
                    let node = self.node(target);
                    (node.distance, node.parent) = (offer.min(held.distance), sender);
                    if self.node(sender).depth == 0 || offer == f64::NEG_INFINITY {
                        return false;
                    }
                    self.attach(target, sender);
                    if !std::mem::replace(&mut self.node(target).is_queued, true) {
                        next.push(target);
                    }
                }
                turns += 1;
                if turns.is_multiple_of(1 << 16) {
                    diagnostics::progress(format_args!("searching, {turns} vertices visited"));
                }
            }
            round.clear();
            std::mem::swap(&mut round, &mut next);
        }
        true
    }

    /// Gives each improved vertex the shortest route that arrives in the earliest step, and among
    /// those the first in tie order.
    fn choose_routes(&self, graph: &Graph, ties: Ties, states: &mut [Reach], active: &[Vertex]) {
        let is_improved = |vertex: Vertex| self.nodes[vertex as usize].parent != ABSENT;
        let mut queue: Vec<_> = active.iter().copied().filter(|&it| !is_improved(it)).collect();
        let mut turn = 0;
        while let Some(&via) = queue.get(turn) {
            graph.edges.prefetch(|ahead| queue.get(turn + ahead).copied());
            let Reach { held: sent, arrival, .. } = states[via as usize];
            for (target, weight) in graph.edges.weighted(via).filter(|edge| is_improved(edge.0)) {
                let Node { distance, parent, .. } = self.nodes[target as usize];
                if parent != via && signed_sum(sent.distance, weight) != distance {
                    continue;
                }
                let (offer, reach) =
                    (Route { distance, via, ..sent }, &mut states[target as usize]);
                if reach.arrival == 0 {
                    (reach.held, reach.arrival) = (offer, arrival + 1);
                    queue.push(target);
                } else if reach.arrival == arrival + 1
                    && ties.order(&offer, &reach.held, &graph.names).is_lt()
                {
                    reach.held = offer;
                }
            }
            turn += 1;
        }
    }
}
