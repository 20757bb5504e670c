//! A list of nodes and a list of links, as NetworkX, D3, Cytoscape and graphology write them; or a
//! list of links alone, which may have Cytoscape's nodes among them.

use anyhow::{Result, ensure};

use super::links::JsonGraph;
use super::object::Object;
use super::parser::{Element, Parser};
use crate::formats::Input;
use crate::formats::roles::vocabulary::named_ends;
use crate::table::header::name_words;

/// The most objects around the lists of nodes and links.
const NESTING: usize = 127;

/// The role of a JSON value in the graph.
#[derive(Clone, Copy, PartialEq)]
pub enum JsonRole {
    Top,
    /// An object that may contain the lists of nodes and links.
    Graph,
    Nodes,
    Links,
    /// Cytoscape's `elements`: an object with both lists, or one list of nodes and links.
    Elements,
}

impl JsonRole {
    pub fn of(key: &str) -> Option<Self> {
        match key {
            "graph" | "options" | "settings" => Some(Self::Graph),
            "nodes" | "vertices" => Some(Self::Nodes),
            "links" | "edges" => Some(Self::Links),
            "elements" => Some(Self::Elements),
            _ => None,
        }
    }
}

/// Whether an object holds a graph, and is not one edge.
pub fn is_a_graph(object: &Object) -> bool {
    let is_part = |key: &str| key != "options" && key != "settings" && JsonRole::of(key).is_some();
    object.0.iter().any(|(key, value)| is_part(key) && value.starts_with(['[', '{']))
}

pub fn read(input: Input) -> Result<()> {
    let mut parser = super::parser_of(input.text);
    let links = JsonGraph::new(input.options, input.findings);
    let mut walk = Walk { links, has_links: false, direction_rank: 0 };
    walk.value(&mut parser, JsonRole::Top, 0)?;
    parser.end()?;
    let remedy = "export node-link JSON, a dictionary of lists, or an edge list";
    ensure!(
        walk.has_links,
        parser.unread.error(format_args!("there is no list of links or edges; {remedy}"))
    );
    input.attributes.extend(walk.links.send(input.sink)?);
    Ok(())
}

struct Walk<'a> {
    links: JsonGraph<'a>,
    has_links: bool,
    /// The priority of the key that set the graph's direction. A key of higher priority overrides
    /// it.
    direction_rank: u8,
}

impl Walk<'_> {
    fn value(&mut self, parser: &mut Parser, role: JsonRole, depth: usize) -> Result<()> {
        let too_deep = "over the limit of 127 levels of nesting; flatten the file";
        match parser.peek()? {
            Some(b'{' | b'[') if depth >= NESTING => Err(parser.unread.error(too_deep)),
            Some(b'{') => {
                self.has_links |= role == JsonRole::Links;
                parser.each_entry(|parser, key| self.entry(parser, key, role, depth))
            }
            Some(b'[') if role != JsonRole::Graph => {
                self.has_links |= role != JsonRole::Nodes;
                parser.each_element(&mut |element| self.element(None, element, role))
            }
            // A graph's own attributes may have the lists' names: `"nodes": 34`.
            _ => parser.value().map(drop),
        }
    }

    fn entry(
        &mut self,
        parser: &mut Parser,
        key: &str,
        role: JsonRole,
        depth: usize,
    ) -> Result<()> {
        let is_element = matches!(role, JsonRole::Nodes | JsonRole::Links);
        if let Some(inner) = JsonRole::of(key).filter(|_| !is_element) {
            return self.value(parser, inner, depth + 1);
        }
        let (line, json) = (parser.unread.line, parser.value()?);
        if is_element {
            // JSON Graph Format keeps its nodes in an object, under their ids.
            let object = Object::parse(&json).ok();
            return self.element(
                Some(key),
                Element { json: &json, object: object.as_ref(), line },
                role,
            );
        }
        self.direct(key, &json, role);
        Ok(())
    }

    /// Sets the graph's direction from a key. A top-level `directed` wins, because NetworkX lets a
    /// user's nested attributes have any name.
    fn direct(&mut self, key: &str, value: &str, role: JsonRole) {
        let (rank, is_undirected) = match (key, value) {
            ("directed", "false" | "0" | "true" | "1") => {
                (2 + u8::from(role == JsonRole::Top), matches!(value, "false" | "0"))
            }
            ("type", "\"undirected\"") => (1, true),
            _ => return,
        };
        if rank > self.direction_rank {
            (self.direction_rank, self.links.document.is_undirected) = (rank, is_undirected);
        }
    }

    fn element(&mut self, id: Option<&str>, element: Element, role: JsonRole) -> Result<()> {
        let has_source = || element.object.is_some_and(|it| it.raw("source").is_some());
        let is_link = match (role, element.object) {
            (JsonRole::Top, None) => return Err(self.links.error(element.line, super::WHICH_LIST)),
            (JsonRole::Top, Some(object)) => {
                has_source() || !self.is_cytoscape_node(object, element.json)
            }
            (JsonRole::Elements, _) => has_source(),
            _ => role == JsonRole::Links,
        };
        if is_link { self.links.link(element) } else { self.links.node(id, element) }
    }

    /// Cytoscape's nodes say their group, or else have `data` with an id and no ends.
    fn is_cytoscape_node(&self, object: &Object, json: &str) -> bool {
        let names_ends = || {
            let words: Vec<_> =
                object.0.iter().map(|(key, _)| name_words(key.as_bytes())).collect();
            !self.links.options.columns.is_empty() || named_ends(&words).is_some()
        };
        let has_data = || object.raw("data").is_none() && json.contains("\"data\"");
        match object.raw("group") {
            Some("\"nodes\"") => true,
            _ => object.raw("id").is_some() && has_data() && !names_ends(),
        }
    }
}
