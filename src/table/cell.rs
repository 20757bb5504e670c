//! Classifies the text of one cell: integer, fraction, date or missing value.

use std::ops::Range;

use crate::io::number::{float, is_written};

/// Seconds since 1970, from 1989 to 2039.
const EPOCH_SECONDS: Range<f64> = 6e8..2.2e9;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    Integer,
    Fraction,
    Date,
    Text,
}

pub fn class(cell: &[u8]) -> Class {
    let digits = cell.strip_prefix(b"-").unwrap_or(cell);
    if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) {
        Class::Integer
    } else if is_written(cell) || cell == b"NaN" || cell == b"inf" {
        Class::Fraction
    } else if starts_with_a_date(cell) {
        Class::Date
    } else {
        Class::Text
    }
}

fn starts_with_a_date(cell: &[u8]) -> bool {
    let parts: Vec<_> = cell[..cell.len().min(10)].split(|byte| b"-/.".contains(byte)).collect();
    cell.len() >= 8
        && parts.len() == 3
        && parts.iter().any(|part| part.len() == 4)
        && parts.iter().all(|part| part.first().is_some_and(u8::is_ascii_digit))
}

/// Returns whether a cell is one of the usual markers for a missing value.
pub fn is_missing(cell: &[u8]) -> bool {
    const MARKS: &[&[u8]] =
        &[b"", b"NA", b"N/A", b"#N/A", b"NaN", b"null", b"None", b"?", b"-", b".", b"\\N"];
    MARKS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Returns whether a cell is meant as a number. That includes numbers that are refused, such as
/// `inf`.
pub fn is_number(cell: &[u8]) -> bool {
    is_written(cell) || (float(cell).is_some() && !is_missing(cell))
}

/// Returns whether a number could be a timestamp: Unix time in seconds, milliseconds, microseconds
/// or nanoseconds, or a date such as `20240131`.
pub fn is_timestamp(cell: &[u8]) -> bool {
    let Some(value) = float(cell) else { return false };
    let is_epoch = |unit: f64| EPOCH_SECONDS.contains(&(value / unit));
    let (month, day) = (value as u64 / 100 % 100, value as u64 % 100);
    let is_date = cell.len() == 8
        && (1.9e7..2.1e7).contains(&value)
        && (1..=12).contains(&month)
        && (1..=31).contains(&day);
    is_date || [1.0, 1e3, 1e6, 1e9].into_iter().any(is_epoch)
}

/// Returns whether a cell is the label of a spreadsheet's row of totals.
pub fn names_a_total(cell: &[u8]) -> bool {
    const WORDS: [&[u8]; 6] = [b"total", b"totals", b"grand total", b"sum", b"summe", b"gesamt"];
    WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Returns whether a cell may start a total or a note below a spreadsheet's table.
pub fn is_a_note(cell: &[u8]) -> bool {
    names_a_total(cell) || cell.windows(2).any(|pair| pair == b": ")
}

pub fn is_year(cell: &[u8]) -> bool {
    matches!(cell, [b'1', b'9', _, _] | [b'2', b'0', _, _]) && class(cell) == Class::Integer
}
