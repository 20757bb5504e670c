//! The flags under which a failed comparison would pass.
//!
//! None is named on suspicion. A cheap look at the first rows that differ proposes a change, and the
//! whole comparison is run again with it. Changes of different stages are tried together.

use std::collections::BTreeSet;

use ahash::AHashSet;

use super::pairing::Judge;
use super::rounding::Digits;
use super::rows::Rows;
use super::sheet::Sheet;
use super::value::{Number, Value};
use super::{Meaning, Rules, Side, Verdict, routes};
use crate::io::number::{Decimal, float_text, is_written};

/// The most rows that a preamble has.
const PREAMBLE_ROWS: usize = 100;

/// Rows of more values than this are lists, in which no columns are sought.
const WIDEST_TABLE: usize = 64;

/// How many of the differing rows propose a choice of columns. One that half make is tried.
const WITNESSES: usize = 4;

/// What `float`, or printing six digits, needs.
const SINGLE_PRECISION: f64 = 1e-5;

/// What may be left of a sum that should be 0.
const RESIDUES: [f64; 3] = [1e-12, 1e-9, 1e-6];

#[derive(Clone)]
struct Change<'a> {
    flag: String,
    /// When it is right to use.
    condition: &'static str,
    rules: Rules<'a>,
}

type Stage = for<'a> fn(&Verdict, &Rules<'a>) -> Vec<Change<'a>>;

/// Lines for the report.
pub fn lines(sheets: &[Sheet; 2], rules: &Rules, verdict: &Verdict) -> Vec<String> {
    let mut found = search(sheets, rules, verdict, &[first_rows, decimal_mark, columns, leniency]);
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
    let mut lines: Vec<_> = found.into_iter().map(line).collect();
    lines.extend(about_routes(verdict, rules).filter(|_| lines.is_empty()));
    lines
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
    fn witness(&self) -> Option<usize> {
        self.unpaired
            .expected
            .first()
            .copied()
            .filter(|_| self.expected.rows.len() == self.actual.rows.len())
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

/// `--header` and `--skip`.
fn first_rows<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let (sides, mut changes) = ([&verdict.expected, &verdict.actual], Vec::new());
    let differs =
        [&verdict.unpaired.expected, &verdict.unpaired.actual].map(|rows| rows.first() == Some(&0));
    let is_like_last =
        |side: &Side, row| looks(verdict, side, row) == looks(verdict, side, side.rows.len() - 1);
    let [expected, actual] = verdict.row_counts();
    let is_text = |side: usize| {
        differs[side] && sides[side].rows.get(0).iter().all(|it| it.number().is_none())
    };
    let is_headed =
        |side: usize| is_text(side) && (expected != actual || !is_like_last(sides[side], 0));
    if !rules.header && (is_headed(0) || is_headed(1)) {
        changes.push(rules.changed("--header", "the first row is a header", |it| it.header = true));
    }
    let unlike = sides.map(|side| {
        (0..side.rows.len().min(PREAMBLE_ROWS)).take_while(|&row| !is_like_last(side, row)).count()
    });
    let surplus = [expected.saturating_sub(actual), actual.saturating_sub(expected)];
    let is_preamble = |(side, rows): (&Side, usize)| {
        let is_set_apart = || side.table.lines[rows] > side.table.lines[rows - 1] + 1;
        rows == 0
            || (rows < side.rows.len().min(PREAMBLE_ROWS)
                && (!is_like_last(side, rows - 1) || is_set_apart()))
    };
    let fits = |rows: &[usize; 2]| {
        *rows != [0, 0]
            && expected - rows[0] == actual - rows[1]
            && sides.into_iter().zip(*rows).all(is_preamble)
    };
    if let Some(rows) = [surplus, unlike]
        .into_iter()
        .find(fits)
        .filter(|_| differs.contains(&true) && !rules.header)
    {
        let skip = [0, 1].map(|side| {
            if rows[side] > 0 { sides[side].table.lines[rows[side]] } else { rules.skip[side] }
        });
        let flag = if skip[1] > 0 {
            format!("--skip {},{}", skip[0], skip[1])
        } else {
            format!("--skip {}", skip[0])
        };
        changes.push(rules.changed(flag, "the first lines are a preamble", |it| it.skip = skip));
    }
    changes
}

/// What tells a preamble from the rows below it.
fn looks(verdict: &Verdict, side: &Side, row: usize) -> impl PartialEq + use<> {
    let values = side.rows.get(row);
    let (first, last) = (values[0], values[values.len() - 1]);
    let separator = verdict.dictionary.grouping(side.rows.grouping(row)).separator_before(1);
    (first.number().is_some(), last.number().map(|it| it.is_integer), values.len() > 1, separator)
}

fn decimal_mark<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let has_comma = |side: &Side, unpaired: &[usize]| {
        let mut cells = side.table.text(unpaired[0]).split(|byte| b"\t ".contains(byte));
        cells.any(|cell| cell.contains(&b',') && is_written(cell))
    };
    let Verdict { expected, actual, unpaired, .. } = verdict;
    let is_likely = rules.decimal.is_none()
        && verdict.witness().is_some()
        && has_comma(expected, &unpaired.expected) != has_comma(actual, &unpaired.actual);
    let change = || {
        rules.changed("--decimal comma", "the comma is a decimal mark", |it| {
            it.decimal = Some(Decimal::Comma)
        })
    };
    is_likely.then(change).into_iter().collect()
}

