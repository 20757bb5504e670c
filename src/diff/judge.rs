//! Decides whether two rows agree.

use super::GradingRules;
use super::rows::Dictionary;
use super::value::Value;

#[derive(Clone, Copy)]
pub struct RowRef<'a> {
    pub values: &'a [Value],
    pub grouping: u32,
    pub is_expected: bool,
    pub index: usize,
}

#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub ordered: bool,
    pub tolerance: f64,
    dictionary: &'a Dictionary,
}

impl<'a> Judge<'a> {
    pub fn new(rules: &GradingRules, dictionary: &'a Dictionary) -> Self {
        Self { ordered: rules.ordered, tolerance: rules.tolerance, dictionary }
    }

    pub fn agree(self, a: &RowRef, b: &RowRef) -> bool {
        let grouping = |row: &RowRef| self.dictionary.grouping(row.grouping);
        a.is_expected != b.is_expected
            && a.values.len() == b.values.len()
            && a.values.iter().zip(b.values).all(|(a, b)| a.agrees(*b, self.tolerance))
            && (a.grouping == b.grouping || grouping(a).agrees(grouping(b)))
    }

    /// Returns whether `expected` might agree with `actual`, or with a value that sorts beyond
    /// `actual`.
    pub fn may_reach(self, actual: Value, expected: Value) -> bool {
        actual.may_reach(expected, self.tolerance, expected.slack())
    }
}
