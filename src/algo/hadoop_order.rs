//! Breadth-first steps that break ties as a standalone Hadoop job happens to.
//!
//! If a reducer keeps the first offer that it sees, the answer depends on the order in which
//! Hadoop's unstable sort leaves equal keys. Published solution files contain that accident, so the
//! sort is reproduced here, swap for swap. The result matches a job with one map task whose output
//! fits in one sort buffer. A step with a tie lists and sorts every vertex, and every edge of a reached
//! vertex. A step without one costs only as much as its frontier.

use anyhow::Result;

use crate::graph::{Adjacency, Graph};
use crate::io::diagnostics;
use crate::names::{Order, Vertex};
use crate::program::search::{Reach, Route};
use crate::spill::budget;

/// Hadoop's default sort buffer spills at 80% of 100 MiB.
const SORT_BUFFER_BYTES: usize = 80 << 20;

/// One line of map output.
#[derive(Clone, Copy)]
struct Entry {
    /// The receiver's position in natural order.
    key: Vertex,
    /// `None` for a vertex's own entry.
    sender: Option<Vertex>,
}

#[derive(Default)]
pub struct HadoopOrder {
    /// The size of the last step's map output, which is the largest, as Hadoop would measure it.
    map_output_bytes: usize,
    /// The vertices that the last step has reached. `None` before the first step.
    frontier: Option<Vec<Vertex>>,
    /// The number of lines of map output: one for each vertex and each edge of a reached vertex.
    lines: usize,
}

impl HadoopOrder {
    /// Fails unless a step's map output is sure to fit in memory.
    pub fn check_memory(edges: &Adjacency) -> Result<()> {
        let bytes = (edges.vertex_count() + edges.edge_count()) * size_of::<Entry>();
        budget::require(bytes, "the offers that --ties hadoop sorts", "choose other --ties")
    }

    pub fn warn_of_spill(&self) {
        if self.map_output_bytes > SORT_BUFFER_BYTES {
            diagnostics::warn(format_args!(
                "{} MB of map output is over Hadoop's sort buffer of {} MB, \
                 so a real job may break ties in another order",
                self.map_output_bytes.div_ceil(1 << 20),
                SORT_BUFFER_BYTES >> 20
            ));
        }
    }

    /// Returns each unreached vertex that gets an offer in the next step, with the first offer that
    /// its reducer would see.
    pub fn first_offers(&mut self, graph: &Graph, states: &[Reach]) -> Vec<(Vertex, Route)> {
        let (edges, is_reached) =
            (&graph.edges, |it: Vertex| states[it as usize].route().is_some());
        let frontier = self.frontier.take().unwrap_or_else(|| {
            self.lines = edges.vertex_count();
            edges.vertices().filter(|&vertex| is_reached(vertex)).collect()
        });
        let mut offers = Vec::new();
        for sender in frontier {
            self.lines += edges.degree(sender);
            let unreached = edges.targets(sender).iter().filter(|&&it| !is_reached(it));
            offers.extend(unreached.map(|&receiver| (receiver, sender)));
        }
        // A line has 16 bytes of index, a long key, and a vertex of two longs, a short and a
        // length. A vertex's own line also has a long for each neighbour.
        self.map_output_bytes = self.lines * (16 + 8 + 22) + edges.edge_count() * 8;
        offers.sort_unstable();
        offers.dedup();
        if offers.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            drop(offers);
            offers = Self::first_senders(graph, states);
        }
        self.frontier = Some(offers.iter().map(|offer| offer.0).collect());
        let with_route = |(receiver, sender): (Vertex, Vertex)| {
            Some((receiver, states[sender as usize].route()?.extended(sender, 1.0)))
        };
        offers.into_iter().filter_map(with_route).collect()
    }

    /// Sorts a step's map output. Returns each unreached receiver with its first sender.
    fn first_senders(graph: &Graph, states: &[Reach]) -> Vec<(Vertex, Vertex)> {
        let (edges, Order { sorted, position }) = (&graph.edges, graph.names.order());
        let mut entries = Vec::new();
        for (key, &vertex) in (0..).zip(sorted) {
            entries.push(Entry { key, sender: None });
            if states[vertex as usize].route().is_some() {
                let keys = edges.targets(vertex).iter().map(|&to| position[to as usize]);
                entries.extend(keys.map(|key| Entry { key, sender: Some(vertex) }));
            }
        }
        entries.reverse();
        let budget = 4 * entries.len().next_power_of_two().ilog2();
        sort(&mut entries, budget);
        let first = |group: &[Entry]| {
            let receiver = sorted[group[0].key as usize];
            let sender = group.iter().find_map(|entry| entry.sender)?;
            states[receiver as usize].route().is_none().then_some((receiver, sender))
        };
        entries.chunk_by(|a, b| a.key == b.key).filter_map(first).collect()
    }
}

