//! The k shortest routes without a repeated vertex, by Yen's algorithm (1971).
//!
//! Every route but the first follows an earlier route up to some vertex, its *spur*, and leaves it
//! there. So each route that is found gives a candidate for each of its vertices.
//!
//! One backward search gives every vertex its distance and its way to the target. A candidate is
//! searched by A* with those distances, and only until it meets a vertex whose way to the target
//! avoids the route up to the spur (Feng, 2014). That is usually the first vertex, and the rest of the
//! way is not written out unless the candidate is chosen. So a long route is not walked once for each
//! spur.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::Routes;
use super::search::RouteSearch;
use crate::algo::weights_overflow;
use crate::graph::{Adjacency, Graph};
use crate::io::diagnostics;
use crate::names::{ABSENT, Vertex};
use crate::pipeline;
use crate::spill::Spool;

/// Returns up to `count` routes in place of each of the `shortest`. A pair without a path keeps its one
/// entry.
pub fn with_alternatives(graph: &Graph, shortest: Routes, count: usize) -> Result<Routes> {
    ensure!(graph.edges.total_weight().is_finite(), weights_overflow());
    let (incoming, mean_weight) = (&*graph.transposed(true), graph.edges.mean_weight());
    let (mut found, mut vertices) = (Vec::new(), Spool::default());
    let search = |pair: usize, (alternatives, routes): &mut (Option<_>, Vec<_>)| {
        let (cost, path) = (shortest.cost(pair), shortest.path(pair).to_vec());
        let new = || Alternatives::new(graph, incoming, mean_weight);
        *routes = match cost.is_finite() {
            true => alternatives.get_or_insert_with(new).find(path, count),
            false => vec![(cost, path)],
        };
    };
    pipeline::each(0..shortest.count(), search, |(_, routes)| {
        for (cost, path) in routes {
            found.push((*cost, vertices.len()..vertices.len() + path.len()));
            vertices.extend(path);
        }
    });
    Ok(Routes { found, vertices: vertices.finish(), ..shortest })
}

/// A route that has not been chosen yet.
struct Candidate {
    /// The index of the route that this one follows, and the index of the spur in that route.
    follows: usize,
    spur: usize,
    /// The vertices that earlier routes go to from the spur, in ascending order.
    taken: Vec<Vertex>,
    /// The vertices after the spur, up to one whose own way to the target is the rest of the route.
    detour: Vec<Vertex>,
}

/// Finds the routes of one pair after another.
struct Alternatives<'a> {
    graph: &'a Graph,
    forward: RouteSearch<'a>,
    backward: RouteSearch<'a>,
    /// By vertex: its index in the latest route, or `ABSENT`.
    places: Vec<Vertex>,
    /// By vertex, once it is known: the lowest of the `places` on its way to the target.
    rejoins: Vec<Vertex>,
    /// The vertices whose `rejoins` are known.
    known: Vec<Vertex>,
}

impl<'a> Alternatives<'a> {
    /// `incoming` is the transposed graph.
    fn new(graph: &'a Graph, incoming: &'a Adjacency, mean_weight: f64) -> Self {
        let [forward, backward] = [&graph.edges, incoming]
            .map(|edges| RouteSearch::new(edges, &graph.names, mean_weight));
        let [places, rejoins] = [(); 2].map(|()| vec![ABSENT; graph.vertex_count()]);
        Self { graph, forward, backward, places, rejoins, known: Vec::new() }
    }

