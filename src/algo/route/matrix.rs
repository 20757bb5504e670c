//! The costs between all pairs of some vertices. Each row is one search, which stops at the last of
//! the vertices.

use anyhow::Result;

use super::router::Router;
use crate::graph::Graph;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::pipeline;

/// Returns a row for each of the `vertices`, with its cost to each. Where there is no path, the cost
/// is infinite.
pub fn cost_matrix<'a>(graph: &'a Graph, vertices: &[Vertex]) -> Result<Vec<Vec<f64>>> {
    let (mean_weight, mut rows) = (graph.edges.mean_weight(), Vec::new());
    let search = |&source: &Vertex, (router, row): &mut (Option<Router<'a>>, Vec<f64>)| {
        let router = router.get_or_insert_with(|| Router::new(graph, mean_weight));
        let cost = |&target: &Vertex| {
            router.search([source, target]);
            router.cost(target)
        };
        vertices.iter().map(cost).collect::<Result<_>>().map(|costs| *row = costs)
    };
    pipeline::try_each(vertices.iter(), search, |(_, row)| {
        rows.push(std::mem::take(row));
        diagnostics::progress(format_args!(
            "searched from {} of {} vertices",
            rows.len(),
            vertices.len()
        ));
    })?;
    Ok(rows)
}
