//! A hash of a graph, by which state records say which graph they belong to.
//!
//! State records are stored, so the hash may never change. `man/superstep-packed.5` defines it.

use bytemuck::{Pod, cast_slice};
use xxhash_rust::xxh3::Xxh3Default;

use super::Adjacency;
use crate::names::Names;
use crate::spill::Array;

#[derive(Clone, Copy, PartialEq)]
pub struct Fingerprint(pub u64);

impl Fingerprint {
    /// Hashes the names, the edges and any weights, in their order.
    pub fn of(names: &Names, edges: &Adjacency) -> Self {
        if let Some(precomputed) = edges.precomputed()
            && names.are_packed()
            && edges.is_weighted() == precomputed.incoming.is_weighted()
        {
            return precomputed.fingerprint;
        }
        let mut hasher = Xxh3Default::new();
        for name in names.iter() {
            hasher.update(name);
            hasher.update(b"\n");
        }
        let (offsets, targets, weights) = edges.arrays();
        add(&mut hasher, offsets);
        add(&mut hasher, targets);
        weights.into_iter().for_each(|weights| add(&mut hasher, weights));
        Self(hasher.digest())
    }

    /// Returns the part that records hold. It is repeated on every line, so it is short.
    pub fn mark(self) -> GraphMark {
        GraphMark(std::array::from_fn(|digit| {
            b"0123456789abcdef"[(self.0 >> (60 - 4 * digit)) as usize & 15]
        }))
    }
}

/// The first eight hexadecimal digits of a fingerprint.
#[derive(Clone, Copy, PartialEq)]
pub struct GraphMark(pub [u8; 8]);

impl GraphMark {
    #[inline]
    pub fn parse(text: &[u8]) -> Option<Self> {
        let is_digit = |byte: &u8| matches!(byte, b'0'..=b'9' | b'a'..=b'f');
        text.try_into().ok().filter(|_| text.iter().all(is_digit)).map(Self)
    }
}

fn add<T: Pod>(hasher: &mut Xxh3Default, values: &Array<T>) {
    values.windows().for_each(|window| hasher.update(cast_slice(&window)));
}
