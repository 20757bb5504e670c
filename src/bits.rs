//! A set of small numbers at a bit each, which stays in cache where a byte each would not.

#[derive(Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    /// Makes room for the numbers below `bound`.
    pub fn grow(&mut self, bound: usize) {
        self.0.resize(self.0.len().max(bound.div_ceil(64)), 0);
    }

    #[inline(always)]
    pub fn contains(&self, number: usize) -> bool {
        self.0.get(number / 64).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    /// Starts loading a number's place into the cache.
    #[inline(always)]
    pub fn prefetch(&self, number: usize) {
        crate::system::prefetch_at(&self.0, number / 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, number: usize) {
        self.0[number / 64] &= !(1 << (number % 64));
    }

    /// Adds a number for which there is room.
    #[inline(always)]
    pub fn insert(&mut self, number: usize) {
        self.0[number / 64] |= 1 << (number % 64);
    }
}
