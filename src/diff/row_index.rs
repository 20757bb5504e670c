//! Pairs rows by their first value, if that is a different name or integer in each expected row.
//!
//! An actual row that starts with a name or an integer then has only one possible partner, so no
//! sorting is needed.

use ahash::AHashMap;

use super::judge::Judge;
use super::pairing::Unpaired;
use super::rows::Rows;
use super::value::Value;

/// How many rows ahead the partners are prefetched.
const AHEAD: usize = 8;

/// The expected row for each first value, by the leading part of its sort key.
pub struct RowIndex(AHashMap<u64, u32>);

impl RowIndex {
    pub fn new(expected: &Rows) -> Option<Self> {
        let mut rows = AHashMap::new();
        for (row, values) in (0..).zip(expected.iter()) {
            if values[0].is_inexact() || rows.insert(values[0].sort_key().0, row).is_some() {
                return None;
            }
        }
        Some(Self(rows))
    }

    /// Returns `None` if an actual row starts with a number that may agree with several.
    pub fn pair(&self, judge: &Judge, expected: &Rows, actual: &Rows) -> Option<Unpaired> {
        let partner = |values: &[Value]| {
            (!values[0].is_inexact()).then(|| self.0.get(&values[0].sort_key().0).copied())
        };
        // All lookups come first, so that their cache misses overlap.
        let partners: Vec<_> = actual.iter().map(partner).collect::<Option<_>>()?;
        let (mut unpaired, mut is_paired) = (Unpaired::default(), vec![false; expected.len()]);
        for (row, partner) in partners.iter().enumerate() {
            expected.prefetch([1, 2].map(|far| partners.get(row + far * AHEAD).copied().flatten()));
            let fits = |&own: &usize| {
                !is_paired[own]
                    && judge.place(own) == judge.place(row)
                    && judge.agree(&expected.reference(own, true), &actual.reference(row, false))
            };
            match partner.map(|own| own as usize).filter(fits) {
                Some(own) => is_paired[own] = true,
                None => unpaired.actual.push(row),
            }
        }
        unpaired.expected.extend((0..expected.len()).filter(|&own| !is_paired[own]));
        Some(unpaired)
    }
}