/// A choice of the wider side's columns that gives the other's.
fn columns<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let are_chosen = rules.columns.iter().any(|list| !list.is_empty());
    // A route with some vertices left out is no choice of columns.
    if verdict.witness().is_none() || are_chosen || matches!(rules.meaning, Meaning::Route(_)) {
        return Vec::new();
    }
    let (sides, unpaired) = ([&verdict.expected, &verdict.actual], &verdict.unpaired);
    let choice = |rows: [usize; 2]| {
        let (side, places) =
            placed(verdict, rules, [0, 1].map(|side| sides[side].rows.get(rows[side])))?;
        let all = sides[side].table.columns(rows[side]);
        let mut list: Vec<_> =
            places.into_iter().map(|at| all.of_value.get(at).copied()).collect::<Option<_>>()?;
        list.dedup();
        Some((side, list)).filter(|(_, list)| !list.iter().copied().eq(0..all.width))
    };
    let witnesses = unpaired.expected.iter().step_by(unpaired.expected.len().div_ceil(WITNESSES));
    let mut choices: Vec<_> = witnesses
        .clone()
        .filter_map(|&own| unpaired.actual.iter().find_map(|&other| choice([own, other])))
        .collect();
    choices.sort_unstable();
    let change = |votes: &[(usize, Vec<usize>)]| {
        let (side, list) = &votes[0];
        let list: Vec<_> = list.iter().map(|column| (column + 1).to_string()).collect();
        let flag = format!("--{}-columns {}", ["expected", "actual"][*side], list.join(","));
        rules.changed(flag, "those are the columns that count", |it| it.columns[*side] = list)
    };
    choices
        .chunk_by(|a, b| a == b)
        .filter(|votes| 2 * votes.len() >= witnesses.len())
        .map(change)
        .collect()
}

/// The side whose row is the wider, and where in it each value of the other stands.
fn placed(verdict: &Verdict, rules: &Rules, rows: [&[Value]; 2]) -> Option<(usize, Vec<usize>)> {
    let wide = usize::from(rows[1].len() > rows[0].len());
    let mut places = Vec::new();
    for &value in rows[1 - wide] {
        let matches = |&at: &usize| {
            let [expected, actual] =
                if wide == 0 { [rows[0][at], value] } else { [value, rows[1][at]] };
            let is_rounded = || {
                expected.is_inexact()
                    && expected
                        .number()
                        .zip(actual.number())
                        .is_some_and(|(a, b)| verdict.could_round(a, b))
            };
            !places.contains(&at) && (expected.agrees(actual, rules.tolerance) || is_rounded())
        };
        let place = (0..rows[wide].len().min(WIDEST_TABLE)).find(matches)?;
        places.push(place);
    }
    Some((wide, places))
}

