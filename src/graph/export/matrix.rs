//! Matrices: the dense table, and Matrix Market's list of entries.

use anyhow::Result;

use super::delimited::fields;
use crate::graph::record::{push_field, push_number};
use crate::graph::{Graph, Vertex};
use crate::io::diagnostics::{self, WarnOnce};
use crate::io::number::{push_float, push_integer, small_integer};
use crate::io::output::Output;

pub fn dense(graph: &Graph, output: &mut Output) -> Result<()> {
    let (fields, count) = (fields(graph)?, graph.vertex_count());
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

pub fn market(graph: &Graph, output: &mut Output) -> Result<()> {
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
