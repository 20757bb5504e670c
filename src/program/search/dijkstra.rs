//! Dijkstra's algorithm, as a shortcut to the fixed point of a search's supersteps.
//!
//! Among equally short routes, stepping keeps the route that arrives in the earliest step, and then
//! the first in tie order. To match that, each vertex stores the step in which its route would have
//! arrived, and the queue is ordered by distance and then by that step.
//!
//! The routes equal those of stepping whenever sums are exact. If sums round, a step may pass on a
//! distance that later improves in its last bit, with no gain further on. The distances are then
//! still the same, but the route may be a different one of equal length.

use super::bucket_queue::{self, BucketQueue};
use super::{Reach, Ties};
use crate::graph::Graph;
use crate::names::Vertex;
use crate::system::prefetch_across;

/// Gives every vertex its final route, starting from the `active` vertices. With a `goal`, stops
/// once the goal's route is final. Returns the vertices that have not sent their offers yet.
pub fn settle(
    Graph { names, edges, .. }: &Graph,
    ties: Ties,
    states: &mut [Reach],
    active: &[Vertex],
    goal: Option<Vertex>,
) -> Vec<Vertex> {
    let (mut queue, mut waiting) = (BucketQueue::new(edges.mean_weight()), Vec::new());
    active.iter().for_each(|&vertex| queue.push(entry(&states[vertex as usize], vertex)));
    while let Some(queued) = queue.pop_among(edges, |it| prefetch_across(states, it as usize)) {
        let sender = queued as Vertex;
        let sent = states[sender as usize];
        if queued != entry(&sent, sender) {
            continue;
        }
        if goal.is_some_and(|goal| queued >= entry(&states[goal as usize], 0)) {
            waiting.push(sender);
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
                edges.prefetch_bounds(target);
                queue.push(entry(reach, target));
            } else if offer.distance.is_infinite() {
                reach.has_overflowed = true;
            } else if arrival == reach.arrival && ties.order(&offer, &reach.held, names).is_lt() {
                reach.held = offer;
            }
        }
    }
    waiting
}

#[inline]
fn entry(state: &Reach, vertex: Vertex) -> u128 {
    bucket_queue::entry(state.held.distance, u64::from(state.arrival) << 32 | u64::from(vertex))
}
