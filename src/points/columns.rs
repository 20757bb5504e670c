//! Decides which columns of a table are coordinates.

use anyhow::Result;

use crate::io::number::{float, is_written};
use crate::table::cell::{is_missing, is_number};
use crate::table::columns;
use crate::table::dialect::{cells, numbers_the_rows};
use crate::table::header::names_an_id;
use crate::table::row::Row;

/// The columns in which at least half of the cells that are not missing are numbers.
pub fn numeric(rows: &[Row], width: usize) -> Vec<usize> {
    let is_numeric = |&column: &usize| {
        let numbers = cells(rows, column).filter(|cell| is_number(cell)).count();
        match cells(rows, column).filter(|cell| !is_missing(cell)).count() {
            0 => cells(rows, column).any(|cell| cell.eq_ignore_ascii_case(b"nan")),
            present => 2 * numbers >= present,
        }
    };
    (0..width).filter(is_numeric).collect()
}

/// The columns that `--columns` lists.
pub fn chosen(wanted: &[String], names: &[&[u8]], width: usize) -> Result<Vec<usize>> {
    Ok(columns::ranges("--columns", wanted, names, width)?.into_iter().flatten().collect())
}

pub fn looks_like_an_id(rows: &[Row], name: Option<&[u8]>, column: usize) -> bool {
    let cells = rows.iter().map(|row| row.fields.get(column).map_or(&[][..], |cell| cell));
    name.is_some_and(names_an_id)
        || (rows.len() >= 4 && numbers_the_rows(cells.clone()))
        || are_long_ids(cells.map(|cell| float(cell).unwrap_or(0.0)))
}

/// Returns whether the values are integers of equal length, and too long to be counts or amounts.
pub fn are_long_ids(values: impl Iterator<Item = f64> + Clone) -> bool {
    const LEAST_DIGITS: f64 = 8.0;
    let digits = |value: f64| value.log10().floor() + 1.0;
    let length = values.clone().next().map_or(0.0, digits);
    length >= LEAST_DIGITS
        && values.clone().all(|value| value.fract() == 0.0 && digits(value) == length)
        && values.clone().any(|value| value % 10.0 != 0.0 || length > 15.0)
        && values.count() > 2
}

/// Returns the first cell of a column whose numbers all have a symbol attached, like `$12`, `12%`
/// or `x:1.5`.
pub fn number_with_symbol<'r>(rows: &'r [Row], column: usize) -> Option<&'r [u8]> {
    let has_symbol = |cell: &[u8]| {
        let text = String::from_utf8_lossy(cell);
        let (key, value) = text.split_once(':').unwrap_or(("", &text));
        let is_time = key.parse::<u8>().is_ok() && value.len() == 2;
        !is_time && is_written(value.trim_matches(['$', '€', '£', '¥', '%', ' ']).as_bytes())
    };
    let mut present = cells(rows, column).filter(|cell| !is_missing(cell));
    present.clone().next().filter(|_| present.all(has_symbol))
}
