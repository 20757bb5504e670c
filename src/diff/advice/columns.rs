//! Proposes `--expected-columns` or `--actual-columns`.

use super::Change;
use crate::diff::value::Value;
use crate::diff::{Meaning, Rules, Verdict};

/// Rows of more values than this are lists, in which no columns are sought.
const WIDEST_TABLE: usize = 64;

/// How many of the differing rows propose a choice of columns. One that half make is tried.
const WITNESSES: usize = 4;

/// A choice of the wider side's columns that gives the other's.
pub fn propose<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let are_chosen = rules.columns.iter().any(|list| !list.is_empty());
    // A route with some vertices left out is no choice of columns.
    if verdict.first_differing_row().is_none()
        || are_chosen
        || matches!(rules.meaning, Meaning::Route(_))
    {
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
