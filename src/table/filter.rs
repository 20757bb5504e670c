//! The tests of `--where` and `--where-node`, and which rows pass them.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use anyhow::{Result, anyhow};

use super::cell::is_missing;
use super::date::Date;
use crate::io::diagnostics::{quoted, shell_word};
use crate::io::number::{Decimal, float, integer_in_float, is_written, written};

/// One test, such as `line=red` or `minutes<4`.
#[derive(Clone, PartialEq)]
pub struct Condition {
    pub column: String,
    operator: &'static str,
    value: String,
}

/// An operator comes before any that it starts with.
const OPERATORS: [&str; 6] = ["!=", "<=", ">=", "=", "<", ">"];

#[derive(Clone, Copy)]
enum Bound {
    Number(f64),
    Date(Date),
}

impl Bound {
    fn parse(text: &str) -> Option<Self> {
        let number = float(text.as_bytes()).filter(|number| !number.is_nan());
        number.map(Self::Number).or_else(|| Date::parse(text.as_bytes()).map(Self::Date))
    }
}

impl Condition {
    pub fn has_number(&self) -> bool {
        is_written(self.value.as_bytes())
    }
}

/// The error is the remedy.
impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let split = |(at, _)| {
            let operator = OPERATORS.into_iter().find(|it| text[at..].starts_with(it))?;
            Some((text[..at].trim(), operator, text[at + operator.len()..].trim()))
        };
        let (column, operator, value) =
            text.char_indices().find_map(split).filter(|it| !it.0.is_empty()).ok_or(
                "give COLUMN=TEXT, COLUMN!=TEXT, or a comparison in quotes, such as 'COLUMN<4'",
            )?;
        if operator.starts_with(['<', '>']) && Bound::parse(value).is_none() {
            return Err("compare with a number such as 2.5, or a date such as 2024-01-31");
        }
        Ok(Self { column: column.into(), operator, value: value.into() })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { column, operator, value } = self;
        formatter.write_str(&shell_word(&format!("{column}{operator}{value}")))
    }
}

/// Returns the warning for conditions that nothing has passed. `what` is a row or a vertex.
pub fn keeps_nothing(flag: &str, conditions: &[Condition], what: &str) -> String {
    let all: Vec<_> = conditions.iter().map(|condition| format!("{flag} {condition}")).collect();
    let is_misspelt = |it: &Condition| it.operator == "=" && it.value.starts_with(['=', '<', '>']);
    let remedy = match conditions.iter().any(is_misspelt) {
        true => "the operators are =, !=, <, <=, > and >=",
        false => "check the values, and their letter case",
    };
    format!("no {what} passes {}; {remedy}", all.join(" "))
}

/// Conditions whose columns have been found in one table.
#[derive(Clone, Default)]
pub struct Filter {
    /// A column, and the texts of which its cell must be one.
    choices: Vec<(usize, Vec<Vec<u8>>)>,
    /// A column, and a text that its cell must not be.
    exclusions: Vec<(usize, Vec<u8>)>,
    comparisons: Vec<Comparison>,
    /// Cells that count as empty in a comparison.
    missing: Vec<String>,
}

#[derive(Clone)]
struct Comparison {
    column: usize,
    bound: Bound,
    /// Whether a cell passes if it is below, at or above the bound.
    passes: [bool; 3],
    decimal: Option<Decimal>,
    /// The flag and its test, for messages.
    title: String,
}

