//! `--routes`: a row `cost a … b` agrees with any path in the graph that has the same ends and
//! cost. A row without a cost agrees with any shortest path that has the same ends.
//!
//! Each row is reduced to its two ends, the sum of the path's weights, and any written cost, which
//! are paired as usual. Among parallel edges, the lightest counts.

use anyhow::Result;

use super::rows::{Dictionary, Rows};
use super::tokens::{self, Token, words};
use super::value::Value;
use super::{Side, fields};
use crate::algo::route::route_all;
use crate::graph::Graph;
use crate::io::number::float_text;
use crate::load::side_files;
use crate::names::Vertex;

/// The rows of one side, as routes in a graph.
pub struct RouteRows<'a> {
    pub graph: &'a Graph,
    pub side: &'a Side<'a>,
}

impl RouteRows<'_> {
    /// Reduces some expected rows. The vertices between their ends do not matter.
    pub fn asked(&self, some: &[usize], dictionary: &mut Dictionary) -> Result<Rows> {
        let paths = Vec::from_iter(some.iter().filter_map(|&row| Some((row, self.path(row)?))));
        let has_costs = self.side.table.has_costs;
        // With a negative weight there is no fast search, so the solution's own path is trusted.
        let searches = !has_costs && !self.graph.edges.has_negative_weight();
        let pairs = Vec::from_iter(paths.iter().map(|(_, path)| ends(path)));
        let shortest = searches.then(|| route_all(self.graph, None, &pairs)).transpose()?;
        let mut rows = Rows::default();
        for (pair, (row, path)) in paths.iter().enumerate() {
            let least = match &shortest {
                _ if has_costs => Some(self.side.rows.get(*row)[0]),
                Some(routes) => Some(value(routes.cost(pair), dictionary)),
                None => self.length(path).map(|length| value(length, dictionary)),
            };
            least.into_iter().for_each(|least| self.push(*row, pairs[pair], least, &mut rows));
        }
        Ok(rows)
    }

    /// Reduces some actual rows, skipping any that is not a path in the graph.
    pub fn given(&self, some: &[usize], dictionary: &mut Dictionary) -> Rows {
        let mut rows = Rows::default();
        for &row in some {
            if let Some(path) = self.path(row)
                && let Some(length) = self.length(&path)
            {
                self.push(row, ends(&path), value(length, dictionary), &mut rows);
            }
        }
        rows
    }

    fn push(&self, row: usize, ends: [Vertex; 2], length: Value, rows: &mut Rows) {
        let cost = if self.side.table.has_costs { self.side.rows.get(row)[0] } else { length };
        rows.push_plain(row, &[Value::Text(ends[0]), Value::Text(ends[1]), cost, length]);
    }

    /// Returns a row's vertices. They are one in each field, or all in one field as in `2 ⇥ a -> b`.
    pub fn path(&self, row: usize) -> Option<Vec<Vertex>> {
        let vertices = |fields: &[&[Token]]| -> Option<Vec<_>> {
            fields.iter().map(|field| vertex(self.graph, field)).collect()
        };
        let read = |fields: &[&[Token]]| {
            let names = match self.side.table.has_costs {
                true => fields.split_first().filter(|(cost, _)| words(cost).count() == 1)?.1,
                false => fields,
            };
            let listed = || match names {
                [list] => {
                    vertices(&fields::split(fields::inside(list).map_or(list, |it| &list[it])).0)
                }
                _ => None,
            };
            vertices(names).or_else(listed).filter(|path| !path.is_empty())
        };
        self.side.table.fields(row, read)
    }

    /// Returns the sum of the weights along some vertices, if they are a path.
    pub fn length(&self, path: &[Vertex]) -> Option<f64> {
        let lightest = |ends: &[Vertex]| {
            let edges = self.graph.edges.weighted(ends[0]).filter(|edge| edge.0 == ends[1]);
            edges.map(|edge| edge.1).min_by(f64::total_cmp)
        };
        path.windows(2).map(lightest).sum::<Option<f64>>().filter(|sum| sum.is_finite())
    }
}

/// Returns the vertex that a field names.
pub fn vertex(graph: &Graph, field: &[Token]) -> Option<Vertex> {
    side_files::find(&graph.names, &tokens::text(field)).ok()
}

fn ends(path: &[Vertex]) -> [Vertex; 2] {
    [path[0], path[path.len() - 1]]
}

fn value(length: f64, dictionary: &mut Dictionary) -> Value {
    Value::parse(float_text(length).as_bytes(), &mut dictionary.words)
}
