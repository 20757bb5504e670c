//! The names of a packed graph: their text, their natural order and a hash index, all as arrays
//! that a file can hold.

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::strings::are_equal;
use super::{Names, Vertex};
use crate::spill::Array;

#[derive(Clone)]
pub struct PackedNames {
    /// Where each name starts in `text`, and where the last name ends.
    pub bounds: Array<usize>,
    pub text: Array<u8>,
    /// Each name's position in natural order.
    pub positions: Array<Vertex>,
    /// A hash table with linear probing. A slot holds a vertex plus 1, or 0 if it is free.
    pub slots: Array<Vertex>,
    /// The seed of the hash.
    pub seed: u64,
}

impl PackedNames {
    pub fn of(names: &Names, seed: u64) -> Self {
        let (mut bounds, mut text) = (vec![0], Vec::with_capacity(names.text_bytes()));
        for name in names.iter() {
            text.extend_from_slice(name);
            bounds.push(text.len());
        }
        let mut slots = vec![0; Self::slot_count(names.len())];
        let start = |vertex| first_slot(names.get(vertex), seed, slots.len());
        let starts: Vec<_> = names.vertices().into_par_iter().map(start).collect();
        for (mut slot, vertex) in starts.into_iter().zip(0..) {
            while slots[slot] != 0 {
                slot = (slot + 1) % slots.len();
            }
            slots[slot] = vertex + 1;
        }
        let positions = super::positions(&names.sorted()).into();
        Self { bounds: bounds.into(), text: text.into(), positions, slots: slots.into(), seed }
    }

    /// Returns the length of the hash table for this many names.
    pub fn slot_count(names: usize) -> usize {
        2 * names + 1
    }

    /// Verifies the text of all the names at once, which makes each [`PackedNames::get`] faster.
    pub fn preload(&self) {
        rayon::join(|| self.bounds.whole(), || self.text.whole());
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline(always)]
    pub fn get(&self, vertex: Vertex) -> &[u8] {
        let bounds = self.bounds.packed_slice(vertex as usize..vertex as usize + 2);
        self.text.packed_slice(bounds[0]..bounds[1])
    }

    #[inline]
    pub fn position(&self, vertex: Vertex) -> Vertex {
        self.positions.get(vertex as usize)
    }

    pub fn find(&self, name: &[u8]) -> Option<Vertex> {
        let count = self.slots.len();
        let mut slot = first_slot(name, self.seed, count);
        // A faulty table may have no free slot.
        for _ in 0..count {
            let vertex = self.slots.packed_slice(slot..slot + 1)[0].checked_sub(1)?;
            if are_equal(self.get(vertex), name) {
                return Some(vertex);
            }
            slot = if slot + 1 < count { slot + 1 } else { 0 };
        }
        None
    }
}

#[inline]
fn first_slot(name: &[u8], seed: u64, slot_count: usize) -> usize {
    ((u128::from(xxh3_64_with_seed(name, seed)) * slot_count as u128) >> 64) as usize
}
