//! A named column with one value for each vertex.
//!
//! A program's state, an algorithm's result and an [attribute](attributes) are all columns. Reports
//! and writers read only columns, so they work on any algorithm's output. They find the column that
//! they need by its [`Role`].

pub mod attributes;
pub mod sparse;
pub mod typed;

use std::borrow::Cow;
use std::hash::Hash;

use ahash::AHashMap;

use self::typed::ValueType;
use crate::io::escape::{escape, unescape};
use crate::io::number::{float, float_text, is_plain_integer};
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};

/// An `f64` holds every integer of this many digits exactly.
pub const EXACT_DIGITS: usize = 15;

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub role: Role,
    pub values: Values,
}

/// What a column means to reports and pictures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The length of the path from a source.
    Distance,
    /// The vertex's importance. A picture sizes vertices by it.
    Score,
    /// Vertices with the same label form a group.
    Label,
    /// The members of the vertex's best cluster. Clusters may overlap.
    Cluster,
    /// The previous vertex in a search tree. A root is its own parent.
    Parent,
    /// Whether the vertex sends in the next step.
    Active,
    /// The first state column of a user's program, which may be a score or a label.
    Answer,
    Other,
}

/// Indexed by vertex. Vertices past the end have no value.
#[derive(Clone)]
pub enum Values {
    /// NaN is no value.
    Numbers(Vec<f64>),
    /// [`ABSENT`] is no value.
    Vertices(Vec<Vertex>),
    /// An empty list is no value.
    VertexLists(Vec<Vec<Vertex>>),
    Flags(Vec<bool>),
    /// Escaped as names are. An empty string is no value.
    Text(Strings),
    /// An attribute's cells as they were written, and the type that their file declares. An empty cell
    /// is no value.
    Cells {
        cells: Strings,
        declared: Option<ValueType>,
    },
}

impl Values {
    /// Returns the numbers, with infinities as no value.
    pub fn finite(numbers: impl IntoIterator<Item = f64>) -> Self {
        let finite = |number: f64| if number.is_finite() { number } else { f64::NAN };
        Self::Numbers(numbers.into_iter().map(finite).collect())
    }

    /// Returns the vertices, with `None` as no value.
    pub fn vertices(vertices: impl Iterator<Item = Option<Vertex>>) -> Self {
        Self::Vertices(vertices.map(|vertex| vertex.unwrap_or(ABSENT)).collect())
    }

    /// Returns numbers if every cell is one, and otherwise text. `007` and long ids are text.
    pub fn typed(cells: Strings) -> Self {
        let number = |cell: &[u8]| {
            let is_id = cell.iter().all(u8::is_ascii_digit)
                && (!is_plain_integer(cell) || cell.len() > EXACT_DIGITS);
            float(cell).filter(|number| !is_id && !number.is_nan())
        };
        let numbers = cells.iter().map(number).collect::<Option<_>>();
        numbers.map_or(Self::Text(cells), Self::Numbers)
    }
}

impl Column {
    pub fn new(name: impl Into<String>, role: Role, values: Values) -> Self {
        Self { name: name.into(), role, values }
    }

