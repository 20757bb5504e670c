//! Shows the rows that differ, side by side.

use std::collections::VecDeque;
use std::fmt::Write;

use ahash::AHashMap;

use super::pairing::Unpaired;
use super::rows::Rows;
use super::value::Value;
use crate::io::number::is_written;

/// Characters of a row that are shown.
const WIDEST: usize = 70;

/// The first `most` differences, and a count.
pub fn text(
    expected: &Rows,
    actual: &Rows,
    unpaired: &Unpaired,
    ordered: bool,
    most: usize,
) -> String {
    let pairs = side_by_side(expected, actual, unpaired, ordered);
    let cell = |rows: &Rows, row: Option<usize>, absent: &str| {
        row.map_or(absent.to_owned(), |row| {
            format!("{}: {}", rows.place(row), shown(rows.texts.get(row)))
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
    for (rows, lone) in [(expected, &unpaired.expected), (actual, &unpaired.actual)] {
        text.extend(lone.first().and_then(|&row| hint(rows, row)));
    }
    let (missing, extra) = (unpaired.expected.len(), unpaired.actual.len());
    let agreeing = expected.len() - missing;
    text + &format!(
        "{agreeing} of {} rows agree; {missing} expected and {extra} actual rows differ\n",
        expected.len()
    )
}

/// The flag to try, if the first row that differs may only be spelled in another way.
fn hint(rows: &Rows, row: usize) -> Option<&'static str> {
    let is_text = |row| rows.get(row).iter().all(|value| matches!(value, Value::Text(_)));
    let mut cells = rows.texts.get(row).split(|&byte| byte == b'\t').skip(1);
    if row == 0 && rows.len() > 1 && is_text(0) && !is_text(rows.len() - 1) {
        Some("if the first row is a header, use --header\n")
    } else if cells.any(|cell| cell.contains(&b',') && is_written(cell)) {
        Some("if the comma is a decimal mark, use --decimal comma\n")
    } else {
        None
    }
}

/// Puts rows beside each other that start with the same key, or in order that have the same place.
fn side_by_side(
    expected: &Rows,
    actual: &Rows,
    unpaired: &Unpaired,
    ordered: bool,
) -> Vec<(Option<usize>, Option<usize>)> {
    let key = |rows: &Rows, row: usize| match rows.get(row)[0] {
        _ if ordered => Some(row),
        Value::Text(text) => Some(text as usize),
        Value::Number(number) => {
            number.whole.filter(|_| number.is_integer).map(|whole| whole as usize)
        }
        Value::NotANumber => None,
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
