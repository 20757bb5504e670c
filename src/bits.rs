//! A bit set of small numbers. One bit for each number stays in cache where one byte would not.

use multiversion::multiversion;

#[derive(Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    /// Returns an empty set with room for the numbers below `bound`.
    pub fn below(bound: usize) -> Self {
        Self(vec![0; bound.div_ceil(64)])
    }

    /// Makes room for the numbers below `bound`.
    pub fn grow(&mut self, bound: usize) {
        self.0.resize(self.0.len().max(bound.div_ceil(64)), 0);
    }

    #[inline(always)]
    pub fn contains(&self, number: usize) -> bool {
        self.0.get(number / 64).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    /// Returns the indices of the `numbers` that are not in the set.
    pub fn absent_among(&self, numbers: &[u32]) -> Vec<u32> {
        absent_among(&self.0, numbers)
    }

    /// Prefetches the word that holds a number's bit.
    #[inline(always)]
    pub fn prefetch(&self, number: usize) {
        crate::system::prefetch_at(&self.0, number / 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, number: usize) {
        self.0[number / 64] &= !(1 << (number % 64));
    }

    /// Adds a number. The set must already have room for the number.
    #[inline(always)]
    pub fn insert(&mut self, number: usize) {
        self.insert_if(number, true);
    }

    /// Adds a number if `condition` holds, without a branch.
    #[inline(always)]
    pub fn insert_if(&mut self, number: usize, condition: bool) {
        self.0[number / 64] |= u64::from(condition) << (number % 64);
    }
}

/// Tests 64 numbers for each branch, because most numbers are usually present.
#[multiversion(targets("x86_64+avx2+bmi2"))]
fn absent_among(words: &[u64], numbers: &[u32]) -> Vec<u32> {
    let mut indices = Vec::new();
    for (first, run) in (0..).step_by(64).zip(numbers.chunks(64)) {
        let held = run.iter().rfold(u64::MAX, |held, &number| {
            held << 1 | words.get(number as usize / 64).map_or(0, |word| word >> (number % 64) & 1)
        });
        indices.extend(places(!held).map(|place| first + place as u32));
    }
    indices
}

/// Returns the positions of a word's set bits, in ascending order.
#[inline]
pub fn places(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}
