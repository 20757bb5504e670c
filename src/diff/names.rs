//! Decides which expected words that look like numbers are names, and whether `nan` is a name or a
//! failed number.
//!
//! Only the solution is examined, so that an answer cannot change how it is graded.

use ahash::{AHashMap, AHashSet};

use super::Side;
use super::rounding::{Digits, both_ways};
use super::rows::{Dictionary, Rows};
use super::tokens::Separator;
use super::value::{Number, Value, number};
use crate::bits::Bits;
use crate::names::Vertex;

pub fn mark(expected: &mut Side, dictionary: &Dictionary) {
    mark_respelled_numbers(&mut expected.rows, dictionary);
    let failed = failed_numbers(&expected.rows, dictionary);
    let (table, rows) = (&expected.table, &mut expected.rows);
    let is_key = |column: usize| table.keys.iter().any(|keys| keys.contains(&column));
    for places in failed.chunk_by(|a, b| a.0 == b.0) {
        let columns = table.columns(places[0].0).of_value;
        for &(row, index) in places.iter().filter(|&&(_, index)| !is_key(columns[index])) {
            rows.get_mut(row)[index] = Value::NotANumber;
        }
    }
    for row in (0..rows.len()).filter(|_| !table.keys.is_empty()) {
        let values = rows.get_mut(row).iter_mut().zip(table.columns(row).of_value);
        values.filter(|&(_, column)| is_key(column)).for_each(|(value, _)| make_name(value));
    }
}

fn make_name(value: &mut Value) {
    if let Value::Number(number) = value {
        number.is_name = true;
    }
}

/// A program writes each number in one way, except in columns with different formats. So if a file
/// has both `3.1` and `3.10`, they are names. If both are keys of rows, every key is a name.
fn mark_respelled_numbers(rows: &mut Rows, dictionary: &Dictionary) {
    let mut twins = respelled_keys(rows);
    let are_keys = !twins.is_empty();
    twins.extend(padded_twins(rows, dictionary));
    for row in (0..rows.len()).filter(|_| !twins.is_empty()) {
        for (index, value) in rows.get_mut(row).iter_mut().enumerate() {
            if (are_keys && index == 0) || value.spelling().is_some_and(|it| twins.contains(&it)) {
                make_name(value);
            }
        }
    }
}

fn respelled_keys(rows: &Rows) -> AHashSet<Vertex> {
    let (mut seen, mut twins) = (AHashMap::new(), AHashSet::new());
    let keys = rows.iter().filter(|row| row.len() > 1).filter_map(|row| row[0].number());
    // Programs do write 0.0 beside -0.0.
    for key in keys.filter(|key| key.value != 0.0) {
        let first = *seen.entry(key.value.to_bits()).or_insert(key.spelling);
        if first != key.spelling {
            twins.extend([first, key.spelling]);
        }
    }
    twins
}

/// Returns the fractions that occur with and without trailing zeros, unless a fixed-point column
/// explains the zeros.
fn padded_twins(rows: &Rows, dictionary: &Dictionary) -> Vec<Vertex> {
    let text = |number: Number| dictionary.words.get(number.spelling);
    let decimals = |value: &Value| Digits::of(text(value.number()?))?.plain_decimals();
    let fraction = |value: &Value| value.number().filter(|_| value.is_fraction());
    let is_padded = |value: &Value| fraction(value).is_some_and(|it| text(it).ends_with(b"0"));
    if !rows.iter().flatten().any(is_padded) {
        return Vec::new();
    }
    // For each column: its first value, whether it has another value, and the decimals that all its
    // values share.
    let (mut columns, mut shortest) = (AHashMap::new(), AHashMap::new());
    for row in rows.iter() {
        for (index, value) in row.iter().enumerate() {
            let places = decimals(value);
            for column in both_ways(index, row.len()) {
                let (first, varies, shared) =
                    columns.entry(column).or_insert((value.spelling(), false, places));
                *varies |= *first != value.spelling();
                *shared = shared.filter(|_| *shared == places);
            }
            if let Some((number, places)) = fraction(value).zip(places) {
                let held =
                    shortest.entry(number.value.to_bits()).or_insert((places, number.spelling));
                *held = (places, number.spelling).min(*held);
            }
        }
    }
    let is_fixed = |column: &usize| matches!(columns[column], (_, true, Some(_)));
    let twins = |row: &[Value], index: usize| {
        let (number, &(fewest, twin)) =
            fraction(&row[index]).and_then(|it| Some((it, shortest.get(&it.value.to_bits())?)))?;
        let is_unexplained =
            decimals(&row[index])? > fewest && !both_ways(index, row.len()).iter().any(is_fixed);
        is_unexplained.then_some([number.spelling, twin])
    };
    rows.iter()
        .flat_map(|row| (0..row.len()).filter_map(move |index| twins(row, index)))
        .flatten()
        .collect()
}

