//! Breadth-first and shortest-path search from many sources (Malewicz and others, 2010).
//!
//! Every active vertex offers each neighbour its own distance plus the edge's length. A vertex
//! accepts an offer only if it is strictly shorter than its current distance, and is then active
//! for one step. With negative weights, that is Bellman and Ford's algorithm. The state is 24 bytes for each vertex.

pub mod bellman_ford;
pub mod bucket_queue;
pub mod dijkstra;
pub mod distances;
pub mod levels;
mod signed_sum;

use std::cmp::Ordering;

use anyhow::{anyhow, ensure};

use self::signed_sum::signed_sum;
use super::record::BuiltIn;
use super::{Context, Name, Names, Program, Reader, Spelling, Weights, Writer, overflow};
use crate::column::{Role, Values};
use crate::error::Error;
use crate::graph::Graph;
use crate::io::diagnostics::quoted;
use crate::io::number::{float, float_text};
use crate::names::Vertex;
use crate::records::syntax::NONE;

#[derive(Clone, Copy, Default)]
pub struct Search<const WEIGHTED: bool> {
    pub ties: Ties,
    /// Weights may be negative. The steps do not end if they reach a negative cycle, so whoever
    /// takes them must [look for one](bellman_ford::negative_cycle).
    pub is_signed: bool,
}

impl<const WEIGHTED: bool> Search<WEIGHTED> {
    /// Fails on a negative distance, unless weights may be negative.
    #[inline]
    pub fn check_sign(&self, reach: &Reach) -> anyhow::Result<()> {
        let remedy = if WEIGHTED { "give --negative" } else { "write inf for an unreached vertex" };
        let distance = reach.distance();
        ensure!(
            self.is_signed || distance >= 0.0,
            "the distance {} is negative; {remedy}",
            float_text(distance)
        );
        Ok(())
    }
}

/// The search that counts edges.
pub type Hops = Search<false>;

/// The search that adds up weights.
pub type Cost = Search<true>;

/// Which of equally short offers wins: the one with the smallest or largest source name, and then
/// sender name.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ties {
    #[default]
    Smallest,
    Largest,
}

impl Ties {
    /// Orders two equally short offers, winner first.
    #[inline]
    fn order(self, a: &Route, b: &Route, names: &Names) -> Ordering {
        let order = names.compare(a.source, b.source).then_with(|| names.compare(a.via, b.via));
        if self == Self::Largest { order.reverse() } else { order }
    }
}

/// A route to a vertex. A message is an offer of a route.
#[derive(Clone, Copy)]
pub struct Route {
    /// Infinite for no route, or for one whose weights overflow.
    pub distance: f64,
    pub source: Vertex,
    /// The previous vertex on the route.
    pub via: Vertex,
}

impl Default for Route {
    fn default() -> Self {
        Self { distance: f64::INFINITY, source: 0, via: 0 }
    }
}

impl Route {
    /// Returns the route that `sender` offers across an edge, where `self` is the route to
    /// `sender`.
    #[inline]
    pub fn extended(self, sender: Vertex, length: f64) -> Self {
        Self { distance: self.distance + length, source: self.source, via: sender }
    }
}

impl Spelling for Route {
    const COLUMNS: usize = 3;

    #[inline(always)]
    fn write(&self, writer: &mut Writer) {
        (self.distance, (Name(self.source), Name(self.via))).write(writer);
    }

    #[inline(always)]
    fn read(reader: &mut Reader) -> Result<Self, Error> {
        let text = reader.column();
        let is_distance = |it: &f64| it.is_finite() || text == b"inf";
        let distance = float(text).filter(is_distance).ok_or_else(|| {
            let text = quoted(text);
            Error(anyhow!("{text} is not a distance; write a number, or inf"))
        })?;
        Ok(Self { distance, source: Name::read(reader)?.0, via: Name::read(reader)?.0 })
    }
}

/// The search state of one vertex. It is one struct, so that visiting a vertex costs one cache
/// miss.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    held: Route,
    /// For the shortcuts: the step in which the route would have arrived. Not written to records.
    arrival: u32,
    /// The vertex has had an offer whose weights overflow. Not written to records.
    has_overflowed: bool,
}

impl Reach {
    #[inline]
    pub fn route(&self) -> Option<Route> {
        Some(self.held).filter(|route| route.distance.is_finite())
    }

    /// Infinite while the vertex is unreached.
    #[inline]
    pub fn distance(&self) -> f64 {
        self.held.distance
    }
}

impl Spelling for Reach {
    const COLUMNS: usize = 3;

    #[inline(always)]
    fn write(&self, writer: &mut Writer) {
        match self.route() {
            Some(route) => route.write(writer),
            None => {
                for text in [b"inf", NONE, NONE] {
                    writer.column(|out| out.extend_from_slice(text));
                }
            }
        }
    }