/// The flags that ask less of the same rows and columns.
fn leniency<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let Some(row) = verdict.witness() else { return Vec::new() };
    let (witness, mut changes) = (verdict.expected.rows.get(row), Vec::new());
    let has_partner = |is_near: &dyn Fn(Number, Number) -> bool| {
        let is_close = |(a, b): (&Value, &Value)| {
            a.agrees(*b, rules.tolerance)
                || a.number().zip(b.number()).is_some_and(|(a, b)| is_near(a, b))
        };
        verdict
            .unpaired_actual()
            .any(|other| other.len() == witness.len() && witness.iter().zip(other).all(is_close))
    };
    if !rules.rounded && has_partner(&|a, b| verdict.could_round(a, b)) {
        changes.push(rules.changed("--rounded", "the solution is rounded", |it| it.rounded = true));
    }
    if rules.tolerance < SINGLE_PRECISION
        && has_partner(&|a, b| Value::Number(a).agrees(Value::Number(b), SINGLE_PRECISION))
    {
        let flag = format!("--tolerance {SINGLE_PRECISION:e}");
        changes.push(rules.changed(flag, "either side has only six digits", |it| {
            it.tolerance = SINGLE_PRECISION
        }));
    }
    let is_residue = |a: Number, b: Number, most: f64| {
        a.value.abs().min(b.value.abs()) < RESIDUES[0] && (a.value - b.value).abs() <= most
    };
    if let Some(most) = RESIDUES
        .into_iter()
        .find(|&most| rules.absolute < most && has_partner(&|a, b| is_residue(a, b, most)))
    {
        changes.push(rules.changed(
            format!("--absolute {most:e}"),
            "less than that is noise",
            |it| it.absolute = most,
        ));
    }
    if witness.iter().any(is_nan) {
        let of_row = |&row: &usize| {
            let values = verdict
                .expected
                .rows
                .get(row)
                .iter()
                .zip(verdict.expected.table.columns(row).of_value);
            values.filter(|(value, _)| is_nan(value)).map(|(_, column)| column + 1)
        };
        let columns: BTreeSet<_> = verdict.unpaired.expected.iter().flat_map(of_row).collect();
        let key: Vec<_> =
            rules.key.iter().cloned().chain(columns.iter().map(usize::to_string)).collect();
        let flag = format!("--key {}", key.join(","));
        changes.push(rules.changed(flag, "nan is a name", |it| it.key = key));
    }
    if let Meaning::Values = rules.meaning {
        changes.extend(other_meanings(verdict, rules, witness));
    }
    changes
}

fn is_nan(value: &Value) -> bool {
    matches!(value, Value::NotANumber)
}

/// `--sets` and `--partition`.
fn other_meanings<'a>(verdict: &Verdict, rules: &Rules<'a>, witness: &[Value]) -> Vec<Change<'a>> {
    let sorted = |values: &[Value]| {
        let mut values = values.to_vec();
        values.sort_by(|a, b| a.order(*b));
        values
    };
    let (own, mut changes) = (sorted(witness), Vec::new());
    let is_permuted = |other: &[Value]| {
        other.len() == own.len()
            && own.iter().zip(sorted(other)).all(|(a, b)| a.agrees(b, rules.tolerance))
    };
    if verdict.unpaired_actual().any(is_permuted) {
        changes.push(rules.changed("--sets", "the order within a row does not count", |it| {
            it.meaning = Meaning::Set
        }));
    }
    // Any two columns of distinct results make the same groups of one.
    let (labels, mut seen) =
        (|| verdict.expected.rows.iter().map(|row| row[row.len() - 1]), AHashSet::new());
    let are_labels =
        !labels().any(Value::is_fraction) && labels().any(|label| !seen.insert(label.spelling()));
    if are_labels && verdict.expected.table.columns(0).width == 2 {
        changes.push(rules.changed("--partition", "the last column only labels groups", |it| {
            it.meaning = Meaning::Membership
        }));
    }
    changes
}

/// Without the graph, `--routes` cannot be tried. With it, a solution that is no path of it shows
/// that it is the wrong graph.
fn about_routes(verdict: &Verdict, rules: &Rules) -> Option<String> {
    let (Verdict { expected, actual, unpaired, dictionary }, row) = (verdict, verdict.witness()?);
    if let Meaning::Route(graph) = rules.meaning {
        let (cost, place) =
            (expected.rows.get(row)[0], expected.table.sheet.place(expected.table.lines[row]));
        let written = cost.number().filter(|cost| cost.value.is_finite())?;
        let fault = match routes::length_of_row(graph, expected, row) {
            None => "is no path of the graph".to_owned(),
            Some(sum)
                if cost.may_reach(
                    Value::Number(Number { value: sum, ..written }),
                    rules.tolerance,
                    written.slack,
                ) =>
            {
                return None;
            }
            Some(sum) => format!("costs {} in the graph", float_text(sum)),
        };
        return Some(format!("{place} itself {fault}; check the graph's direction and weights"));
    }
    let ends = |side: &Side, some: &[usize]| {
        let mut rows = Rows::default();
        for &row in some {
            let [cost @ Value::Number(_), first, .., last] = *side.rows.get(row) else {
                return None;
            };
            rows.push_plain(row, &[first, last, cost]);
        }
        Some(rows)
    };
    let left = Judge::new(rules, dictionary)
        .pair(&ends(expected, &unpaired.expected)?, &ends(actual, &unpaired.actual)?);
    let is_path = |values: &[Value]| !values[1..].iter().any(|value| value.is_fraction());
    (left.expected.is_empty() && is_path(expected.rows.get(row))).then(|| {
        "if the rows are costs and paths, only the ways differ; check those with --routes GRAPH"
            .to_owned()
    })
}
