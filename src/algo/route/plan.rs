//! Chooses the search method. A faster method's data is built once the remaining work would repay
//! the cost.

use std::borrow::Cow;

use super::heuristic::{Coordinates, Landmarks, MOST_LANDMARKS};
use super::router::{BackwardEdges, Router};
use crate::graph::Graph;
use crate::graph::runs::grouping_bytes;
use crate::graph::transpose::transposed;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::spill::budget;

/// From this many targets on, one full search from their source is faster than a search for each.
pub const SHARED_FROM: usize = 12;

/// Transposing the graph costs about one search, which this many sources repay. A packed graph has
/// been transposed already.
const BOTH_WAYS_FROM: usize = 8;

/// With a larger total weight, an f32 might overflow.
const LARGEST_TOTAL: f64 = 1e37;

pub struct RoutePlan<'a> {
    graph: &'a Graph,
    mean_weight: f64,
    map: Option<&'a Coordinates>,
    backwards: Option<BackwardEdges>,
    landmarks: Option<Landmarks>,
}

impl<'a> RoutePlan<'a> {
    /// `sources` is the number of sources that have few targets each.
    pub fn new(graph: &'a Graph, map: Option<&'a Coordinates>, sources: usize) -> Self {
        let (edges, mean_weight) = (&graph.edges, graph.edges.mean_weight());
        let repays_transposing = || {
            sources >= BOTH_WAYS_FROM
                && budget::has_room(
                    2 * grouping_bytes(edges.vertex_count(), edges.edge_count(), true),
                )
        };
        let goes_back = mean_weight * edges.edge_count() as f64 <= LARGEST_TOTAL
            && (edges.precomputed().is_some() || repays_transposing());
        let backwards = goes_back.then(|| BackwardEdges {
            incoming: transposed(Cow::Borrowed(edges), true),
            least_weight: edges.least_weight(),
        });
        Self { graph, mean_weight, map, backwards, landmarks: None }
    }

    /// Returns whether no faster method remains to be tried.
    pub fn is_final(&self) -> bool {
        self.backwards.is_none() || self.landmarks.is_some()
    }

    pub fn router(&self) -> Router<'a> {
        Router::new(self.graph, self.mean_weight)
    }

    /// Searches for a pair. `shared_by` is the number of pairs that have the same source.
    pub fn search<'b>(&'b self, router: &mut Router<'b>, pair: [Vertex; 2], shared_by: usize) {
        match (&self.landmarks, self.map, &self.backwards) {
            _ if shared_by >= SHARED_FROM => router.search(pair),
            (Some(landmarks), ..) => router.search_by(landmarks, pair),
            (_, Some(map), _) => router.search_by(map, pair),
            (.., Some(backwards)) => router.search_both_ways(backwards, pair),
            _ => router.search(pair),
        }
    }

    /// Chooses landmarks if the remaining `work` would repay them. `source` is a vertex whose
    /// search reached far.
    pub fn improve(&mut self, work: f64, source: Vertex) {
        let edges = &self.graph.edges;
        let count = landmarks_for(work / (edges.vertex_count() + edges.edge_count()) as f64);
        if let (Some(BackwardEdges { incoming, .. }), 3..) = (&self.backwards, count) {
            self.landmarks = Landmarks::choose(edges, incoming, source, count);
            self.landmarks.iter().for_each(|_| diagnostics::stat("landmarks", count));
        }
    }
}

/// Returns the best number of landmarks for remaining work equal to `searches` full searches. A
/// landmark costs two searches. On road networks, k landmarks leave about 2/(3k) of the work.
fn landmarks_for(searches: f64) -> usize {
    ((searches / 3.0).sqrt() as usize).min(MOST_LANDMARKS)
}
