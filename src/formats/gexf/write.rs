//! Writes GEXF 1.2, which Gephi and NetworkX read in all their versions. The names are the ids.

use anyhow::Result;

use crate::column::Column;
use crate::formats::listing::{ListedEdge, Listing, TypedColumn, values};
use crate::formats::xml_text::{AS_WRITTEN, DECLARATION, XmlText, push_element};
use crate::graph::Graph;
use crate::io::number::float_text;
use crate::io::output::Output;

/// An undirected graph is written with each edge once, unless `directed` is set.
pub fn write(graph: &Graph, columns: &[Column], directed: bool, output: &mut Output) -> Result<()> {
    let (mut listing, xml) =
        (Listing::new(graph, columns, directed, [&[], &["weight"]]), XmlText::new(graph)?);
    let node_labels = TypedColumn::take_label(&mut listing.of_nodes);
    let edge_labels = TypedColumn::take_label(&mut listing.of_edges);
    let head = format!(
        "{DECLARATION}{AS_WRITTEN}<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n\
         <graph defaultedgetype=\"{}\" mode=\"static\">\n{}{}  <nodes>\n",
        listing.direction(),
        declarations("node", &listing.of_nodes, &xml),
        declarations("edge", &listing.of_edges, &xml),
    );
    output.write(head.as_bytes())?;
    listing.write_nodes(output, |vertex, out| {
        let id = &xml.ids[vertex as usize];
        let own =
            node_labels.as_ref().and_then(|labels| labels.text(vertex)).map(|it| xml.text(&it));
        let label = own.as_ref().unwrap_or(id);
        push_element(
            out,
            "node",
            &format!(r#"id="{id}" label="{label}""#),
            &attvalues(&listing.of_nodes, vertex as usize, &xml),
        );
    })?;
    output.write(b"  </nodes>\n  <edges>\n")?;
    listing.write_edges(output, |ListedEdge { source, target, weight, position }, out| {
        let [source, target] = [source, target].map(|end| &xml.ids[end as usize]);
        let mut tag = format!(r#"id="{position}" source="{source}" target="{target}""#);
        tag.extend(weight.map(|it| format!(r#" weight="{}""#, float_text(it))));
        let label = edge_labels.as_ref().and_then(|labels| labels.text(position as u32));
        tag.extend(label.map(|it| format!(r#" label="{}""#, xml.text(&it))));
        push_element(out, "edge", &tag, &attvalues(&listing.of_edges, position, &xml));
    })?;
    output.write(b"  </edges>\n</graph>\n</gexf>\n")
}

fn declarations(class: &str, columns: &[TypedColumn], xml: &XmlText) -> String {
    let declare = |(id, column): (usize, &TypedColumn)| {
        let (title, kind) = (xml.text(&column.name), column.kind.name());
        format!("    <attribute id=\"{id}\" title=\"{title}\" type=\"{kind}\"/>\n")
    };
    let all: String = columns.iter().enumerate().map(declare).collect();
    if all.is_empty() {
        all
    } else {
        format!("  <attributes class=\"{class}\">\n{all}  </attributes>\n")
    }
}

fn attvalues(columns: &[TypedColumn], row: usize, xml: &XmlText) -> String {
    let attvalue = |(id, value)| format!(r#"<attvalue for="{id}" value="{}"/>"#, xml.value(&value));
    let all: String = values(columns, row).map(attvalue).collect();
    if all.is_empty() { all } else { format!("<attvalues>{all}</attvalues>") }
}
