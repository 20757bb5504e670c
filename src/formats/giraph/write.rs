//! Giraph's JSON lines, with 0 as every vertex's value.

use anyhow::Result;

use crate::graph::Graph;
use crate::io::number::{is_plain_integer, push_float};
use crate::io::output::Output;
use crate::names::Vertex;
use crate::names::strings::Strings;

pub fn write(graph: &Graph, output: &mut Output) -> Result<()> {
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