impl Filter {
    /// `find` returns the index of the column that a condition of `flag` names.
    pub fn new(
        flag: &str,
        conditions: &[Condition],
        missing: &[String],
        find: impl Fn(&str, &str) -> Result<usize>,
    ) -> Result<Self> {
        let mut filter = Self { missing: missing.to_vec(), ..Self::default() };
        for condition @ Condition { operator, value, .. } in conditions {
            let (column, text) = (find(flag, &condition.column)?, value.as_bytes().to_vec());
            match (*operator, Bound::parse(value)) {
                ("=", _) => match filter.choices.iter_mut().find(|choice| choice.0 == column) {
                    Some((_, texts)) => texts.push(text),
                    None => filter.choices.push((column, vec![text])),
                },
                ("!=", _) | (_, None) => filter.exclusions.push((column, text)),
                (_, Some(bound)) => filter.comparisons.push(Comparison {
                    column,
                    bound,
                    passes: ['<', '=', '>'].map(|sign| operator.contains(sign)),
                    decimal: None,
                    title: format!("{flag} {condition}"),
                }),
            }
        }
        Ok(filter)
    }

    /// Sets the decimal mark of each column that is compared with a number.
    pub fn with_decimals(mut self, mut decimal_of: impl FnMut(usize) -> Option<Decimal>) -> Self {
        for comparison in &mut self.comparisons {
            if matches!(comparison.bound, Bound::Number(_)) {
                comparison.decimal = decimal_of(comparison.column);
            }
        }
        self
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.choices.is_empty() && self.exclusions.is_empty() && self.comparisons.is_empty()
    }

    /// Returns the columns that are tested.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let texts = self.choices.iter().map(|it| it.0).chain(self.exclusions.iter().map(|it| it.0));
        texts.chain(self.comparisons.iter().map(|it| it.column))
    }

    /// Returns whether a row passes. `cell` gives the row's cell in a column. Texts are tested
    /// first, so a row that they rule out need not hold numbers.
    pub fn keeps<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Result<bool> {
        let is_chosen = |(column, texts): &(usize, Vec<Vec<u8>>)| {
            texts.iter().any(|text| are_equal(cell(*column), text))
        };
        if !self.choices.iter().all(is_chosen)
            || self.exclusions.iter().any(|(column, text)| are_equal(cell(*column), text))
        {
            return Ok(false);
        }
        for comparison in &self.comparisons {
            let cell = cell(comparison.column);
            let is_empty = cell.is_empty() || self.missing.iter().any(|it| it.as_bytes() == cell);
            if is_empty || !comparison.keeps(cell)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Compares as text, except that `2.0` is `2`. pandas writes that in a column with missing values.
#[inline]
fn are_equal(cell: &[u8], text: &[u8]) -> bool {
    integer_in_float(cell).unwrap_or(cell) == integer_in_float(text).unwrap_or(text)
}

impl Comparison {
    #[inline]
    fn keeps(&self, cell: &[u8]) -> Result<bool> {
        let order: Option<Ordering> = match self.bound {
            Bound::Date(bound) => {
                Some(Date::parse(cell).ok_or_else(|| self.misfit(cell))?.compare(bound))
            }
            Bound::Number(bound) => match written(cell, self.decimal) {
                Ok(number) => number.partial_cmp(&bound),
                Err(ambiguity) if is_written(cell) => return Err(ambiguity),
                // Infinity has a place in the order, and NaN passes no test.
                Err(_) => float(cell).ok_or_else(|| self.misfit(cell))?.partial_cmp(&bound),
            },
        };
        Ok(order.is_some_and(|order| self.passes[(order as i8 + 1) as usize]))
    }

    #[cold]
    fn misfit(&self, cell: &[u8]) -> anyhow::Error {
        let wanted = match self.bound {
            Bound::Number(_) => "a number",
            Bound::Date(_) => "a date such as 2024-01-31",
        };
        let remedy = if is_missing(cell) {
            format!(
                "if it means none, use --missing {}",
                shell_word(&String::from_utf8_lossy(cell))
            )
        } else if Date::parse(cell).is_some() {
            "compare with a whole date, such as 2024-01-31".into()
        } else {
            "mend the row, or test the text with = or !=".into()
        };
        anyhow!("{} needs {wanted}, but the row has {}; {remedy}", self.title, quoted(cell))
    }
}
