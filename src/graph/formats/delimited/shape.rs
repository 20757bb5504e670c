//! What the fields of a row mean: an edge in columns, or a vertex and its neighbours.

use std::fmt;

use anyhow::Result;

use super::columns::{Columns, Weight};
use super::header::Header;
use super::splitting::Splitting;
use super::{Declaration, Evidence, Format, content, inline};
use crate::io::number::{float, is_written};
use crate::table::dialect::{Row, cells};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Edges(Columns),
    Adjacency {
        /// What joins each neighbour to its weight.
        mark: Option<u8>,
    },
}

/// Bare pairs, which are edges and adjacency lists alike.
const PAIRS: Shape = Shape::Edges(Columns::leading(Weight::None, 2));

impl Shape {
    pub fn weight_column(self) -> Option<usize> {
        if let Self::Edges(columns) = self { columns.weight_column() } else { None }
    }

    /// The format that later parts of the same input may be taken to have.
    pub fn precedent(self) -> Option<Format> {
        match self {
            Self::Edges(Columns { weight: Weight::None, widest: 2, .. }) => None,
            Self::Edges(_) => Some(Format::Edges),
            Self::Adjacency { .. } => Some(Format::Adjacency),
        }
    }

    /// Whether this shape reads what is `declared`. `is_pairs`: every row has two fields.
    pub fn reads_as(self, declared: Declaration, is_pairs: bool) -> bool {
        match (declared.format, declared.weighted) {
            (Format::Edges, true) => self == Self::Edges(Columns::leading(Weight::Required(2), 3)),
            (Format::Edges, false) => self == PAIRS,
            (_, true) => self == Self::Adjacency { mark: Some(b':') },
            (_, false) => self == Self::Adjacency { mark: None } || (self == PAIRS && is_pairs),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Edges(Columns { source, target, .. }) => {
                write!(formatter, "edges from column {} to column {}", source + 1, target + 1)?;
                self.weight_column().map_or(Ok(()), |column| {
                    write!(formatter, " weighted by column {}", column + 1)
                })
            }
            Self::Adjacency { mark: None } => formatter.write_str("adjacency"),
            Self::Adjacency { mark: Some(_) } => formatter.write_str("weighted adjacency"),
        }
    }
}

/// Asks each witness in turn, the surest first. `rows` are the first rows below the header, and
/// `further` the rest of the sample.
pub fn guess<'a>(
    evidence: &mut Evidence,
    splitting: Splitting,
    header: Option<&Header>,
    rows: &[Row<'a>],
    further: impl Iterator<Item = Row<'a>>,
    precedent: Option<Format>,
) -> Result<Shape> {
    let options = evidence.options;
    if !options.columns.is_empty() {
        return Columns::chosen(evidence, header).map(Shape::Edges);
    }
    let is_list = splitting.list.is_some() || header.is_some_and(|header| header.heads_lists);
    if options.format == Some(Format::Adjacency) || (is_list && options.format.is_none()) {
        return Ok(Shape::Adjacency { mark: inline::mark(evidence, splitting.delimiter, rows) });
    }
    let covers_the_rows =
        |header: &Header| rows.iter().all(|row| row.fields.len() <= header.names.len());
    if let Some(header) =
        header.filter(|it| it.columns.is_some() || (it.names.len() > 1 && covers_the_rows(it)))
    {
        return Ok(Shape::Edges(Columns::headed(evidence, header, rows)));
    }
    if let Some(columns) = Columns::konect(evidence) {
        return Ok(Shape::Edges(columns));
    }
    let edges = |weight| Ok(Shape::Edges(Columns::leading(weight, usize::MAX)));
    if cells(rows, 2).any(|cell| matches!(cell, [b'{', b'\'' | b'"', ..] | b"{}")) {
        return edges(Weight::Attributes);
    }
    let numbers = cells(rows, 2).filter(|cell| float(cell).is_some() || is_written(cell)).count();
    let third =
        if 2 * numbers >= cells(rows, 2).count() { Weight::Optional(2) } else { Weight::None };
    if options.format == Some(Format::Edges) {
        return edges(third);
    }
    if let mark @ Some(_) = inline::mark(evidence, splitting.delimiter, rows) {
        return Ok(Shape::Adjacency { mark });
    }
    content::shape(evidence, rows, further).or_else(|error| match precedent {
        Some(Format::Edges) => edges(third),
        Some(_) => Ok(Shape::Adjacency { mark: None }),
        None => Err(evidence.sample.error(rows[0].line.offset, error)),
    })
}
