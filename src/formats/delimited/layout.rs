//! The layout of one delimited input: how its rows are split, and what the fields mean.

use std::fmt;

use super::splitting::Splitting;
use crate::formats::Format;
use crate::formats::roles::Roles;
use crate::ingest::sides::Sides;
use crate::io::number::Decimal;
use crate::table::filter::Filter;
use crate::table::header::Header;
use crate::table::rules::Findings;

pub struct Layout {
    pub splitting: Splitting,
    pub shape: Shape,
    /// The offset of the first data row, below any title and header.
    pub body: usize,
    /// Empty if there is no header row. Later copies of the row, such as `cat` leaves, are skipped.
    pub header: Header,
    /// The largest number of fields in the sample's rows.
    pub width: usize,
    pub decimal: Option<Decimal>,
    pub filter: Filter,
    /// Set if the graph is bipartite.
    pub sides: Option<Sides>,
    /// The guessed weight column may hold codes, some of which are not numbers.
    pub may_have_codes: bool,
    /// Whether `#` and `%` start a comment.
    pub comments: bool,
    /// Set if the rows are three integers, which may be weighted edges or adjacency lists. This is
    /// the error to report if the rest of the input does not decide.
    pub open: Option<anyhow::Error>,
}

/// What the fields of a row mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Edges(EdgeLayout),
    Adjacency {
        /// The character that joins each neighbour to its weight.
        mark: Option<u8>,
    },
    /// A subject, a relation and any number of objects, or a vertex alone.
    Triples,
}

#[derive(Clone, Copy, PartialEq)]
pub struct EdgeLayout {
    pub roles: Roles,
    /// If set, a row without a weight is a bad row. Otherwise its weight is 1.
    pub requires_weight: bool,
    /// A NetworkX dictionary follows the source and the target.
    pub has_attributes: bool,
    /// The file declares all its edges undirected.
    pub mutual: bool,
    /// A row with more fields contradicts the header or the guess.
    pub widest: usize,
    /// One end's integers are written as `2.0`, as pandas does in a column with missing values.
    pub has_float_ids: bool,
}

impl Shape {
    pub fn edges(self) -> Option<EdgeLayout> {
        if let Self::Edges(edges) = self { Some(edges) } else { None }
    }

    /// Returns whether a field has the same meaning in every row.
    pub fn has_columns(self) -> bool {
        self == Self::Triples || self.edges().is_some_and(|edges| !edges.has_attributes)
    }

    pub fn weight_column(self) -> Option<usize> {
        self.edges()?.roles.weight
    }

    /// Returns whether the rows are bare pairs, which read the same as edges or as adjacency lists.
    pub fn is_pairs(self) -> bool {
        matches!(self, Self::Edges(EdgeLayout { widest: 2, .. }))
    }

    pub fn format(self) -> Format {
        match self {
            Self::Edges(_) => Format::Edges,
            Self::Adjacency { .. } => Format::Adjacency,
            Self::Triples => Format::Triples,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Edges(EdgeLayout { roles: Roles { source, target, weight, .. }, .. }) => {
                write!(formatter, "edges from column {} to column {}", source + 1, target + 1)?;
                weight.map_or(Ok(()), |it| write!(formatter, " weighted by column {}", it + 1))
            }
            Self::Adjacency { mark: None } => formatter.write_str("adjacency"),
            Self::Adjacency { mark: Some(_) } => formatter.write_str("weighted adjacency"),
            Self::Triples => formatter.write_str("triples"),
        }
    }
}

impl Layout {
    /// Records the flags that would give this shape and decimal mark without guessing.
    pub fn note_flags(&self, findings: &mut Findings) {
        findings.flag("--from", &self.shape.format().name());
        match self.shape {
            Shape::Edges(EdgeLayout { roles, has_attributes: false, .. }) => {
                let columns = [roles.source, roles.target].into_iter().chain(roles.weight);
                let numbers: Vec<_> = columns.map(|column| (column + 1).to_string()).collect();
                findings.flag("--columns", &numbers.join(","));
            }
            Shape::Adjacency { mark } => {
                findings.flag("--inline-weights", if mark.is_some() { "yes" } else { "no" });
            }
            _ => {}
        }
        findings.flags.extend(self.sides.is_some().then(|| "--bipartite".into()));
        if let Some(decimal) = self.decimal {
            findings.flag("--decimal", if decimal == Decimal::Comma { "comma" } else { "point" });
        }
    }
}
