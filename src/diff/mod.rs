//! Compares an answer with a solution file.
//!
//! A wrong answer graded right is the worst fault, so each difference that is forgiven has a narrow
//! rule of its own, and where two readings are possible the stricter wins.
//!
//! | module | its job |
//! |---|---|
//! | [`sheet`], [`table`], [`heading`] | a side's lines, and which rows and columns are compared |
//! | [`tokens`], [`punctuation`], [`fields`] | a row's words and marks, and its columns |
//! | [`value`], [`rounding`], [`names`] | when two values agree |
//! | [`grouping`] | when two rows group their values alike |
//! | [`rows`], [`pairing`] | which rows agree as they are written |
//! | [`counts`], [`sets`], [`routes`], [`partition`] | which agree in some further sense |
//! | [`report`], [`advice`] | the rest, and the flags that would explain it |

pub mod advice;
mod counts;
mod fields;
mod grouping;
mod heading;
mod judge;
mod kd_tree;
mod matching;
mod names;
mod pairing;
mod partition;
mod punctuation;
pub mod report;
mod rounding;
mod routes;
mod rows;
mod sets;
pub mod sheet;
mod table;
mod tokens;

mod value;

use anyhow::Result;

use self::judge::Judge;
use self::pairing::Unpaired;
use self::rows::{Dictionary, Rows};
use self::sheet::Sheet;
use self::table::Table;
use self::tokens::Token;
use crate::graph::Graph;
use crate::io::number::Decimal;

/// The flags of a comparison. In each pair, the first value is for the expected file.
#[derive(Clone)]
pub struct GradingRules<'a> {
    pub skip: [usize; 2],
    pub header: bool,
    pub decimal: Option<Decimal>,
    pub columns: [Vec<String>; 2],
    pub key: Vec<String>,
    pub ordered: bool,
    pub tolerance: f64,
    pub absolute: f64,
    pub rounded: bool,
    pub meaning: Meaning<'a>,
}

/// What a row stands for.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// Its values, in their order.
    Values,
    /// A set of fields.
    Set,
    /// A name and its group's label.
    Membership,
    /// A cost and a path of this graph.
    Route(&'a Graph),
}

/// One of the two files.
struct Side<'a> {
    table: Table<'a>,
    rows: Rows,
}

/// The outcome of a comparison.
pub struct Verdict<'a> {
    expected: Side<'a>,
    actual: Side<'a>,
    dictionary: Dictionary,
    unpaired: Unpaired,
}

impl<'a> Verdict<'a> {
    pub fn new(sheets: &'a [Sheet; 2], rules: &GradingRules) -> Result<Self> {
        let [expected, actual] = Table::both(sheets, rules)?;
        let mut dictionary = Dictionary::default();
        let mut expected = Side { rows: Rows::read(&expected, &mut dictionary), table: expected };
        let actual = Side { rows: Rows::read(&actual, &mut dictionary), table: actual };
        names::mark(&mut expected, &dictionary);
        rounding::allow(&mut expected, rules);
        let mut verdict = Self { expected, actual, dictionary, unpaired: Unpaired::default() };
        verdict.pair(rules)?;
        Ok(verdict)
    }

    pub fn agree(&self) -> bool {
        self.unpaired.expected.is_empty() && self.unpaired.actual.is_empty()
    }

    /// Returns warnings about a pass that the user may not intend.
    pub fn doubts(&self, rules: &GradingRules) -> Vec<String> {
        let Self { expected, actual, dictionary, .. } = self;
        let mut doubts: Vec<_> =
            [expected, actual].iter().filter_map(|it| it.table.doubt.clone()).collect();
        let is_a_list = matches!(rules.meaning, Meaning::Values)
            && expected.rows.iter().all(|row| row.len() == 1);
        let in_order = || {
            Judge::new(&GradingRules { ordered: true, ..rules.clone() }, dictionary)
                .pair(&expected.rows, &actual.rows)
        };
        if self.agree() && is_a_list && !rules.ordered && !in_order().expected.is_empty() {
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

    /// Pairs the rows as they are written, and then tries the remaining rows as routes, sets or
    /// lists of counts.
    fn pair(&mut self, rules: &GradingRules) -> Result<()> {
        if let Meaning::Membership = rules.meaning {
            self.unpaired = partition::compare(&self.expected, &self.actual, rules.ordered)?;
            return Ok(());
        }
        self.unpaired =
            Judge::new(rules, &self.dictionary).pair(&self.expected.rows, &self.actual.rows);
        let keys = self.expected.table.keys.clone();
        match rules.meaning {
            Meaning::Route(graph) => {
                let expected = routes::asked(graph, &self.expected, &self.unpaired.expected);
                let actual =
                    routes::given(graph, &self.actual, &self.unpaired.actual, &mut self.dictionary);
                self.pair_again(rules, [expected, actual]);
            }
            Meaning::Set => {
                self.pair_reordered(rules, |_, tokens| Some(sets::sorted_row(tokens, &keys)))
            }
            // Columns that `--key` marks as names are not lists of counts.
            _ if self.agree() || keys.iter().any(|columns| columns.end > 1) => {}
            _ => {
                for forms in counts::forms(&self.expected.table) {
                    self.pair_reordered(rules, |side, tokens| {
                        counts::ties_by_name(tokens, forms[side])
                    });
                }
            }
        }
        Ok(())
    }

    /// Pairs the unpaired rows after `reorder` has rearranged their tokens. `reorder` gets 0 for an
    /// expected row and 1 for an actual row, and returns `None` to skip the row.
    fn pair_reordered(
        &mut self,
        rules: &GradingRules,
        reorder: impl for<'t> Fn(usize, &[Token<'t>]) -> Option<Vec<Token<'t>>>,
    ) {
        let Self { expected, actual, dictionary, unpaired } = self;
        let expected =
            expected.reordered(&unpaired.expected, dictionary, |tokens| reorder(0, tokens));
        if expected.len() > 0 {
            let actual =
                actual.reordered(&unpaired.actual, dictionary, |tokens| reorder(1, tokens));
            self.pair_again(rules, [expected, actual]);
        }
    }

    /// Pairs alternative readings of some unpaired rows, and marks the rows that now agree.
    fn pair_again(&mut self, rules: &GradingRules, [expected, actual]: [Rows; 2]) {
        let left = Judge::new(rules, &self.dictionary).pair(&expected, &actual);
        let settle = |unpaired: &mut Vec<usize>, tried: &Rows, left: &[usize]| {
            unpaired.retain(|row| !tried.holds(*row) || left.binary_search(row).is_ok());
        };
        settle(&mut self.unpaired.expected, &expected, &left.expected);
        settle(&mut self.unpaired.actual, &actual, &left.actual);
    }
}
