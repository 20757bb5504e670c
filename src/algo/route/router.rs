//! Three methods for one shortest path: Dijkstra's algorithm, A*, and bidirectional search.
//!
//! Dijkstra's algorithm defines the route. The other two find the same route, because they continue
//! until they have seen every shortest path.

use anyhow::Result;

use super::heuristic::{Heuristic, ROUNDING};
use super::search::{RouteSearch, Work};
use crate::graph::{Adjacency, Graph};
use crate::names::Vertex;
use crate::program::overflow;

/// The data for a backward search from the target.
pub struct BackwardEdges {
    pub incoming: Adjacency,
    pub least_weight: f64,
}

/// The state of one thread's queries.
pub struct Router<'a> {
    graph: &'a Graph,
    mean_weight: f64,
    forward: RouteSearch<'a>,
    backward: Option<RouteSearch<'a>>,
    /// The source of the last search, if that search can be continued to another target.
    open_source: Option<Vertex>,
}

impl<'a> Router<'a> {
    pub fn new(graph: &'a Graph, mean_weight: f64) -> Self {
        let forward = RouteSearch::new(&graph.edges, &graph.names, mean_weight);
        Self { graph, mean_weight, forward, backward: None, open_source: None }
    }

    /// Dijkstra's algorithm. Continues the last search if it had the same source.
    pub fn search(&mut self, [source, target]: [Vertex; 2]) {
        if self.open_source.replace(source) != Some(source) {
            self.forward.start(source);
        }
        settle(&mut self.forward, target, |_, _| true);
    }

    /// A* with the given heuristic.
    pub fn search_by(&mut self, heuristic: &impl Heuristic, [source, target]: [Vertex; 2]) {
        let (search, rest) = (&mut self.forward, heuristic.towards(target));
        let priority = |to, far| Some(rest(to)).filter(|it| it.is_finite()).map(|it| far + it);
        self.open_source = None;
        search.start(source);
        while search.last <= leeway(search.label(target).distance)
            && search.step(priority, |vertex| heuristic.prefetch(vertex))
        {}
        // Across an edge of length 0, the search order decides the route, so repeat the search in
        // Dijkstra's order.
        let distance = |vertex| search.label(vertex).distance;
        let is_flat = |it| it != source && distance(search.label(it).via) == distance(it);
        if search.way_back(target).any(is_flat) {
            let limit = leeway(distance(target));
            search.start(source);
            settle(search, target, |vertex, far| far + rest(vertex) <= limit);
        }
    }

    /// Searches from both ends with equal work, until no edge of a shortest path can lie between
    /// the two searches. The forward search then continues along the shortest paths only.
    pub fn search_both_ways(
        &mut self,
        backwards: &'a BackwardEdges,
        [source, target]: [Vertex; 2],
    ) {
        let new = || RouteSearch::new(&backwards.incoming, &self.graph.names, self.mean_weight);
        let (forward, backward) = (&mut self.forward, self.backward.get_or_insert_with(new));
        self.open_source = None;
        forward.start(source);
        backward.start(target);
        let mut best = backward.label(source).distance;
        let before = [forward.work.total(), backward.work.total()];
        while forward.last + backward.last + backwards.least_weight <= leeway(best).min(f64::MAX) {
            let (own, other) =
                match forward.work.total() - before[0] <= backward.work.total() - before[1] {
                    true => (&mut *forward, &*backward),
                    false => (&mut *backward, &*forward),
                };
            let meet = |vertex, far: f64| {
                best = best.min(far + other.label(vertex).distance);
                Some(far)
            };
            own.step(meet, |vertex| other.prefetch(vertex));
        }
        let limit = leeway(best).min(f64::MAX);
        let is_on_the_way = |vertex, far| far + backward.label(vertex).distance <= limit;
        forward.narrow(is_on_the_way);
        settle(forward, target, is_on_the_way);
    }

    /// Returns the cost of the path that was found. Fails if an overflow may have hidden a path.
    pub fn cost(&self, target: Vertex) -> Result<f64> {
        let is_unreached = |&vertex: &Vertex| self.forward.label(vertex).distance.is_infinite();
        if is_unreached(&target)
            && let Some(lost) = self.forward.overflowed.iter().copied().find(is_unreached)
        {
            return Err(overflow("on the way to", self.graph.names.get(lost)));
        }
        Ok(self.forward.label(target).distance)
    }

    /// Like [`Router::cost`], and appends the vertices of the path, if there is one.
    pub fn route(&self, target: Vertex, path: &mut Vec<Vertex>) -> Result<f64> {
        let start = path.len();
        path.extend(self.forward.way_back(target));
        path[start..].reverse();
        self.cost(target)
    }

    /// Returns the work done since the last call.
    pub fn take_work(&mut self) -> Work {
        let searches = self.backward.iter_mut().chain([&mut self.forward]);
        searches.map(|search| std::mem::take(&mut search.work)).fold(Work::default(), Work::plus)
    }
}

/// Runs Dijkstra's algorithm until `target` is settled. Only vertices that pass `is_wanted` at
/// their distance are queued.
#[inline]
fn settle(search: &mut RouteSearch, target: Vertex, is_wanted: impl Fn(Vertex, f64) -> bool) {
    let priority = |vertex, far| is_wanted(vertex, far).then_some(far);
    while !search.label(target).is_settled && search.step(priority, |_| ()) {}
}

/// Returns the most that a path of this cost could sum to in another order.
#[inline]
fn leeway(cost: f64) -> f64 {
    cost * (1.0 + ROUNDING)
}
