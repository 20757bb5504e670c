//! Interned names: each distinct name gets the next index. Names are stored escaped.
//!
//! A small integer name indexes an array, with no hashing. That array grows with the number of
//! names and never with their values, so small integers beyond its end go to a map. All other names
//! go to a hand-written open-addressing table. Lookups come in batches, and no general-purpose
//! table can prefetch a batch.

use std::sync::LazyLock;

use ahash::{AHashMap, RandomState};

use super::strings::{Strings, are_equal};
use super::{ABSENT, Vertex, natural};
use crate::io::number::{push_integer, small_integer};
use crate::system::prefetch_at;

/// Plain integers below this are stored by value. Larger integers are stored as text.
pub const SMALL: u32 = 1 << 31;

/// The array of integers may be this many times larger than the number of names.
const DENSE_SLACK: usize = 64;

static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);

#[inline(always)]
pub fn small(value: u64) -> Option<u32> {
    (value < u64::from(SMALL)).then_some(value as u32)
}

#[inline]
pub fn as_small_integer(name: &[u8]) -> Option<u32> {
    small_integer(name).and_then(small)
}

/// Returns the hash that [`Interner::intern_text`] takes. The hash differs from run to run, so no
/// output order may depend on it.
#[inline]
pub fn hash(name: &[u8]) -> u32 {
    HASHER.hash_one(name) as u32
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    vertex: Vertex,
}

#[derive(Clone)]
pub struct Interner {
    text: Strings,
    /// Each name's [`natural::key`].
    keys: Vec<u64>,
    dense: Vec<Vertex>,
    sparse: AHashMap<u32, Vertex>,
    /// A hash table with linear probing. The length is a power of two, and at most half the slots
    /// are used.
    slots: Vec<Slot>,
    slots_used: usize,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            text: Strings::default(),
            keys: Vec::new(),
            dense: Vec::new(),
            sparse: AHashMap::new(),
            slots: vec![Slot { hash: 0, vertex: ABSENT }; 16],
            slots_used: 0,
        }
    }
}

impl Interner {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn are_all_small_integers(&self) -> bool {
        self.slots_used == 0
    }

    /// Returns the vertices whose names are not small integers, or none if there are over `most`.
    pub fn texts_if_at_most(&self, most: usize) -> impl Iterator<Item = Vertex> {
        let slots = if self.slots_used <= most { &self.slots[..] } else { &[] };
        slots.iter().map(|slot| slot.vertex).filter(|&vertex| vertex != ABSENT)
    }

    /// Returns whether all names are [`Interner::small_integers`], with few unused numbers between
    /// them.
    pub fn are_dense_integers(&self) -> bool {
        self.are_all_small_integers()
            && self.sparse.is_empty()
            && self.dense.len() <= 4 * self.len()
    }

    /// Returns a vertex's name as a number. The name must be a small integer.
    #[inline]
    pub fn integer(&self, vertex: Vertex) -> u32 {
        (self.key(vertex) - natural::integer_key(0)) as u32
    }

    /// A vertex's escaped name.
    #[inline]
    pub fn get(&self, vertex: Vertex) -> &[u8] {
        self.text.get(vertex as usize)
    }

    #[inline]
    pub fn texts(&self) -> &Strings {
        &self.text
    }

    /// Returns the total length of the names.
    pub fn text_bytes(&self) -> usize {
        self.text.bytes()
    }

    pub fn find(&self, name: &[u8]) -> Option<Vertex> {
        match as_small_integer(name) {
            Some(value) => self.find_integer(value),
            None => self.find_text(name, hash(name)),
        }
    }

    #[inline]
    pub fn find_text(&self, name: &[u8], hash: u32) -> Option<Vertex> {
        Some(self.slots[self.probe(name, hash)].vertex).filter(|&vertex| vertex != ABSENT)
    }

    pub fn find_integer(&self, value: u32) -> Option<Vertex> {
        let found = self.dense.get(value as usize).or_else(|| self.sparse.get(&value));
        found.copied().filter(|&vertex| vertex != ABSENT)
    }

    /// Returns the vertex of each integer below some bound, or [`ABSENT`] for an integer that is
    /// not a name.
    pub fn small_integers(&self) -> &[Vertex] {
        &self.dense
    }

    /// A vertex's [`natural::key`].
    #[inline]
    pub fn key(&self, vertex: Vertex) -> u64 {
        self.keys[vertex as usize]
    }

    pub fn intern(&mut self, name: &[u8]) -> Vertex {
        match as_small_integer(name) {
            Some(value) => self.intern_integer(value),
            None => self.intern_text(name, hash(name)),
        }
    }

    #[inline(always)]
    pub fn intern_integer(&mut self, value: u32) -> Vertex {
        match self.dense.get(value as usize) {
            Some(&vertex) if vertex != ABSENT => vertex,
            _ => self.intern_uncommon_integer(value),
        }
    }

    /// Interns a name that is not a small integer.
    #[inline]
    pub fn intern_text(&mut self, name: &[u8], hash: u32) -> Vertex {
        let index = self.probe(name, hash);
        if self.slots[index].vertex != ABSENT {
            return self.slots[index].vertex;
        }
        let vertex = self.len() as Vertex;
        self.text.push(name);
        self.keys.push(natural::key(name));
        self.slots[index] = Slot { hash, vertex };
        self.slots_used += 1;
        if 2 * self.slots_used > self.slots.len() {
            self.grow_slots();
        }
        vertex
    }

