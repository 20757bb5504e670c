//! `--tree`: a row `name distance parent` agrees with any parent that lies on a shortest path.
//!
//! The distances are the solution's. A *root* is a vertex that the solution has as a parent, but has
//! no row for. Any other vertex without a row was not reached, and is nobody's parent. Each row with
//! a right parent is reduced to its name and its distance, which are paired as usual.

use ahash::{AHashMap, AHashSet};

use super::rows::Rows;
use super::same::is_placeholder;
use super::tokens::{self, Token};
use super::value::{Number, Value};
use super::{Side, routes};
use crate::graph::Graph;
use crate::names::Vertex;

#[derive(Clone, Copy)]
struct TreeRow {
    vertex: Vertex,
    distance: Value,
    /// `None` for a source, and for a vertex that was not reached.
    parent: Option<Vertex>,
}

impl TreeRow {
    fn read(graph: &Graph, side: &Side, row: usize) -> Option<Self> {
        let read = |fields: &[&[Token]]| {
            let ([name, distance], rest) = fields.split_first_chunk()?;
            let vertex = routes::vertex(graph, name)?;
            let parent = match rest {
                [] => None,
                [parent] => match routes::vertex(graph, parent) {
                    None if !is_placeholder(&tokens::text(parent)) => return None,
                    parent => parent.filter(|&parent| parent != vertex),
                },
                _ => return None,
            };
            let at = tokens::words(name).count();
            let is_one_value = tokens::words(distance).count() == 1;
            is_one_value.then(|| Self { vertex, distance: side.rows.get(row)[at], parent })
        };
        side.table.fields(row, read)
    }
}

/// The solution's tree, and the other edges that could be in it.
pub struct ShortestPaths {
    rows: Vec<Option<TreeRow>>,
    /// The edges, as parent and vertex, that lie on a shortest path.
    tight: AHashSet<[Vertex; 2]>,
}

impl ShortestPaths {
    pub fn new(graph: &Graph, expected: &Side, tolerance: f64) -> Self {
        let rows =
            Vec::from_iter((0..expected.rows.len()).map(|it| TreeRow::read(graph, expected, it)));
        let mut distances = vec![None; graph.vertex_count()];
        for parent in rows.iter().flatten().filter_map(|row| row.parent) {
            distances[parent as usize] = Some(Number::ZERO);
        }
        for row in rows.iter().flatten() {
            // A row without a parent is a source, unless its distance says that it was not reached.
            let is_reached =
                |it: &Number| it.value.is_finite() && (row.parent.is_some() || it.value >= 0.0);
            distances[row.vertex as usize] = row.distance.number().filter(is_reached);
        }
        let is_tight = |&(from, to, weight): &(Vertex, Vertex, f64)| {
            let ends = distances[from as usize].zip(distances[to as usize]);
            ends.is_some_and(|(near, far)| far.is_sum(near, weight, tolerance))
        };
        let tight = graph.edges.all().filter(is_tight).map(|(from, to, _)| [from, to]).collect();
        Self { rows, tight }
    }

    /// Returns the first row of the solution that does not fit the graph. A source, or a vertex that
    /// was not reached, may have any word for its parent.
    pub fn first_misfit(&self, expected: &Rows) -> Option<usize> {
        let needs_parent = |values: &[Value]| {
            values
                .get(1)
                .and_then(|it| it.number())
                .is_some_and(|it| 0.0 < it.value && it.value.is_finite())
        };
        let is_misfit = |(row, values): (&Option<TreeRow>, _)| {
            row.map_or_else(|| needs_parent(values), |row| !self.is_tight(row))
        };
        self.rows.iter().zip(expected.iter()).position(is_misfit)
    }

    fn is_tight(&self, row: TreeRow) -> bool {
        row.parent.is_none_or(|parent| self.tight.contains(&[parent, row.vertex]))
    }

    /// Reduces some expected rows.
    pub fn asked(&self, some: &[usize]) -> Rows {
        reduced(some.iter().filter_map(|&row| Some((row, self.rows[row]?))))
    }

    /// Reduces some actual rows, skipping any with a wrong parent.
    pub fn given(&self, graph: &Graph, actual: &Side, some: &[usize]) -> Rows {
        let rows =
            Vec::from_iter((0..actual.rows.len()).map(|it| TreeRow::read(graph, actual, it)));
        let cyclic = on_cycles(
            rows.iter().flatten().filter_map(|it| Some((it.vertex, it.parent?))).collect(),
        );
        let is_right = |row: &TreeRow| self.is_tight(*row) && !cyclic.contains(&row.vertex);
        reduced(some.iter().filter_map(|&row| Some((row, rows[row].filter(is_right)?))))
    }
}

fn reduced(some: impl Iterator<Item = (usize, TreeRow)>) -> Rows {
    let mut rows = Rows::default();
    for (index, TreeRow { vertex, distance, parent }) in some {
        let has_parent = Value::Text(parent.is_some().into());
        rows.push_plain(index, &[Value::Text(vertex), distance, has_parent]);
    }
    rows
}

/// Returns the vertices that are their own ancestors. Edges of weight 0 make that possible.
fn on_cycles(parents: AHashMap<Vertex, Vertex>) -> AHashSet<Vertex> {
    let (mut first_walk, mut cyclic) = (AHashMap::new(), AHashSet::new());
    for &start in parents.keys() {
        let mut at = Some(start);
        while let Some(vertex) = at.filter(|vertex| !first_walk.contains_key(vertex)) {
            first_walk.insert(vertex, start);
            at = parents.get(&vertex).copied();
        }
        while let Some(vertex) = at.filter(|&it| first_walk[&it] == start && cyclic.insert(it)) {
            at = parents.get(&vertex).copied();
        }
    }
    cyclic
}
