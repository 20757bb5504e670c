//! A list of nodes and a list of links, as NetworkX, D3, Cytoscape and graphology write them; or a
//! list of links alone. One element is held at a time.

use std::fmt;

use anyhow::{Result, anyhow, ensure};
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::links::JsonGraph;
use super::non_finite::Quoted;
use super::object::Object;
use crate::formats::Input;
use crate::formats::stream::Stream;
use crate::io::diagnostics::quoted;

/// The role of a JSON value in the graph.
#[derive(Clone, Copy, PartialEq)]
enum JsonRole {
    Top,
    /// An object that may contain the lists of nodes and links.
    Graph,
    Nodes,
    Links,
    /// Cytoscape's `elements`: an object with both lists, or one list of nodes and links.
    Elements,
}

impl JsonRole {
    fn of(key: &str) -> Option<Self> {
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
    object.0.iter().any(|(key, value)| is_part(key) && value.get().starts_with(['[', '{']))
}

pub fn read(input: Input) -> Result<()> {
    let stream = Stream::new(input.text);
    let position = stream.position.clone();
    let links = JsonGraph::new(input.options, input.findings, position.clone());
    let mut state = State { links, has_links: false, direction_rank: 0, failure: None };
    let mut json = serde_json::Deserializer::from_reader(Quoted::new(stream));
    let outcome = Value { state: &mut state, part: JsonRole::Top }.deserialize(&mut json);
    if let Err(error) = outcome.and_then(|()| json.end()) {
        return Err(state.failure.unwrap_or_else(|| position.error(problem(error))));
    }
    ensure!(
        state.has_links,
        position
            .error("there is no list of links or edges; export node-link JSON, or an edge list")
    );
    input.attributes.extend(state.links.send(input.sink)?);
    Ok(())
}

fn problem(error: serde_json::Error) -> String {
    let words = error.to_string();
    match words.rsplit_once(" at line ").map_or(&*words, |(words, _)| words) {
        "recursion limit exceeded" => {
            "over the limit of 127 levels of nesting; flatten the file".into()
        }
        words => format!("the JSON is cut off or broken ({}); mend it", quoted(words.as_bytes())),
    }
}

struct State<'a> {
    links: JsonGraph<'a>,
    has_links: bool,
    /// The priority of the key that set the graph's direction. A key of higher priority overrides
    /// it.
    direction_rank: u8,
    /// Our own error, kept here because serde can only carry its own error type.
    failure: Option<anyhow::Error>,
}

struct Value<'s, 'a> {
    state: &'s mut State<'a>,
    part: JsonRole,
}

impl Value<'_, '_> {
    /// Sets the graph's direction from a key. A top-level `directed` wins, because NetworkX lets a
    /// user's nested attributes have any name.
    fn direct(&mut self, key: &str, value: &str) {
        let (rank, is_undirected) = match (key, value) {
            ("directed", "false" | "0" | "true" | "1") => {
                (2 + u8::from(self.part == JsonRole::Top), matches!(value, "false" | "0"))
            }
            ("type", "\"undirected\"") => (1, true),
            _ => return,
        };
        if rank > self.state.direction_rank {
            (self.state.direction_rank, self.state.links.document.is_undirected) =
                (rank, is_undirected);
        }
    }

    /// Adds one element of a list. JSON Graph Format keeps its nodes in an object, and `id` is the
    /// key there.
    fn element<E: de::Error>(&mut self, id: Option<&str>, json: &RawValue) -> Result<(), E> {
        let links = &mut self.state.links;
        let is_link = || Object::parse(json.get()).is_ok_and(|it| it.raw("source").is_some());
        let is_cytoscape_node = || {
            json.get().contains("\"nodes\"")
                && !is_link()
                && Object::parse(json.get())
                    .is_ok_and(|it| it.get("group").as_deref() == Some("nodes"))
        };
        let outcome = match self.part {
            JsonRole::Links => links.link(json.get()),
            JsonRole::Top if json.get().starts_with('{') && !is_cytoscape_node() => {
                links.link(json.get())
            }
            JsonRole::Top if !is_cytoscape_node() => Err(links.position.error(anyhow!(
                "this list may be of edges, of neighbours or a matrix; \
                 write it as {{\"edges\": […]}}, or as text"
            ))),
            JsonRole::Elements if is_link() => links.link(json.get()),
            _ => {
                links.node(id, json);
                Ok(())
            }
        };
        outcome.map_err(|error| {
            self.state.failure = Some(error);
            E::custom("")
        })
    }
}

impl<'de> DeserializeSeed<'de> for Value<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Value<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        self.state.has_links |= self.part == JsonRole::Links;
        while let Some(key) = map.next_key::<String>()? {
            if matches!(self.part, JsonRole::Nodes | JsonRole::Links) {
                self.element(Some(&key), &map.next_value::<Box<RawValue>>()?)?;
            } else if let Some(part) = JsonRole::of(&key) {
                map.next_value_seed(Value { state: self.state, part })?;
            } else if key == "directed" || key == "type" {
                let value = map.next_value::<Box<RawValue>>()?;
                self.direct(&key, value.get());
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<(), A::Error> {
        self.state.has_links |=
            matches!(self.part, JsonRole::Top | JsonRole::Links | JsonRole::Elements);
        while let Some(json) = list.next_element::<Box<RawValue>>()? {
            if self.part != JsonRole::Graph {
                self.element(None, &json)?;
            }
        }
        Ok(())
    }

    // A graph's own attributes may have the lists' names: `"nodes": 34`.
    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        Ok(())
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }
}
