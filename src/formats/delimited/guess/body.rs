//! The evidence for the rules that guess the shape: the first rows below any header.

use ahash::AHashSet;

use crate::formats::ReadOptions;
use crate::formats::delimited::splitting::Splitting;
use crate::io::block::Block;
use crate::table::cell::{Class, class};
use crate::table::dialect::cells;
use crate::table::header::Header;
use crate::table::profile::Profile;
use crate::table::row::Row;

/// Up to one row in this many may have another width. Such rows are faults, not evidence of
/// adjacency lists.
pub const ODD_ROW_IN: usize = 20;

/// The range of the number of columns that are profiled.
const LEAST_COLUMNS: usize = 4;
const MOST_COLUMNS: usize = 32;

pub struct Body<'r, 'a> {
    pub sample: &'r Block,
    pub options: &'r ReadOptions,
    pub splitting: Splitting,
    pub header: Option<&'r Header>,
    pub rows: &'r [Row<'a>],
    /// Profiles of the first columns, without names. A column that no row reaches has an empty
    /// profile.
    pub columns: Vec<Profile<'r>>,
    pub narrowest: usize,
    pub widest: usize,
    /// The number of fields, if nearly all rows have the same number.
    pub width: Option<usize>,
    /// Some value occurs twice in the first column of the sample.
    pub heads_repeat: bool,
    /// The classes of the cells in the first two columns.
    classes: AHashSet<Class>,
}

impl<'r, 'a> Body<'r, 'a> {
    /// `further` yields the sample's remaining rows, after `rows`.
    pub fn new(
        sample: &'r Block,
        options: &'r ReadOptions,
        splitting: Splitting,
        header: Option<&'r Header>,
        rows: &'r [Row<'a>],
        further: impl Iterator<Item = Row<'a>>,
    ) -> Self {
        let widths = rows.iter().map(|row| row.fields.len());
        let widest = widths.clone().max().unwrap_or(0);
        let is_usual = |&width: &usize| {
            ODD_ROW_IN * widths.clone().filter(|&other| other != width).count() <= rows.len()
        };
        let count = widest.clamp(LEAST_COLUMNS, MOST_COLUMNS);
        let columns: Vec<_> = (0..count).map(|index| Profile::of(rows, index, None)).collect();
        // The odd rows may be the first ones, so try the widths of several rows.
        let width = widths.clone().take(2 + rows.len() / ODD_ROW_IN).find(is_usual);
        let repeats_further = || {
            let mut heads: AHashSet<_> = rows.iter().map(|row| row.fields[0].clone()).collect();
            further.map(|mut row| row.fields.swap_remove(0)).any(|head| !heads.insert(head))
        };
        Self {
            heads_repeat: columns[0].has_repeats() || (width > Some(2) && repeats_further()),
            classes: cells(rows, 0).chain(cells(rows, 1)).map(class).collect(),
            narrowest: widths.min().unwrap_or(0),
            sample,
            options,
            splitting,
            header,
            rows,
            columns,
            widest,
            width,
        }
    }

    /// `file:line` of the header, or of the first row.
    pub fn place(&self) -> String {
        let first = self.rows.first().map_or(0, |row| row.line.offset);
        self.sample.place(self.header.map_or(first, |header| header.offset))
    }

    /// Returns whether a cell's class differs from that of every name in the first two columns.
    pub fn is_unlike_a_name(&self, cell: &[u8]) -> bool {
        !self.classes.contains(&class(cell))
    }

    /// Returns the third and later columns, as far as nearly all rows have them.
    pub fn further_columns(&self) -> &[Profile<'r>] {
        let count = self.width.unwrap_or(self.narrowest).min(self.columns.len());
        self.columns.get(2..count).unwrap_or_default()
    }

    /// Returns the rows that hold a single name which no other row has as a neighbour.
    pub fn strays(&self) -> Vec<&'r Row<'a>> {
        if self.narrowest > 1 {
            return Vec::new();
        }
        let neighbours: AHashSet<&[u8]> = self.neighbours().collect();
        let is_stray = |row: &&Row| matches!(&row.fields[..], [it] if !neighbours.contains(&**it));
        self.rows.iter().filter(is_stray).collect()
    }

    pub fn neighbours(&self) -> impl Iterator<Item = &'r [u8]> + Clone + use<'r, 'a> {
        self.rows.iter().flat_map(|row| &row.fields[1..]).map(|field| &**field)
    }
}
