//! Looks up whole neighbour lists of text names, with one cache miss for each name.
//!
//! The [interner](super::interner) takes three: the slot, the name's bounds and its bytes. Here a
//! slot holds a 12-byte *signature* in place of the name. A short name is its own signature. A longer
//! name has 88 bits of a randomly seeded hash, so the chance that any two of a million names share
//! a signature is under 10^-14.

use multiversion::multiversion;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::{Names, Vertex, interner};
use crate::bits::places;
use crate::io::block::places_of;
use crate::system::prefetch_at;

/// The most bytes in a name that is its own signature. The twelfth byte is its length.
const SHORT: usize = 11;

/// The bits of a slot that hold the signature. The others hold the vertex.
const SIGNATURE: u128 = (1 << 96) - 1;

/// How many names ahead a slot is prefetched.
const AHEAD: usize = 64;

pub struct ListIndex {
    /// A hash table with linear probing, which is half full. A free slot is 0.
    slots: Vec<u128>,
    seed: u64,
}

impl ListIndex {
    pub fn bytes_for(names: usize) -> usize {
        2 * names * size_of::<u128>()
    }

    /// Indexes the first `count` names.
    pub fn new(names: &Names, count: usize) -> Self {
        let seed = u64::from(interner::hash(b"high")) << 32 | u64::from(interner::hash(b"low"));
        let (mut index, mut batch) = (Self { slots: vec![0; 2 * count + 1], seed }, Vec::new());
        for first in (0..count as Vertex).step_by(AHEAD) {
            batch.clear();
            let names = (first..count as Vertex).take(AHEAD).map(|vertex| names.get(vertex));
            batch.extend(names.map(|name| index.announce(name, name.len())));
            for (vertex, &(signature, start)) in (first..).zip(&batch) {
                let free = index.probe(signature, start);
                index.slots[free] = signature | u128::from(vertex) << 96;
            }
        }
        index
    }

    /// Appends the vertex of each field in `list`, which has a tab before each field. `name_length`
    /// says how much of a field is the name. Returns `false` if some name is not in the index, and
    /// what has been appended is then meaningless.
    pub fn find_all(
        &self,
        list: &[u8],
        name_length: impl FnMut(&[u8]) -> usize,
        vertices: &mut Vec<Vertex>,
    ) -> bool {
        list.is_empty() || find_all(self, &list[1..], name_length, vertices)
    }

    /// Returns the signature and the first slot of the name that is the first `length` bytes of
    /// `text`, and prefetches that slot.
    #[inline(always)]
    fn announce(&self, text: &[u8], length: usize) -> (u128, usize) {
        let signature = if length <= SHORT {
            let last_bytes = || text.iter().rfold(0, |all, &byte| all << 8 | u128::from(byte));
            let bytes = text.first_chunk().map_or_else(last_bytes, |&it| u128::from_le_bytes(it));
            bytes & ((1 << (8 * length)) - 1) | (length as u128 + 1) << (8 * SHORT)
        } else {
            xxh3_128_with_seed(&text[..length], self.seed) & SIGNATURE | 0xff << (8 * SHORT)
        };
        let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
        let mixed =
            product(signature as u64 ^ self.seed, (signature >> 64) as u64 ^ 0x9e37_79b9_7f4a_7c15);
        let hash = ((mixed >> 64) as u64 ^ mixed as u64).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let start = (product(hash, self.slots.len() as u64) >> 64) as usize;
        prefetch_at(&self.slots, start);
        (signature, start)
    }

    /// Returns the slot that has the signature, or else the first free slot.
    #[inline(always)]
    fn probe(&self, signature: u128, mut slot: usize) -> usize {
        while self.slots[slot] & SIGNATURE != signature && self.slots[slot] != 0 {
            slot = if slot + 1 < self.slots.len() { slot + 1 } else { 0 };
        }
        slot
    }
}

/// `fields` has a tab between each two names.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn find_all<F: FnMut(&[u8]) -> usize>(
    index: &ListIndex,
    fields: &[u8],
    mut name_length: F,
    vertices: &mut Vec<Vertex>,
) -> bool {
    let (mut waiting, mut count, mut start, mut are_found) = ([(0, 0); AHEAD], 0, 0, true);
    let mut resolve = |(signature, slot)| {
        let slot = index.slots[index.probe(signature, slot)];
        are_found &= slot != 0;
        vertices.push((slot >> 96) as Vertex);
    };
    for window in (0..=fields.len()).step_by(64) {
        let last_end = 1_u64.unbounded_shl((fields.len() - window).min(64) as u32);
        for end in places(places_of(b'\t', &fields[window..]) | last_end).map(|it| window + it) {
            let next = index.announce(&fields[start..], name_length(&fields[start..end]));
            let earlier = std::mem::replace(&mut waiting[count % AHEAD], next);
            if count >= AHEAD {
                resolve(earlier);
            }
            (count, start) = (count + 1, end + 1);
        }
    }
    (count.saturating_sub(AHEAD)..count).for_each(|turn| resolve(waiting[turn % AHEAD]));
    are_found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_list_is_found_as_its_names_are() {
        let mut random = Random::new(6);
        let name = |random: &mut Random| {
            let start = ["", "\0", "aaaaaaaa", "https://example.org/"][random.below(4)];
            let end = (0..random.below(7)).map(|_| ["a", "b", "\0"][random.below(3)]);
            end.fold(start.to_owned(), |name, letter| name + letter)
        };
        let names = Names::of((0..3000).map(|_| name(&mut random)).filter(|it| !it.is_empty()));
        let (index, mut complete) = (ListIndex::new(&names, names.len()), 0);
        for _ in 0..300 {
            let known =
                |random: &mut Random| names.name(random.below(names.len()) as Vertex).into();
            let pick =
                |_| if random.below(100) == 0 { name(&mut random) } else { known(&mut random) };
            let list: Vec<String> = (0..complete * 3).map(pick).collect();
            let expected: Option<Vec<_>> =
                list.iter().map(|it| names.find(it.as_bytes())).collect();
            let (text, mut found) =
                (list.iter().fold(String::new(), |all, it| all + "\t" + it), Vec::new());
            assert_eq!(
                index.find_all(text.as_bytes(), <[u8]>::len, &mut found).then_some(found),
                expected
            );
            complete += usize::from(expected.is_some());
        }
        assert!((50..290).contains(&complete), "{complete}");
    }
}
