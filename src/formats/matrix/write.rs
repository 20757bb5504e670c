//! Writes a labelled square matrix.

use anyhow::Result;

use crate::formats::delimited::write::fields;
use crate::graph::Graph;
use crate::io::diagnostics::{self, WarnOnce};
use crate::io::output::Output;
use crate::names::Vertex;
use crate::records::kind::Kinds;
use crate::records::syntax::{push_field, push_number};

pub fn write(graph: &Graph, kinds: Kinds, output: &mut Output) -> Result<()> {
    let (fields, count) = (fields(graph, kinds)?, graph.vertex_count());
    let mut labels = Vec::new();
    fields.iter().for_each(|field| push_field(&mut labels, field));
    labels.push(b'\n');
    output.write(&labels)?;
    if graph.edges.all().any(|(.., weight)| weight == 0.0) {
        diagnostics::warn("a matrix cannot hold an edge of weight 0; --to adjacency keeps it");
    }
    let repeated = WarnOnce::default();
    output.write_rows(count, |_| count, |row, out| {
        let mut cells = vec![None; count];
        for (target, weight) in graph.neighbours(row as Vertex) {
            let cell: &mut Option<f64> = &mut cells[target as usize];
            if cell.is_some() {
                repeated.warn(|| "a matrix cannot hold repeated edges, so the lightest stands; --to adjacency keeps all".into());
            }
            *cell = Some(cell.map_or(weight, |other| other.min(weight)));
        }
        out.extend_from_slice(fields.get(row));
        cells.into_iter().for_each(|cell| push_number(out, cell.unwrap_or(0.0)));
    })
}
