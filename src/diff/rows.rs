//! Rows as values and groupings, without the differences that are only spelling.

use ahash::AHashMap;

use super::Side;
use super::grouping::Grouping;
use super::table::Table;
use super::tokens::{Token, words};
use super::value::Value;
use crate::names::Names;

/// The interned words and groupings of both files.
#[derive(Default)]
pub struct Dictionary {
    pub words: Names,
    groupings: Vec<Grouping>,
    indices: AHashMap<Grouping, u32>,
    scratch: Grouping,
}

impl Dictionary {
    pub fn grouping(&self, index: u32) -> &Grouping {
        &self.groupings[index as usize]
    }

    fn grouping_of(&mut self, tokens: &[Token]) -> u32 {
        self.scratch.read(tokens);
        if let Some(&index) = self.indices.get(&self.scratch) {
            return index;
        }
        let index = self.groupings.len() as u32;
        self.groupings.push(self.scratch.clone());
        self.indices.insert(self.scratch.clone(), index);
        index
    }
}

/// All of a table's rows, or an alternative reading of some of them. Every row has at least one
/// value.
#[derive(Default)]
pub struct Rows {
    values: Vec<Value>,
    heads: Vec<Head>,
}

struct Head {
    /// The row's index in its table. The indices ascend.
    index: usize,
    /// The end of the row in `values`.
    end: usize,
    grouping: u32,
}

impl Rows {
    pub fn read(table: &Table, dictionary: &mut Dictionary) -> Self {
        let mut rows = Self::default();
        for row in 0..table.len() {
            table.tokens(row, |tokens| {
                let grouping = dictionary.grouping_of(tokens);
                // A row that has none of the chosen columns still counts.
                let blank = words(tokens).next().is_none().then_some(&b"\t"[..]);
                let all = words(tokens).map(|word| word.text).chain(blank);
                rows.push(row, all.map(|word| Value::parse(word, &mut dictionary.words)), grouping);
            });
        }
        rows
    }

    /// Adds a row without a grouping. It can be paired only with other such rows.
    pub fn push_plain(&mut self, index: usize, values: &[Value]) {
        self.push(index, values.iter().copied(), u32::MAX);
    }

    fn push(&mut self, index: usize, values: impl Iterator<Item = Value>, grouping: u32) {
        self.values.extend(values);
        self.heads.push(Head { index, end: self.values.len(), grouping });
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn get(&self, at: usize) -> &[Value] {
        &self.values[self.span(at)]
    }

    pub fn get_mut(&mut self, at: usize) -> &mut [Value] {
        let span = self.span(at);
        &mut self.values[span]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Value]> {
        (0..self.len()).map(|at| self.get(at))
    }

    pub fn grouping(&self, at: usize) -> u32 {
        self.heads[at].grouping
    }

    /// A row's index in its table.
    pub fn index(&self, at: usize) -> usize {
        self.heads[at].index
    }

    pub fn holds(&self, index: usize) -> bool {
        self.heads.binary_search_by_key(&index, |head| head.index).is_ok()
    }

    fn span(&self, at: usize) -> std::ops::Range<usize> {
        at.checked_sub(1).map_or(0, |above| self.heads[above].end)..self.heads[at].end
    }
}

impl Side<'_> {
    /// Returns the rows in `some` with their tokens rearranged by `reorder`, skipping those that it
    /// declines.
    pub fn reordered(
        &self,
        some: &[usize],
        dictionary: &mut Dictionary,
        reorder: impl for<'t> Fn(&[Token<'t>]) -> Option<Vec<Token<'t>>>,
    ) -> Rows {
        let mut rows = Rows::default();
        for &row in some {
            self.table.tokens(row, |tokens| {
                if let Some(tokens) = reorder(tokens).filter(|it| words(it).next().is_some()) {
                    let values = words(&tokens).map(|word| self.rows.get(row)[word.index]);
                    rows.push(row, values, dictionary.grouping_of(&tokens));
                }
            });
        }
        rows
    }
}