    /// Returns the `count` shortest routes with their costs, of which `shortest` is one. They are
    /// sorted by cost, and then by the names along them.
    fn find(&mut self, shortest: Vec<Vertex>, count: usize) -> Vec<(f64, Vec<Vertex>)> {
        self.backward.start(shortest[shortest.len() - 1]);
        while count > 1 && self.backward.step(|_, far| Some(far), |_| ()) {}
        // The keys are the bits of a cost, which sort as the cost does, and the candidate's origin.
        let mut candidates = BTreeMap::<(u64, usize, usize), Candidate>::new();
        let mut routes = Vec::new();
        let (mut route, mut first_spur, mut taken) = (shortest, 0, Vec::new());
        loop {
            let (costs, wanted) = (self.costs_along(&route), count - routes.len() - 1);
            self.mark(&route);
            for spur in (first_spur..route.len() - 1).take_while(|_| wanted > 0) {
                let mut taken = std::mem::take(&mut taken);
                taken.insert(taken.partition_point(|&it| it < route[spur + 1]), route[spur + 1]);
                let worst = candidates.last_key_value().filter(|_| candidates.len() >= wanted);
                let bound = worst.map_or(f64::INFINITY, |(&(cost, ..), _)| f64::from_bits(cost));
                if let Some((rest, detour)) = self.leave(route[spur], &taken, bound - costs[spur]) {
                    let (cost, follows) = ((costs[spur] + rest).to_bits(), routes.len());
                    candidates
                        .insert((cost, follows, spur), Candidate { follows, spur, taken, detour });
                }
                if candidates.len() > wanted {
                    candidates.pop_last();
                }
            }
            route.iter().for_each(|&vertex| self.places[vertex as usize] = ABSENT);
            routes.push((costs[costs.len() - 1], route));
            diagnostics::progress(format_args!("found {} of {count} routes", routes.len()));
            let Some((_, next)) = candidates.pop_first().filter(|_| wanted > 0) else { break };
            route = [&routes[next.follows].1[..=next.spur], &next.detour].concat();
            route.extend(self.backward.way_back(route[route.len() - 1]).skip(1));
            (first_spur, taken) = (next.spur, next.taken);
        }
        let names = &self.graph.names;
        routes.sort_by(|a, b| {
            let mut by_names = a.1.iter().zip(&b.1).map(|(&a, &b)| names.compare(a, b));
            a.0.total_cmp(&b.0)
                .then_with(|| by_names.find(|it| it.is_ne()).unwrap_or(Ordering::Equal))
        });
        routes
    }

    /// Returns the cost up to each vertex of a route, by the lightest of any parallel edges.
    fn costs_along(&self, route: &[Vertex]) -> Vec<f64> {
        let mut costs = vec![0.0];
        for hop in route.windows(2) {
            let parallel = self.graph.edges.weighted(hop[0]).filter(|edge| edge.0 == hop[1]);
            let weight = parallel.fold(f64::INFINITY, |least, edge| least.min(edge.1));
            costs.push(costs[costs.len() - 1] + weight);
        }
        costs
    }

    /// Makes `route` the latest route.
    fn mark(&mut self, route: &[Vertex]) {
        self.known.drain(..).for_each(|vertex| self.rejoins[vertex as usize] = ABSENT);
        (0..).zip(route).for_each(|(place, &vertex)| self.places[vertex as usize] = place);
    }

    /// Returns the cost and the detour of the shortest way from `spur` to the target, if that cost is
    /// below `bound`. The way avoids the latest route up to the spur, and starts at no `taken` vertex.
    fn leave(&mut self, spur: Vertex, taken: &[Vertex], bound: f64) -> Option<(f64, Vec<Vertex>)> {
        let place = self.places[spur as usize];
        self.forward.start(spur);
        loop {
            let settled = self.forward.next(|_| ())?;
            if self.rejoin(settled) > place {
                let mut detour: Vec<_> = self.forward.way_back(settled).collect();
                detour.pop();
                detour.reverse();
                return Some((self.forward.last, detour));
            }
            self.forward.relax(settled, |vertex, far| {
                let is_closed = self.places[vertex as usize] <= place
                    || (settled == spur && taken.binary_search(&vertex).is_ok());
                let estimate = far + self.backward.label(vertex).distance;
                (estimate < bound && !is_closed).then_some(estimate)
            });
        }
    }

    /// Returns the lowest index in the latest route of any vertex on the way from `vertex` to the
    /// target. The target is in the route, so there is one.
    fn rejoin(&mut self, vertex: Vertex) -> Vertex {
        let (start, mut lowest) = (self.known.len(), ABSENT);
        for next in self.backward.way_back(vertex) {
            lowest = self.rejoins[next as usize];
            if lowest != ABSENT {
                break;
            }
            self.known.push(next);
        }
        for &earlier in self.known[start..].iter().rev() {
            lowest = lowest.min(self.places[earlier as usize]);
            self.rejoins[earlier as usize] = lowest;
        }
        lowest
    }
}
