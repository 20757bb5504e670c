//! Packed graphs: the names and edges as binary arrays, which a tool maps instead of parsing.
//!
//! The file is a [`header`] and then [sections](crate::spill::section), in the order in which
//! [`write()`] and [`open`] list them. `man/superstep-packed.5` specifies the format.

mod header;
mod read;
mod write;

use std::ops::Range;

use anyhow::Result;

pub use self::read::open;
pub use self::write::write;
use super::Sink;
use crate::graph::{Adjacency, Graph};
use crate::ingest::batch::Batch;
use crate::ingest::rules::EdgeRules;
use crate::io::block::at;
use crate::io::diagnostics::quoted;
use crate::io::magic::PACKED;
use crate::io::source::Source;
use crate::names::Vertex;
use crate::pipeline;

/// The memory that packing takes for each vertex: its sort key, and its entries in the sections.
pub const VERTEX_BYTES: usize = 48;

/// Returns whether an input starts as a packed graph does, even if it ends within the signature.
pub fn is_packed(source: &mut Source) -> Result<bool> {
    let start = source.peek(PACKED.len())?;
    Ok(!start.is_empty() && PACKED.starts_with(&start))
}

/// Passes a packed graph's vertices to `sink`, for a reader that changes the graph or adds other
/// inputs to it.
pub fn send_names(Graph { names, edges, .. }: &Graph, rules: EdgeRules, sink: Sink) -> Result<()> {
    in_batches(edges, rules, sink, |span, batch| {
        span.for_each(|vertex| batch.escaped_head(names.get(vertex)));
        Ok(())
    })
}

/// Passes the edges to `sink`. In place of their names, the batches have the numbers of the vertices.
pub fn send_edges(graph: &Graph, file: &str, rules: EdgeRules, sink: Sink) -> Result<()> {
    let Graph { names, edges, .. } = graph;
    in_batches(edges, rules, sink, |span, batch| {
        let part = edges.part(span.clone());
        for from in span {
            batch.integer_head(from.into());
            for (to, weight) in part.lists().weighted(from) {
                let place = || {
                    let [from, to] = [from, to].map(|end| quoted(names.get(end)));
                    format!("{file}: the edge from {from} to {to}")
                };
                let weight = edges.is_weighted().then_some(weight);
                batch.integer_target(to.into(), weight, false).map_err(|it| at(place(), it))?;
            }
        }
        Ok(())
    })
}

/// Has `fill` make a batch of each span of vertices, in parallel.
fn in_batches(
    edges: &Adjacency,
    rules: EdgeRules,
    sink: Sink,
    fill: impl Fn(Range<Vertex>, &mut Batch) -> Result<()> + Sync,
) -> Result<()> {
    let mut spans = edges.spans(edges.vertices());
    let mut fetch = |(span, batch): &mut (Range<Vertex>, Batch)| {
        batch.reset(rules);
        batch.weighted = edges.is_weighted();
        Ok(spans.next().map(|next| *span = next).is_some())
    };
    let work = |(span, batch): &mut (Range<Vertex>, Batch)| fill(span.clone(), batch);
    pipeline::run(&mut fetch, &work, &mut |(_, batch)| sink(batch)).map(drop)
}
