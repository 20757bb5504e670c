//! Proposes the flags that say which rows and columns are compared, and in what order.

use std::sync::Arc;

use super::witnesses::{WIDEST_TABLE, Witnesses};
use super::{Proposal, propose};

use crate::diff::value::Value;
use crate::diff::{GradingRules, Meaning, Order, Side, Verdict};
use crate::io::number::{Decimal, is_written};

/// `--header` and `--skip`.
pub fn first_rows(verdict: &Verdict, _: &Witnesses) -> Vec<Proposal> {
    let rules = verdict.rules;
    let (sides, counts) = ([&verdict.expected, &verdict.actual], verdict.row_counts());
    let differs =
        [&verdict.unpaired.expected, &verdict.unpaired.actual].map(|rows| rows.first() == Some(&0));
    let is_text = |side: &Side, row| side.rows.get(row).iter().all(|it| it.number().is_none());
    let mut proposals = Vec::new();
    if !rules.header && (0..2).any(|side| differs[side] && is_text(sides[side], 0)) {
        proposals
            .push(propose(verdict, "--header", "the first row is a header", |it| it.header = true));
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
        proposals
            .push(propose(verdict, flag, "the first lines are a preamble", |it| it.skip = skip));
    }
    proposals
}

pub fn decimal_mark(verdict: &Verdict, witnesses: &Witnesses) -> Vec<Proposal> {
    let Verdict { rules, expected, actual, unpaired, .. } = verdict;
    let has_comma = |side: &Side, row| {
        let mut cells = side.table.text(row).split(|byte| b"\t ".contains(byte));
        cells.any(|cell| cell.contains(&b',') && is_written(cell))
    };
    let is_likely = |row| {
        rules.decimal.is_none() && has_comma(expected, row) != has_comma(actual, unpaired.actual[0])
    };
    let condition = "the comma is a decimal mark";
    let proposal =
        |_| propose(verdict, "--decimal comma", condition, |it| it.decimal = Some(Decimal::Comma));
    Vec::from_iter(
        witnesses.rows.first().map(|it| it.0).filter(|&row| is_likely(row)).map(proposal),
    )
}

/// Proposes the columns of the wider side that hold the other side's values.
pub fn columns(verdict: &Verdict, witnesses: &Witnesses) -> Vec<Proposal> {
    let (rules, sides) = (verdict.rules, [&verdict.expected, &verdict.actual]);
    if rules.columns.iter().any(|list| !list.is_empty()) || witnesses.rows.is_empty() {
        return Vec::new();
    }
    if let Meaning::Route(_) | Meaning::Path(_) = rules.meaning {
        let change = |it: &mut GradingRules| it.columns[1] = vec!["2-".into()];
        let proposal = || {
            propose(
                verdict,
                "--actual-columns 2-",
                "the answer's first column does not count",
                change,
            )
        };
        return Vec::from_iter((!verdict.expected.table.has_costs).then(proposal));
    }
    let (row, own) = &witnesses.rows[0];
    let choice = |(other_row, other): (usize, &[Value])| {
        let (values, wide) = ([&own[..], other], usize::from(other.len() > own.len()));
        let mut places = Vec::new();
        for &value in values[1 - wide] {
            let is_its_place = |&at: &usize| {
                let [own, other] = if wide == 0 { [own[at], value] } else { [value, other[at]] };
                !places.contains(&at) && witnesses.are_close(own, other)
            };
            places.push((0..values[wide].len().min(WIDEST_TABLE)).find(is_its_place)?);
        }
        let all = sides[wide].table.columns([*row, other_row][wide]);
        let mut list: Vec<_> =
            places.iter().map(|&at| all.of_value.get(at).copied()).collect::<Option<_>>()?;
        list.dedup();
        (!list.iter().copied().eq(0..all.width)).then_some((wide, list))
    };
    let Some((wide, list)) = witnesses.others().find_map(choice) else { return Vec::new() };
    let numbers = Vec::from_iter(list.iter().map(|column| (column + 1).to_string()));
    let flag = format!("--{}-columns {}", ["expected", "actual"][wide], numbers.join(","));
    let change = |it: &mut GradingRules| it.columns[wide] = numbers;
    let proposal = || propose(verdict, &flag, "those are the columns that count", change);
    Vec::from_iter(
        witnesses.all_have(|own, other| witnesses.have_the_same_values(own, other)).then(proposal),
    )
}

/// `--no-cost`, `--tokens` and `--ranked`.
pub fn order(verdict: &Verdict, witnesses: &Witnesses) -> Vec<Proposal> {
    let (Verdict { rules, expected, actual, .. }, mut proposals) = (verdict, Vec::new());
    if let Meaning::Route(graph) = &rules.meaning
        && expected.table.has_costs
        && expected.rows.iter().all(|row| !row[0].is_inexact())
    {
        let change = |it: &mut GradingRules| it.meaning = Meaning::Path(Arc::clone(graph));
        proposals.push(propose(verdict, "--no-cost", "the first number is a vertex", change));
    }
    let [own, other] = [expected, actual].map(|side| || side.rows.iter().map(<[_]>::len));
    if matches!(rules.meaning, Meaning::Values)
        && !matches!(rules.order, Order::Ranked(_))
        && own().ne(other())
    {
        proposals.extend(tokens(verdict, own().sum(), other().sum()));
    }
    if let Some(&(row, _)) = witnesses.rows.first().filter(|_| rules.order == Order::Same)
        && let Some(column) = ranking_column(expected, row)
    {
        let (flag, order) = (format!("--ranked {column}"), Order::Ranked(column.to_string()));
        proposals
            .push(propose(verdict, &flag, "ties may come in any order", |it| it.order = order));
    }
    proposals
}

/// Proposes `--tokens` if the sides have equally many values, or if one has a row for each value of
/// the other. The value is then likely to be the last column, behind a name.
fn tokens(verdict: &Verdict, expected: usize, actual: usize) -> Option<Proposal> {
    let (sides, mut flag, mut columns) = (
        [&verdict.expected, &verdict.actual],
        "--tokens".to_owned(),
        verdict.rules.columns.clone(),
    );
    if expected != actual {
        let has_names = |&side: &usize| {
            columns[side].is_empty() && sides[side].rows.len() == [actual, expected][side].max(1)
        };
        let side = (0..2).find(has_names)?;
        let last = sides[side].table.columns(0).width;
        flag += &format!(" --{}-columns {last}", ["expected", "actual"][side]);
        columns[side] = vec![last.to_string()];
    }
    let change = |it: &mut GradingRules| (it.meaning, it.columns) = (Meaning::Tokens, columns);
    Some(propose(verdict, &flag, "only the sequence of values counts", change))
}

/// Returns the number of the first or the last column, if the rows are sorted by it.
fn ranking_column(Side { rows, table }: &Side, row: usize) -> Option<usize> {
    let is_ranking = |end: fn(&[Value]) -> Option<&Value>| {
        let numbers: Option<Vec<_>> =
            rows.iter().map(|row| Some(end(row)?.number()?.value)).collect();
        numbers.is_some_and(|all| {
            let is_sorted = all.is_sorted() || all.iter().rev().is_sorted();
            is_sorted && all.first() != all.last()
        })
    };
    let last = is_ranking(<[_]>::last).then(|| table.columns(row).width);
    last.or_else(|| is_ranking(<[_]>::first).then_some(1))
}
