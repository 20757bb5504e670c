//! Builds a [`Document`] from the nodes and links of a JSON file, which may come in either order.

use ahash::AHashSet;
use anyhow::{Result, anyhow, ensure};

use super::columns::{EndKeys, KeyColumns};
use super::object::{ID_KEYS, NAME_KEYS, Object, items, text, value_type};
use super::parser::Element;
use crate::formats::document::attributes::FileAttributes;
use crate::formats::document::{Document, LabelKind};
use crate::formats::roles::RoleChooser;
use crate::formats::roles::direction::DirectionColumn;
use crate::formats::{ReadOptions, Sink};
use crate::io::block::Block;
use crate::io::number::small_integer;
use crate::names::Names;
use crate::names::strings::are_equal;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::rules::{Findings, Why, why};

const BY_POSITION: Why =
    why("positions", "the links' ends are numbers that are not the nodes' ids");

pub struct JsonGraph<'a> {
    pub document: Document,
    pub options: &'a ReadOptions,
    findings: &'a mut Findings,
    nodes: Vec<Node>,
    /// The first links with their line numbers, kept until the source and target keys have been
    /// chosen.
    first: Vec<(u64, String)>,
    keys: Option<EndKeys>,
    /// The ends of the links, as long as all are numbers.
    numeric_ends: Option<Names>,
    /// graphology calls an id `key`, and leaves out a weight of 1.
    is_from_graphology: bool,
    /// A node's id is a list, as NetworkX writes a tuple.
    has_tuples: bool,
    /// A link's end has been read as a list of neighbours.
    has_lists: bool,
}

struct Node {
    id: Option<String>,
    name: Option<String>,
    line: u64,
    /// The node's object, if its attributes are needed.
    json: Option<String>,
}

impl<'a> JsonGraph<'a> {
    pub fn new(options: &'a ReadOptions, findings: &'a mut Findings) -> Self {
        let (nodes, first, keys, is_from_graphology, has_tuples, has_lists) = Default::default();
        Self {
            document: Document::new(options, &Block::default()),
            options,
            findings,
            nodes,
            first,
            keys,
            numeric_ends: Some(Names::default()),
            is_from_graphology,
            has_tuples,
            has_lists,
        }
    }

    pub fn error(&self, line: u64, what: impl std::fmt::Display) -> anyhow::Error {
        anyhow!("{}:{line}: {what:#}", self.findings.file)
    }

    /// Adds a node, given as an object or a bare id.
    pub fn node(
        &mut self,
        id: Option<&str>,
        Element { json, object, line }: Element,
    ) -> Result<()> {
        let (own, name) = match object {
            Some(object) => {
                self.is_from_graphology |=
                    object.raw("key").is_some() && object.raw("id").is_none();
                (object.first_of(&ID_KEYS), object.first_of(&NAME_KEYS))
            }
            None => (Some(text(json)), None),
        };
        self.has_tuples |=
            object.map_or(Some(json), |it| it.raw("id")).is_some_and(|it| it.starts_with('['));
        ensure!(
            !(self.has_tuples && self.has_lists),
            self.error(line, "this id is a list, but lists in the links above were read as neighbours; put the nodes first")
        );
        let id = id.map(str::to_owned).or(own.map(Into::into));
        let json = self.document.kept.is_needed().then(|| json.to_owned());
        self.nodes.push(Node { id, name: name.map(Into::into), line, json });
        Ok(())
    }

    /// Adds a link, given as an object or as a list of a source, a target and an optional weight.
    pub fn link(&mut self, Element { json, object, line }: Element) -> Result<()> {
        if let Some(Ok(list)) = json.starts_with('[').then(|| items(json)) {
            let keys = ["source", "target", if json.contains('{') { "data" } else { "weight" }];
            let pairs = keys.iter().zip(list).map(|(key, value)| format!("\"{key}\":{value}"));
            let json = &format!("{{{}}}", pairs.collect::<Vec<_>>().join(","));
            return self.link(Element { json, object: Object::parse(json).ok().as_ref(), line });
        }
        if self.keys.is_some() {
            return self.add(line, object);
        }
        self.first.push((line, json.to_owned()));
        if self.first.len() < SAMPLE_ROWS { Ok(()) } else { self.choose_keys() }
    }

