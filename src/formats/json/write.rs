//! Writes node-link JSON with NetworkX's keys, a node or an edge on each line. Ids are strings.

use anyhow::Result;
use serde_json::value::RawValue;

use crate::column::Column;
use crate::column::typed::{Value, ValueType};
use crate::formats::listing::{ListedEdge, Listing, TypedColumn, values};
use crate::graph::{Graph, transform};
use crate::io::number::{push_float, push_integer};
use crate::io::output::Output;

/// An undirected graph is written with each edge once, unless `directed` is set.
pub fn write(graph: &Graph, columns: &[Column], directed: bool, output: &mut Output) -> Result<()> {
    let is_multigraph = transform::has_repeats(&graph.edges);
    let listing =
        Listing::new(graph, columns, directed, [&["id"], &["source", "target", "weight", "key"]]);
    let head = format!(
        "{{\"directed\": {}, \"multigraph\": {is_multigraph}, \"graph\": {{}},\n\"nodes\": [",
        !listing.is_undirected
    );
    output.write(head.as_bytes())?;
    listing.write_nodes(output, |vertex, out| {
        open_element(out, vertex as usize, "id", &graph.name(vertex));
        close_element(out, &listing.of_nodes, vertex as usize);
    })?;
    output.write(b"\n],\n\"edges\": [")?;
    listing.write_edges(output, |ListedEdge { source, target, weight, position }, out| {
        open_element(out, position, "source", &graph.name(source));
        push_key(out, "target");
        push_json(out, &*graph.name(target));
        if let Some(weight) = weight {
            push_key(out, "weight");
            push_float(out, weight);
        }
        close_element(out, &listing.of_edges, position);
    })?;
    output.write(b"\n]}\n")
}

fn open_element(out: &mut Vec<u8>, index: usize, key: &str, name: &str) {
    out.extend_from_slice(if index == 0 { b"\n  {" } else { b",\n  {" });
    push_json(out, key);
    out.extend_from_slice(b": ");
    push_json(out, name);
}

fn close_element(out: &mut Vec<u8>, columns: &[TypedColumn], row: usize) {
    for (index, value) in values(columns, row) {
        push_key(out, &columns[index].name);
        match value {
            Value::Integer(number) => push_integer(out, number),
            // A whole float keeps its `.0`, and so its type. Infinity, which JSON lacks, is `null`.
            Value::Float(number) => push_json(out, &number),
            Value::Boolean(flag) => push_json(out, &flag),
            Value::Text(text) => match (columns[index].kind == ValueType::Json)
                .then(|| serde_json::from_str::<&RawValue>(&text))
            {
                Some(Ok(json)) => push_json(out, json),
                _ => push_json(out, &*text),
            },
        }
    }
    out.push(b'}');
}

fn push_key(out: &mut Vec<u8>, key: &str) {
    out.extend_from_slice(b", ");
    push_json(out, key);
    out.extend_from_slice(b": ");
}

fn push_json(out: &mut Vec<u8>, value: &(impl serde::Serialize + ?Sized)) {
    serde_json::to_writer(out, value).expect("writing to memory cannot fail");
}
