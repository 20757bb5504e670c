//! Finds a matrix's labels, and makes the names of its rows and columns.
//!
//! Text is always a label. Numbers may be labels or cells, and then the size of the table and the
//! look of the numbers decide.

use ahash::AHashSet;
use anyhow::{Result, bail, ensure};

use super::{SIDES, is_cell};
use crate::io::diagnostics::quoted;
use crate::io::number::small_integer;
use crate::table::cell::is_missing;
use crate::table::header::{default_stem, names_an_id};

pub type Labels = Vec<Vec<u8>>;

/// This many zeros on the diagonal are unlikely to be chance.
pub const TELLING_DIAGONAL: usize = 4;

/// The fields of a table that may be labels.
pub struct Margins<'a> {
    /// The first row.
    pub top: &'a [Vec<u8>],
    /// The first field of each other row.
    pub side: &'a [Vec<u8>],
    /// The number of fields in those rows.
    pub width: usize,
    /// All other fields of those rows are 0 or 1.
    pub are_cells_bits: bool,
    /// The texts of `--missing`.
    pub missing: &'a [String],
}

impl Margins<'_> {
    /// Returns whether the top row holds labels, and whether the first column does.
    pub fn labelling(&self, header: Option<bool>) -> Result<[bool; 2]> {
        let has_top = header.unwrap_or_else(|| self.has_top());
        ensure!(
            (self.width - usize::from(has_top)..=self.width).contains(&self.top.len()),
            "the matrix has rows of {} fields, under one of {}; give each column one label",
            self.width,
            self.top.len()
        );
        Ok([
            has_top,
            self.has_text(self.side)
                || if has_top { self.has_side_below() } else { self.has_side_alone() },
        ])
    }

    pub fn has_text(&self, cells: &[Vec<u8>]) -> bool {
        let is_said = |cell: &[u8]| self.missing.iter().any(|text| text.as_bytes() == cell);
        cells.iter().any(|cell| !is_cell(cell) && !is_missing(cell) && !is_said(cell))
    }

    fn has_top(&self) -> bool {
        let Self { top, side, width, .. } = *self;
        let (corner, labels, rows) = (&top[0], &top[1..], side.len() + 1);
        if top.len() < width || self.has_text(labels) {
            return true;
        }
        if corner.is_empty() {
            let has_side = self.has_text(side) || labels == side;
            return are_distinct(labels)
                && (has_side || (rows != width && are_ids(labels) && are_ids(side)));
        }
        if !self.has_text(&top[..1]) {
            return are_ids(top)
                && (rows == width + 1 || (rows != width && default_stem(top).is_some()));
        }
        // The text in the corner may be the first row's label.
        let are_columns = names_an_id(corner) || (rows + 1 != width && labels.len() > 2);
        !self.has_text(side) && !side.is_empty() || (are_columns && are_ascending(labels))
    }

    /// Returns whether a first column of numbers, below a row of labels, holds labels too.
    fn has_side_below(&self) -> bool {
        let Self { top, side, width, .. } = *self;
        let has_corner =
            names_an_id(&top[0]) || (self.has_text(&top[..1]) && !self.has_text(&top[1..]));
        let names_the_columns = side.iter().collect::<AHashSet<_>>() == top[1..].iter().collect();
        let is_likely = self.are_cells_bits
            || side.len() + 1 == width
            || (side.len() != width && are_ascending(side));
        top.len() < width
            || top[0].is_empty()
            || (are_distinct(side) && (has_corner || names_the_columns))
            || (are_ids(side) && is_likely)
    }

    /// Returns whether the first column holds labels, if the first row does not.
    fn has_side_alone(&self) -> bool {
        let side: Labels = self.top[..1].iter().chain(self.side).cloned().collect();
        let is_likely = side.len() + 1 == self.width || (self.are_cells_bits && side.len() > 2);
        self.has_text(&side) || (is_likely && are_ids(&side))
    }
}

fn are_distinct(labels: &[Vec<u8>]) -> bool {
    labels.iter().collect::<AHashSet<_>>().len() == labels.len()
}

