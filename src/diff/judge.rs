//! Decides whether two rows agree, and where a row may stand.

use std::cell::Cell;

use super::rows::Dictionary;
use super::value::Value;

#[derive(Clone, Copy)]
pub struct RowRef<'a> {
    pub values: &'a [Value],
    pub grouping: u32,
    pub is_expected: bool,
    pub index: usize,
}

pub struct Judge<'a> {
    pub tolerance: f64,
    /// Present if the order counts: for each row, the first row that it ties with. A row past the
    /// end ties with no other.
    ties: Option<&'a [usize]>,
    dictionary: &'a Dictionary,
    /// The last two groupings that were found to agree. Most pairs of rows have the same two.
    agreeing: Cell<[u32; 2]>,
}

impl<'a> Judge<'a> {
    pub fn new(tolerance: f64, ties: Option<&'a [usize]>, dictionary: &'a Dictionary) -> Self {
        Self { tolerance, ties, dictionary, agreeing: Cell::default() }
    }

    #[inline]
    pub fn agree(&self, a: &RowRef, b: &RowRef) -> bool {
        a.is_expected != b.is_expected
            && a.values.len() == b.values.len()
            && a.values.iter().zip(b.values).all(|(a, b)| a.agrees(*b, self.tolerance))
            && (a.grouping == b.grouping || self.groupings_agree(a.grouping, b.grouping))
    }

    fn groupings_agree(&self, a: u32, b: u32) -> bool {
        let pair = [a.min(b), a.max(b)];
        let agree = self.agreeing.get() == pair
            || self.dictionary.grouping(a).agrees(self.dictionary.grouping(b));
        if agree {
            self.agreeing.set(pair);
        }
        agree
    }

    /// Returns a row's place in the order. Only rows with the same place may be paired.
    pub fn place(&self, row: usize) -> usize {
        self.ties.map_or(0, |ties| ties.get(row).copied().unwrap_or(row))
    }
}
