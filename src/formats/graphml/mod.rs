//! GraphML. Nested graphs are flattened, and ports are ignored.

pub mod write;

use ahash::AHashMap;
use anyhow::{Result, bail, ensure};

use super::document::attributes::Owner;
use super::document::{self, Declared, Document, LabelKind, SECOND_GRAPH};
use super::xml::{self, Event, StartTag};
use super::{Input, Syntax};
use crate::column::typed::ValueType;
use crate::io::diagnostics::{self, quoted};
use crate::io::number::is_plain_integer;
use crate::names::Vertex;

/// Stands for a value with an entity that is not XML's own.
const UNEXPANDED: &str = "&…;";

#[derive(Default)]
struct GraphmlParser {
    document: Document,
    /// The attributes so far, and the one that each key stands for.
    attributes: Vec<Declared>,
    keys: AHashMap<String, usize>,
    /// The attribute of the open `key` or `data` element.
    attribute: usize,
    /// The kinds of element that the open `key` element is for.
    owners: &'static [Owner],
    /// For each open graph: whether its edges are undirected, if the graph says.
    graphs: Vec<Option<bool>>,
    has_graph: bool,
    /// The nesting depth from the outermost `data` element. Elements inside `data` belong to
    /// another vocabulary, even if they are called `node`.
    data_depth: usize,
    nodes: Vec<Node>,
    /// The line of the first edge whose direction neither the edge nor its graph gives.
    first_unsaid: Option<u64>,
}

struct Node {
    vertex: Vertex,
    /// The id has igraph's form, such as `n0`.
    is_numbered: bool,
    has_label: bool,
}

pub const SYNTAX: Syntax = document::syntax(read);

fn read(input: Input) -> Result<()> {
    let mut parser = GraphmlParser {
        document: Document::new(input.options, &input.sample),
        attributes: vec![Declared::default()],
        ..GraphmlParser::default()
    };
    xml::walk(input.text, "graphml", |names, event| match event {
        Event::Open(tag) => parser.open(names, &tag),
        Event::Close(text) => parser.close(names, text),
    })?;
    if let Some(line) = parser.first_unsaid.filter(|_| !input.options.rules.undirected) {
        diagnostics::warn(format_args!(
            "{}:{line}: the graph has no edgedefault, and is read as directed; \
             add one, or use --undirected",
            input.findings.file
        ));
    }
    input.attributes.extend(parser.document.send(input.options, input.findings, input.sink)?);
    Ok(())
}