/// The kinds of value in one column, other than `nan`.
#[derive(Clone, Copy, Default)]
struct ColumnContents {
    has_text: bool,
    has_fraction: bool,
}

/// Returns the row and index of each `nan` that is a failed number. `nan` is a name if it occurs
/// anywhere in a position that only a name could have. Even then, it is a number in a first or last
/// column of fractions.
fn failed_numbers(rows: &Rows, dictionary: &Dictionary) -> Vec<(usize, usize)> {
    let nan = |value: &Value| match *value {
        Value::Text(word) => number(dictionary.words.get(word)).map(|_| word),
        _ => None,
    };
    let is_text = |value: &Value| matches!(value, Value::Text(_)) && nan(value).is_none();
    let mut places = Vec::new();
    for (row, values) in rows.iter().enumerate() {
        places
            .extend((0..values.len()).filter_map(|index| Some((row, index, nan(&values[index])?))));
    }
    if places.is_empty() {
        return Vec::new();
    }
    let [mut first, mut last] = [ColumnContents::default(); 2];
    let mut indices_of_text = Bits::default();
    for values in rows.iter() {
        indices_of_text.grow(values.len());
        (0..values.len())
            .filter(|&index| is_text(&values[index]))
            .for_each(|it| indices_of_text.insert(it));
        let ends = [(&mut first, values.first()), (&mut last, values[1..].last())];
        for (column, value) in ends.into_iter().filter_map(|(column, value)| Some((column, value?)))
        {
            column.has_text |= is_text(value);
            column.has_fraction |= value.is_fraction();
        }
    }
    let column = |row: usize, index: usize| match index {
        0 => first,
        _ if index + 1 == rows.get(row).len() => last,
        _ => ColumnContents { has_text: indices_of_text.contains(index), has_fraction: false },
    };
    let shows_a_name = |&&(row, index, _): &&(usize, usize, Vertex)| {
        let (values, grouping) = (rows.get(row), dictionary.grouping(rows.grouping(row)));
        let is_colon_before = |index| grouping.separator_before(index) == Separator::Colon;
        let ColumnContents { has_text, has_fraction } = column(row, index);
        let next = values.get(index + 1).filter(|next| nan(next).is_none());
        let is_among_names = has_text && (index == 0 || !has_fraction);
        let is_key = next.is_some() && (index == 0 || is_colon_before(index + 1));
        let follows_a_name = index > 0 && is_text(&values[index - 1]) && !is_colon_before(index);
        let is_in_path =
            next.is_some_and(is_text) || (follows_a_name && values[0].number().is_some());
        is_among_names || is_key || is_in_path
    };
    let names: AHashSet<Vertex> = places.iter().filter(shows_a_name).map(|place| place.2).collect();
    let is_number = |&(row, index, word): &(usize, usize, Vertex)| {
        let ColumnContents { has_text, has_fraction } = column(row, index);
        !names.contains(&word) || (has_fraction && !has_text)
    };
    places.into_iter().filter(is_number).map(|(row, index, _)| (row, index)).collect()
}
