//! A bucket queue for Dijkstra's algorithm, in the form of a calendar queue (Brown, 1988).
//!
//! Distances only grow, and most new distances are within one edge length of the current one. So
//! entries are appended unsorted to a ring of narrow buckets, and a bucket is sorted when it is
//! opened. Entries for the open bucket, or beyond the ring, go to a heap. The order is therefore
//! exact, and the worst case is that of a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::Adjacency;
use crate::names::Vertex;

const BUCKETS: u64 = 1 << 9;

/// With fewer entries than this, a heap is faster than skipping empty buckets.
const FEW: usize = 64;

/// The ring spans this many typical edge lengths.
const SPAN: f64 = 4.0;

/// Packs a queue entry. The high half is the distance, whose bits sort as its value does. `rest`
/// ends in the vertex.
#[inline]
pub fn entry(distance: f64, rest: u64) -> u128 {
    u128::from(distance.abs().to_bits()) << 64 | u128::from(rest)
}

/// A priority queue of values from [`entry`].
pub struct BucketQueue {
    buckets_per_unit: f64,
    ring: Vec<Vec<u128>>,
    in_ring: usize,
    /// The number of the open bucket. `open` has its entries, in descending order.
    open_number: u64,
    open: Vec<u128>,
    others: BinaryHeap<Reverse<u128>>,
}

impl BucketQueue {
    pub fn new(typical_length: f64) -> Self {
        Self {
            buckets_per_unit: (BUCKETS as f64 / SPAN / typical_length).min(f64::MAX),
            ring: vec![Vec::new(); BUCKETS as usize],
            in_ring: 0,
            open_number: 0,
            open: Vec::new(),
            others: BinaryHeap::new(),
        }
    }

    /// Empties the queue, to start again from distance 0.
    pub fn clear(&mut self) {
        if self.in_ring > 0 {
            self.ring.iter_mut().for_each(Vec::clear);
        }
        self.open.clear();
        self.others.clear();
        (self.in_ring, self.open_number) = (0, 0);
    }

    #[inline]
    pub fn push(&mut self, entry: u128) {
        let day = self.day(entry);
        let is_worth_it = self.in_ring + self.others.len() >= FEW;
        if is_worth_it && day > self.open_number && day - self.open_number < BUCKETS {
            self.ring[(day % BUCKETS) as usize].push(entry);
            self.in_ring += 1;
        } else {
            self.others.push(Reverse(entry));
        }
    }

    /// Removes the least entry. When a bucket is opened, its vertices' `edges` are prefetched, and
    /// `load` is called to prefetch more for each vertex.
    #[inline]
    pub fn pop_among(&mut self, edges: &Adjacency, load: impl Fn(Vertex)) -> Option<u128> {
        self.pop(|bucket| edges.prefetch_around(bucket.iter().map(|&it| it as Vertex), &load))
    }

    /// Removes the least entry. `upcoming` is called with each bucket as it is opened.
    #[inline]
    fn pop(&mut self, upcoming: impl Fn(&[u128])) -> Option<u128> {
        loop {
            let other = self.others.peek().map(|other| other.0);
            match (self.open.last(), other) {
                (Some(&next), _) if other.is_none_or(|other| next < other) => {
                    return self.open.pop();
                }
                (None, None) if self.in_ring == 0 => return None,
                (_, Some(other)) if self.in_ring == 0 || self.day(other) <= self.open_number => {
                    self.open_number = self.open_number.max(self.day(other));
                    return self.others.pop().map(|other| other.0);
                }
                _ => {
                    self.open_number += 1;
                    std::mem::swap(
                        &mut self.open,
                        &mut self.ring[(self.open_number % BUCKETS) as usize],
                    );
                    self.in_ring -= self.open.len();
                    upcoming(&self.open);
                    self.open.sort_unstable_by_key(|&entry| Reverse(entry));
                }
            }
        }
    }

    #[inline]
    fn day(&self, entry: u128) -> u64 {
        (f64::from_bits((entry >> 64) as u64) * self.buckets_per_unit) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_queue_agrees_with_a_heap() {
        let mut random = Random::new(7);
        for typical in [0.0, 1e-300, 0.01, 1.0, 50.0, 1e300, f64::INFINITY] {
            let (mut calendar, mut heap) = (BucketQueue::new(typical), BinaryHeap::new());
            let mut now = 0.0_f64;
            for turn in 0..6000 {
                for _ in 0..random.below(if turn < 3000 { 4 } else { 1 }) {
                    let length = random.below(4) as f64 * 10_f64.powi(random.below(4) as i32 - 2);
                    let entry = entry(now + length, random.next_u64());
                    calendar.push(entry);
                    heap.push(Reverse(entry));
                }
                let least = heap.pop().map(|least| least.0);
                assert_eq!(calendar.pop(|_| ()), least);
                now = least.map_or(now, |least| f64::from_bits((least >> 64) as u64));
            }
        }
    }
}
