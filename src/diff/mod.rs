//! Compares an answer with a solution file.
//!
//! A wrong answer graded right is the worst fault, so each difference that is forgiven has a narrow
//! rule of its own, and where two readings are possible the stricter wins.
//!
//! | module | its job |
//! |---|---|
//! | [`sheet`], [`table`], [`heading`] | a side's lines, and which rows and columns are compared |
//! | [`wrappers`], [`tokens`], [`punctuation`], [`fields`] | a row's words and marks, and its columns |
//! | [`value`], [`rounding`], [`names`], [`same`] | when two values agree |
//! | [`grouping`] | when two rows group their values alike |
//! | [`rows`], [`key`], [`row_index`], [`pairing`] | which rows agree as they are written |
//! | [`counts`], [`sets`], [`routes`], [`tree`], [`partition`] | which agree in some further sense |
//! | [`report`], [`advice`] | the rest, and the flags that would explain it |

pub mod advice;
mod counts;
mod fields;
mod grouping;
mod heading;
mod judge;
mod kd_tree;
mod key;
mod matching;
mod names;
mod pairing;
mod partition;
mod punctuation;
pub mod report;
mod rounding;
mod routes;
mod row_index;
mod rows;
mod rules;
mod same;
mod sets;
pub mod sheet;
mod table;
mod tokens;
mod tree;
mod value;
mod words;
mod wrappers;

use std::sync::Arc;

use anyhow::Result;

use self::judge::Judge;
use self::key::Key;
pub use self::key::KeyCache;
use self::pairing::Unpaired;
use self::routes::RouteRows;
use self::rows::{Dictionary, Rows};
pub use self::rules::{GradingRules, Meaning, Order};
pub use self::same::Synonyms;
use self::sheet::Sheet;
use self::table::Table;
use self::tokens::Token;
use self::tree::ShortestPaths;

/// One of the two files.
struct Side<'a> {
    table: Table<'a>,
    rows: Arc<Rows>,
}

/// The outcome of a comparison.
pub struct Verdict<'a> {
    rules: &'a GradingRules,
    key: Arc<Key>,
    expected: Side<'a>,
    actual: Side<'a>,
    dictionary: Dictionary,
    unpaired: Unpaired,
}

impl<'a> Verdict<'a> {
    /// Compares the expected sheet with the actual one. Comparisons may share a `cache` if they have
    /// the same expected sheet and rules.
    pub fn new(sheets: [&'a Sheet; 2], rules: &'a GradingRules, cache: &KeyCache) -> Result<Self> {
        let [expected, actual] = Table::both(sheets, rules)?;
        let key = cache.get(&expected, rules);
        let mut dictionary = key.dictionary.clone();
        let rows = Arc::new(Rows::read(&actual, &mut dictionary).compared(rules));
        let actual = Side { rows, table: actual };
        let expected = Side { rows: Arc::clone(&key.rows), table: expected };
        let unpaired = Unpaired::default();
        let mut verdict = Self { rules, key, expected, actual, dictionary, unpaired };
        verdict.pair().map(|()| verdict)
    }

    pub fn agree(&self) -> bool {
        self.unpaired.is_empty()
    }

    /// Returns the number of rows that agree, and the larger of the two numbers of rows.
    pub fn agreeing(&self) -> [usize; 2] {
        let [expected, actual] = self.row_counts();
        [expected - self.unpaired.expected.len(), expected.max(actual)]
    }

    /// Returns the share of the rows that agree. It is 1 only if the files agree.
    pub fn score(&self) -> f64 {
        let [agreeing, all] = self.agreeing();
        if self.agree() { 1.0 } else { agreeing as f64 / all as f64 }
    }

    /// Returns warnings about a pass that the user may not intend.
    pub fn doubts(&self) -> Vec<String> {
        let Self { rules, expected, actual, .. } = self;
        let mut doubts: Vec<_> =
            [expected, actual].iter().filter_map(|it| it.table.doubt.clone()).collect();
        let is_a_list = matches!(rules.meaning, Meaning::Values)
            && expected.rows.iter().all(|row| row.len() == 1);
        let in_order = || {
            Judge::new(rules.tolerance(), Some(&[]), &self.dictionary)
                .pair(&expected.rows, &actual.rows)
        };
        if self.agree() && is_a_list && !rules.is_ordered() && !in_order().is_empty() {
            doubts.push(format!(
                "{} has one column, which agrees only in another order; \
                 if the order counts, use --ordered, and if not, --sets",
                expected.table.sheet.name
            ));
        }
        doubts
    }

    /// The number of expected and of actual rows.
    pub fn row_counts(&self) -> [usize; 2] {
        [self.expected.rows.len(), self.actual.rows.len()]
    }

    fn judge(&self) -> Judge<'_> {
        let ties = self.rules.is_ordered().then_some(&self.key.ties[..]);
        Judge::new(self.rules.tolerance(), ties, &self.dictionary)
    }

