//! Writes Giraph's JSON lines, with 0 as every vertex's value.
//!
//! Giraph's own reader takes only a Java `long` as an id. Any other name is written as a string.
//! Superstep reads such names back, but Giraph needs a custom reader for them.

use anyhow::Result;

use crate::graph::Graph;
use crate::io::diagnostics::{self, quoted};
use crate::io::number::{is_plain_integer, push_float};
use crate::io::output::Output;
use crate::names::Vertex;
use crate::names::strings::Strings;

pub fn write(graph: &Graph, output: &mut Output) -> Result<()> {
    warn_of_names(graph);
    let mut ids = Strings::default();
    for vertex in graph.edges.vertices() {
        match graph.names.get(vertex) {
            name if is_plain_integer(name) => ids.push(name),
            _ => ids.push(&serde_json::to_vec(&graph.name(vertex))?),
        }
    }
    output.write_rows(
        graph.vertex_count(),
        |row| 1 + graph.edges.degree(row as Vertex),
        |row, out| {
            out.push(b'[');
            out.extend_from_slice(ids.get(row));
            out.extend_from_slice(b",0,[");
            for (index, (target, weight)) in graph.neighbours(row as Vertex).enumerate() {
                out.extend_from_slice(if index == 0 { b"[" } else { b",[" });
                out.extend_from_slice(ids.get(target as usize));
                out.push(b',');
                push_float(out, weight);
                out.push(b']');
            }
            out.extend_from_slice(b"]]");
        },
    )
}

fn warn_of_names(graph: &Graph) {
    let is_long = |name: &[u8]| {
        is_plain_integer(name) && str::from_utf8(name).is_ok_and(|it| it.parse::<i64>().is_ok())
    };
    let mut others = graph.edges.vertices().filter(|&vertex| !is_long(graph.names.get(vertex)));
    if let Some(first) = others.next() {
        diagnostics::warn(format_args!(
            "Giraph's JSON reader takes only 64-bit integers as ids, unlike {} ({} in all); \
             to number the vertices, pass the graph through --to mtx first",
            quoted(graph.name(first).as_bytes()),
            1 + others.count()
        ));
    }
}