    /// Fills `found` with the vertex of each of the `texts`, or [`ABSENT`]. A lookup reads the
    /// slot, then the name's bounds, then its bytes. Each of those three loads is prefetched for a
    /// whole batch.
    pub fn find_texts(&self, texts: &Strings, hashes: &[u32], found: &mut Vec<Vertex>) {
        const AT_ONCE: usize = 64;
        found.clear();
        for hashes in hashes.chunks(AT_ONCE) {
            let (first, mask) = (found.len(), self.slots.len() - 1);
            hashes.iter().for_each(|&hash| prefetch_at(&self.slots, hash as usize & mask));
            found.extend(hashes.iter().map(|&hash| {
                let vertex = self.slots[self.probe_by(hash, |_| true)].vertex;
                self.text.prefetch_bounds(vertex as usize);
                vertex
            }));
            for &vertex in found[first..].iter().filter(|&&vertex| vertex != ABSENT) {
                self.text.prefetch(vertex as usize);
            }
            for ((index, vertex), &hash) in (first..).zip(&mut found[first..]).zip(hashes) {
                if *vertex != ABSENT && !are_equal(self.get(*vertex), texts.get(index)) {
                    *vertex = self.find_text(texts.get(index), hash).unwrap_or(ABSENT);
                }
            }
        }
    }

    /// Renumbers the names: vertex `order[i]` becomes vertex `i`. `position` is the inverse of
    /// `order`.
    pub fn reorder(&mut self, order: &[Vertex], position: &[Vertex]) {
        let (text, keys, are_integers) = (&self.text, &self.keys, self.are_all_small_integers());
        let indices = (self.dense.iter_mut().chain(self.sparse.values_mut()))
            .chain(self.slots.iter_mut().map(|slot| &mut slot.vertex));
        let reordered = || {
            let keys = Vec::from_iter(order.iter().map(|&old| keys[old as usize]));
            let mut reordered = Strings::default();
            if are_integers {
                // Formatting an integer again is faster than a cache miss on its text.
                let values = keys.iter().map(|key| (key - natural::integer_key(0)) as u32);
                values.for_each(|value| reordered.push_with(|text| push_integer(text, value)));
            } else {
                order.iter().for_each(|&old| reordered.push(text.get(old as usize)));
            }
            (reordered, keys)
        };
        let renumber = || {
            indices.filter(|old| **old != ABSENT).for_each(|old| *old = position[*old as usize]);
        };
        ((self.text, self.keys), ()) = rayon::join(reordered, renumber);
    }

    #[inline(never)]
    fn intern_uncommon_integer(&mut self, value: u32) -> Vertex {
        let wanted = (value + 1).next_power_of_two();
        if value as usize >= self.dense.len()
            && wanted as usize <= DENSE_SLACK * (self.len() + 1024)
        {
            self.dense.resize(wanted as usize, ABSENT);
            for (value, vertex) in self.sparse.extract_if(|&value, _| value < wanted) {
                self.dense[value as usize] = vertex;
            }
        }
        let next = self.len() as Vertex;
        let entry = match self.dense.get_mut(value as usize) {
            Some(entry) => entry,
            None => self.sparse.entry(value).or_insert(ABSENT),
        };
        if *entry != ABSENT {
            return *entry;
        }
        *entry = next;
        self.text.push_with(|text| push_integer(text, value));
        self.keys.push(natural::integer_key(value.into()));
        next
    }

    /// Returns the slot that holds `name`, or the free slot where `name` belongs.
    #[inline]
    fn probe(&self, name: &[u8], hash: u32) -> usize {
        self.probe_by(hash, |vertex| self.get(vertex) == name)
    }

    /// Returns the first slot with this hash whose vertex `fits`, or else the first free slot.
    #[inline]
    fn probe_by(&self, hash: u32, fits: impl Fn(Vertex) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut index = hash as usize & mask;
        loop {
            let slot = self.slots[index];
            if slot.vertex == ABSENT || (slot.hash == hash && fits(slot.vertex)) {
                return index;
            }
            index = (index + 1) & mask;
        }
    }

    fn grow_slots(&mut self) {
        let empty = vec![Slot { hash: 0, vertex: ABSENT }; 2 * self.slots.len()];
        let mask = empty.len() - 1;
        for slot in std::mem::replace(&mut self.slots, empty) {
            if slot.vertex != ABSENT {
                let mut index = slot.hash as usize & mask;
                while self.slots[index].vertex != ABSENT {
                    index = (index + 1) & mask;
                }
                self.slots[index] = slot;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn interning_agrees_with_a_plain_map() {
        let (mut names, mut plain) = (Interner::default(), std::collections::HashMap::new());
        let mut random = Random::new(4);
        for _ in 0..60_000 {
            let bits = random.below(63);
            let value = random.below(1 << bits);
            let name = if random.below(3) == 0 { format!("v{value}") } else { value.to_string() };
            let next = plain.len() as Vertex;
            assert_eq!(names.intern(name.as_bytes()), *plain.entry(name).or_insert(next));
        }
        for (name, &vertex) in &plain {
            assert_eq!(
                (names.find(name.as_bytes()), names.get(vertex)),
                (Some(vertex), name.as_bytes())
            );
        }
    }
}
