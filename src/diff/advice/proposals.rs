//! Proposes flags that are worth a second comparison, from the first expected row that differs.

use std::collections::BTreeSet;

use ahash::AHashSet;

use crate::diff::rounding::Digits;
use crate::diff::value::{Number, Value};
use crate::diff::{GradingRules, Meaning, Side, Verdict};
use crate::io::number::{Decimal, is_written};

/// The tolerance that `float`, or printing six digits, needs.
const SINGLE_PRECISION: f64 = 1e-5;

/// What may be left of a sum that should be 0.
const NOISE: f64 = 1e-12;

/// A row with more values than this is a list, and has no columns to choose.
const WIDEST_TABLE: usize = 64;

#[derive(Clone)]
pub struct Proposal<'a> {
    pub flag: String,
    /// When the flag is right to use.
    pub condition: &'static str,
    pub rules: GradingRules<'a>,
}

pub type Stage = for<'a> fn(&Verdict, &GradingRules<'a>) -> Vec<Proposal<'a>>;

pub const STAGES: [Stage; 4] = [first_rows, decimal_mark, columns, leniency];

fn propose<'a>(
    rules: &GradingRules<'a>,
    flag: &str,
    condition: &'static str,
    change: impl FnOnce(&mut GradingRules),
) -> Proposal<'a> {
    let mut rules = rules.clone();
    change(&mut rules);
    Proposal { flag: flag.into(), condition, rules }
}

/// `--header` and `--skip`.
fn first_rows<'a>(verdict: &Verdict, rules: &GradingRules<'a>) -> Vec<Proposal<'a>> {
    let (sides, counts) = ([&verdict.expected, &verdict.actual], verdict.row_counts());
    let differs =
        [&verdict.unpaired.expected, &verdict.unpaired.actual].map(|rows| rows.first() == Some(&0));
    let is_text = |side: &Side, row| side.rows.get(row).iter().all(|it| it.number().is_none());
    let mut proposals = Vec::new();
    if !rules.header && (0..2).any(|side| differs[side] && is_text(sides[side], 0)) {
        proposals
            .push(propose(rules, "--header", "the first row is a header", |it| it.header = true));
    }
    // The longer side's extra rows may be a preamble, if the last of them is unlike the data.
    let longer = usize::from(counts[1] > counts[0]);
    let (side, extra) = (sides[longer], counts[0].abs_diff(counts[1]));
    let shape = |row| {
        let values = side.rows.get(row);
        let separator = verdict.dictionary.grouping(side.rows.grouping(row)).separator_before(1);
        (
            values[0].number().is_some(),
            values[values.len() - 1].number().map(|it| it.is_integer),
            values.len() > 1,
            separator,
        )
    };
    let is_set_apart = |last| {
        (last == 0 && is_text(side, 0))
            || shape(last) != shape(counts[longer] - 1)
            || side.table.has_blank_below(last)
    };
    if differs[longer] && (1..counts[longer]).contains(&extra) && is_set_apart(extra - 1) {
        let mut skip = rules.skip;
        skip[longer] = side.table.lines[extra];
        let flag = format!("--skip {},{}", skip[0], skip[1]);
        let flag = flag.strip_suffix(",0").unwrap_or(&flag);
        proposals.push(propose(rules, flag, "the first lines are a preamble", |it| it.skip = skip));
    }
    proposals
}

fn decimal_mark<'a>(verdict: &Verdict, rules: &GradingRules<'a>) -> Vec<Proposal<'a>> {
    let Verdict { expected, actual, unpaired, .. } = verdict;
    let has_comma = |side: &Side, row| {
        let mut cells = side.table.text(row).split(|byte| b"\t ".contains(byte));
        cells.any(|cell| cell.contains(&b',') && is_written(cell))
    };
    let is_likely = |row| {
        rules.decimal.is_none() && has_comma(expected, row) != has_comma(actual, unpaired.actual[0])
    };
    let condition = "the comma is a decimal mark";
    let proposal =
        |_| propose(rules, "--decimal comma", condition, |it| it.decimal = Some(Decimal::Comma));
    Vec::from_iter(witness(verdict).filter(|&row| is_likely(row)).map(proposal))
}

/// Proposes the columns of the wider side that hold the other side's values.
fn columns<'a>(verdict: &Verdict, rules: &GradingRules<'a>) -> Vec<Proposal<'a>> {
    let sides = [&verdict.expected, &verdict.actual];
    let may_choose =
        rules.columns.iter().all(Vec::is_empty) && !matches!(rules.meaning, Meaning::Route(_));
    let choice = |rows: [usize; 2]| {
        let values = [0, 1].map(|side| sides[side].rows.get(rows[side]));
        let wide = usize::from(values[1].len() > values[0].len());
        let mut places = Vec::new();
        for &value in values[1 - wide] {
            let fits = |&at: &usize| {
                let [expected, actual] =
                    if wide == 0 { [values[0][at], value] } else { [value, values[1][at]] };
                !places.contains(&at) && is_close(verdict, rules, expected, actual)
            };
            places.push((0..values[wide].len().min(WIDEST_TABLE)).find(fits)?);
        }
        let all = sides[wide].table.columns(rows[wide]);
        let mut list: Vec<_> =
            places.iter().map(|&at| all.of_value.get(at).copied()).collect::<Option<_>>()?;
        list.dedup();
        let numbers = Vec::from_iter(list.iter().map(|column| (column + 1).to_string()));
        let flag = format!("--{}-columns {}", ["expected", "actual"][wide], numbers.join(","));
        let change = |it: &mut GradingRules| it.columns[wide] = numbers;
        (!list.into_iter().eq(0..all.width))
            .then(|| propose(rules, &flag, "those are the columns that count", change))
    };
    let first_choice = |row| verdict.unpaired.actual.iter().find_map(|&other| choice([row, other]));
    Vec::from_iter(witness(verdict).filter(|_| may_choose).and_then(first_choice))
}

