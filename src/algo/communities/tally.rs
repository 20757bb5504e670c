//! A small hash table that sums the weights of a node's edges by community.
//!
//! The table is sized for one neighbour list, so it stays in the L1 cache however large the graph
//! is. Sums are returned in the order in which their keys were first added, not in table order.

use crate::graph::lists::Lists;
use crate::names::{ABSENT, Vertex};

/// A table of at least this many slots has few collisions for a short list.
const FEWEST_SLOTS: usize = 1 << 10;

#[derive(Default)]
pub struct Tally {
    /// Between uses, every key is absent and every sum 0.
    slots: Vec<(Vertex, f64)>,
    /// The number of slots in use, which is a power of two.
    size: usize,
    /// The first `count` entries are the indices of the occupied slots.
    filled: Vec<u32>,
    count: usize,
}

impl Tally {
    /// Prepares the table for at most `bound` keys.
    #[inline]
    pub fn start(&mut self, bound: usize) {
        self.size = (2 * bound).next_power_of_two().max(FEWEST_SLOTS);
        if self.slots.len() < self.size {
            self.slots.resize(self.size, (ABSENT, 0.0));
            self.filled.resize(self.size, 0);
        }
    }

    /// Adds each edge of a list under the `key` of its target.
    #[inline(always)]
    pub fn add(&mut self, lists: Lists, node: Vertex, key: impl Fn(Vertex) -> Vertex) {
        let (slots, filled) = (&mut self.slots[..self.size], &mut self.filled[..]);
        let (shift, mut count) = (64 - self.size.ilog2(), self.count);
        for (key, weight) in lists.weighted(node).map(|(target, weight)| (key(target), weight)) {
            let mut index = (u64::from(key).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
            // One rarely taken branch tests that the slot neither holds this key nor is free.
            while (slots[index].0 ^ key).min(!slots[index].0) != 0 {
                index = (index + 1) & (slots.len() - 1);
            }
            let (held, sum) = slots[index];
            slots[index] = (key, sum + weight);
            filled[count] = index as u32;
            count += usize::from(held == ABSENT);
        }
        self.count = count;
    }

    /// Calls `look` with each key and its sum, and empties the table.
    #[inline(always)]
    pub fn drain(&mut self, mut look: impl FnMut(Vertex, f64)) {
        for &index in &self.filled[..std::mem::take(&mut self.count)] {
            let (key, sum) = std::mem::replace(&mut self.slots[index as usize], (ABSENT, 0.0));
            look(key, sum);
        }
    }
}
