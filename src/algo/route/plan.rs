//! Which way to search. What a faster way needs is made once the work ahead would repay it.

use std::borrow::Cow;

use super::guide::{Landmarks, MOST_LANDMARKS, Map};
use super::router::{Backwards, Router};
use crate::graph::Graph;
use crate::graph::runs::grouping_bytes;
use crate::graph::transpose::transposed;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::spill::budget;

/// For so many targets, one whole search is faster than another kind for each.
pub const SHARED_FROM: usize = 12;

/// Turning the edges around repays itself when so many whole searches lie ahead.
const BOTH_WAYS_FROM: f64 = 4.0;

/// Beyond this sum of the weights, an f32 might overflow.
const LARGEST_TOTAL: f64 = 1e37;

pub struct Plan<'a> {
    graph: &'a Graph,
    mean_weight: f64,
    map: Option<&'a Map>,
    backwards: Option<Backwards>,
    landmarks: Option<Landmarks>,
}

impl<'a> Plan<'a> {
    pub fn new(graph: &'a Graph, map: Option<&'a Map>) -> Self {
        let mean_weight = graph.edges.mean_weight();
        Self { graph, mean_weight, map, backwards: None, landmarks: None }
    }

    pub fn router(&self) -> Router<'a> {
        Router::new(self.graph, self.mean_weight)
    }

    /// Searches for a pair whose source is `shared_by` so many.
    pub fn search<'b>(&'b self, router: &mut Router<'b>, pair: [Vertex; 2], shared_by: usize) {
        match (&self.landmarks, self.map, &self.backwards) {
            _ if shared_by >= SHARED_FROM => router.search(pair),
            (Some(landmarks), ..) => router.search_by(landmarks, pair),
            (_, Some(map), _) => router.search_by(map, pair),
            (.., Some(backwards)) => router.search_both_ways(backwards, pair),
            _ => router.search(pair),
        }
    }

    /// Takes the next faster way, if the present one has so much `work` ahead that this pays, and says
    /// whether it did. `source` is one whose search was wide.
    pub fn improve(&mut self, work: f64, source: Vertex) -> bool {
        let edges = &self.graph.edges;
        let (vertex_count, edge_count) = (edges.vertex_count(), edges.edge_count());
        let searches = work / (vertex_count + edge_count) as f64;
        match (&self.backwards, &self.landmarks, landmarks_for(searches)) {
            (None, ..) if searches >= BOTH_WAYS_FROM => {
                let is_possible = self.mean_weight * edge_count as f64 <= LARGEST_TOTAL
                    && budget::has_room(2 * grouping_bytes(vertex_count, edge_count, true));
                self.backwards = is_possible.then(|| Backwards {
                    incoming: transposed(Cow::Borrowed(edges), true),
                    least_weight: edges.least_weight(),
                });
                self.backwards.is_some()
            }
            (Some(Backwards { incoming, .. }), None, count @ 3..) => {
                self.landmarks = Landmarks::choose(edges, incoming, source, count);
                self.landmarks.as_ref().inspect(|_| diagnostics::stat("landmarks", count)).is_some()
            }
            _ => false,
        }
    }
}

/// The best number for the work of so many whole searches. Each takes two, and on roads a number of them
/// leaves about two thirds of the work divided by that number.
fn landmarks_for(searches: f64) -> usize {
    ((searches / 3.0).sqrt() as usize).min(MOST_LANDMARKS)
}
