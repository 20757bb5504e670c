//! Rows as values and groupings, without the differences that are only spelling.

use ahash::AHashMap;

use super::grouping::Grouping;
use super::judge::RowRef;
use super::table::Table;
use super::tokens::{Token, words};
use super::value::Value;
use super::words::Words;
use super::{GradingRules, Meaning, Side};
use crate::system::{prefetch, prefetch_across};

/// The grouping of a row that is only its values.
const PLAIN: u32 = u32::MAX;

/// The interned words and groupings of both files.
#[derive(Clone, Default)]
pub struct Dictionary {
    pub words: Words,
    groupings: Vec<Grouping>,
    indices: AHashMap<Grouping, u32>,
    scratch: Grouping,
    /// The index that was looked up last. Most rows are grouped like the row above.
    latest: u32,
}

impl Dictionary {
    pub fn grouping(&self, index: u32) -> &Grouping {
        &self.groupings[index as usize]
    }

    fn grouping_of(&mut self, tokens: &[Token]) -> u32 {
        self.scratch.read(tokens);
        if self.groupings.get(self.latest as usize) != Some(&self.scratch) {
            self.latest = self.indices.get(&self.scratch).copied().unwrap_or_else(|| {
                self.indices.insert(self.scratch.clone(), self.groupings.len() as u32);
                self.groupings.push(self.scratch.clone());
                self.groupings.len() as u32 - 1
            });
        }
        self.latest
    }
}

/// All of a table's rows, or an alternative reading of some of them. Every row has at least one
/// value.
#[derive(Default)]
pub struct Rows {
    values: Vec<Value>,
    heads: Vec<Head>,
    /// If each value is a row of its own: the heads of the table's rows.
    lines: Vec<Head>,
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
        rows.heads.reserve(table.len());
        rows.values.reserve(2 * table.len());
        for row in 0..table.len() {
            if table.is_exact() {
                rows.push_plain(
                    row,
                    &[Value::Text(dictionary.words.interned.intern(table.text(row)))],
                );
                continue;
            }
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

    /// Returns the rows that are compared. With `--tokens`, each value is one.
    pub fn compared(self, rules: &GradingRules) -> Self {
        let Meaning::Tokens = rules.meaning else { return self };
        let head = |index| Head { index, end: index + 1, grouping: PLAIN };
        Self { heads: (0..self.values.len()).map(head).collect(), lines: self.heads, ..self }
    }

    /// Returns the row of the table that a row is, or is a value of.
    pub fn table_row(&self, at: usize) -> usize {
        if self.lines.is_empty() { at } else { self.lines.partition_point(|line| line.end <= at) }
    }

    /// Adds a row without a grouping. It can be paired only with other such rows.
    pub fn push_plain(&mut self, index: usize, values: &[Value]) {
        self.push(index, values.iter().copied(), PLAIN);
    }

    fn push(&mut self, index: usize, values: impl Iterator<Item = Value>, grouping: u32) {
        values.for_each(|value| self.values.push(value));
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

    #[inline]
    pub fn reference(&self, at: usize, is_expected: bool) -> RowRef<'_> {
        let Head { index, grouping, .. } = self.heads[at];
        RowRef { values: self.get(at), grouping, is_expected, index }
    }

    /// Prefetches the values of a row that is needed soon, and the head of one that is needed later.
    #[inline]
    pub fn prefetch(&self, [soon, later]: [Option<u32>; 2]) {
        if let (Some(soon), Some(later)) = (soon, later) {
            prefetch_across(&self.heads, later.saturating_sub(1) as usize);
            prefetch_across(&self.heads, later as usize);
            self.get(soon as usize).iter().take(4).for_each(prefetch);
        }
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
