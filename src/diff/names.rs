//! Decides which expected words that look like numbers are names, and whether `nan` is a name or a
//! failed number.
//!
//! Only the solution is examined, so that an answer cannot change how it is graded.

use ahash::{AHashMap, AHashSet};

use super::rounding::{Digits, both_ways};
use super::rows::{Dictionary, Rows};
use super::table::Table;
use super::tokens::Separator;
use super::value::{Spelling, Value, number};
use crate::bits::Bits;
use crate::column::EXACT_DIGITS;
use crate::io::number::is_plain_integer;
use crate::names::Vertex;

pub fn mark(table: &Table, rows: &mut Rows, dictionary: &Dictionary) {
    mark_respelled_numbers(rows, dictionary);
    let failed = failed_numbers(rows, dictionary);
    let is_key = |column: usize| table.keys.iter().any(|keys| keys.contains(&column));
    for places in failed.chunk_by(|a, b| a.0 == b.0) {
        let columns = table.columns(places[0].0).of_value;
        for &(row, index) in places.iter().filter(|&&(_, index)| !is_key(columns[index])) {
            if let Value::Text(word) = rows.get(row)[index] {
                rows.get_mut(row)[index] = Value::NotANumber(word);
            }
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
    let mut twins = respelled_keys(rows, dictionary);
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

fn respelled_keys(rows: &Rows, dictionary: &Dictionary) -> AHashSet<Spelling> {
    let (mut seen, mut twins) = (AHashMap::new(), AHashSet::new());
    let keys = || rows.iter().filter(|row| row.len() > 1).map(|row| row[0]);
    // Numbers that all have one format have one spelling each.
    let format = |key: Value| {
        let text = key.text(&dictionary.words);
        let is_plain = key.number()?.value.abs() < f64::from(i32::MAX)
            && is_plain_integer(text.split(|&byte| byte == b'.').next()?);
        Digits::of(text)?
            .plain_decimals()
            .filter(|_| is_plain && text.len() <= EXACT_DIGITS && !text.ends_with(b"."))
    };
    let mut formats = keys().filter(|key| key.number().is_some()).map(format);
    if formats.next().is_none_or(|first| first.is_some() && formats.all(|other| other == first)) {
        return twins;
    }
    // Programs do write 0.0 beside -0.0.
    for key in keys().filter_map(Value::number).filter(|key| key.value != 0.0) {
        let first = *seen.entry(key.value.to_bits()).or_insert(key.spelling());
        if first != key.spelling() {
            twins.extend([first, key.spelling()]);
        }
    }
    twins
}

/// Returns the fractions that occur with and without trailing zeros, unless a fixed-point column
/// explains the zeros.
fn padded_twins(rows: &Rows, dictionary: &Dictionary) -> Vec<Spelling> {
    let decimals = |value: &Value| Digits::of(value.text(&dictionary.words))?.plain_decimals();
    let is_padded =
        |value: &Value| value.is_fraction() && value.text(&dictionary.words).ends_with(b"0");
    if !rows.iter().flatten().any(is_padded) {
        return Vec::new();
    }
    let cells = || {
        rows.iter().flat_map(|row| {
            row.iter().zip(0..).map(|(value, at)| (value, both_ways(at, row.len())))
        })
    };
    // For each column: its first value, whether it has another value, and the decimals that all its
    // values share.
    let mut columns = vec![None; 2 * rows.iter().map(<[_]>::len).max().unwrap_or(0)];
    for (value, ids) in cells() {
        let places = decimals(value);
        for id in ids {
            let (first, varies, shared) =
                columns[id].get_or_insert((value.spelling(), false, places));
            *varies |= *first != value.spelling();
            *shared = shared.filter(|_| *shared == places);
        }
    }
    let is_fixed = |id: &usize| matches!(columns[*id], Some((_, true, Some(_))));
    let fraction =
        |value: &Value| Some((value.number().filter(|_| value.is_fraction())?, decimals(value)?));
    let mut unexplained = cells()
        .filter(|(_, ids)| !ids.iter().any(is_fixed))
        .filter_map(|it| fraction(it.0))
        .peekable();
    let mut shortest = AHashMap::new();
    if unexplained.peek().is_some() {
        for (number, places) in rows.iter().flatten().filter_map(fraction) {
            let held =
                shortest.entry(number.value.to_bits()).or_insert((places, number.spelling()));
            *held = (places, number.spelling()).min(*held);
        }
    }
    let twins = unexplained.filter_map(|(number, places)| {
        let (fewest, twin) = shortest[&number.value.to_bits()];
        (places > fewest).then_some([number.spelling(), twin])
    });
    twins.flatten().collect()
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
        Value::Text(word) => number(value.text(&dictionary.words)).map(|_| word),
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
