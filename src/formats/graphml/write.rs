//! Writes GraphML, with the names as ids and the columns as attributes.

use std::fmt::Write;

use anyhow::Result;

use crate::column::Column;
use crate::column::attributes::{Attributes, Headings};
use crate::column::typed::ValueType;
use crate::formats::listing::{ListedEdge, Listing, TypedColumn, values};
use crate::formats::xml_text::{AS_WRITTEN, DECLARATION, XmlText, push_element};
use crate::graph::Graph;
use crate::io::number::float_text;
use crate::io::output::Output;

/// An undirected graph is written with each edge once, unless `directed` is set.
pub fn write(graph: &Graph, columns: &[Column], directed: bool, output: &mut Output) -> Result<()> {
    let (listing, xml) =
        (Listing::new(graph, columns, directed, [&[], &["weight"]]), XmlText::new(graph)?);
    let Listing { of_nodes, of_edges, .. } = &listing;
    // An attribute called `id` hides the nodes' own ids in igraph, so the names become labels too.
    let has = |name| of_nodes.iter().any(|column| column.name.eq_ignore_ascii_case(name));
    let has_labels = has("id") && !has("label");

    let Attributes { of_vertices, of_edges: edge_columns, .. } = &graph.attributes;
    let note = if of_vertices.is_empty() && edge_columns.is_empty() { "" } else { AS_WRITTEN };
    let mut head =
        format!("{DECLARATION}{note}<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    let mut declare = |key: &str, owner: &str, name: &str, kind: ValueType| {
        let (name, kind) = (xml.text(name), kind.name());
        writeln!(head, r#"  <key id="{key}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)
    };
    // Gephi has a column called `id` already, and would take a key of that id for it.
    let mut taken =
        Headings::new(["id", "weight"].into_iter().chain(has_labels.then_some("label")));
    let mut keys_for = |owner, columns: &[TypedColumn]| -> Result<Vec<String>> {
        let key = |column: &TypedColumn| {
            let is_plain = |it: char| it.is_alphanumeric() || "-_.".contains(it);
            let key = taken.take(&column.name.replace(|it| !is_plain(it), "_"));
            Ok(declare(&key, owner, &column.name, column.kind).map(|()| key)?)
        };
        columns.iter().map(key).collect()
    };
    let (node_keys, edge_keys) = (keys_for("node", of_nodes)?, keys_for("edge", of_edges)?);
    if has_labels {
        declare("label", "node", "label", ValueType::Text)?;
    }
    if graph.is_weighted() {
        declare("weight", "edge", "weight", ValueType::Float)?;
    }
    writeln!(head, r#"  <graph edgedefault="{}">"#, listing.direction())?;
    output.write(head.as_bytes())?;

    let datum = |key: &str, value: &str| format!(r#"<data key="{key}">{value}</data>"#);
    let data = |columns: &[TypedColumn], keys: &[String], row: usize| -> String {
        values(columns, row).map(|(index, value)| datum(&keys[index], &xml.value(&value))).collect()
    };
    listing.write_nodes(output, |vertex, out| {
        let (id, mut content) =
            (&xml.ids[vertex as usize], data(of_nodes, &node_keys, vertex as usize));
        content.extend(has_labels.then(|| datum("label", id)));
        push_element(out, "node", &format!(r#"id="{id}""#), &content);
    })?;
    listing.write_edges(output, |ListedEdge { source, target, weight, position }, out| {
        let [source, target] = [source, target].map(|end| &xml.ids[end as usize]);
        let mut content = data(of_edges, &edge_keys, position);
        content.extend(weight.map(|weight| datum("weight", &float_text(weight))));
        push_element(out, "edge", &format!(r#"source="{source}" target="{target}""#), &content);
    })?;
    output.write(b"  </graph>\n</graphml>\n")
}
