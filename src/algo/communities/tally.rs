//! Adds up the weights of a node's edges by where they lead.
//!
//! The table is sized for one list, so it stays in the nearest cache however large the graph is. Sums
//! come out in the order of their first terms, and not in that of the table.

use crate::names::{ABSENT, Vertex};

/// A table of at least this many slots has few collisions for a short list.
const FEWEST_SLOTS: usize = 1 << 10;

#[derive(Default)]
pub struct Tally {
    /// Between uses, every key is absent and every sum 0.
    slots: Vec<(Vertex, f64)>,
    used: Vec<u32>,
    sums: Vec<(Vertex, f64)>,
}

impl Tally {
    /// The sum for each key, of which there are at most `bound`.
    #[inline(always)]
    pub fn sums(
        &mut self,
        bound: usize,
        terms: impl Iterator<Item = (Vertex, f64)>,
    ) -> &[(Vertex, f64)] {
        let size = (2 * bound).next_power_of_two().max(FEWEST_SLOTS);
        if self.slots.len() < size {
            self.slots.resize(size, (ABSENT, 0.0));
            self.used.resize(size, 0);
        }
        let (slots, used, shift) =
            (&mut self.slots[..size], &mut self.used[..size], 64 - size.ilog2());
        let count = terms.fold(0, |count, (key, weight)| {
            let mut index = (u64::from(key).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
            // One branch, which is seldom taken: the slot is neither the key's nor free.
            while (slots[index].0 ^ key).min(!slots[index].0) != 0 {
                index = (index + 1) & (size - 1);
            }
            let (held, sum) = slots[index];
            slots[index] = (key, sum + weight);
            used[count] = index as u32;
            count + usize::from(held == ABSENT)
        });
        let take = |&index: &u32| std::mem::replace(&mut slots[index as usize], (ABSENT, 0.0));
        self.sums.clear();
        self.sums.extend(used[..count].iter().map(take));
        &self.sums
    }
}