    /// Returns the first column that has one of the `roles`.
    pub fn find<'a>(columns: &'a [Self], roles: &[Role]) -> Option<&'a Self> {
        columns.iter().find(|column| roles.contains(&column.role))
    }

    pub fn number(&self, vertex: Vertex) -> Option<f64> {
        let Values::Numbers(numbers) = &self.values else { return None };
        numbers.get(vertex as usize).copied().filter(|number| !number.is_nan())
    }

    pub fn vertex(&self, vertex: Vertex) -> Option<Vertex> {
        let Values::Vertices(vertices) = &self.values else { return None };
        vertices.get(vertex as usize).copied().filter(|&other| other != ABSENT)
    }

    pub fn flag(&self, vertex: Vertex) -> bool {
        matches!(&self.values, Values::Flags(flags) if flags.get(vertex as usize) == Some(&true))
    }

    /// Returns an attribute's cell, which is empty if there is no value.
    #[inline]
    pub fn cell(&self, row: Vertex) -> &[u8] {
        match &self.values {
            Values::Cells { cells, .. } if (row as usize) < cells.len() => cells.get(row as usize),
            _ => &[],
        }
    }

    fn declared(&self) -> Option<ValueType> {
        if let Values::Cells { declared, .. } = self.values { declared } else { None }
    }

    /// Returns the values of the kept vertices. Values that name vertices become text, unless every
    /// vertex that they name is kept.
    pub fn subset(&self, is_kept: &[bool], names: &Names) -> Self {
        let kept: Vec<Vertex> = names.vertices().filter(|&it| is_kept[it as usize]).collect();
        let rows = || kept.iter().copied();
        let renumbered = |row| {
            self.vertex(row)
                .map_or(Some(ABSENT), |it| Some(kept.binary_search(&it).ok()? as Vertex))
        };
        let values = match &self.values {
            Values::Cells { .. } => return self.gather(rows()),
            Values::Numbers(_) => Some(Values::Numbers(
                rows().map(|it| self.number(it).unwrap_or(f64::NAN)).collect(),
            )),
            Values::Flags(_) => Some(Values::Flags(rows().map(|it| self.flag(it)).collect())),
            Values::Vertices(_) => {
                rows().map(renumbered).collect::<Option<_>>().map(Values::Vertices)
            }
            Values::VertexLists(_) | Values::Text(_) => None,
        };
        let text = |row| escape(self.text(row, names).unwrap_or_default().as_bytes()).into_owned();
        // Parents that are text no longer form a tree.
        let role =
            if values.is_none() && self.role == Role::Parent { Role::Other } else { self.role };
        Self::new(
            &*self.name,
            role,
            values.unwrap_or_else(|| Values::Text(rows().map(text).collect())),
        )
    }

    /// Returns a vertex's value as unescaped text.
    pub fn text<'a>(&'a self, vertex: Vertex, names: &'a Names) -> Option<Cow<'a, str>> {
        let text: Cow<str> = match &self.values {
            Values::Numbers(_) => float_text(self.number(vertex)?).into(),
            Values::Vertices(_) => names.name(self.vertex(vertex)?),
            Values::VertexLists(lists) => {
                let members = lists.get(vertex as usize)?.iter().map(|&it| names.name(it));
                members.collect::<Vec<_>>().join(", ").into()
            }
            Values::Flags(flags) => flags.get(vertex as usize)?.to_string().into(),
            Values::Text(cells) => {
                let cell = ((vertex as usize) < cells.len()).then(|| cells.get(vertex as usize))?;
                String::from_utf8_lossy(&unescape(cell)).into_owned().into()
            }
            Values::Cells { .. } => String::from_utf8_lossy(self.cell(vertex)),
        };
        Some(text).filter(|text| !text.is_empty())
    }

    /// Groups the vertices by value. Returns the first vertex of each one's group, or [`ABSENT`]
    /// for a vertex that has no value.
    pub fn groups(&self) -> Vec<Vertex> {
        match &self.values {
            Values::Numbers(all) => first_by_key(
                all.iter().map(|it| Some((it + 0.0).to_bits()).filter(|_| !it.is_nan())),
            ),
            Values::Vertices(all) => {
                first_by_key(all.iter().map(|&it| (it != ABSENT).then_some(it)))
            }
            Values::Flags(all) => first_by_key(all.iter().map(Some)),
            Values::VertexLists(all) => {
                first_equal_lists(all.iter().map(|it| bytemuck::cast_slice(it)))
            }
            Values::Text(cells) | Values::Cells { cells, .. } => first_equal_lists(cells.iter()),
        }
    }
}

fn first_equal_lists<'a>(lists: impl Iterator<Item = &'a [u8]>) -> Vec<Vertex> {
    first_by_key(lists.map(|list| Some(list).filter(|list| !list.is_empty())))
}

/// Returns the index of the first key that equals each key, or [`ABSENT`] where there is no key.
pub fn first_by_key<K: Hash + Eq>(keys: impl Iterator<Item = Option<K>>) -> Vec<Vertex> {
    let mut firsts = AHashMap::new();
    let first = |(key, vertex): (Option<K>, _)| {
        key.map_or(ABSENT, |key| *firsts.entry(key).or_insert(vertex))
    };
    keys.zip(0..).map(first).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(cells: &[&str]) -> Column {
        let mut strings = Strings::default();
        cells.iter().for_each(|cell| strings.push(cell.as_bytes()));
        Column::new("state", Role::Answer, Values::typed(strings))
    }

    #[test]
    fn a_column_is_numeric_only_if_no_cell_would_change() {
        assert_eq!(column(&["1.5", "inf", "7"]).number(1), Some(f64::INFINITY));
        for odd in ["007", "12345678901234567", "nan", "x"] {
            assert_eq!(column(&["1", odd]).text(1, &Names::default()).as_deref(), Some(odd));
        }
    }

    #[test]
    fn equal_values_form_a_group() {
        assert_eq!(column(&["b", "a", "", "b"]).groups(), [0, 1, ABSENT, 0]);
        assert_eq!(column(&["0", "2", "-0", "2.0"]).groups(), [0, 1, 0, 1]);
    }
}
