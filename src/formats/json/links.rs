//! Builds a [`Document`] from the nodes and links of a JSON file, which may come in either order.

use ahash::AHashSet;
use anyhow::Result;
use serde_json::value::RawValue;

use super::object::{EndKey, ID_KEYS, KeyColumns, NAME_KEYS, Object, text, value_type};
use crate::formats::document::attributes::FileAttributes;
use crate::formats::document::{Document, LabelKind};
use crate::formats::roles::RoleChooser;
use crate::formats::roles::direction::DirectionColumn;
use crate::formats::stream::StreamPosition;
use crate::formats::{ReadOptions, Sink};
use crate::io::block::{Block, at};
use crate::io::escape::escape;
use crate::io::number::small_integer;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::rules::{Findings, Why, why};

const BY_POSITION: Why =
    why("positions", "the links' ends are numbers that are not the nodes' ids");

pub struct JsonGraph<'a> {
    pub document: Document,
    pub position: StreamPosition,
    options: &'a ReadOptions,
    findings: &'a mut Findings,
    nodes: Vec<Node>,
    /// The first links with their line numbers, kept until the source and target keys have been
    /// chosen.
    first: Vec<(u64, String)>,
    keys: Option<[EndKey; 2]>,
    has_text_ends: bool,
    /// graphology calls an id `key`, and leaves out a weight of 1.
    is_from_graphology: bool,
}

struct Node {
    id: Option<String>,
    name: Option<String>,
    line: u64,
    /// The node's object, if its attributes are needed.
    json: Option<Box<RawValue>>,
}

impl<'a> JsonGraph<'a> {
    pub fn new(
        options: &'a ReadOptions,
        findings: &'a mut Findings,
        position: StreamPosition,
    ) -> Self {
        let (nodes, first, keys, has_text_ends) = Default::default();
        Self {
            document: Document::new(options, &Block::default()),
            position,
            options,
            findings,
            nodes,
            first,
            keys,
            has_text_ends,
            is_from_graphology: false,
        }
    }

    /// Adds a node, given as an object or a bare id.
    pub fn node(&mut self, id: Option<&str>, json: &RawValue) {
        let (own, name) = match Object::parse(json.get()) {
            Ok(object) => {
                self.is_from_graphology |=
                    object.raw("key").is_some() && object.raw("id").is_none();
                (object.first_of(&ID_KEYS), object.first_of(&NAME_KEYS))
            }
            Err(_) => (Some(text(json)), None),
        };
        let id = id.map(str::to_owned).or(own.map(Into::into));
        let json = self.document.kept.is_needed().then(|| json.to_owned());
        self.nodes.push(Node { id, name: name.map(Into::into), line: self.position.line(), json });
    }

    /// Adds a link, given as an object or as a list of a source, a target and an optional weight.
    pub fn link(&mut self, json: &str) -> Result<()> {
        let spelled_out;
        let json = match json.starts_with('[').then(|| serde_json::from_str::<Vec<&RawValue>>(json))
        {
            Some(Ok(list)) => {
                let keys = ["source", "target", if json.contains('{') { "data" } else { "weight" }];
                let pairs = keys.iter().zip(list).map(|(key, value)| format!("\"{key}\":{value}"));
                spelled_out = format!("{{{}}}", pairs.collect::<Vec<_>>().join(","));
                &spelled_out
            }
            _ => json,
        };
        if self.keys.is_some() {
            return self.add(self.position.line(), json);
        }
        self.first.push((self.position.line(), json.to_owned()));
        if self.first.len() < SAMPLE_ROWS { Ok(()) } else { self.choose_keys() }
    }

    fn choose_keys(&mut self) -> Result<()> {
        let first = std::mem::take(&mut self.first);
        let Some((line, _)) = first.first() else { return Ok(()) };
        let columns = KeyColumns::of(first.iter().filter_map(|(_, json)| Object::parse(json).ok()));
        let (profiles, place) = (columns.profiles(), format!("{}:{line}", self.findings.file));
        let options = self.options;
        let table = RoleChooser { columns: &profiles, place: &place, options, customary: None };
        let (decision, ends) = columns.ends(&table)?;
        let [source, target] = decision.value.map(|index| profiles[index].title());
        self.findings.note("ends", format_args!("{source} and {target}"), decision.why);
        self.findings.doubt(&place, decision.doubt);
        self.findings.flag("--columns", &format!("{},{}", ends[0].name, ends[1].name));
        let direction = DirectionColumn::find(&profiles, &decision.value);
        self.document.direction = direction.map(|it| (it, columns.key(it.column).to_owned()));
        self.document.end_keys = ends.each_ref().map(|end| end.name.clone());
        self.keys = Some(ends);
        first.iter().try_for_each(|(line, json)| self.add(*line, json))
    }

    fn add(&mut self, line: u64, json: &str) -> Result<()> {
        let (Some(keys), Ok(object)) = (&self.keys, Object::parse(json)) else {
            return self.document.edge([None, None], None, line);
        };
        let place = || format!("{}:{line}", self.findings.file);
        let ends = keys.each_ref().map(|key| object.end(key));
        let is_end = |key: &str| keys.iter().any(|end| end.name == key);
        let added = self.document.edge(ends.each_ref().map(Option::as_deref), None, line);
        added.map_err(|error| at(place(), error))?;
        for (key, value) in &object.0 {
            if is_end(key) {
                self.has_text_ends |= !value.get().starts_with(|it: char| it.is_ascii_digit());
            } else {
                self.document.value(key, &text(value), value_type(value));
            }
        }
        Ok(())
    }

    pub fn send(mut self, sink: Sink) -> Result<Option<FileAttributes>> {
        self.choose_keys()?;
        self.declare_nodes().map_err(|error| self.position.error(error))?;
        if self.is_from_graphology {
            self.document.complete("weight", "1");
        }
        // The source and target keys are not attributes of the document, so `--columns` now names
        // only the weight.
        let mut options = self.options.clone();
        options.weight = options.weight.or(options.columns.get(2).cloned());
        options.rules.no_weights |= options.weight.is_none() && !options.columns.is_empty();
        self.document.send(&options, self.findings, sink)
    }

    fn declare_nodes(&mut self) -> Result<()> {
        let by_position = self.links_give_positions();
        if by_position {
            self.findings.note("links", "by position", BY_POSITION);
        }
        for (position, Node { id, name, line, json }) in self.nodes.iter().enumerate() {
            let own = id.as_deref().or(name.as_deref()).unwrap_or_default();
            let vertex = match by_position {
                true => self.document.node(&position.to_string(), *line)?,
                false => self.document.node(own, *line)?,
            };
            if by_position {
                self.document.label(vertex, LabelKind::Label, own)?;
            }
            let object = json.as_ref().and_then(|json| Object::parse(json.get()).ok());
            for (key, value) in object.iter().flat_map(|object| &object.0) {
                self.document.node_value(vertex, key, &text(value), value_type(value));
            }
        }
        Ok(())
    }

    /// Older D3 and NetworkX give a link's ends as positions in the list of nodes.
    fn links_give_positions(&self) -> bool {
        let ids: AHashSet<_> = self
            .nodes
            .iter()
            .filter_map(|node| node.id.as_ref())
            .map(|id| escape(id.as_bytes()))
            .collect();
        let mut ends = self.document.ids();
        let is_position = |end| small_integer(end).is_some_and(|it| it < self.nodes.len() as u64);
        !self.has_text_ends
            && !self.nodes.is_empty()
            && ends.clone().all(is_position)
            && (ids.is_empty() || ends.any(|end| !ids.contains(end)))
    }
}
