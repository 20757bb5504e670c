//! Packed graphs: the names and edges as binary arrays, which a tool maps instead of parsing.
//!
//! The file is a [`header`] and then [sections](crate::spill::section), in the order in which
//! [`write()`] and [`open`] list them. `man/superstep-packed.5` specifies the format.

mod header;
mod read;
mod write;

use anyhow::Result;

pub use self::read::open;
pub use self::write::write;
use super::{ReadOptions, Sink};
use crate::graph::Graph;
use crate::ingest::batch::Batch;
use crate::io::block::at;
use crate::io::diagnostics::quoted;
use crate::io::magic::PACKED;
use crate::io::source::Source;

/// The memory that packing takes for each vertex: its sort key, and its entries in the sections.
pub const VERTEX_BYTES: usize = 48;

/// Returns whether an input starts as a packed graph does, even if it ends within the signature.
pub fn is_packed(source: &mut Source) -> Result<bool> {
    let start = source.peek(PACKED.len())?;
    Ok(!start.is_empty() && PACKED.starts_with(&start))
}

/// Passes a packed graph to `sink` as its records would be, for a reader that changes the graph or
/// adds other inputs to it.
pub fn send(graph: &Graph, file: &str, options: &ReadOptions, sink: Sink) -> Result<()> {
    let (Graph { names, edges, .. }, mut batch) = (graph, Batch::default());
    for span in edges.spans(edges.vertices()) {
        let part = edges.part(span.clone());
        batch.reset(options.rules);
        batch.weighted = edges.is_weighted();
        for from in span {
            batch.escaped_head(names.get(from));
            for (to, weight) in part.lists().weighted(from) {
                let place = || {
                    let [from, to] = [from, to].map(|end| quoted(names.get(end)));
                    format!("{file}: the edge from {from} to {to}")
                };
                let weight = edges.is_weighted().then_some(weight);
                batch.escaped_target(names.get(to), weight, false).map_err(|it| at(place(), it))?;
            }
        }
        sink(&batch)?;
    }
    Ok(())
}