/// Proposes the flags that ask less of the same rows and columns.
fn leniency<'a>(verdict: &Verdict, rules: &GradingRules<'a>) -> Vec<Proposal<'a>> {
    let (Some(row), expected) = (witness(verdict), &verdict.expected) else { return Vec::new() };
    let own = expected.rows.get(row);
    let others = || {
        verdict
            .unpaired
            .actual
            .iter()
            .map(|&it| verdict.actual.rows.get(it))
            .filter(|it| it.len() == own.len())
    };
    let is_near =
        others().any(|other| own.iter().zip(other).all(|(&a, &b)| is_close(verdict, rules, a, b)));
    let starts_with_any =
        |other: &[Value]| own.iter().any(|it| it.agrees(other[0], rules.tolerance));
    let has_decimals = || {
        expected
            .rows
            .iter()
            .flatten()
            .filter_map(|it| it.number())
            .any(|it| !it.is_integer && it.value.is_finite())
    };
    // Any two columns of distinct results would make the same groups, of one member each.
    let has_labels = || {
        let (labels, mut seen) =
            (|| expected.rows.iter().map(|row| row[row.len() - 1]), AHashSet::new());
        expected.table.columns(0).width == 2
            && !labels().any(Value::is_fraction)
            && labels().any(|it| !seen.insert(it.spelling()))
    };
    let is_plain = matches!(rules.meaning, Meaning::Values);
    let key = key_with_nan(verdict, rules);
    let (tolerance, absolute) =
        (format!("--tolerance {SINGLE_PRECISION:e}"), format!("--absolute {NOISE:e}"));
    let candidates = [
        (
            is_near && !rules.rounded && has_decimals(),
            propose(rules, "--rounded", "the solution is rounded", |it| it.rounded = true),
        ),
        (
            is_near && rules.tolerance < SINGLE_PRECISION,
            propose(rules, &tolerance, "either side has only six digits", |it| {
                it.tolerance = SINGLE_PRECISION
            }),
        ),
        (
            is_near && rules.absolute < NOISE,
            propose(rules, &absolute, "less than that is noise", |it| it.absolute = NOISE),
        ),
        (
            key != rules.key,
            propose(rules, &format!("--key {}", key.join(",")), "nan is a name", |it| it.key = key),
        ),
        (
            is_plain && others().any(starts_with_any),
            propose(rules, "--sets", "the order within a row does not count", |it| {
                it.meaning = Meaning::Set
            }),
        ),
        (
            is_plain && has_labels(),
            propose(rules, "--partition", "the last column only labels groups", |it| {
                it.meaning = Meaning::Membership
            }),
        ),
    ];
    candidates
        .into_iter()
        .filter_map(|(is_likely, proposal)| is_likely.then_some(proposal))
        .collect()
}

/// Returns the columns of `--key`, plus those in which a differing row has `nan`.
fn key_with_nan(verdict: &Verdict, rules: &GradingRules) -> Vec<String> {
    let (Side { rows, table }, mut columns) = (&verdict.expected, BTreeSet::new());
    for &row in &verdict.unpaired.expected {
        let nans =
            rows.get(row).iter().enumerate().filter(|(_, it)| matches!(it, Value::NotANumber));
        columns.extend(nans.map(|(index, _)| table.columns(row).of_value[index] + 1));
    }
    rules.key.iter().cloned().chain(columns.iter().map(usize::to_string)).collect()
}

/// Returns the first expected row that differs, unless the sides differ in their number of rows.
fn witness(verdict: &Verdict) -> Option<usize> {
    let [expected, actual] = verdict.row_counts();
    verdict.unpaired.expected.first().copied().filter(|_| expected == actual)
}

/// Returns whether two values agree, or could under one of the [`leniency`] flags for numbers.
fn is_close(verdict: &Verdict, rules: &GradingRules, expected: Value, actual: Value) -> bool {
    let is_rounded = |(a, b): (Number, Number)| {
        let digits =
            Digits::of(verdict.dictionary.words.get(a.spelling)).filter(|_| expected.is_inexact());
        (a.value - b.value).abs() <= digits.map_or(0.0, |it| 1.001 * it.half_unit()).max(NOISE)
    };
    expected.agrees(actual, rules.tolerance.max(SINGLE_PRECISION))
        || expected.number().zip(actual.number()).is_some_and(is_rounded)
}
