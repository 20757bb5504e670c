//! Sorting and counting in short lists of numbers, by comparing all pairs with vector instructions.
//! A sort of so few spends most of its time on mispredicted branches.

use multiversion::multiversion;
use wide::i32x8;

use crate::bits;

/// The longest list.
pub const SHORT: usize = 64;

const LANES: usize = 8;

pub struct ShortList {
    /// Behind the values, a filler that is none of them.
    padded: [u32; SHORT],
    length: usize,
}

impl ShortList {
    /// There have to be at most [`SHORT`] values, each below 2³¹.
    #[inline(always)]
    pub fn new(values: impl ExactSizeIterator<Item = u32>) -> Self {
        let mut list = Self { padded: [u32::MAX; SHORT], length: values.len() };
        list.padded[..list.length].iter_mut().zip(values).for_each(|(held, value)| *held = value);
        list
    }

    /// The values as vectors, each with its first place.
    #[inline(always)]
    fn runs(&self) -> impl Iterator<Item = (i32x8, usize)> {
        let runs = self.padded.as_chunks::<LANES>().0.iter().map(|&run| bytemuck::cast(run));
        runs.zip((0..self.length).step_by(LANES))
    }

    /// Makes `out` the distinct values but `unwanted`, ascending.
    #[inline]
    pub fn sort_distinct(&self, unwanted: u32, out: &mut Vec<u32>) {
        let (values, mut sorted) = (&self.padded[..self.length], [unwanted; SHORT]);
        for (run, start) in self.runs() {
            // A comparison that holds is -1.
            let count = |sums, &other: &u32| sums - run.simd_gt(i32x8::splat(other as i32));
            let ranks = values.iter().fold(i32x8::ZERO, count).to_array();
            // Equal values have one rank, and leave the places behind it free.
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

    /// The values that are there most often, each once.
    #[inline]
    pub fn commonest(&self) -> impl Iterator<Item = u32> + Clone {
        bits::places(commonest_places(self)).map(|place| self.padded[place])
    }
}

/// A bit for the first place of each.
#[multiversion(targets("x86_64+avx2"))]
fn commonest_places(list: &ShortList) -> u64 {
    // Each is counted from its own place on, so only the first of a value has the whole count.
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
