//! GraphML, with the names as ids and the records' state as attributes of the nodes.

use std::fmt::Write;

use anyhow::{Result, ensure};

use crate::graph::Graph;
use crate::io::diagnostics::quoted;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::records::loaded::Loaded;
use crate::records::syntax::Kind;

/// One column of the state. None is called `label`, which readers take for the name.
struct Attribute {
    name: &'static str,
    kind: &'static str,
    /// Each vertex's value as XML, if it has one.
    values: Vec<Option<String>>,
}

pub fn write(loaded: &Loaded, output: &mut Output) -> Result<()> {
    let graph = &loaded.graph;
    let ids: Vec<String> = graph.edges.vertices().map(|it| id(graph, it)).collect::<Result<_>>()?;
    let attributes = state(loaded, &ids)?;
    let mut head = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    let of_nodes = attributes.iter().map(|it| (it.name, "node", it.kind));
    let of_edges = graph.edges.is_weighted().then_some(("weight", "edge", "double"));
    for (name, owner, kind) in of_nodes.chain(of_edges) {
        writeln!(
            head,
            r#"  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#
        )?;
    }
    output.write((head + "  <graph edgedefault=\"directed\">\n").as_bytes())?;
    output.write_rows(
        ids.len(),
        |_| 4,
        |row, out| {
            let values =
                attributes.iter().filter_map(|it| Some((it.name, it.values[row].as_deref()?)));
            push_element(out, "node", &format!(r#"id="{}""#, ids[row]), values);
        },
    )?;
    let cost = |row| 1 + 4 * graph.edges.degree(row as Vertex);
    output.write_runs(ids.len(), cost, |run, (), out| {
        for source in run {
            for (target, weight) in graph.neighbours(source as Vertex) {
                let ends = format!(r#"source="{}" target="{}""#, ids[source], ids[target as usize]);
                let weight = graph.edges.is_weighted().then(|| float_text(weight));
                push_element(out, "edge", &ends, weight.iter().map(|it| ("weight", it.as_str())));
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
    data: impl Iterator<Item = (&'a str, &'a str)>,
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

fn state(loaded: &Loaded, ids: &[String]) -> Result<Vec<Attribute>> {
    let attribute = |name, kind, values| Attribute { name, kind, values };
    let id = |vertex: Vertex| ids[vertex as usize].clone();
    let active = || {
        let values = loaded.columns.active.iter().map(|is_active| Some(is_active.to_string()));
        attribute("active", "boolean", values.collect())
    };
    Ok(match loaded.kind {
        Some(Kind::Hops | Kind::Cost) => {
            let routes = || loaded.reaches().map(|reach| reach.route);
            vec![
                attribute(
                    "distance",
                    "double",
                    routes().map(|it| Some(float_text(it?.distance))).collect(),
                ),
                attribute("source", "string", routes().map(|it| Some(id(it?.source))).collect()),
                attribute("via", "string", routes().map(|it| Some(id(it?.via))).collect()),
                active(),
            ]
        }
        Some(Kind::Component) => {
            let labels = loaded.memberships().map(|it| Some(id(it.label)));
            vec![attribute("component", "string", labels.collect()), active()]
        }
        Some(Kind::Rank) => {
            let ranks = loaded.columns.numbers.iter().map(|&rank| Some(float_text(rank)));
            vec![attribute("rank", "double", ranks.collect())]
        }
        Some(Kind::Semi) => {
            let sorted = loaded.graph.names.sorted();
            let held = loaded.clusters(&sorted)?;
            let best = || held.iter().map(|[kept, _]| kept.iter().next());
            let members = |members: &[Vertex]| {
                members
                    .iter()
                    .map(|&member| id(sorted[member as usize]))
                    .collect::<Vec<_>>()
                    .join(", ")
            };
            vec![
                attribute(
                    "cluster",
                    "string",
                    best().map(|it| Some(members(it?.members))).collect(),
                ),
                attribute(
                    "score",
                    "double",
                    best().map(|it| Some(float_text(it?.score))).collect(),
                ),
            ]
        }
        Some(Kind::Adj) | None => Vec::new(),
    })
}
