//! The distances alone, which unlike the routes do not depend on the order of the search. So
//! nothing is sorted, and many vertices are taken at once, whose lists can be loaded ahead.
//!
//! Each way gives every vertex its final distance, but no route, starting from those that are
//! `active`. Where it gives up, it changes nothing and returns false.

use rayon::prelude::*;

use super::Reach;
use crate::bits::Bits;
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::spill::budget;

/// So many of the waiting vertices show where their nearest quarter ends.
const SAMPLE: usize = 16;

/// Repeated offers may cost as much as following every edge so many times.
const PATIENCE: usize = 3;

/// A distance, and a share of the waiting.
const VERTEX_BYTES: usize = 12;

/// A level at a time. It gives up unless the active vertices are equally far.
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
        // In order, the lists of a wide level lie side by side.
        if next.len() > states.len() / 32 {
            next.par_sort_unstable();
        }
        std::mem::swap(&mut level, &mut next);
        next.clear();
    }
    true
}

/// In each round the nearest quarter of the waiting vertices make their offers (ρ-stepping; Dong
/// and others, 2021). That gains on roads, whose frontiers are thin. It gives up if one is wide, if
/// many vertices have to offer again, or if a sum overflows.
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

/// Moves about the nearest quarter, and at least one.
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
