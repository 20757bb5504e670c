//! The flags under which a failed comparison would pass.
//!
//! None is named on suspicion. A cheap look at the first rows that differ proposes a change, and the
//! whole comparison is run again with it. Changes of different stages are tried together.

mod columns;
mod leniency;
mod paths;
mod reading;

use super::rounding::Digits;
use super::sheet::Sheet;
use super::value::{Number, Value};
use super::{Rules, Verdict};

#[derive(Clone)]
struct Change<'a> {
    flag: String,
    /// When it is right to use.
    condition: &'static str,
    rules: Rules<'a>,
}

type Stage = for<'a> fn(&Verdict, &Rules<'a>) -> Vec<Change<'a>>;

const STAGES: [Stage; 4] =
    [reading::first_rows, reading::decimal_mark, columns::propose, leniency::propose];

/// Lines for the report.
pub fn lines(sheets: &[Sheet; 2], rules: &Rules, verdict: &Verdict) -> Vec<String> {
    let mut found = search(sheets, rules, verdict, &STAGES);
    if found.is_empty() {
        return paths::remark(verdict, rules).into_iter().collect();
    }
    let fewest = found.iter().map(Vec::len).min();
    found.retain(|changes| Some(changes.len()) == fewest);
    let line = |changes: Vec<Change>| {
        let (flags, conditions): (Vec<_>, Vec<_>) =
            changes.into_iter().map(|it| (it.flag, it.condition)).unzip();
        format!(
            "all agree with {}, which is right if {}",
            flags.join(" "),
            conditions.join(" and ")
        )
    };
    found.into_iter().map(line).collect()
}

/// Each series of changes that passes, with at most one from a stage.
fn search<'a>(
    sheets: &[Sheet; 2],
    rules: &Rules<'a>,
    verdict: &Verdict,
    stages: &[Stage],
) -> Vec<Vec<Change<'a>>> {
    if verdict.agree() {
        return vec![Vec::new()];
    }
    let mut found = Vec::new();
    for (at, stage) in stages.iter().enumerate() {
        for change in stage(verdict, rules) {
            let Ok(next) = Verdict::new(sheets, &change.rules) else { continue };
            if next.doubts_header() && !verdict.doubts_header() {
                continue;
            }
            let further = search(sheets, &change.rules, &next, &stages[at + 1..]);
            found.extend(further.into_iter().map(|rest| [vec![change.clone()], rest].concat()));
        }
    }
    found
}

impl<'a> Rules<'a> {
    fn changed(
        &self,
        flag: impl Into<String>,
        condition: &'static str,
        change: impl FnOnce(&mut Self),
    ) -> Change<'a> {
        let mut rules = self.clone();
        change(&mut rules);
        Change { flag: flag.into(), condition, rules }
    }
}

impl Verdict<'_> {
    /// The first expected row that differs, unless the rows are too few or too many.
    fn first_differing_row(&self) -> Option<usize> {
        self.unpaired
            .expected
            .first()
            .copied()
            .filter(|_| self.expected.rows.len() == self.actual.rows.len())
    }

    fn doubts_header(&self) -> bool {
        self.expected.table.doubt.is_some() || self.actual.table.doubt.is_some()
    }

    /// Whether the solution has a number that is not written as a whole one.
    fn shows_decimals(&self) -> bool {
        let mut numbers = self.expected.rows.iter().flatten().filter_map(|value| value.number());
        numbers.any(|number| !number.is_integer && number.value.is_finite())
    }

    fn unpaired_actual(&self) -> impl Iterator<Item = &[Value]> {
        self.unpaired.actual.iter().map(|&row| self.actual.rows.get(row))
    }

    /// Whether `actual` is `expected` before it was rounded.
    fn could_round(&self, expected: Number, actual: Number) -> bool {
        let digits = Digits::of(self.dictionary.words.get(expected.spelling));
        digits.is_some_and(|digits| {
            (expected.value - actual.value).abs() <= 1.001 * digits.half_unit()
        })
    }
}