impl GraphmlParser {
    fn open(&mut self, names: [&str; 2], tag: &StartTag) -> Result<()> {
        if self.data_depth > 0 || matches!(names[1], "data" | "default") {
            self.data_depth += 1;
        }
        match names {
            _ if self.data_depth > 1 => {}
            ["graphml", "key"] => {
                let id = tag.get("id")?.unwrap_or_default().into_owned();
                let name = tag.get("attr.name")?.map_or_else(|| id.clone(), Into::into);
                let kind = tag.get("attr.type")?.map(|it| ValueType::named(&it));
                let attribute = Declared { name, kind };
                self.owners = match tag.get("for")?.as_deref() {
                    None | Some("all") => &[Owner::Node, Owner::Edge],
                    Some("node") => &[Owner::Node],
                    Some("edge") => &[Owner::Edge],
                    Some(_) => &[],
                };
                self.owners.iter().for_each(|&it| self.document.declare(it, &attribute, None));
                self.add_key(id, attribute);
            }
            [parent @ ("graphml" | "node" | "edge"), "graph"] => {
                ensure!(
                    parent != "graphml" || !std::mem::replace(&mut self.has_graph, true),
                    SECOND_GRAPH
                );
                let outer = self.graphs.last().copied().flatten();
                self.graphs.push(is_undirected(tag, "edgedefault")?.or(outer));
            }
            ["graph", "node"] => {
                let id = tag.get("id")?.unwrap_or_default();
                let is_numbered =
                    id.strip_prefix('n').is_some_and(|it| is_plain_integer(it.as_bytes()));
                self.nodes.push(Node {
                    vertex: self.document.node(&id, tag.line)?,
                    is_numbered,
                    has_label: false,
                });
            }
            ["graph", "edge"] => {
                let is_mutual =
                    is_undirected(tag, "directed")?.or(self.graphs.last().copied().flatten());
                if is_mutual.is_none() {
                    self.first_unsaid.get_or_insert(tag.line);
                }
                let ends = [tag.get("source")?, tag.get("target")?];
                let ends = ends.each_ref().map(|end| end.as_deref().filter(|id| !id.is_empty()));
                self.document.edge(ends, is_mutual, tag.line)?;
            }
            ["graph", "hyperedge"] => bail!("a hyperedge is not read; write it as edges"),
            ["graph" | "node", "locator"] => {
                bail!(
                    "a <locator> points to a graph that is not fetched; put that graph in its place"
                )
            }
            ["node" | "edge", "data"] => {
                let key = tag.get("key")?.unwrap_or_default();
                match self.keys.get(&*key) {
                    Some(&attribute) => self.attribute = attribute,
                    None => self.add_key(key.to_string(), Declared::untyped(&key)),
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_key(&mut self, id: String, attribute: Declared) {
        self.attribute = self.attributes.len();
        self.attributes.push(attribute);
        self.keys.insert(id, self.attribute);
    }

    fn close(&mut self, names: [&str; 2], text: Result<&str>) -> Result<()> {
        let attribute @ Declared { name, kind } = &self.attributes[self.attribute];
        let is_foreign = self.data_depth > 1 && names[1] != "NodeLabel";
        self.data_depth = self.data_depth.saturating_sub(1);
        if let (["node", "data"], Some(node), false) = (names, self.nodes.last(), is_foreign) {
            self.document.node_value(
                node.vertex,
                name,
                text.as_ref().unwrap_or(&UNEXPANDED),
                *kind,
            );
        }
        match (names, name.as_str(), self.nodes.last_mut()) {
            _ if is_foreign => {}
            (["key", "default"], ..) => {
                let default = text.ok().filter(|it| !it.trim().is_empty());
                self.owners.iter().for_each(|&it| self.document.declare(it, attribute, default));
            }
            (["edge", "data"], ..) => self.document.value(name, text.unwrap_or(UNEXPANDED), *kind),
            (["node", "data"], "name", Some(node)) if node.is_numbered => {
                self.document.label(node.vertex, LabelKind::Name, text?)?;
            }
            // `NodeLabel` is yEd's. A node may have several, and the first is used.
            (["node", "data"], "label" | "Label", Some(node))
            | ([_, "NodeLabel"], _, Some(node))
                if !node.has_label =>
            {
                let text = text?;
                node.has_label = !text.trim().is_empty();
                if names[1] == "NodeLabel" {
                    self.document.node_value(node.vertex, "label", text, Some(ValueType::Text));
                }
                self.document.label(node.vertex, LabelKind::Label, text)?;
            }
            (["graph", "node"], ..) => drop(self.nodes.pop()),
            (["graphml" | "node" | "edge", "graph"], ..) => drop(self.graphs.pop()),
            _ => {}
        }
        Ok(())
    }
}

/// Parses an `edgedefault` or `directed` attribute.
#[inline]
fn is_undirected(tag: &StartTag, attribute: &str) -> Result<Option<bool>> {
    let Some(value) = tag.get(attribute)? else { return Ok(None) };
    match value.to_lowercase().as_str() {
        "undirected" | "false" | "0" => Ok(Some(true)),
        "directed" | "true" | "1" => Ok(Some(false)),
        _ => bail!("{attribute} is {}, which is no direction; mend it", quoted(value.as_bytes())),
    }
}