/// Quicksort with a three-way partition, which turns to heapsort when its budget is spent.
fn sort(entries: &mut [Entry], budget: u32) {
    if entries.len() < 13 {
        entries.sort_by_key(|entry| entry.key);
    } else if budget == 0 {
        heapsort(entries);
    } else {
        let equal = partition(entries);
        sort(&mut entries[..equal.start], budget - 1);
        sort(&mut entries[equal.end..], budget - 1);
    }
}

/// Partitions around a pivot. Returns the range of the keys that equal the pivot.
fn partition(entries: &mut [Entry]) -> std::ops::Range<usize> {
    let length = entries.len();
    for (first, second) in [(length / 2, 0), (length / 2, length - 1), (0, length - 1)] {
        if entries[first].key > entries[second].key {
            entries.swap(first, second);
        }
    }
    let pivot = entries[0].key;
    // Keys equal to the pivot gather in `..front` and `back..`.
    let (mut front, mut back) = (1, length);
    let (mut climber, mut descender) = (1, length);
    loop {
        while climber < descender && entries[climber].key <= pivot {
            if entries[climber].key == pivot {
                entries.swap(front, climber);
                front += 1;
            }
            climber += 1;
        }
        descender -= 1;
        while descender > climber && entries[descender].key >= pivot {
            if entries[descender].key == pivot {
                back -= 1;
                entries.swap(back, descender);
            }
            descender -= 1;
        }
        if climber >= descender {
            break;
        }
        entries.swap(climber, descender);
        climber += 1;
    }
    for (moved, equal) in (0..front).rev().enumerate() {
        entries.swap(equal, climber - 1 - moved);
    }
    for (moved, equal) in (back..length).enumerate() {
        entries.swap(equal, climber + moved);
    }
    climber - front..climber + (length - back)
}

fn heapsort(entries: &mut [Entry]) {
    for parent in (0..entries.len() / 2).rev() {
        sift(entries, parent);
    }
    for last in (1..entries.len()).rev() {
        entries.swap(0, last);
        sift(&mut entries[..last], 0);
    }
}

fn sift(heap: &mut [Entry], mut parent: usize) {
    while let Some(left) = heap.get(2 * parent + 1) {
        let right_is_greater = heap.get(2 * parent + 2).is_some_and(|right| right.key > left.key);
        let child = 2 * parent + 1 + usize::from(right_is_greater);
        if heap[child].key <= heap[parent].key {
            break;
        }
        heap.swap(parent, child);
        parent = child;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_sort_sorts_at_every_budget() {
        let mut random = Random::new(6);
        for round in 0..400 {
            let keys = 1 + random.below(60);
            let entry = |sender| Entry { key: random.below(keys) as Vertex, sender: Some(sender) };
            let mut entries: Vec<_> = (0..round).map(entry).collect();
            sort(&mut entries, round % 5);
            assert!(entries.is_sorted_by_key(|entry| entry.key));
            entries.sort_by_key(|entry| entry.sender);
            assert!(entries.iter().map(|entry| entry.sender).eq((0..round).map(Some)));
        }
    }
}