fn are_ascending(cells: &[Vec<u8>]) -> bool {
    let numbers: Option<Vec<_>> = cells.iter().map(|cell| small_integer(cell)).collect();
    numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// Ids are distinct integers, and not only 0 and 1. A 0 among unsorted numbers is more likely a cell.
fn are_ids(cells: &[Vec<u8>]) -> bool {
    let numbers = || cells.iter().map(|cell| small_integer(cell));
    are_distinct(cells)
        && numbers().any(|number| number > Some(1))
        && (numbers().all(|number| number > Some(0)) || are_ascending(cells))
}

/// Returns the names of the rows and of the columns, given any `labels` of each, and their counts.
/// With `are_apart`, a row and a column of an oblong matrix are never the same vertex.
pub fn names(
    labels: [Option<Labels>; 2],
    size: [usize; 2],
    are_apart: bool,
) -> Result<[Labels; 2]> {
    for all in labels.iter().flatten() {
        let mut seen = AHashSet::new();
        if let Some(label) = all.iter().find(|&label| !seen.insert(label)) {
            bail!("the label {} is repeated; give each row and each column its own", quoted(label));
        }
    }
    let numbered = |side: usize, prefix: &str| -> Labels {
        (1..=size[side]).map(|number| format!("{prefix}{number}").into_bytes()).collect()
    };
    if size[0] == size[1] {
        return Ok(match labels {
            // R names the columns `V1` or `X1` where the rows are named `1`.
            [Some(rows), Some(columns)]
                if default_stem(&columns).is_none_or(<[u8]>::is_empty)
                    || rows.contains(&columns[0]) =>
            {
                [rows, columns]
            }
            [rows, columns] => {
                let all = rows.or(columns).unwrap_or_else(|| numbered(0, ""));
                [all.clone(), all]
            }
        });
    }
    let has_no_number = |all: &Labels| all.iter().all(|label| small_integer(label).is_none());
    let mut names = [0, 1].map(|side| {
        let is_distinct = labels[1 - side].as_ref().is_some_and(has_no_number);
        labels[side]
            .clone()
            .unwrap_or_else(|| numbered(side, if is_distinct { "" } else { SIDES[side] }))
    });
    if are_apart && shared_count(&names) > 0 {
        for (all, prefix) in names.iter_mut().zip(SIDES) {
            all.iter_mut().for_each(|name| drop(name.splice(..0, prefix.bytes())));
        }
    }
    Ok(names)
}

fn shared_count([rows, columns]: &[Labels; 2]) -> usize {
    let rows: AHashSet<_> = rows.iter().collect();
    columns.iter().filter(|label| rows.contains(label)).count()
}

/// Checks a square matrix whose rows and columns differ. Fails if a column's label is another
/// spelling of its row's, and returns a warning if they may be the same vertices all the same.
pub fn doubt_square(names: &[Labels; 2], has_loops: bool) -> Result<Option<String>> {
    let ([rows, columns], shared) = (names, shared_count(names));
    if rows.len() != columns.len() || shared == rows.len() {
        return Ok(None);
    }
    let (of_rows, of_columns): (AHashSet<_>, AHashSet<_>) =
        (rows.iter().collect(), columns.iter().collect());
    let lone_rows = rows.iter().filter(|label| !of_columns.contains(label));
    let mut pairs = lone_rows.zip(columns.iter().filter(|label| !of_rows.contains(label)));
    let problem = |(row, column): (&Vec<u8>, &Vec<u8>)| {
        format!("the column {} has no row, and the row {} no column", quoted(column), quoted(row))
    };
    // R turns `New York` into `New.York` and `101` into `X101`, and UCINET shortens labels.
    let letters = |label: &[u8]| -> Vec<u8> {
        let label = if matches!(label, [b'X', b'0'..=b'9', ..]) { &label[1..] } else { label };
        label
            .iter()
            .filter(|it| it.is_ascii_alphanumeric() || !it.is_ascii())
            .map(u8::to_ascii_lowercase)
            .collect()
    };
    let first = pairs.clone().next().map(problem).unwrap_or_default();
    let is_respelled =
        |(row, column): (&Vec<u8>, &Vec<u8>)| letters(row).starts_with(&letters(column));
    ensure!(!pairs.all(is_respelled), "{first}; give each row the label of one column");
    let is_doubtful = 2 * shared > rows.len() || (!has_loops && rows.len() >= TELLING_DIAGONAL);
    Ok(is_doubtful.then(|| format!("{first}; if they are one vertex, give them one label")))
}
