//! Sorts and counts short lists of numbers, by comparing all pairs with vector instructions. An
//! ordinary sort of a short list spends most of its time on mispredicted branches.

use multiversion::multiversion;
use wide::i32x8;

use crate::bits;

/// The most values in a short list.
pub const SHORT: usize = 64;

const LANES: usize = 8;

pub struct ShortList {
    /// The values, padded with `u32::MAX`, which is never a value.
    padded: [u32; SHORT],
    length: usize,
}

impl ShortList {
    /// There must be at most [`SHORT`] values, each below 2³¹.
    #[inline(always)]
    pub fn new(values: impl ExactSizeIterator<Item = u32>) -> Self {
        let mut list = Self { padded: [u32::MAX; SHORT], length: values.len() };
        list.padded[..list.length].iter_mut().zip(values).for_each(|(held, value)| *held = value);
        list
    }

    /// Returns the values as vectors, each with the index of its first value.
    #[inline(always)]
    fn runs(&self) -> impl Iterator<Item = (i32x8, usize)> {
        let runs = self.padded.as_chunks::<LANES>().0.iter().map(|&run| bytemuck::cast(run));
        runs.zip((0..self.length).step_by(LANES))
    }

    /// Replaces `out` with the distinct values other than `unwanted`, in ascending order.
    #[inline]
    pub fn sort_distinct(&self, unwanted: u32, out: &mut Vec<u32>) {
        let (values, mut sorted) = (&self.padded[..self.length], [unwanted; SHORT]);
        for (run, start) in self.runs() {
            // A true comparison gives -1, so subtracting counts the smaller values.
            let count = |sums, &other: &u32| sums - run.simd_gt(i32x8::splat(other as i32));
            let ranks = values.iter().fold(i32x8::ZERO, count).to_array();
            // Equal values get the same rank, so the slots after that rank keep `unwanted`.
            values[start..]
                .iter()
                .zip(ranks)
                .for_each(|(&it, rank)| sorted[rank as usize % SHORT] = it);
        }
        out.resize(self.length, 0);
        let mut kept = 0;
        for &value in &sorted[..self.length] {
            out[kept] = value;
            kept += usize::from(value != unwanted);
        }
        out.truncate(kept);
    }

    /// Returns the most frequent values, each once.
    #[inline]
    pub fn commonest(&self) -> impl Iterator<Item = u32> + Clone {
        bits::places(commonest_places(self)).map(|place| self.padded[place])
    }
}

/// Returns a mask with a bit at the first index of each most frequent value.
#[multiversion(targets("x86_64+avx2"))]
fn commonest_places(list: &ShortList) -> u64 {
    // A value is counted from its own index on, so only its first occurrence gets the full count.
    let (lanes, mut counts) =
        (i32x8::from_array([0, 1, 2, 3, 4, 5, 6, 7]), [i32x8::ZERO; SHORT / LANES]);
    for ((run, start), counts) in list.runs().zip(&mut counts) {
        let equal = |&other: &u32| run.simd_eq(i32x8::splat(other as i32));
        let mut rest = list.padded[start..list.length].iter();
        let within =
            |sums, (place, other)| sums - (equal(other) & i32x8::splat(place).simd_gt(lanes));
        let sums = (1..LANES as i32 + 1).zip(&mut rest).fold(i32x8::ZERO, within);
        *counts = rest.fold(sums, |sums, other| sums - equal(other));
    }
    let counts = &counts[..list.length.div_ceil(LANES)];
    let most =
        i32x8::splat(counts.iter().fold(i32x8::ONE, |most, &run| most.max(run)).reduce_max());
    let add = |bits: u64, run: &i32x8| bits << LANES | u64::from(run.simd_eq(most).to_bitmask());
    counts.iter().rfold(0, add)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn all_pairs_agree_with_a_sort_and_a_count() {
        let mut random = Random::new(2);
        for (length, bound) in (0..=SHORT).flat_map(|it| [(it, 3), (it, 40), (it, 1 << 31)]) {
            let values: Vec<_> = (0..length).map(|_| random.below(bound) as u32).collect();
            let count = |value: &u32| values.iter().filter(|&it| it == value).count();
            let is_first = |place: usize| !values[..place].contains(&values[place]);
            let is_best = |place: usize| values.iter().all(|it| count(it) <= count(&values[place]));
            let list = ShortList::new(values.iter().copied());
            let best = (0..length).filter(|&it| is_first(it) && is_best(it)).map(|it| values[it]);
            assert!(list.commonest().eq(best));

            let mut actual = vec![7; 9];
            list.sort_distinct(1, &mut actual);
            let expected: std::collections::BTreeSet<_> =
                values.iter().filter(|&&it| it != 1).collect();
            assert!(actual.iter().eq(expected));
        }
    }
}