    fn choose_keys(&mut self) -> Result<()> {
        let first = std::mem::take(&mut self.first);
        let Some((line, _)) = first.first() else { return Ok(()) };
        let columns = KeyColumns::of(first.iter().filter_map(|(_, json)| Object::parse(json).ok()));
        let (profiles, place) = (columns.profiles(), format!("{}:{line}", self.findings.file));
        let options = self.options;
        let table = RoleChooser { columns: &profiles, place: &place, options, customary: None };
        let (decision, EndKeys(mut ends)) = columns.ends(&table)?;
        ends.iter_mut().for_each(|end| end.lists_neighbours &= !self.has_tuples);
        let [source, target] = decision.value.map(|index| profiles[index].title());
        self.findings.note("ends", format_args!("{source} and {target}"), decision.why);
        self.findings.doubt(&place, decision.doubt);
        self.findings.flag("--columns", &format!("{},{}", ends[0].name, ends[1].name));
        let direction = DirectionColumn::find(&profiles, &decision.value);
        self.document.direction = direction.map(|it| (it, columns.key(it.column).to_owned()));
        self.document.end_keys = ends.each_ref().map(|end| end.name.clone());
        self.keys = Some(EndKeys(ends));
        first.iter().try_for_each(|(line, json)| self.add(*line, Object::parse(json).ok().as_ref()))
    }

    fn add(&mut self, line: u64, object: Option<&Object>) -> Result<()> {
        let (Some(keys), Some(object)) = (&self.keys, object) else {
            return self.document.edge([None, None], None, line);
        };
        let end_key =
            |key: &str| keys.0.iter().find(|end| are_equal(end.name.as_bytes(), key.as_bytes()));
        let added = keys.each_edge(object, |ends| {
            self.document.edge(ends.each_ref().map(Option::as_deref), None, line)?;
            for &(ref key, json) in &object.0 {
                let Some(end) = end_key(key) else {
                    let kind = self.document.kept.is_needed().then(|| value_type(json)).flatten();
                    self.document.value(key, &text(json), kind);
                    continue;
                };
                self.has_lists |= end.lists_neighbours && json.starts_with('[');
                match &mut self.numeric_ends {
                    Some(ends) if json.starts_with(|it: char| it.is_ascii_digit()) => {
                        _ = ends.intern(json.as_bytes())
                    }
                    ends => *ends = None,
                }
            }
            Ok(())
        });
        added.map_err(|error| self.error(line, error))
    }

    pub fn send(mut self, sink: Sink) -> Result<Option<FileAttributes>> {
        self.choose_keys()?;
        self.declare_nodes()?;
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
        for (position, node) in std::mem::take(&mut self.nodes).iter().enumerate() {
            let declared = self.declare(node, Some(position).filter(|_| by_position));
            declared.map_err(|error| self.error(node.line, error))?;
        }
        Ok(())
    }

    /// `position` is given if the links name the nodes by it.
    fn declare(
        &mut self,
        Node { id, name, line, json }: &Node,
        position: Option<usize>,
    ) -> Result<()> {
        let own = id.as_deref().or(name.as_deref()).unwrap_or_default();
        let vertex = match position {
            Some(position) => self.document.node(&position.to_string(), *line)?,
            None => self.document.node(own, *line)?,
        };
        if position.is_some() {
            self.document.label(vertex, LabelKind::Label, own)?;
        }
        let object = json.as_ref().and_then(|json| Object::parse(json).ok());
        for (key, value) in object.iter().flat_map(|object| &object.0) {
            self.document.node_value(vertex, key, &text(value), value_type(value));
        }
        Ok(())
    }

    /// Older D3 and NetworkX give a link's ends as positions in the list of nodes.
    fn links_give_positions(&self) -> bool {
        let Some(ends) = &self.numeric_ends else { return false };
        let is_position = |end| small_integer(end).is_some_and(|it| it < self.nodes.len() as u64);
        if self.nodes.is_empty() || !ends.iter().all(is_position) {
            return false;
        }
        let ids: AHashSet<_> =
            self.nodes.iter().filter_map(|node| Some(node.id.as_ref()?.as_bytes())).collect();
        ids.is_empty() || ends.iter().any(|end| !ids.contains(end))
    }
}
