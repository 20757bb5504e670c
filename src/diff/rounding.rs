//! Computes each expected number's *slack*: how far off an answer may be under `--absolute`,
//! `--places` and `--rounded`.

use super::rows::Rows;
use super::table::Table;
use super::tokens::{Token, words};
use super::value::{Value, number};
use super::{GradingRules, Meaning};

/// Gives each expected number its slack.
pub fn allow(table: &Table, rows: &mut Rows, rules: &GradingRules) {
    if rules.rounded {
        allow_rounding(table, rows, matches!(rules.meaning, Meaning::Set | Meaning::Tokens));
    }
    let slack = rules.places.map_or(0.0, |places| half_unit(-places)).max(rules.absolute);
    for row in (0..rows.len()).filter(|_| slack > 0.0) {
        let values = rows.get_mut(row);
        let has_key = values.len() > 1 && !matches!(rules.meaning, Meaning::Tokens);
        for (index, value) in values.iter_mut().enumerate() {
            if let Value::Number(number) = value {
                // An integer at the start of a row is a key, so its slack must stay below 1.
                let is_key = has_key && index == 0 && number.is_integer;
                let most = if is_key { 1_f64.next_down() } else { f64::INFINITY };
                number.slack = number.slack.max(slack.min(most));
            }
        }
    }
}

/// The precision with which a number is written.
#[derive(Clone, Copy)]
pub struct Digits {
    /// The number of digits after the point.
    decimals: i32,
    exponent: Option<i32>,
}

impl Digits {
    pub fn of(word: &[u8]) -> Option<Self> {
        let (_, text) = number(word).filter(|(value, _)| value.is_finite())?;
        let mark = text.iter().position(|byte| byte.eq_ignore_ascii_case(&b'e'));
        let digits = &text[..mark.unwrap_or(text.len())];
        let decimals = digits.iter().rev().position(|&byte| byte == b'.').unwrap_or(0);
        let exponent = match mark {
            Some(at) => {
                Some(std::str::from_utf8(&text[at + 1..]).ok()?.parse::<i16>().ok()?.into())
            }
            None => None,
        };
        Some(Self { decimals: i16::try_from(decimals).ok()?.into(), exponent })
    }

    /// Returns the number of digits after the point, unless the number has an exponent.
    pub fn plain_decimals(self) -> Option<i32> {
        self.exponent.is_none().then_some(self.decimals)
    }

    /// Returns the power of ten of the last digit.
    fn last_place(self) -> i32 {
        self.exponent.unwrap_or(0) - self.decimals
    }

    pub fn half_unit(self) -> f64 {
        half_unit(self.last_place())
    }
}

/// Returns half of this power of ten.
pub fn half_unit(place: i32) -> f64 {
    0.5 * 10_f64.powi(place)
}

/// The precision of one column. Programs drop trailing zeros, so `3.5` beside `4.25` was rounded to
/// two places too.
#[derive(Clone, Copy, Default)]
struct ColumnPrecision {
    finest_place: Option<i32>,
    /// Set while every number has an exponent and this many decimals, as `%e` writes them.
    significant: Option<i32>,
    /// Some number has decimals or an exponent.
    is_fractional: bool,
}

impl ColumnPrecision {
    fn add(&mut self, digits: Digits) {
        let significant = digits.exponent.map(|_| digits.decimals).filter(|&decimals| decimals > 0);
        let is_alike = self.finest_place.is_none() || self.significant == significant;
        self.is_fractional |= digits.plain_decimals() != Some(0);
        self.significant = significant.filter(|_| is_alike);
        self.finest_place = Some(self.finest_place.unwrap_or(i32::MAX).min(digits.last_place()));
    }

    fn last_place(self, digits: Digits, is_zero: bool) -> i32 {
        self.finest_place
            .filter(|_| self.significant.is_none() || is_zero)
            .unwrap_or(digits.last_place())
    }
}

/// Returns two ids for a column: one counted from the left and one from the right. A name with a
/// space shifts the columns after it, so either count may be the consistent one.
pub fn both_ways(column: usize, width: usize) -> [usize; 2] {
    [2 * column, 2 * (width - column) - 1]
}

/// Sets the slack from the finer precision of a number's [two columns](both_ways). In sets and
/// sequences, all numbers share one column.
fn allow_rounding(table: &Table, rows: &mut Rows, is_one_column: bool) {
    let numbers = |fields: &[&[Token]]| {
        let columns = |at: usize| if is_one_column { [0, 0] } else { both_ways(at, fields.len()) };
        let all = fields
            .iter()
            .enumerate()
            .flat_map(|(at, field)| words(field).map(move |word| (at, word)));
        all.map(|(at, word)| Some((Digits::of(word.text)?, columns(at)))).collect::<Vec<_>>()
    };
    let mut columns = Vec::<ColumnPrecision>::new();
    for (digits, places) in (0..table.len()).flat_map(|row| table.fields(row, numbers)).flatten() {
        for place in places {
            columns.resize(columns.len().max(place + 1), ColumnPrecision::default());
            columns[place].add(digits);
        }
    }
    // If the solution has decimals anywhere, a column without decimals was not rounded.
    let shows_decimals = columns.iter().any(|column| column.is_fractional);
    for row in 0..table.len() {
        for pair in rows.get_mut(row).iter_mut().zip(table.fields(row, numbers)) {
            if let (Value::Number(number), Some((digits, places))) = pair {
                let [left, right] =
                    places.map(|place| columns[place].last_place(digits, number.value == 0.0));
                let is_exact =
                    shows_decimals && !places.iter().any(|&it| columns[it].is_fractional);
                number.slack = if is_exact { 0.0 } else { half_unit(left.min(right)) };
            }
        }
    }
}
