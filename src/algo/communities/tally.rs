//! Adds up the weights of a node's edges by where they lead.
//!
//! The table is sized for one list, so it stays in the nearest cache however large the graph is. Sums
//! come out in the order of their first terms, and not in that of the table.

use crate::graph::lists::Lists;
use crate::names::{ABSENT, Vertex};

/// A table of at least this many slots has few collisions for a short list.
const FEWEST_SLOTS: usize = 1 << 10;

#[derive(Default)]
pub struct Tally {
    /// Between uses, every key is absent and every sum 0.
    slots: Vec<(Vertex, f64)>,
    /// How many of them are in use: a power of two.
    size: usize,
    /// The first `count` are the slots that have a key.
    filled: Vec<u32>,
    count: usize,
}

impl Tally {
    /// Makes ready for at most `bound` keys.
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
            // One branch, which is seldom taken: the slot is neither the key's nor free.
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

    /// Shows `look` each key and its sum, and leaves none.
    #[inline(always)]
    pub fn drain(&mut self, mut look: impl FnMut(Vertex, f64)) {
        for &index in &self.filled[..std::mem::take(&mut self.count)] {
            let (key, sum) = std::mem::replace(&mut self.slots[index as usize], (ABSENT, 0.0));
            look(key, sum);
        }
    }
}
