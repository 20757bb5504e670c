//! Computes distances without routes. Distances do not depend on the order of the search, so
//! nothing is sorted, and vertices are taken in batches whose lists can be prefetched.
//!
//! Each function gives every vertex its final distance, starting from the `active` vertices. A
//! function that gives up changes nothing and returns `false`.

use rayon::prelude::*;

use super::Reach;
use crate::bits::Bits;
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::spill::budget;

/// The number of waiting vertices that are sampled to estimate the nearest quarter.
const SAMPLE: usize = 16;

/// Give up once the work exceeds this many passes over the graph.
const PATIENCE: usize = 3;

/// The memory for a vertex's distance and its share of the waiting list.
const VERTEX_BYTES: usize = 12;

/// Breadth-first search, one level at a time. Gives up unless all active vertices have the same
/// distance.
pub fn by_hops(edges: &Adjacency, states: &mut [Reach], active: &[Vertex]) -> bool {
    let mut distance = active.first().map_or(0.0, |&it| states[it as usize].distance());
    if !edges.is_in_memory() || active.iter().any(|&it| states[it as usize].distance() != distance)
    {
        return false;
    }
    let (mut level, mut next, mut seen) = (active.to_vec(), Vec::new(), Bits::below(states.len()));
    while !level.is_empty() {
        for (turn, &sender) in level.iter().enumerate() {
            edges.prefetch(|ahead| level.get(turn + ahead).copied());
            for &target in edges.targets(sender) {
                if !seen.contains(target as usize) {
                    seen.insert(target as usize);
                    next.push(target);
                }
            }
        }
        distance += 1.0;
        next.retain(|&it| distance < states[it as usize].distance());
        next.iter().for_each(|&it| states[it as usize].held.distance = distance);
        // Sorting a wide level makes the reads of its lists sequential.
        if next.len() > states.len() / 32 {
            next.par_sort_unstable();
        }
        std::mem::swap(&mut level, &mut next);
        next.clear();
    }
    true
}

/// ρ-stepping (Dong and others, 2021): each round relaxes the nearest quarter of the waiting
/// vertices. This is fast on road networks, whose frontiers are thin. Gives up if a frontier is
/// wide, if many vertices are relaxed repeatedly, or if a sum overflows.
pub fn by_weights(edges: &Adjacency, states: &mut [Reach], active: &[Vertex]) -> bool {
    if !edges.is_in_memory() || !budget::has_room(VERTEX_BYTES * states.len()) {
        return false;
    }
    let mut distances = Vec::from_iter(states.iter().map(Reach::distance));
    let mut waiting = Vec::from_iter(active.iter().map(|&it| (distances[it as usize], it)));
    let (mut round, mut work, mut has_overflowed) = (Vec::new(), 0, false);
    while !waiting.is_empty() {
        work += waiting.len() / SAMPLE;
        take_nearest(&mut waiting, &mut round);
        round.retain(|&(distance, vertex)| distances[vertex as usize] == distance);
        for (turn, &(_, sender)) in round.iter().enumerate() {
            edges.prefetch_through(&distances, |ahead| round.get(turn + ahead).map(|it| it.1));
            let distance = distances[sender as usize];
            work += 1 + edges.degree(sender);
            for (target, weight) in edges.weighted(sender) {
                let (offer, held) = (distance + weight, &mut distances[target as usize]);
                has_overflowed |= offer.is_infinite();
                if offer < *held {
                    *held = offer;
                    edges.prefetch_bounds(target);
                    waiting.push((offer, target));
                }
            }
        }
        let is_wide = waiting.len() > 4096 + states.len() / 32;
        if is_wide || has_overflowed || work > PATIENCE * (states.len() + edges.edge_count()) {
            return false;
        }
    }
    states.iter_mut().zip(distances).for_each(|(state, it)| state.held.distance = it);
    true
}

/// Moves roughly the nearest quarter of `waiting` to `round`, and always at least one vertex.
#[inline]
fn take_nearest(waiting: &mut Vec<(f64, Vertex)>, round: &mut Vec<(f64, Vertex)>) {
    let (count, mut sample) = (waiting.len().min(SAMPLE), [0.0; SAMPLE]);
    let spread = waiting.iter().step_by(waiting.len() / count);
    sample.iter_mut().zip(spread).for_each(|(slot, entry)| *slot = entry.0);
    let limit = *sample[..count].select_nth_unstable_by(count / 4, f64::total_cmp).1;
    round.resize(waiting.len(), (0.0, 0));
    let mut taken = 0;
    for index in 0..waiting.len() {
        let entry = waiting[index];
        (round[taken], waiting[index - taken]) = (entry, entry);
        taken += usize::from(entry.0 <= limit);
    }
    round.truncate(taken);
    waiting.truncate(waiting.len() - taken);
}
