//! A few of the expected rows that differ. A flag must explain them all to be worth a second
//! comparison.

use crate::diff::Verdict;
use crate::diff::rounding::{Digits, half_unit};
use crate::diff::same::is_placeholder;
use crate::diff::value::Value;
use crate::table::dialect::SAMPLE_ROWS;

/// The tolerance that `float`, or printing six digits, needs.
pub const SINGLE_PRECISION: f64 = 1e-5;

/// What may be left of a sum that should be 0.
pub const NOISE: f64 = 1e-12;

/// A row with more values than this is a list, and has no columns to choose.
pub const WIDEST_TABLE: usize = u64::BITS as usize;

const WITNESSES: usize = 16;

pub struct Witnesses<'a> {
    verdict: &'a Verdict<'a>,
    /// Each witness's row, and its [loosened](Witnesses::loosened) values. There are none if the
    /// sides differ in their number of rows.
    pub rows: Vec<(usize, Vec<Value>)>,
    /// The most decimal places among the first actual rows that differ.
    pub places: Option<i32>,
}

impl<'a> Witnesses<'a> {
    pub fn new(verdict: &'a Verdict) -> Self {
        let (mut witnesses, [expected, actual]) =
            (Self { verdict, rows: Vec::new(), places: None }, verdict.row_counts());
        let sample = witnesses.others().take(SAMPLE_ROWS).flat_map(|(_, values)| values);
        let decimals = sample.filter_map(|it| witnesses.digits(*it)?.plain_decimals());
        witnesses.places = decimals.max().filter(|&places| places > 0);
        let all = &verdict.unpaired.expected;
        let spread = all.iter().step_by(all.len().div_ceil(WITNESSES).max(1));
        let loosened = |&row: &usize| {
            (row, verdict.expected.rows.get(row).iter().map(|&it| witnesses.loosened(it)).collect())
        };
        witnesses.rows = spread.filter(|_| expected == actual).map(loosened).collect();
        witnesses
    }

    /// Returns the actual rows that differ.
    pub fn others(&self) -> impl Iterator<Item = (usize, &'a [Value])> + use<'a> {
        let Verdict { actual, unpaired, .. } = self.verdict;
        unpaired.actual.iter().map(|&row| (row, actual.rows.get(row)))
    }

    /// Returns whether each witness `fits` an actual row that differs.
    pub fn all_have(&self, fits: impl Fn(&[Value], &[Value]) -> bool) -> bool {
        !self.rows.is_empty()
            && self.rows.iter().all(|(_, own)| self.others().any(|(_, other)| fits(own, other)))
    }

    /// Returns an expected value with the most slack that any flag for numbers would give it.
    pub fn loosened(&self, value: Value) -> Value {
        let Value::Number(mut number) = value else { return value };
        let own = self.digits(value).map_or(0.0, Digits::half_unit);
        let rounding = own.max(self.places.map_or(0.0, |places| half_unit(-places)));
        number.slack =
            number.slack.max(NOISE).max(if value.is_inexact() { 1.001 * rounding } else { 0.0 });
        Value::Number(number)
    }

    /// Returns whether a loosened value and an actual value could agree under a flag for numbers.
    pub fn are_close(&self, own: Value, other: Value) -> bool {
        own.agrees(other, self.verdict.rules.tolerance().max(SINGLE_PRECISION))
    }

    /// Returns whether the first values of the shorter row are each close to a different value of the
    /// other row.
    pub fn have_the_same_values(&self, own: &[Value], other: &[Value]) -> bool {
        let (is_own_shorter, mut used) = (own.len() <= other.len(), 0_u64);
        let [short, long] = if is_own_shorter { [own, other] } else { [other, own] };
        short.iter().take(WIDEST_TABLE).all(|&value| {
            let fits = |&at: &usize| {
                let [own, other] =
                    if is_own_shorter { [value, long[at]] } else { [long[at], value] };
                (at >= WIDEST_TABLE || used >> at & 1 == 0) && self.are_close(own, other)
            };
            let found = (0..long.len()).find(fits);
            used |= found.and_then(|at| 1_u64.checked_shl(at as u32)).unwrap_or(0);
            found.is_some()
        })
    }

    /// Returns whether two values could both mean that there is no value. One must be a usual
    /// placeholder, and the other may also be text or a large round number.
    pub fn are_placeholders(&self, own: Value, other: Value) -> bool {
        let is_stand_in = |value: Value| match self.text(value) {
            [b'1', zeros @ ..] if zeros.len() >= 3 => zeros.iter().all(|&digit| digit == b'0'),
            nines @ [b'9', _, _, ..] => nines.iter().all(|&digit| digit == b'9'),
            _ => value.number().is_none(),
        };
        let [own_is_usual, other_is_usual] = [own, other].map(|it| is_placeholder(self.text(it)));
        (own_is_usual && (other_is_usual || is_stand_in(other)))
            || (other_is_usual && is_stand_in(own))
    }

    pub fn text(&self, value: Value) -> &'a [u8] {
        value.text(&self.verdict.dictionary.words)
    }

    fn digits(&self, value: Value) -> Option<Digits> {
        Digits::of(self.text(value))
    }
}
