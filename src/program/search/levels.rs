//! Computes hop counts without routes, by breadth-first search, one level at a time.
//!
//! A packed graph has its in-edges too, so there the search is direction-optimizing (Beamer, Asanović
//! and Patterson, 2012). When a level has many edges, each unreached vertex looks for one in-neighbour
//! that has been reached, and most edges are never read.

use rayon::prelude::*;

use super::Reach;
use crate::bits::Bits;
use crate::graph::Adjacency;
use crate::names::Vertex;
use crate::parallel;

/// A level is searched from the unreached vertices if it has over one in this many of the remaining
/// edges, and of the vertices' number.
const WIDE: usize = 15;

/// The number of vertices in one thread's job.
const RUN: Vertex = 1 << 12;

/// Gives every vertex its final distance, starting from the `active` vertices. Changes nothing and
/// returns `false` unless those all have the same distance.
pub fn by_hops(edges: &Adjacency, states: &mut [Reach], active: &[Vertex]) -> bool {
    let mut distance = active.first().map_or(0.0, |&it| states[it as usize].distance());
    if !edges.is_in_memory() || active.iter().any(|&it| states[it as usize].distance() != distance)
    {
        return false;
    }
    let incoming = edges.precomputed().map(|it| &it.incoming);
    let (mut level, mut next, mut seen) = (active.to_vec(), Vec::new(), Bits::below(states.len()));
    let mut edges_left = edges.edge_count();
    while !level.is_empty() {
        let degrees = || level.iter().map(|&vertex| edges.degree(vertex)).sum();
        let width: usize = incoming.map_or(0, |_| degrees());
        match incoming.filter(|_| width > edges_left.max(states.len()) / WIDE) {
            Some(incoming) => next = from_unseen(incoming, &level, &mut seen),
            None => from_level(edges, &level, &mut seen, &mut next),
        }
        edges_left = edges_left.saturating_sub(width);
        distance += 1.0;
        next.retain(|&it| distance < states[it as usize].distance());
        next.iter().for_each(|&it| states[it as usize].held.distance = distance);
        std::mem::swap(&mut level, &mut next);
        next.clear();
    }
    true
}

/// Adds the level's unseen targets to `next` and to `seen`.
fn from_level(edges: &Adjacency, level: &[Vertex], seen: &mut Bits, next: &mut Vec<Vertex>) {
    for (turn, &sender) in level.iter().enumerate() {
        edges.prefetch(|ahead| level.get(turn + ahead).copied());
        for &target in edges.targets(sender) {
            if !seen.contains(target as usize) {
                seen.insert(target as usize);
                next.push(target);
            }
        }
    }
    // Sorting a wide level makes the reads of its lists sequential.
    if next.len() > edges.vertex_count() / 32 {
        next.par_sort_unstable();
    }
}

/// Returns what [`from_level`] would add to `next`, but finds it from the targets' side.
fn from_unseen(incoming: &Adjacency, level: &[Vertex], seen: &mut Bits) -> Vec<Vertex> {
    let (count, mut in_level) = (incoming.vertices().end, Bits::below(incoming.vertex_count()));
    level.iter().for_each(|&vertex| in_level.insert(vertex as usize));
    let senders = incoming.unweighted();
    let is_next = |&vertex: &Vertex| {
        !seen.contains(vertex as usize)
            && senders.targets(vertex).iter().any(|&it| in_level.contains(it as usize))
    };
    let search = |start| Vec::from_iter((start..count.min(start + RUN)).filter(is_next));
    let next = parallel::map((0..count).step_by(RUN as usize), search).concat();
    next.iter().for_each(|&vertex| seen.insert(vertex as usize));
    next
}
