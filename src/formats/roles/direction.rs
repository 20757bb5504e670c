//! A column that says whether each edge is directed, such as Gephi's `Type`.

use crate::table::profile::Profile;

/// The lists include Gephi's translations.
#[rustfmt::skip]
const BOTH_WAYS: &[&str] = &[
    "undirected", "mutual", "both", "bidirectional", "two-way", "non orienté", "non dirigé",
    "ungerichtet", "no dirigida", "no dirigido", "não dirigido", "não direcionado", "non orientato",
];
#[rustfmt::skip]
const ONE_WAY: &[&str] = &[
    "directed", "forward", "one-way", "orienté", "dirigé", "gerichtet", "dirigida", "dirigido",
    "direcionado", "orientato",
];

/// A value that contains one of these stems is about direction, in some language.
const STEMS: &[&str] = &["irected", "undir", "orient", "dirig", "richt", "ориент", "направ", "向"];

#[derive(Clone, Copy, PartialEq)]
pub struct DirectionColumn {
    pub column: usize,
    /// The column is certainly about direction, and not a `type` of relation. An unknown value gets
    /// a warning.
    pub is_certain: bool,
    /// Whether `true` means an undirected edge, as it does in a column called `undirected`.
    true_is_mutual: Option<bool>,
}

impl DirectionColumn {
    pub fn find(columns: &[Profile], ends: &[usize]) -> Option<Self> {
        let called = |name: &str| {
            columns.iter().find(|column| column.words == [name] && !ends.contains(&column.index))
        };
        let certain = |name, true_is_mutual| {
            called(name).map(|it| Self { column: it.index, is_certain: true, true_is_mutual })
        };
        let typed = called("type").map(|column| Self {
            column: column.index,
            is_certain: is_of_directions(column),
            true_is_mutual: None,
        });
        (typed.filter(|it| it.is_certain))
            .or_else(|| certain("directed", Some(false)))
            .or_else(|| certain("undirected", Some(true)))
            .or_else(|| certain("direction", None))
            .or(typed)
    }

    /// Returns whether an edge with this value is undirected, or `None` for an unknown value.
    pub fn is_mutual(self, cell: &[u8]) -> Option<bool> {
        let is =
            |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()));
        if is(&["undirected", "mutual"]) {
            Some(true)
        } else if !self.is_certain || is(&["directed", ""]) {
            Some(false)
        } else if self.true_is_mutual.is_some() && is(&["true", "yes", "t", "1"]) {
            self.true_is_mutual
        } else if self.true_is_mutual.is_some() && is(&["false", "no", "f", "0"]) {
            self.true_is_mutual.map(|it| !it)
        } else {
            known(&lower_case(cell))
        }
    }
}

fn lower_case(cell: &[u8]) -> String {
    String::from_utf8_lossy(cell).to_lowercase()
}

fn known(value: &str) -> Option<bool> {
    (BOTH_WAYS.contains(&value) || ONE_WAY.contains(&value)).then(|| BOTH_WAYS.contains(&value))
}

/// Returns whether a `type` column holds directions. Gephi capitalises `Type` and usually has one
/// value in it. Neo4j's upper-case `DIRECTED` is a relation, as in directing a film.
fn is_of_directions(column: &Profile) -> bool {
    let speaks_of_direction = |cell: &&&[u8]| {
        let value = lower_case(cell);
        let has_stem = STEMS.iter().any(|stem| value.contains(stem));
        known(&value) == Some(true) || (has_stem && !cell.iter().all(u8::is_ascii_uppercase))
    };
    let count = column.values.iter().filter(speaks_of_direction).count();
    let is_capitalised = |cell: &&[u8]| matches!(cell, [b'A'..=b'Z' | 0x80..=0xff, (b'a'..), ..]);
    (column.name == Some(b"Type")
        && column.values.len() == 1
        && column.cells.iter().all(is_capitalised))
        || (count > 0 && 2 * count >= column.values.len())
}