    /// Pairs the rows as they are written, and then tries the remaining rows as routes, a tree, sets
    /// or lists of counts.
    fn pair(&mut self) -> Result<()> {
        if let Meaning::Membership = self.rules.meaning {
            self.unpaired = partition::compare(&self.expected, &self.actual, &self.judge())?;
            return Ok(());
        }
        let (judge, expected, actual) = (self.judge(), &self.expected.rows, &self.actual.rows);
        let indexed =
            self.key.index.as_ref().and_then(|index| index.pair(&judge, expected, actual));
        self.unpaired = indexed.unwrap_or_else(|| judge.pair(expected, actual));
        let Self { rules, expected, actual, dictionary, unpaired, .. } = self;
        let keys = expected.table.keys.clone();
        match &rules.meaning {
            _ if unpaired.expected.is_empty() || unpaired.actual.is_empty() => {}
            Meaning::Route(graph) | Meaning::Path(graph) => {
                let asked =
                    RouteRows { graph, side: expected }.asked(&unpaired.expected, dictionary)?;
                let given = RouteRows { graph, side: actual }.given(&unpaired.actual, dictionary);
                self.pair_again([asked, given]);
            }
            Meaning::Tree(graph) => {
                let paths = ShortestPaths::new(graph, expected, rules.tolerance());
                let given = paths.given(graph, actual, &unpaired.actual);
                let asked = paths.asked(&unpaired.expected);
                self.pair_again([asked, given]);
            }
            Meaning::Set => self.pair_reordered(|_, tokens| Some(sets::sorted_row(tokens, &keys))),
            // Columns that `--key` marks as names are not lists of counts.
            _ if keys.iter().any(|columns| columns.end > 1) => {}
            _ if unpaired
                .expected
                .iter()
                .any(|&row| counts::may_be_list(expected.rows.get(row))) =>
            {
                for forms in counts::forms(&expected.table) {
                    self.pair_reordered(|side, tokens| counts::ties_by_name(tokens, forms[side]));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Pairs the unpaired rows after `reorder` has rearranged their tokens. `reorder` gets 0 for an
    /// expected row and 1 for an actual row, and returns `None` to skip the row.
    fn pair_reordered(
        &mut self,
        reorder: impl for<'t> Fn(usize, &[Token<'t>]) -> Option<Vec<Token<'t>>>,
    ) {
        let Self { expected, actual, dictionary, unpaired, .. } = self;
        let expected =
            expected.reordered(&unpaired.expected, dictionary, |tokens| reorder(0, tokens));
        if expected.len() > 0 {
            let actual =
                actual.reordered(&unpaired.actual, dictionary, |tokens| reorder(1, tokens));
            self.pair_again([expected, actual]);
        }
    }

    /// Pairs alternative readings of some unpaired rows, and marks the rows that now agree.
    fn pair_again(&mut self, [expected, actual]: [Rows; 2]) {
        let left = self.judge().pair(&expected, &actual);
        let settle = |unpaired: &mut Vec<usize>, tried: &Rows, left: &[usize]| {
            unpaired.retain(|row| !tried.holds(*row) || left.binary_search(row).is_ok());
        };
        settle(&mut self.unpaired.expected, &expected, &left.expected);
        settle(&mut self.unpaired.actual, &actual, &left.actual);
        self.unpaired.is_overcounted |= left.is_overcounted;
    }
}
