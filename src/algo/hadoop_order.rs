//! Breadth-first steps that break ties as a standalone Hadoop job happens to.
//!
//! A reducer that keeps the first offer it sees makes the answer depend on the order in which
//! Hadoop's unstable sort leaves equal keys. Published solution files hold that accident, so it is
//! reproduced here, exchange for exchange. It holds for one map task whose output fits one sort
//! buffer. Each step lists and sorts every vertex and every edge of a reached one.

use super::{Outcome, Superstep};
use crate::names::{Vertex, positions};
use crate::program::search::{Search, offer};

/// Hadoop's default sort buffer spills at 80% of 100 MiB.
pub const SORT_BUFFER_BYTES: usize = 80 << 20;

/// One line of map output.
#[derive(Clone, Copy)]
struct Entry {
    /// The receiver's position in natural order.
    key: Vertex,
    /// None for a vertex's own entry.
    sender: Option<Vertex>,
}

pub struct HadoopSearch<'s, 'g> {
    search: &'s mut Search<'g>,
    sorted: Vec<Vertex>,
    position: Vec<Vertex>,
    /// The largest map output of any step so far, as Hadoop would account for it.
    pub map_output_bytes: usize,
}

impl<'s, 'g> HadoopSearch<'s, 'g> {
    pub fn new(search: &'s mut Search<'g>) -> Self {
        let sorted = search.graph.names.sorted();
        Self { search, position: positions(&sorted), sorted, map_output_bytes: 0 }
    }
}

impl Superstep for HadoopSearch<'_, '_> {
    fn step(&mut self) -> Outcome {
        self.search.step_with(|search, _| {
            let edges = &search.graph.edges;
            let routes: Vec<_> = edges.vertices().map(|vertex| search.route(vertex)).collect();
            let mut entries = Vec::new();
            for (key, &vertex) in (0..).zip(&self.sorted) {
                entries.push(Entry { key, sender: None });
                if routes[vertex as usize].is_some() {
                    let keys = edges.targets(vertex).iter().map(|&to| self.position[to as usize]);
                    entries.extend(keys.map(|key| Entry { key, sender: Some(vertex) }));
                }
            }
            // An entry has 16 bytes of index, a long key, and a vertex of two longs, a short and a
            // length. A vertex's own entry also has a long for each neighbour.
            let bytes = entries.len() * (16 + 8 + 22) + edges.edge_count() * 8;
            self.map_output_bytes = self.map_output_bytes.max(bytes);
            entries.reverse();
            let budget = 4 * entries.len().next_power_of_two().ilog2();
            sort(&mut entries, budget);
            for Entry { key, sender } in entries {
                let receiver = self.sorted[key as usize];
                if let Some(sender) = sender
                    && let (Some(route), None) = (routes[sender as usize], search.route(receiver))
                {
                    search.consider(receiver, offer(route, sender, 1.0));
                }
            }
        })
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

/// Returns where the keys equal to the pivot have come to lie.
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
