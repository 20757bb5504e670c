//! What a comparison asks for: the values of `solution-diff`'s flags.

use std::sync::Arc;

use super::same::Synonyms;
use crate::graph::Graph;
use crate::io::number::Decimal;

const DEFAULT_TOLERANCE: f64 = 1e-9;

/// In each pair, the first value is for the expected file.
#[derive(Clone)]
pub struct GradingRules {
    pub skip: [usize; 2],
    pub header: bool,
    pub decimal: Option<Decimal>,
    pub sheet: Option<&'static str>,
    pub columns: [Vec<String>; 2],
    pub key: Vec<String>,
    pub order: Order,
    pub tolerance: Option<f64>,
    pub absolute: f64,
    pub places: Option<i32>,
    pub rounded: bool,
    pub same: Synonyms,
    pub meaning: Meaning,
}

/// The order that the rows must be in.
#[derive(Clone, PartialEq)]
pub enum Order {
    Any,
    Same,
    /// The same, except among rows that tie in this column.
    Ranked(String),
}

/// What a line stands for.
#[derive(Clone)]
pub enum Meaning {
    /// A row of values, in their order.
    Values,
    /// Its text.
    Text,
    /// A part of one sequence of values. Each value is compared as a row of its own.
    Tokens,
    /// A set of fields.
    Set,
    /// A name and its group's label.
    Membership,
    /// A cost and a path of this graph.
    Route(Arc<Graph>),
    /// A shortest path of this graph, without its cost.
    Path(Arc<Graph>),
    /// A vertex of this graph, its distance, and its parent in a tree of shortest paths.
    Tree(Arc<Graph>),
}

impl GradingRules {
    /// Returns the relative tolerance. `--places` replaces the default, which would blur the last
    /// places of a long number.
    pub fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(if self.places.is_some() { 0.0 } else { DEFAULT_TOLERANCE })
    }

    pub fn is_ordered(&self) -> bool {
        self.order != Order::Any || matches!(self.meaning, Meaning::Text | Meaning::Tokens)
    }

    /// Returns the rules under which the expected file agrees with itself.
    pub fn mirrored(&self) -> Self {
        let columns = [self.columns[0].clone(), self.columns[0].clone()];
        Self { skip: [self.skip[0]; 2], columns, ..self.clone() }
    }
}
