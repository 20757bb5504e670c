//! Gephi's GEXF. Edges are undirected and weigh 1 unless they say otherwise. Times are ignored.

use ahash::AHashMap;
use anyhow::{Result, bail, ensure};

use super::document::{self, Document, LabelKind, SECOND_GRAPH};
use super::stream::Stream;
use super::xml::{self, Event, StartTag};
use super::{Input, Syntax};
use crate::io::diagnostics::quoted;

#[derive(Default)]
struct GexfParser {
    document: Document,
    has_graph: bool,
    /// The titles of the edges' attributes, by their ids.
    titles: AHashMap<String, String>,
    /// The open `attributes` element declares edge attributes.
    declares_for_edges: bool,
    /// The title of the attribute that was declared last.
    title: String,
    is_in_edge: bool,
}

pub const SYNTAX: Syntax = document::syntax(read);

fn read(input: Input) -> Result<()> {
    let mut parser = GexfParser::default();
    xml::walk(Stream::new(input.text), "gexf", |names, event| {
        match (names, event) {
            (_, Event::Open(tag)) => parser.open(names, &tag)?,
            (["attribute", "default"], Event::Close(text)) if parser.declares_for_edges => {
                parser
                    .document
                    .declare(&parser.title, text.ok().filter(|it| !it.trim().is_empty()));
            }
            (["edges", "edge"], Event::Close(_)) => parser.is_in_edge = false,
            _ => {}
        }
        Ok(())
    })?;
    parser.document.send(input.options, input.findings, input.sink)
}

impl GexfParser {
    fn open(&mut self, names: [&str; 2], tag: &StartTag) -> Result<()> {
        match names {
            ["gexf", "graph"] => {
                ensure!(!std::mem::replace(&mut self.has_graph, true), SECOND_GRAPH);
                self.document.is_undirected = is_mutual(tag, "defaultedgetype")?.unwrap_or(true);
            }
            ["graph", "attributes"] => {
                self.declares_for_edges = tag.get("class")?.as_deref() == Some("edge");
            }
            ["attributes", "attribute"] if self.declares_for_edges => {
                let id = tag.get("id")?.unwrap_or_default();
                self.title = tag.get("title")?.unwrap_or_else(|| id.clone()).into();
                self.titles.insert(id.into(), self.title.clone());
            }
            ["nodes", "node"] => {
                let vertex = self.document.node(&tag.get("id")?.unwrap_or_default())?;
                self.document.label(
                    vertex,
                    LabelKind::Label,
                    &tag.get("label")?.unwrap_or_default(),
                )?;
            }
            ["edges", "edge"] => {
                let ends = [tag.get("source")?, tag.get("target")?];
                let ends = ends.each_ref().map(|end| end.as_deref().filter(|id| !id.is_empty()));
                self.document.edge(ends, is_mutual(tag, "type")?, tag.line)?;
                self.is_in_edge = true;
                if let Some(weight) = tag.get("weight")? {
                    self.document.declare("weight", Some("1"));
                    self.document.value("weight", &weight);
                }
            }
            ["attvalues", "attvalue"] if self.is_in_edge => {
                let id = tag.get("for")?.or(tag.get("id")?).unwrap_or_default();
                let title = self.titles.get(&*id).map_or(&*id, String::as_str);
                self.document.value(title, &tag.get("value")?.unwrap_or_default());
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
