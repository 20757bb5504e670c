//! The only source of randomness: SplitMix64 (Steele, Lea and Flood, 2014).
//!
//! It is written out here because `--seed` must mean the same in every release, which the
//! general-purpose generator crates do not promise.

/// A seeded generator.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn next_u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next_u64()) * bound as u128) >> 64) as usize
    }

    /// A number in `[0, 1)`.
    pub fn fraction(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Puts all the items in random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }

    /// Returns the numbers `0..count` in random order. The shuffle is lazy, so a short prefix is
    /// cheap.
    pub fn shuffled(mut self, count: usize) -> impl Iterator<Item = usize> {
        // A Fisher-Yates shuffle of a virtual list. `moved` holds the entries that have been
        // swapped.
        let mut moved = ahash::AHashMap::new();
        (0..count).rev().map(move |last| {
            let (place, filler) = (self.below(last + 1), moved.remove(&last).unwrap_or(last));
            if place == last { filler } else { moved.insert(place, filler).unwrap_or(place) }
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_sequence_is_splitmix64() {
        let mut random = super::Random::new(0);
        assert_eq!(random.next_u64(), 0xe220_a839_7b1d_cdaf);
        assert_eq!(random.next_u64(), 0x6e78_9e6a_a1b9_65f4);
    }

    #[test]
    fn a_shuffle_draws_from_a_list_that_shrinks() {
        for count in 0..60 {
            let (mut random, mut rest) = (super::Random::new(3), Vec::from_iter(0..count));
            let drawn = (0..count).map(|_| rest.swap_remove(random.below(rest.len())));
            assert!(super::Random::new(3).shuffled(count).eq(drawn));
        }
    }
}
