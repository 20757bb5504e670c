//! Gephi's GEXF. Edges are undirected and weigh 1 unless they say otherwise. Times are ignored.

pub mod write;

use ahash::AHashMap;
use anyhow::{Result, bail, ensure};

use super::document::attributes::Owner;
use super::document::{self, Declared, Document, LabelKind, SECOND_GRAPH};
use super::xml::{self, Event, StartTag};
use super::{Input, Syntax};
use crate::column::typed::ValueType;
use crate::io::diagnostics::quoted;
use crate::names::Vertex;

#[derive(Default)]
struct GexfParser {
    document: Document,
    has_graph: bool,
    /// The attributes of nodes and of edges, by their ids.
    attributes: [AHashMap<String, Declared>; 2],
    /// The kind of element whose attributes the open `attributes` element declares.
    owner: Option<Owner>,
    /// The attribute that was declared last.
    attribute: Declared,
    /// The open nodes, which may be nested.
    nodes: Vec<Vertex>,
    is_in_edge: bool,
}

pub const SYNTAX: Syntax = document::syntax(read);

fn read(input: Input) -> Result<()> {
    let mut parser = GexfParser {
        document: Document::new(input.options, &input.sample),
        ..GexfParser::default()
    };
    xml::walk(input.text, "gexf", |names, event| {
        match (names, event) {
            (_, Event::Open(tag)) => parser.open(names, &tag)?,
            (["attribute", "default"], Event::Close(text)) => {
                let default = text.ok().filter(|it| !it.trim().is_empty());
                parser.owner.inspect(|&it| parser.document.declare(it, &parser.attribute, default));
            }
            (["nodes", "node"], Event::Close(_)) => drop(parser.nodes.pop()),
            (["edges", "edge"], Event::Close(_)) => parser.is_in_edge = false,
            _ => {}
        }
        Ok(())
    })?;
    input.attributes.extend(parser.document.send(input.options, input.findings, input.sink)?);
    Ok(())
}

impl GexfParser {
    fn open(&mut self, names: [&str; 2], tag: &StartTag) -> Result<()> {
        match names {
            ["gexf", "graph"] => {
                ensure!(!std::mem::replace(&mut self.has_graph, true), SECOND_GRAPH);
                self.document.is_undirected = is_mutual(tag, "defaultedgetype")?.unwrap_or(true);
            }
            ["graph", "attributes"] => {
                self.owner = match tag.get("class")?.as_deref() {
                    Some("edge") => Some(Owner::Edge),
                    Some("node") if self.document.kept.is_needed() => Some(Owner::Node),
                    _ => None,
                };
            }
            ["attributes", "attribute"] => {
                let Some(owner) = self.owner else { return Ok(()) };
                let id = tag.get("id")?.unwrap_or_default();
                let name = tag.get("title")?.unwrap_or_else(|| id.clone()).into();
                self.attribute =
                    Declared { name, kind: tag.get("type")?.map(|it| ValueType::named(&it)) };
                self.document.kept.declare(owner, &self.attribute.name, None, None);
                self.attributes[owner as usize].insert(id.into(), self.attribute.clone());
            }
            ["nodes", "node"] => {
                let vertex = self.document.node(&tag.get("id")?.unwrap_or_default(), tag.line)?;
                let label = tag.get("label")?.unwrap_or_default();
                self.document.label(vertex, LabelKind::Label, &label)?;
                self.document.node_value(vertex, "label", &label, Some(ValueType::Text));
                self.nodes.push(vertex);
            }
            ["edges", "edge"] => {
                let ends = [tag.get("source")?, tag.get("target")?];
                let ends = ends.each_ref().map(|end| end.as_deref().filter(|id| !id.is_empty()));
                self.document.edge(ends, is_mutual(tag, "type")?, tag.line)?;
                self.is_in_edge = true;
                if let Some(weight) = tag.get("weight")? {
                    self.document.declare(Owner::Edge, &Declared::untyped("weight"), Some("1"));
                    self.document.value("weight", &weight, None);
                }
                if let Ok(Some(label)) = tag.get("label") {
                    self.document.edge_label(&label);
                }
            }
            ["attvalues", "attvalue"] if self.is_in_edge || self.document.kept.is_needed() => {
                let id = tag.get("for")?.or(tag.get("id")?).unwrap_or_default();
                let owner = if self.is_in_edge { Owner::Edge } else { Owner::Node };
                let declared = self.attributes[owner as usize].get(&*id);
                let (name, kind) = declared.map_or((&*id, None), |it| (&*it.name, it.kind));
                let text = tag.get("value")?.unwrap_or_default();
                match (owner, self.nodes.last()) {
                    (Owner::Edge, _) => self.document.value(name, &text, kind),
                    (_, Some(&vertex)) => self.document.node_value(vertex, name, &text, kind),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn is_mutual(tag: &StartTag, attribute: &str) -> Result<Option<bool>> {
    let Some(value) = tag.get(attribute)? else { return Ok(None) };
    // The short forms are those of version 1.0. In a mixed graph, each edge has a type.
    match value.to_lowercase().as_str() {
        "undirected" | "mutual" | "mixed" | "simple" | "double" | "sim" | "dou" => Ok(Some(true)),
        "directed" | "dir" => Ok(Some(false)),
        _ => bail!(
            "{attribute} is {}, which is no direction; write directed or undirected",
            quoted(value.as_bytes())
        ),
    }
}
