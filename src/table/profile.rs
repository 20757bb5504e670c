//! A summary of one column in the sample, so that guesses can use the column's values and its name.

use ahash::AHashSet;

use super::cell::{self, Class, class, is_missing, is_number};
use super::dialect::{cells, numbers_the_rows};
use super::header::{name_words, names_an_id};
use super::row::Row;
use crate::io::diagnostics::quoted;
use crate::io::number::{float, small_integer};

/// The share of a column's cells that must pass a test. A few cells may be faulty.
const NEARLY_ALL: f64 = 0.95;

const ROUND: f64 = 1e6;

pub struct Profile<'a> {
    /// Counted from 0.
    pub index: usize,
    pub name: Option<&'a [u8]>,
    /// The column has no name, or a default name such as `V3`.
    pub is_anonymous: bool,
    /// The words of the name.
    pub words: Vec<String>,
    /// The cells that are not empty.
    pub cells: Vec<&'a [u8]>,
    pub values: AHashSet<&'a [u8]>,
}

impl<'a> Profile<'a> {
    pub fn new(
        index: usize,
        name: Option<&'a [u8]>,
        cells: impl Iterator<Item = &'a [u8]>,
    ) -> Self {
        let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
        let words = name.map(name_words).unwrap_or_default();
        let values = cells.iter().copied().collect();
        Self { index, name, is_anonymous: name.is_none(), words, values, cells }
    }

    pub fn of(rows: &'a [Row], index: usize, name: Option<&'a [u8]>) -> Self {
        Self::new(index, name, cells(rows, index))
    }

    /// Returns the column's name for messages.
    pub fn title(&self) -> String {
        let name = self.name.filter(|name| !name.is_empty());
        name.map_or_else(|| format!("column {}", self.index + 1), quoted)
    }

    pub fn has_word(&self, list: &[&str]) -> bool {
        self.words.iter().any(|word| list.contains(&word.as_str()))
    }

    pub fn is_named_an_id(&self) -> bool {
        self.name.is_some_and(names_an_id)
    }

    /// Whether at least half of the cells that are not missing are numbers.
    pub fn is_numeric(&self) -> bool {
        let numbers = self.cells.iter().filter(|cell| is_number(cell)).count();
        numbers > 0 && 2 * numbers >= self.present().count()
    }

    pub fn is_all(&self, wanted: Class) -> bool {
        !self.cells.is_empty() && self.cells.iter().all(|cell| class(cell) == wanted)
    }

    pub fn is_nearly_all(&self, test: impl Fn(&[u8]) -> bool) -> bool {
        let passing = self.present().filter(|cell| test(cell)).count();
        passing > 0 && passing as f64 >= NEARLY_ALL * self.present().count() as f64
    }

    /// Returns whether the column holds dates or timestamps. Round figures, such as capacities of
    /// 1e9, do not count.
    pub fn is_times(&self) -> bool {
        let is_round = |cell: &&[u8]| float(cell).is_some_and(|value| value % ROUND == 0.0);
        (self.has_word(&["time"]) || !self.cells.iter().all(is_round))
            && self.is_nearly_all(|cell| cell::is_timestamp(cell) || class(cell) == Class::Date)
    }

    pub fn has_repeats(&self) -> bool {
        self.values.len() < self.cells.len()
    }

    /// Returns whether a value occurs twice or more on average, as in a column of categories.
    pub fn has_few_values(&self) -> bool {
        !self.cells.is_empty() && 2 * self.values.len() <= self.cells.len()
    }

    /// Returns whether the cells are consecutive integers.
    pub fn numbers_the_rows(&self) -> bool {
        numbers_the_rows(self.cells.iter().copied())
    }

    /// Returns whether the cells are strictly ascending integers, like ids with gaps.
    pub fn is_ascending(&self) -> bool {
        let values = self.cells.iter().map(|cell| small_integer(cell));
        self.cells.len() > 1 && values.is_sorted_by(|above, below| above.is_some() && above < below)
    }

    /// Returns the share of this column's distinct values that also occur in `other`.
    pub fn share_in(&self, other: &Self) -> f64 {
        self.values.intersection(&other.values).count() as f64 / self.values.len().max(1) as f64
    }

    /// Returns the values that two columns share, as a fraction of the larger set of values. The
    /// source and target columns of a graph share many values.
    pub fn overlap(&self, other: &Self) -> f64 {
        self.share_in(other).min(other.share_in(self))
    }

    fn present(&self) -> impl Iterator<Item = &&'a [u8]> {
        self.cells.iter().filter(|cell| !is_missing(cell))
    }
}
