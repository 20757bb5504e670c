//! Shows the rows that differ, side by side.

use std::collections::VecDeque;
use std::fmt::Write;

use ahash::AHashMap;

use super::{Meaning, Side, Verdict};
use crate::io::diagnostics::printable;
use crate::table::fields::trim;

/// The most characters of a row to show.
const WIDEST: usize = 70;

/// Returns a line that counts the rows that agree and differ.
pub fn summary(verdict: &Verdict) -> String {
    let ([agreeing, all], unpaired) = (verdict.agreeing(), &verdict.unpaired);
    let (missing, extra) = (unpaired.expected.len(), unpaired.actual.len());
    let rows = if let Meaning::Tokens = verdict.rules.meaning { "values" } else { "rows" };
    match unpaired.is_overcounted {
        true => format!("at least {agreeing} of {all} {rows} agree, but not all"),
        false => format!(
            "{agreeing} of {all} {rows} agree; {missing} expected and {extra} actual {rows} differ"
        ),
    }
}

/// Returns the first `most` differences.
pub fn differences(verdict: &Verdict, most: usize) -> String {
    let (Verdict { expected, actual, .. }, mut text) = (verdict, String::new());
    if most == 0 {
        return text;
    }
    let pairs = side_by_side(verdict);
    let cell = |side, row: Option<usize>, absent: &str| {
        row.map_or(absent.to_owned(), |row| shown(verdict, side, row))
    };
    let mut lines = vec![["expected".to_owned(), "actual".to_owned()]];
    lines.extend(
        pairs.iter().take(most).map(|&(left, right)| {
            [cell(expected, left, "(extra)"), cell(actual, right, "(missing)")]
        }),
    );
    let width = lines.iter().map(|[left, _]| left.chars().count()).max().unwrap_or(0);
    for [left, right] in &lines {
        let _ = writeln!(text, "{left:width$}  |  {right}");
    }
    if pairs.len() > most {
        let _ = writeln!(text, "… and {} more", pairs.len() - most);
    }
    text
}

/// Pairs differing rows for display: by their first value, or by place if the order counts.
fn side_by_side(verdict: &Verdict) -> Vec<(Option<usize>, Option<usize>)> {
    let judge = verdict.judge();
    let Verdict { expected, actual, unpaired, .. } = verdict;
    let key = |side: &Side, row: usize| match side.rows.get(row)[0] {
        _ if verdict.rules.is_ordered() => Some((judge.place(row) as u64, 0)),
        first if first.is_inexact() => None,
        first => first.spelling(),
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

/// Returns a row's line number and its text, which is safe for a terminal.
fn shown(verdict: &Verdict, Side { table, rows }: &Side, row: usize) -> String {
    let line = rows.table_row(row);
    let bytes = match verdict.rules.meaning {
        Meaning::Tokens => trim(rows.get(row)[0].text(&verdict.dictionary.words)),
        Meaning::Text => table.text(line),
        _ => trim(table.text(line)),
    };
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * WIDEST + 4)]);
    let text = if table.is_exact() { printable(text) } else { text.replace(char::is_control, " ") };
    let cut = text.char_indices().nth(WIDEST).map(|(at, _)| at);
    let text = cut.map_or_else(|| text.clone(), |at| format!("{}…", &text[..at]));
    format!("{}: {text}", table.sheet.short_place(table.lines[line]))
}
