//! The one kind of row: cells under the names of a header.
//!
//! Delimited text, JSON lines, TNTP, the edges of GraphML and its kin, and side files all give it.

use std::borrow::Cow;

use anyhow::Result;

use super::fields::{Fields, trim};
use super::header::Header;
use crate::io::block::Line;
use crate::io::number::{Decimal, written};

/// A parser reuses one row for a whole block.
pub struct Row<'a> {
    /// The row's text, in formats that have one.
    pub line: Line<'a>,
    pub fields: Fields<'a>,
    /// Empty if the columns have no names, or while the header row is still being looked for.
    pub header: &'a Header,
    /// The decimal mark of the row's numbers, if it is known.
    pub decimal: Option<Decimal>,
}

impl<'a> Row<'a> {
    /// Returns a row with an empty cell under each name.
    pub fn under(header: &'a Header) -> Self {
        let fields = vec![Cow::default(); header.names.len()];
        Self { line: Line { offset: 0, text: &[] }, fields, header, decimal: None }
    }

    /// Returns a cell, which is empty if the row is too short.
    #[inline]
    pub fn cell(&self, column: usize) -> &[u8] {
        self.fields.get(column).map_or(&[], |cell| cell)
    }

    /// Replaces a cell. A column past the end of the row stays empty.
    pub fn set(&mut self, column: usize, cell: Cow<'a, [u8]>) {
        if let Some(slot) = self.fields.get_mut(column) {
            *slot = cell;
        }
    }

    pub fn number(&self, column: usize) -> Result<f64> {
        written(self.cell(column), self.decimal)
    }

    /// Returns the whole row, trimmed. A name that stands alone may contain the delimiter.
    pub fn whole(&self) -> &'a [u8] {
        trim(self.line.text)
    }
}
