//! A named column with one value for each vertex.
//!
//! A program's state and an algorithm's result are both columns. Reports and writers read only
//! columns, so they work on any algorithm's output. They find the column that they need by its
//! [`Role`].

use std::borrow::Cow;
use std::hash::Hash;

use ahash::AHashMap;

use crate::io::escape::unescape;
use crate::io::number::{float, float_text, is_plain_integer};
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};

/// An `f64` holds every integer of this many digits exactly.
const EXACT_DIGITS: usize = 15;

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
            Values::Text(all) => first_equal_lists(all.iter()),
        }
    }
}

fn first_equal_lists<'a>(lists: impl Iterator<Item = &'a [u8]>) -> Vec<Vertex> {
    first_by_key(lists.map(|list| Some(list).filter(|list| !list.is_empty())))
}

fn first_by_key<K: Hash + Eq>(keys: impl Iterator<Item = Option<K>>) -> Vec<Vertex> {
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
