//! Breadth-first and shortest-path search from many sources, as Pregel supersteps
//! (Malewicz and others, 2010).
//!
//! Every active vertex offers its neighbours its own distance plus the edge's length. A vertex
//! takes an offer only if it is strictly shorter than what it has, and is then active for one step.
//! A step costs only its active vertices and their edges. The state is 24 bytes a vertex.

mod bucket_queue;
mod dijkstra;

use std::cmp::Ordering;

use anyhow::Result;
use rayon::prelude::*;

use crate::algo::{Outcome, Superstep, overflow};
use crate::bits::Bits;
use crate::graph::Graph;
use crate::names::Vertex;
use crate::records::state::{Reach, Route};

/// The fewest senders that one thread takes on.
const RUN: usize = 16;

/// The runs of senders in a wave.
const RUNS: usize = 16;

/// What a distance counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Metric {
    Hops,
    Cost,
}

impl Metric {
    #[inline]
    pub fn length(self, weight: f64) -> f64 {
        if self == Self::Hops { 1.0 } else { weight }
    }
}

/// The state in which a source starts.
pub fn seed<N: Copy>(source: N) -> Reach<N> {
    Reach { route: Some(Route { distance: 0.0, source, via: source }), active: true }
}

/// What `sender`, reached by `route`, offers across an edge.
#[inline]
pub fn offer<N>(route: Route<N>, sender: N, length: f64) -> Route<N> {
    Route { distance: route.distance + length, source: route.source, via: sender }
}

#[inline]
pub fn improves(offered: f64, held: f64) -> bool {
    offered < held
}

/// Which of equally short offers wins: that of the smallest or largest source, and then sender.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ties {
    #[default]
    Smallest,
    Largest,
}

impl Ties {
    /// Turns the order of two names into that of their claims.
    #[inline]
    fn prefer(self, names: Ordering) -> Ordering {
        if self == Self::Largest { names.reverse() } else { names }
    }

    /// Of two equally short offers, the winner comes first.
    #[inline]
    pub fn order<N: Copy>(
        self,
        a: &Route<N>,
        b: &Route<N>,
        names: impl Fn(N, N) -> Ordering,
    ) -> Ordering {
        self.prefer(names(a.source, b.source).then_with(|| names(a.via, b.via)))
    }

    /// Of any two offers, the winner comes first.
    #[inline]
    pub fn offer_order<N: Copy>(
        self,
        a: &Route<N>,
        b: &Route<N>,
        names: impl Fn(N, N) -> Ordering,
    ) -> Ordering {
        a.distance.total_cmp(&b.distance).then_with(|| self.order(a, b, names))
    }
}

/// All that a vertex holds, in one place, so that reaching it is one cache miss.
#[derive(Clone, Copy)]
pub struct State {
    /// Infinitely long while the vertex is unreached.
    pub route: Route<Vertex>,
    /// For [`dijkstra`]: the step in which the route would have arrived.
    pub arrival: u32,
    active: bool,
}

pub struct Search<'a> {
    pub graph: &'a Graph,
    metric: Metric,
    pub ties: Ties,
    pub states: Vec<State>,
    /// The active vertices.
    frontier: Vec<Vertex>,
    /// Vertices that are known to be nearer than any offer to come.
    beyond_offers: Bits,
    target: Option<Vertex>,
}

impl<'a> Search<'a> {
    /// A search in which the given vertices have the given states, and the rest are unreached.
    pub fn new(
        graph: &'a Graph,
        metric: Metric,
        ties: Ties,
        states: impl Iterator<Item = (Vertex, Reach<Vertex>)>,
        target: Option<Vertex>,
    ) -> Self {
        let count = graph.vertex_count();
        let unreached = Route { distance: f64::INFINITY, source: 0, via: 0 };
        let mut search = Self {
            graph,
            metric,
            ties,
            states: vec![State { route: unreached, arrival: 0, active: false }; count],
            frontier: Vec::new(),
            beyond_offers: Bits::default(),
            target,
        };
        search.beyond_offers.grow(count);
        for (vertex, reach) in states {
            match reach.route {
                Some(route) if reach.active => search.take(vertex, route),
                Some(route) => search.states[vertex as usize].route = route,
                None => {}
            }
        }
        search
    }

    #[inline]
    pub fn route(&self, vertex: Vertex) -> Option<Route<Vertex>> {
        Some(self.states[vertex as usize].route).filter(|route| route.distance.is_finite())
    }

    #[inline]
    pub fn reach(&self, vertex: Vertex) -> Reach<Vertex> {
        Reach { route: self.route(vertex), active: self.states[vertex as usize].active }
    }

    /// Fails if a vertex is unreached only because the sum of the weights on its way overflowed.
    pub fn check_sums(&self) -> Result<()> {
        if self.metric == Metric::Hops {
            return Ok(());
        }
        let could_overflow = |state: &State| {
            let distance = state.route.distance;
            !state.active && distance.is_finite() && (distance + f64::MAX).is_infinite()
        };
        for (sender, state) in (0..).zip(&self.states).filter(|(_, state)| could_overflow(state)) {
            for (target, weight) in self.graph.edges.weighted(sender) {
                let offered = state.route.distance + weight;
                if offered.is_infinite() && self.route(target).is_none() {
                    return Err(overflow("on the way to", self.graph.names.get(target)));
                }
            }
        }
        Ok(())
    }