    #[inline(always)]
    fn read(reader: &mut Reader) -> Result<Self, Error> {
        if !reader.rest.starts_with(b"\tinf\t") {
            return Route::read(reader).map(|held| Self { held, ..Self::default() });
        }
        if reader.rest != b"\tinf\t-\t-\t0" {
            let what = "an unreached vertex has the state inf, -, -, 0; mend the record";
            return Err(Error(anyhow!(what)));
        }
        reader.rest = b"\t0";
        Ok(Self::default())
    }
}

impl<const WEIGHTED: bool> Program for Search<WEIGHTED> {
    type State = Reach;
    type Message = Route;

    const KIND: &str = if WEIGHTED { "cost" } else { "hops" };
    const HAS_SOURCES: bool = true;

    fn weights(&self) -> Weights {
        match (WEIGHTED, self.is_signed) {
            (false, _) => Weights::Ignored,
            (true, false) => Weights::NotNegative,
            (true, true) => Weights::Any,
        }
    }

    #[inline(always)]
    fn seed(&self, vertex: &Context) -> Reach {
        let distance = if vertex.is_source() { 0.0 } else { f64::INFINITY };
        let held = Route { distance, source: vertex.id(), via: vertex.id() };
        Reach { held, ..Reach::default() }
    }

    /// Below distance 0, another source's route has replaced any sign that the vertex was a source.
    fn is_source(&self, vertex: &Context, reach: &Reach) -> bool {
        match reach.route() {
            Some(route) if route.distance < 0.0 => vertex.is_source(),
            route => route.is_some_and(|route| route.via == vertex.id()),
        }
    }

    #[inline]
    fn send(&self, vertex: &Context, reach: &Reach) -> Option<Route> {
        Some(reach.route()?.extended(vertex.id(), if WEIGHTED { 0.0 } else { 1.0 }))
    }

    #[inline]
    fn along(&self, offer: &Route, weight: f64) -> Route {
        match self.is_signed {
            true => Route { distance: signed_sum(offer.distance, weight), ..*offer },
            false => offer.extended(offer.via, weight),
        }
    }

    #[inline]
    fn order(&self, a: &Route, b: &Route, names: &Names) -> Option<Ordering> {
        Some(a.distance.total_cmp(&b.distance).then_with(|| self.ties.order(a, b, names)))
    }

    /// An overflowed offer is delivered to an unreached vertex, so that `check` can report the
    /// overflow.
    #[inline]
    fn improves(&self, reach: &Reach, offer: &Route, _: &Names) -> bool {
        offer.distance < reach.distance() || reach.route().is_none()
    }

    #[inline]
    fn receive(&self, vertex: &mut Context, reach: &mut Reach, offers: &[&Route]) -> bool {
        let order = |a: &Route, b: &Route| self.order(a, b, vertex.names());
        let best = offers.iter().min_by(|a, b| order(a, b).unwrap_or(Ordering::Equal));
        let Some(&&best) = best else { return false };
        reach.has_overflowed |= best.distance.is_infinite();
        let is_shorter = best.distance < reach.distance();
        if is_shorter {
            reach.held = best;
        }
        is_shorter
    }

    #[inline]
    fn check(&self, vertex: &Context, reach: &Reach) -> Result<(), Error> {
        if WEIGHTED && reach.has_overflowed && reach.route().is_none() {
            return Err(Error(overflow("on the way to", vertex.names().get(vertex.id()))));
        }
        self.check_sign(reach).map_err(Error)
    }

    /// Only a weighted search has a shortcut. Counting hops by stepping is already linear.
    fn shortcut(&self, graph: &Graph, states: &mut [Reach], active: &[Vertex]) -> bool {
        if WEIGHTED && self.is_signed {
            bellman_ford::settle(graph, self.ties, states, active);
        } else if WEIGHTED {
            dijkstra::settle(graph, self.ties, states, active, None);
        }
        WEIGHTED
    }
}

impl<const WEIGHTED: bool> BuiltIn for Search<WEIGHTED> {
    const TOOL: &str = if WEIGHTED { "sssp-step" } else { "bfs-step" };
    const MESSAGE: &str = "distance, source, sender";
    const COLUMNS: &[(&str, Role)] = &[
        ("distance", Role::Distance),
        ("source", Role::Label),
        ("via", Role::Parent),
        ("active", Role::Active),
    ];

    fn values(states: &[Reach]) -> Vec<Values> {
        vec![
            Values::finite(states.iter().map(Reach::distance)),
            Values::vertices(states.iter().map(|state| Some(state.route()?.source))),
            Values::vertices(states.iter().map(|state| Some(state.route()?.via))),
        ]
    }
}
