//! Writes GraphML, with the names as ids and the vertex columns as node attributes.

use std::fmt::Write;

use anyhow::{Result, ensure};

use crate::column::{Column, Values};
use crate::graph::Graph;
use crate::io::diagnostics::quoted;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::names::{Names, Vertex};

/// An undirected graph is written with each edge once, unless `directed` is set.
pub fn write(graph: &Graph, columns: &[Column], directed: bool, output: &mut Output) -> Result<()> {
    let is_undirected = !directed && graph.edges.is_undirected();
    let ids: Vec<String> =
        graph.edges.vertices().map(|it| xml_text(&graph.name(it))).collect::<Result<_>>()?;
    let mut head = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    let keys: Vec<_> =
        columns.iter().map(|column| xml_text(&column.name)).collect::<Result<_>>()?;
    let of_nodes = keys.iter().zip(columns).map(|(key, column)| (&**key, "node", type_of(column)));
    let of_edges = graph.edges.is_weighted().then_some(("weight", "edge", "double"));
    for (name, owner, kind) in of_nodes.chain(of_edges) {
        writeln!(
            head,
            r#"  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )?;
    }
    let direction = if is_undirected { "undirected" } else { "directed" };
    writeln!(head, r#"  <graph edgedefault="{direction}">"#)?;
    output.write(head.as_bytes())?;
    output.write_runs(
        ids.len(),
        |_| 4,
        |run, (), out| {
            for row in run {
                let cell = |column| value(column, row as Vertex, &graph.names).transpose();
                let values = keys
                    .iter()
                    .zip(columns)
                    .filter_map(|(key, it)| Some(cell(it)?.map(|it| (&**key, it))));
                push_element(
                    out,
                    "node",
                    &format!(r#"id="{}""#, ids[row]),
                    values.collect::<Result<_>>()?,
                );
            }
            Ok(())
        },
    )?;
    let cost = |row| 1 + 4 * graph.edges.degree(row as Vertex);
    output.write_runs(ids.len(), cost, |run, (), out| {
        for source in run {
            let is_written = |edge: &(Vertex, f64)| !is_undirected || source <= edge.0 as usize;
            for (target, weight) in graph.neighbours(source as Vertex).filter(is_written) {
                let ends = format!(r#"source="{}" target="{}""#, ids[source], ids[target as usize]);
                let weight = graph.edges.is_weighted().then(|| float_text(weight));
                push_element(out, "edge", &ends, Vec::from_iter(weight.map(|it| ("weight", it))));
            }
        }
        Ok(())
    })?;
    output.write(b"  </graph>\n</graphml>\n")
}

fn push_element(out: &mut Vec<u8>, name: &str, attributes: &str, data: Vec<(&str, String)>) {
    let data: String =
        data.iter().map(|(key, value)| format!(r#"<data key="{key}">{value}</data>"#)).collect();
    let element = match data.is_empty() {
        true => format!("    <{name} {attributes}/>\n"),
        false => format!("    <{name} {attributes}>{data}</{name}>\n"),
    };
    out.extend_from_slice(element.as_bytes());
}

/// Escapes text for an attribute value, in which a plain tab or line end would become a space.
fn xml_text(name: &str) -> Result<String> {
    let is_barred = |it| matches!(it, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    ensure!(
        !name.contains(is_barred),
        "XML cannot hold the name {}, with its control character; use --to giraph",
        quoted(name.as_bytes())
    );
    let escaped = quick_xml::escape::escape(name);
    Ok(escaped.replace('\t', "&#9;").replace('\n', "&#10;").replace('\r', "&#13;"))
}

fn type_of(column: &Column) -> &'static str {
    match column.values {
        Values::Numbers(_) => "double",
        Values::Flags(_) => "boolean",
        Values::Vertices(_) | Values::VertexLists(_) | Values::Text(_) => "string",
    }
}

/// Returns a vertex's value as XML, if it has one. Infinity is spelled as Java reads it.
fn value(column: &Column, vertex: Vertex, names: &Names) -> Result<Option<String>> {
    match column.number(vertex) {
        Some(number) => Ok(Some(float_text(number).replace("inf", "Infinity"))),
        None => column.text(vertex, names).map(|text| xml_text(&text)).transpose(),
    }
}
