//! Writes Matrix Market's list of entries.

use anyhow::Result;

use crate::graph::Graph;
use crate::io::diagnostics;
use crate::io::number::{push_float, push_integer, small_integer};
use crate::io::output::Output;
use crate::names::Vertex;

pub fn write(graph: &Graph, output: &mut Output) -> Result<()> {
    let (edges, count) = (&graph.edges, graph.vertex_count() as u64);
    let own_number = |vertex| {
        small_integer(graph.names.get(vertex)).filter(|number| (1..=count).contains(number))
    };
    let numbers = edges.vertices().map(own_number).collect::<Option<Vec<_>>>().unwrap_or_else(|| {
        diagnostics::warn("Matrix Market cannot hold names, so vertex N is the Nth record; list them with graph-ingest | cut -f1");
        (1..=count).collect()
    });
    let field = if edges.is_weighted() { "real" } else { "pattern" };
    let header = format!(
        "%%MatrixMarket matrix coordinate {field} general\n{count} {count} {}\n",
        edges.edge_count()
    );
    output.write(header.as_bytes())?;
    output.write_runs(
        numbers.len(),
        |row| 1 + edges.degree(row as Vertex),
        |run, (), out| {
            for row in run {
                for (target, weight) in edges.weighted(row as Vertex) {
                    push_integer(out, numbers[row]);
                    out.push(b' ');
                    push_integer(out, numbers[target as usize]);
                    if edges.is_weighted() {
                        out.push(b' ');
                        push_float(out, weight);
                    }
                    out.push(b'\n');
                }
            }
            Ok(())
        },
    )
}
