//! Dijkstra's algorithm, as the short way to where the supersteps of a search would end.
//!
//! Of equally short routes, stepping keeps the one that arrives in the earliest step, and then the
//! first in tie order. So each vertex also holds the step in which its route would have arrived,
//! and the queue is ordered by distance and then by that.
//!
//! That gives the steps' routes wherever sums are exact. Where they round, a step may pass on a
//! distance that is later improved in its last bit, to no gain further on. The distances are then
//! still the steps', but the route may be another that is as short.

use super::bucket_queue::BucketQueue;
use super::{Reach, Ties};
use crate::graph::{Adjacency, Graph};
use crate::names::Vertex;
use crate::system::prefetch;

/// Gives every vertex its final route, starting from the vertices that are `active`.
pub fn settle(Graph { names, edges }: &Graph, ties: Ties, states: &mut [Reach], active: &[Vertex]) {
    let mut queue = BucketQueue::new(edges.mean_weight());
    active.iter().for_each(|&vertex| queue.push(entry(&states[vertex as usize], vertex)));
    while let Some(queued) = queue.pop(|bucket| prefetch_bucket(edges, states, bucket)) {
        let sender = queued as Vertex;
        let sent = states[sender as usize];
        if queued != entry(&sent, sender) {
            continue;
        }
        let arrival = sent.arrival + 1;
        for (target, weight) in edges.part(sender..sender + 1).lists().weighted(sender) {
            let (offer, reach) = (sent.held.extended(sender, weight), &mut states[target as usize]);
            if offer.distance > reach.held.distance {
                continue;
            }
            if offer.distance < reach.held.distance || arrival < reach.arrival {
                (reach.held, reach.arrival) = (offer, arrival);
                queue.push(entry(reach, target));
            } else if offer.distance.is_infinite() {
                reach.has_lost_offer = true;
            } else if arrival == reach.arrival && ties.order(&offer, &reach.held, names).is_lt() {
                reach.held = offer;
            }
        }
    }
}

#[inline]
fn entry(state: &Reach, vertex: Vertex) -> u128 {
    let distance = state.held.distance.abs().to_bits();
    u128::from(distance) << 64 | u128::from(state.arrival) << 32 | u128::from(vertex)
}

#[inline]
fn prefetch_bucket(edges: &Adjacency, states: &[Reach], bucket: &[u128]) {
    for vertex in bucket.iter().map(|&entry| entry as Vertex) {
        prefetch(&states[vertex as usize]);
        edges.prefetch_list(vertex);
    }
}
