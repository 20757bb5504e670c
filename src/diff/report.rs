//! Shows the rows that differ, side by side.

use std::collections::VecDeque;
use std::fmt::Write;

use ahash::AHashMap;

use super::{Side, Verdict};
use crate::table::fields::trim;

/// The most characters of a row to show.
const WIDEST: usize = 70;

/// Returns the report: the first `most` differences, the lines of `advice`, and a count.
pub fn text(verdict: &Verdict, advice: &[String], ordered: bool, most: usize) -> String {
    let Verdict { expected, actual, unpaired, .. } = verdict;
    let pairs = side_by_side(verdict, ordered);
    let cell = |Side { table, .. }: &Side, row: Option<usize>, absent: &str| {
        row.map_or(absent.to_owned(), |row| {
            format!(
                "{}: {}",
                table.sheet.short_place(table.lines[row]),
                shown(trim(table.text(row)))
            )
        })
    };
    let mut lines = vec![["expected".to_owned(), "actual".to_owned()]];
    lines.extend(
        pairs.iter().take(most).map(|&(left, right)| {
            [cell(expected, left, "(extra)"), cell(actual, right, "(missing)")]
        }),
    );
    let width = lines.iter().map(|[left, _]| left.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for [left, right] in lines.iter().filter(|_| most > 0) {
        let _ = writeln!(text, "{left:width$}  |  {right}");
    }
    if pairs.len() > most && most > 0 {
        let _ = writeln!(text, "… and {} more", pairs.len() - most);
    }
    advice.iter().for_each(|line| _ = writeln!(text, "{line}"));
    let (all, missing, extra) =
        (expected.rows.len(), unpaired.expected.len(), unpaired.actual.len());
    let agreeing = all - missing;
    text + &format!(
        "{agreeing} of {all} rows agree; {missing} expected and {extra} actual rows differ\n"
    )
}

/// Pairs differing rows for display: by their first value, or by position if `ordered`.
fn side_by_side(verdict: &Verdict, ordered: bool) -> Vec<(Option<usize>, Option<usize>)> {
    let Verdict { expected, actual, unpaired, .. } = verdict;
    let key = |side: &Side, row: usize| match side.rows.get(row)[0] {
        _ if ordered => Some(row),
        first if first.is_inexact() => None,
        first => first.spelling().map(|spelling| spelling as usize),
    };
    let mut waiting: AHashMap<_, VecDeque<usize>> = AHashMap::new();
    unpaired
        .actual
        .iter()
        .for_each(|&row| waiting.entry(key(actual, row)).or_default().push_back(row));
    let beside = |&row: &usize| {
        (Some(row), waiting.get_mut(&key(expected, row)).and_then(VecDeque::pop_front))
    };
    let mut pairs: Vec<_> = unpaired.expected.iter().map(beside).collect();
    let mut extra: Vec<usize> = waiting.into_values().flatten().collect();
    extra.sort_unstable();
    pairs.extend(extra.into_iter().map(|row| (None, Some(row))));
    pairs
}

fn shown(row: &[u8]) -> String {
    let text = String::from_utf8_lossy(row).replace(char::is_control, " ");
    let cut = text.char_indices().nth(WIDEST).map(|(at, _)| at);
    cut.map_or_else(|| text.clone(), |at| format!("{}…", &text[..at]))
}
