//! The columns that came with a graph, from a node table or from a format such as GraphML.

use ahash::AHashSet;

use super::{Column, Role, Values};
use crate::names::strings::Strings;

/// Every column holds [`Values::Cells`].
#[derive(Clone, Default)]
pub struct Attributes {
    pub of_vertices: Vec<Column>,
    /// Indexed by an edge's position in the neighbour lists, which are taken in vertex order.
    pub of_edges: Vec<Column>,
    /// The input's edges had attributes, but the graph's edges are no longer those of one file.
    pub has_lost_edges: bool,
}

impl Attributes {
    /// Adds a column for the vertices. It fills the gaps of an earlier column of its name, if the
    /// two never disagree. Otherwise it gets another name. Returns the column's index.
    pub fn add(&mut self, mut new: Column, vertex_count: usize) -> usize {
        let (columns, rows) = (&mut self.of_vertices, 0..vertex_count as u32);
        let agrees = |old: &Column| {
            let cells = |row| [old.cell(row), new.cell(row)];
            rows.clone().map(cells).all(|[a, b]| a == b || a.is_empty() || b.is_empty())
        };
        let Some(index) = columns.iter().position(|old| old.name == new.name && agrees(old)) else {
            if columns.iter().any(|old| old.name == new.name) {
                new.name = Headings::new(columns.iter().map(|it| &*it.name)).take(&new.name);
            }
            columns.push(new);
            return columns.len() - 1;
        };
        let old = &mut columns[index];
        let cells = rows.map(|row| old.cell(row).max(new.cell(row))).collect();
        old.values = Values::Cells { cells, declared: old.declared().or(new.declared()) };
        index
    }
}

impl Column {
    /// Returns an attribute whose type is to be guessed.
    pub fn of_cells(name: impl Into<String>, cells: Strings) -> Self {
        Self::new(name, Role::Other, Values::Cells { cells, declared: None })
    }

    /// Returns an attribute with the cells of these `rows`. A row past the end gives an empty cell.
    pub fn gather(&self, rows: impl Iterator<Item = u32>) -> Self {
        let cells = rows.map(|row| self.cell(row)).collect();
        Self::new(&*self.name, self.role, Values::Cells { cells, declared: self.declared() })
    }
}

/// The column names that are in use.
#[derive(Default)]
pub struct Headings(AHashSet<String>);

impl Headings {
    pub fn new<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self(taken.into_iter().map(str::to_owned).collect())
    }

    /// Returns `name`, or if that is taken, the first of `name_2`, `name_3` and so on that is free.
    pub fn take(&mut self, name: &str) -> String {
        let (mut heading, mut number) = (name.to_owned(), 1);
        while !self.0.insert(heading.clone()) {
            number += 1;
            heading = format!("{name}_{number}");
        }
        heading
    }
}
