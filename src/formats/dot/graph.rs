//! Builds a [`Document`] from DOT's nodes and edges. Three attributes have a meaning: `label`,
//! `weight` and `dir`.
//!
//! In our own export, the ids are the names, and the labels and tooltips of the edges are weights.

use std::collections::BTreeMap;

use ahash::AHashMap;
use anyhow::Result;

use super::labels;
use super::lexer::Id;
use super::parser::Opening;
use super::write::OF_GRAPHVIZ;
use crate::formats::ReadOptions;
use crate::formats::document::{Document, LabelKind};
use crate::formats::stream::StreamPosition;
use crate::io::block::Block;
use crate::io::escape::unescape;
use crate::names::Vertex;

/// The name of the node `""`, from which automata draw the arrow to their start.
const NAMELESS: &str = "\"\"";

#[derive(Clone, Default)]
pub struct Attributes(BTreeMap<String, Id>);

impl Attributes {
    pub fn set(&mut self, name: String, value: Id) {
        self.0.insert(name, value);
    }

    pub fn extend(&mut self, later: &Self) {
        self.0.extend(later.0.clone());
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(|id| id.text.as_str())
    }
}

pub struct DotGraph {
    pub opening: Opening,
    pub position: StreamPosition,
    document: Document,
    is_own: bool,
    /// Each node's label, as it is drawn, unless that is its id.
    labels: Vec<Option<String>>,
    /// In a strict graph, a repeated edge changes the first one, so the edges wait for the end.
    held: Vec<([Vertex; 2], Attributes, u64)>,
    held_at: AHashMap<[Vertex; 2], usize>,
}

impl DotGraph {
    pub fn new(
        opening: Opening,
        is_own: bool,
        options: &ReadOptions,
        position: StreamPosition,
    ) -> Self {
        let mut document = Document::new(options, &Block::default());
        // Other numbers, such as `penwidth` and `len`, are for the drawing.
        document.possible_weights = Some(&["weight", "label"]);
        let (labels, held, held_at) = Default::default();
        Self { opening, position, document, is_own, labels, held, held_at }
    }

    /// Returns the node with this id. A new one gets the `defaults`.
    pub fn node(&mut self, id: &str, defaults: impl FnOnce() -> Attributes) -> Result<Vertex> {
        let id = if id.is_empty() { NAMELESS.into() } else { self.plain(id) };
        let node = self.document.node(&id, self.position.line())?;
        if node as usize == self.labels.len() {
            self.labels.push(None);
            self.set(node, &defaults());
        }
        Ok(node)
    }

    pub fn set(&mut self, node: Vertex, attributes: &Attributes) {
        for (name, value) in &attributes.0 {
            if name == "label" {
                let id = self.document.id(node);
                let label = labels::drawn(value, &id);
                // Our export draws a result below the name.
                let is_id = label == id || (self.is_own && label.lines().next() == Some(&id));
                self.labels[node as usize] = Some(label).filter(|it| !is_id && !it.is_empty());
            } else if !(self.is_own && OF_GRAPHVIZ.contains(&name.as_str())) {
                self.document.node_value(node, &self.plain(name), &self.plain(&value.text), None);
            }
        }
    }

    pub fn edge(
        &mut self,
        ends: [Vertex; 2],
        [defaults, given]: [&Attributes; 2],
        line: u64,
    ) -> Result<()> {
        let mut attributes = defaults.clone();
        attributes.extend(given);
        if !self.opening.is_strict {
            return self.add(ends, &attributes, line);
        }
        let key = if self.opening.is_directed {
            ends
        } else {
            [ends[0].min(ends[1]), ends[0].max(ends[1])]
        };
        let index = *self.held_at.entry(key).or_insert(self.held.len());
        match self.held.get_mut(index) {
            Some((_, earlier, _)) => earlier.extend(given),
            None => self.held.push((ends, attributes, line)),
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Document> {
        for (ends, attributes, line) in std::mem::take(&mut self.held) {
            self.add(ends, &attributes, line)?;
        }
        let are_names = !self.is_own && self.labels.iter().any(Option::is_some);
        for (node, label) in (0..).zip(self.labels) {
            label.iter().for_each(|it| self.document.node_value(node, "label", it, None));
            if are_names {
                let name = label.unwrap_or_else(|| self.document.id(node));
                self.document.label(node, LabelKind::Label, &name)?;
            }
        }
        self.document.complete("weight", "1");
        Ok(self.document)
    }

    /// An edge runs the way that its arrows are drawn.
    fn add(&mut self, ends: [Vertex; 2], attributes: &Attributes, line: u64) -> Result<()> {
        let [tail, head] = &ends.map(|end| self.document.id(end));
        let [forward, backward] = [[tail, head], [head, tail]].map(|it| it.map(|id| Some(&**id)));
        let (ends, is_mutual) = match attributes.text("dir") {
            Some("none" | "both") => (forward, true),
            Some("back") => (backward, false),
            Some("forward") => (forward, false),
            _ => (forward, !self.opening.is_directed),
        };
        if self.is_own {
            let mut add = |ends, is_mutual, weight| {
                let added = self.document.edge(ends, Some(is_mutual), line);
                added.map(|()| self.document.value("weight", weight, None))
            };
            return match own_weights(attributes) {
                (there, Some(back)) => {
                    add(forward, false, there).and_then(|()| add(backward, false, back))
                }
                (weight, None) => add(ends, is_mutual, weight),
            };
        }
        self.document.edge(ends, Some(is_mutual), line)?;
        for (name, value) in attributes.0.iter().filter(|(name, _)| *name != "dir") {
            match name.as_str() {
                "label" => self.document.value(name, &labels::drawn(value, ""), None),
                _ => self.document.value(name, &value.text, None),
            }
        }
        Ok(())
    }

    /// Our export has the escapes of records in its strings.
    fn plain(&self, text: &str) -> String {
        match self.is_own {
            true => String::from_utf8_lossy(&unescape(text.as_bytes())).into_owned(),
            false => text.to_owned(),
        }
    }
}

/// Returns the weight that a line of our export shows, and that of the reverse edge if it differs.
fn own_weights(style: &Attributes) -> (&str, Option<&str>) {
    let shown = style.text("label").or(style.text("tooltip")).unwrap_or_default();
    let both = style.text("headlabel").zip(style.text("taillabel")).or(shown.split_once(", back "));
    both.map_or((shown, None), |(there, back)| (there, Some(back)))
}