    pub fn into_distances(self) -> Vec<f64> {
        self.states.iter().map(|state| state.route.distance).collect()
    }

    /// Infinite while the vertex is unreached.
    #[inline]
    pub fn distance(&self, vertex: Vertex) -> f64 {
        self.states[vertex as usize].route.distance
    }

    /// Runs one step, in which `deliver` gets the vertices that were active and makes the offers.
    pub fn step_with(&mut self, deliver: impl FnOnce(&mut Self, Vec<Vertex>)) -> Outcome {
        if self.target_is_final() {
            return Outcome::Fixed;
        }
        let senders = std::mem::take(&mut self.frontier);
        senders.iter().for_each(|&sender| self.states[sender as usize].active = false);
        deliver(self, senders);
        Outcome::changed_or_fixed(!self.frontier.is_empty() && !self.target_is_final())
    }

    /// Gives `vertex` the offer if that improves it.
    #[inline]
    pub fn consider(&mut self, vertex: Vertex, offer: Route<Vertex>) {
        if improves(offer.distance, self.distance(vertex)) {
            self.take(vertex, offer);
        }
    }

    fn take(&mut self, vertex: Vertex, route: Route<Vertex>) {
        let state = &mut self.states[vertex as usize];
        state.route = route;
        if !std::mem::replace(&mut state.active, true) {
            self.frontier.push(vertex);
        }
    }

    /// The senders go in tie order, so that the first of equal offers is the one that wins.
    fn send(&mut self, senders: Vec<Vertex>) {
        let (names, ties) = (&self.graph.names, self.ties);
        // Their routes are copied first, as a sender may be improved in this same step.
        let sending = |sender| Some((names.key(sender), offer(self.route(sender)?, sender, 0.0)));
        let mut routes: Vec<_> =
            senders.into_par_iter().with_min_len(1 << 12).filter_map(sending).collect();
        routes.par_sort_unstable_by(|(a_key, a), (b_key, b)| {
            match a.source == b.source && a_key != b_key {
                true => ties.prefer(a_key.cmp(b_key)),
                false => ties.order(a, b, |a, b| names.compare(a, b)),
            }
        });
        let nearest = routes.iter().map(|(_, route)| route.distance).fold(f64::INFINITY, f64::min);
        let shortest_offer = nearest + self.metric.length(0.0);
        let deliver = |search: &mut Self, offers: Vec<(Vertex, Route<Vertex>)>| {
            for (target, offer) in offers {
                search.consider(target, offer);
                if offer.distance <= shortest_offer {
                    search.beyond_offers.insert(target as usize);
                }
            }
        };
        // Most offers are turned down, which all threads can do. They take the senders in waves,
        // and those grow, as later senders find less and less that is new.
        let (first, mut rest) = routes.split_at(routes.len().min(RUN));
        deliver(self, self.improving_offers(first));
        while !rest.is_empty() {
            let run = ((routes.len() - rest.len()) / (4 * RUNS)).clamp(RUN, 64 * RUN);
            let wave;
            (wave, rest) = rest.split_at(rest.len().min(RUNS * run));
            let runs: Vec<_> = wave.par_chunks(run).map(|it| self.improving_offers(it)).collect();
            runs.into_iter().for_each(|offers| deliver(self, offers));
        }
    }

    /// The senders' offers, in order, less those that are already known to be turned down.
    fn improving_offers(&self, senders: &[(u64, Route<Vertex>)]) -> Vec<(Vertex, Route<Vertex>)> {
        let (edges, mut offers) = (&self.graph.edges, Vec::new());
        for (turn, &(_, route)) in senders.iter().enumerate() {
            edges.prefetch(|ahead| senders.get(turn + ahead).map(|(_, route)| route.via));
            for (target, weight) in edges.weighted(route.via) {
                if !self.beyond_offers.contains(target as usize) {
                    offers.push((target, offer(route, route.via, self.metric.length(weight))));
                }
            }
        }
        offers.retain(|&(target, offer)| improves(offer.distance, self.distance(target)));
        offers
    }

    /// No length is negative, so nothing shorter can come from active vertices that are as far.
    fn target_is_final(&self) -> bool {
        self.target.and_then(|target| self.route(target)).is_some_and(|route| {
            self.frontier.iter().all(|&active| self.distance(active) >= route.distance)
        })
    }
}

impl Superstep for Search<'_> {
    fn step(&mut self) -> Outcome {
        self.step_with(Self::send)
    }

    /// Counting hops, stepping is already linear. With a target, the steps' state is the answer.
    fn leap(&mut self) -> bool {
        let applies = self.metric == Metric::Cost && self.target.is_none();
        if applies {
            self.step_with(dijkstra::settle);
        }
        applies
    }
}
