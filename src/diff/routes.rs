//! `--routes`: a row `cost a … b` agrees with any path in the graph that has the same ends and
//! cost.
//!
//! Each row is reduced to four values, which are paired as usual: the two ends, the written cost,
//! and the sum of the path's weights. Among parallel edges, the lightest counts.

use super::rows::{Dictionary, Rows};
use super::tokens::{self, Token, words};
use super::value::Value;
use super::{Side, fields};
use crate::graph::Graph;
use crate::io::number::float_text;
use crate::load::side_files;
use crate::names::Vertex;

/// Reduces the expected rows. The vertices between their ends do not matter.
pub fn asked(graph: &Graph, expected: &Side, some: &[usize]) -> Rows {
    reduced(graph, expected, some, |cost, _| Some(cost))
}

/// Reduces the actual rows, skipping any that is not a path in the graph.
pub fn given(graph: &Graph, actual: &Side, some: &[usize], dictionary: &mut Dictionary) -> Rows {
    reduced(graph, actual, some, |_, path| {
        Some(Value::parse(float_text(length(graph, path)?).as_bytes(), &mut dictionary.words))
    })
}

/// The sum of the weights along a row's route, if it is a path.
pub fn length_of_row(graph: &Graph, side: &Side, row: usize) -> Option<f64> {
    length(graph, &side.table.fields(row, |fields| path(graph, fields))?)
}

fn reduced(
    graph: &Graph,
    side: &Side,
    some: &[usize],
    mut true_cost: impl FnMut(Value, &[Vertex]) -> Option<Value>,
) -> Rows {
    let mut rows = Rows::default();
    for &row in some {
        let cost = side.rows.get(row)[0];
        if let Some(path) = side.table.fields(row, |fields| path(graph, fields))
            && let Some(true_cost) = true_cost(cost, &path)
        {
            let [first, last] = [path[0], path[path.len() - 1]].map(Value::Text);
            rows.push_plain(row, &[first, last, cost, true_cost]);
        }
    }
    rows
}

/// Returns the vertices after the cost. They are one in each field, or all in one field as in `2 ⇥
/// a -> b`.
fn path(graph: &Graph, fields: &[&[Token]]) -> Option<Vec<Vertex>> {
    let vertex = |field: &&[Token]| side_files::find(&graph.names, &tokens::text(field)).ok();
    let vertices = |fields: &[&[Token]]| fields.iter().map(vertex).collect::<Option<Vec<_>>>();
    let (_, names) = fields.split_first().filter(|(cost, _)| words(cost).count() == 1)?;
    let listed = || match names {
        [list] => {
            vertices(&fields::split(fields::inside(list).map_or(list, |inner| &list[inner])).0)
        }
        _ => None,
    };
    vertices(names).or_else(listed).filter(|path| !path.is_empty())
}

fn length(graph: &Graph, path: &[Vertex]) -> Option<f64> {
    let lightest = |ends: &[Vertex]| {
        let edges = graph.edges.weighted(ends[0]).filter(|edge| edge.0 == ends[1]);
        edges.map(|edge| edge.1).min_by(f64::total_cmp)
    };
    path.windows(2).map(lightest).sum::<Option<f64>>().filter(|sum| sum.is_finite())
}
