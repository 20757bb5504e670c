//! The expected file as values. It is parsed once, however many answers it is compared with.

use std::sync::{Arc, Mutex};

use super::row_index::RowIndex;
use super::rows::{Dictionary, Rows};
use super::table::{Reading, Table};
use super::value::Value;
use super::{GradingRules, Meaning, names, rounding};
use crate::pipeline::lock;

pub struct Key {
    pub rows: Arc<Rows>,
    pub dictionary: Dictionary,
    pub index: Option<RowIndex>,
    /// With `--ranked`, each row's first row that it ties with.
    pub ties: Vec<usize>,
}

/// The keys of one expected file under one set of rules. There may be several, because an answer
/// has a say in how the file is read.
#[derive(Default)]
pub struct KeyCache(Mutex<Vec<(Reading, Arc<Key>)>>);

impl KeyCache {
    pub(super) fn get(&self, table: &Table, rules: &GradingRules) -> Arc<Key> {
        let (mut keys, reading) = (lock(&self.0), table.reading());
        let known = keys.iter().find(|it| it.0 == reading).map(|it| Arc::clone(&it.1));
        known.unwrap_or_else(|| {
            let key = Arc::new(Key::read(table, rules));
            keys.push((reading, Arc::clone(&key)));
            key
        })
    }
}

impl Key {
    fn read(table: &Table, rules: &GradingRules) -> Self {
        let mut dictionary = Dictionary::default();
        let mut rows = Rows::read(table, &mut dictionary);
        if !matches!(rules.meaning, Meaning::Text) {
            names::mark(table, &mut rows, &dictionary);
            rounding::allow(table, &mut rows, rules);
        }
        let ties = table.ranked.map(|column| ties(table, &rows, column, rules.tolerance()));
        let rows = Arc::new(rows.compared(rules));
        Self { index: RowIndex::new(&rows), rows, dictionary, ties: ties.unwrap_or_default() }
    }
}

/// A row ties with the run above it if it agrees with that run's first row. So a column that falls
/// in small steps is not one long tie.
fn ties(table: &Table, rows: &Rows, column: usize, tolerance: f64) -> Vec<usize> {
    let cell = |row: usize| -> Vec<Value> {
        let values = rows.get(row).iter().zip(table.columns(row).of_value);
        values.filter(|it| it.1 == column).map(|it| *it.0).collect()
    };
    let (mut first, mut held) = (0, Vec::<Value>::new());
    let first_of = |row| {
        let own = cell(row);
        let is_tie = !own.is_empty()
            && own.len() == held.len()
            && own.iter().zip(&held).all(|(a, b)| a.agrees(*b, tolerance));
        if !is_tie {
            (first, held) = (row, own);
        }
        first
    };
    (0..rows.len()).map(first_of).collect()
}
