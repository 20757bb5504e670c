//! GraphML, with the names as ids and the records' state as attributes of the nodes.

use std::fmt::Write;

use anyhow::{Result, ensure};

use crate::graph::Graph;
use crate::io::diagnostics::quoted;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::records::kind::Kind;
use crate::records::view::{Facet, View};

/// An undirected graph is written with each edge once, unless it is to stay `directed`.
pub fn write(
    graph: &Graph,
    kind: &Kind,
    views: &[View],
    directed: bool,
    output: &mut Output,
) -> Result<()> {
    let is_undirected = !directed && graph.edges.is_undirected();
    let ids: Vec<String> = graph.edges.vertices().map(|it| id(graph, it)).collect::<Result<_>>()?;
    let mut head = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    let of_nodes = kind.facets.iter().map(|&(name, facet)| (name, "node", type_of(facet)));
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
    output.write_rows(
        ids.len(),
        |_| 4,
        |row, out| {
            let values = kind
                .facets
                .iter()
                .filter_map(|&(name, facet)| Some((name, value(&views[row], facet, &ids)?)));
            push_element(out, "node", &format!(r#"id="{}""#, ids[row]), values);
        },
    )?;
    let cost = |row| 1 + 4 * graph.edges.degree(row as Vertex);
    output.write_runs(ids.len(), cost, |run, (), out| {
        for source in run {
            let is_written = |edge: &(Vertex, f64)| !is_undirected || source <= edge.0 as usize;
            for (target, weight) in graph.neighbours(source as Vertex).filter(is_written) {
                let ends = format!(r#"source="{}" target="{}""#, ids[source], ids[target as usize]);
                let weight = graph.edges.is_weighted().then(|| float_text(weight));
                push_element(out, "edge", &ends, weight.into_iter().map(|it| ("weight", it)));
                out.push(b'\n');
            }
        }
        Ok(())
    })?;
    output.write(b"  </graph>\n</graphml>\n")
}

fn push_element<'a>(
    out: &mut Vec<u8>,
    name: &str,
    attributes: &str,
    data: impl Iterator<Item = (&'a str, String)>,
) {
    let data: String =
        data.map(|(key, value)| format!(r#"<data key="{key}">{value}</data>"#)).collect();
    let element = match data.is_empty() {
        true => format!("    <{name} {attributes}/>"),
        false => format!("    <{name} {attributes}>{data}</{name}>"),
    };
    out.extend_from_slice(element.as_bytes());
}

/// A name as the value of an attribute, in which a plain tab or line end would become a space.
fn id(graph: &Graph, vertex: Vertex) -> Result<String> {
    let name = graph.name(vertex);
    let is_barred = |it| matches!(it, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    ensure!(
        !name.contains(is_barred),
        "XML cannot hold the name {}, with its control character; use --to giraph",
        quoted(name.as_bytes())
    );
    let escaped = quick_xml::escape::escape(name);
    Ok(escaped.replace('\t', "&#9;").replace('\n', "&#10;").replace('\r', "&#13;"))
}

fn type_of(facet: Facet) -> &'static str {
    match facet {
        Facet::Distance | Facet::Score | Facet::Number => "double",
        Facet::Label | Facet::Members | Facet::Via => "string",
        Facet::Active => "boolean",
    }
}

/// One facet of a vertex as XML, if the vertex has it.
fn value(view: &View, facet: Facet, ids: &[String]) -> Option<String> {
    let id = |vertex: Vertex| ids[vertex as usize].clone();
    match facet {
        Facet::Distance | Facet::Score | Facet::Number => view.number.map(float_text),
        Facet::Label => view.label.map(id),
        Facet::Via => view.via.map(id),
        Facet::Members if view.members.is_empty() => None,
        Facet::Members => Some(view.members.iter().copied().map(id).collect::<Vec<_>>().join(", ")),
        Facet::Active => Some(view.active.to_string()),
    }
}
