//! The type of a column, for the formats that declare one and for the library.

use std::borrow::Cow;

use super::{Column, EXACT_DIGITS, Values};
use crate::io::number::{float, is_plain_integer};
use crate::names::{Names, Vertex};
use crate::table::cell::is_missing;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueType {
    Integer,
    Float,
    Boolean,
    Text,
    /// A list or an object. Formats other than JSON hold it as text.
    Json,
}

/// One value of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// A whole number.
    Integer(i64),
    /// Any other number. It may be infinite, but is never NaN.
    Float(f64),
    /// True or false.
    Boolean(bool),
    /// Text, which includes dates, codes such as `007`, and JSON's lists and objects.
    Text(Cow<'a, str>),
}

impl ValueType {
    /// Returns the type that GraphML or GEXF calls `name`.
    pub fn named(name: &str) -> Self {
        match name.to_lowercase().as_str() {
            "int" | "integer" | "long" | "short" | "byte" | "biginteger" => Self::Integer,
            "float" | "double" | "bigdecimal" => Self::Float,
            "boolean" => Self::Boolean,
            _ => Self::Text,
        }
    }

    /// Returns the type's name in GraphML and GEXF.
    pub fn name(self) -> &'static str {
        match self {
            Self::Integer => "long",
            Self::Float => "double",
            Self::Boolean => "boolean",
            Self::Text | Self::Json => "string",
        }
    }

    /// Returns the type of a number that a file declares as one, as JSON and GML do.
    pub fn of_number(text: &str) -> Self {
        if text.contains(|it: char| it == '.' || it.is_alphabetic()) {
            Self::Float
        } else {
            Self::Integer
        }
    }

    /// Returns a type that holds the values of both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer | Self::Float, Self::Integer | Self::Float) => Self::Float,
            _ => Self::Text,
        }
    }

    /// Guesses the type of a cell. Codes that a number would not preserve are text: `007`, `+44`,
    /// and integers too long for an `f64`.
    fn of_cell(cell: &[u8]) -> Self {
        let digits = cell.strip_prefix(b"-").unwrap_or(cell);
        match digits {
            _ if is_plain_integer(cell) && digits.len() <= EXACT_DIGITS => Self::Integer,
            _ if is_plain_integer(cell) => Self::Text,
            [b'+', ..] | [b'0', b'0'..=b'9', ..] => Self::Text,
            _ if float(cell).is_some() => Self::Float,
            _ if cell.eq_ignore_ascii_case(b"true") || cell.eq_ignore_ascii_case(b"false") => {
                Self::Boolean
            }
            _ => Self::Text,
        }
    }

    /// Parses a cell. Among numbers and booleans, a mark such as `NA` is no value.
    pub fn parse(self, cell: &[u8]) -> Option<Value<'_>> {
        match self {
            _ if cell.is_empty() => None,
            Self::Integer => str::from_utf8(cell).ok()?.parse().ok().map(Value::Integer),
            Self::Float => float(cell).filter(|number| !number.is_nan()).map(Value::Float),
            Self::Boolean => match &cell.to_ascii_lowercase()[..] {
                b"true" | b"1" => Some(Value::Boolean(true)),
                b"false" | b"0" => Some(Value::Boolean(false)),
                _ => None,
            },
            Self::Text | Self::Json => Some(Value::Text(String::from_utf8_lossy(cell))),
        }
    }
}

impl Column {
    /// Returns the declared type if every value fits that, and otherwise guesses from all values.
    pub fn value_type(&self) -> ValueType {
        match &self.values {
            Values::Numbers(_) => ValueType::Float,
            Values::Flags(_) => ValueType::Boolean,
            Values::Vertices(_) | Values::VertexLists(_) | Values::Text(_) => ValueType::Text,
            Values::Cells { cells, declared } => {
                let present = || cells.iter().filter(|cell| !is_missing(cell));
                let fits = |kind: &ValueType| present().all(|cell| kind.parse(cell).is_some());
                let guess = || present().map(ValueType::of_cell).reduce(ValueType::join);
                declared.filter(fits).or_else(guess).unwrap_or(ValueType::Text)
            }
        }
    }

    /// Returns a row's value. `kind` is the column's [type](Column::value_type).
    pub fn value<'a>(
        &'a self,
        row: Vertex,
        kind: ValueType,
        names: &'a Names,
    ) -> Option<Value<'a>> {
        match &self.values {
            Values::Numbers(_) => self.number(row).map(Value::Float),
            Values::Flags(flags) => flags.get(row as usize).copied().map(Value::Boolean),
            Values::Cells { .. } => kind.parse(self.cell(row)),
            _ => self.text(row, names).map(Value::Text),
        }
    }
}
