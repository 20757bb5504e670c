//! Collects a graph whose vertices and edges are declared in any order, as in GraphML, GEXF, GML,
//! DOT, TGF and JSON.
//!
//! The text is streamed. The names and the weight are known only at the end of the file, so until
//! then the [`edges`] are stored.

pub mod attributes;
mod edges;
mod rows;
mod send;

use ahash::AHashMap;
use anyhow::{Result, bail, ensure};

use self::attributes::{Collector, Owner};
use self::edges::{Edge, EdgeLog};
use super::roles::direction::DirectionColumn;
use super::{Input, ReadOptions, Syntax, xml_text};
use crate::column::typed::ValueType;
use crate::io::block::Block;
use crate::io::decode::without_marks;
use crate::io::diagnostics::quoted;
use crate::io::escape::{escape, unescape};
use crate::limits;
use crate::names::strings::are_equal;
use crate::names::{Names, Vertex};
use crate::table::dialect::SAMPLE_ROWS;

pub const SECOND_GRAPH: &str = "a second graph starts here; save each in a file of its own";

/// Returns the syntax of a format that is read into a [`Document`].
pub(super) const fn syntax(read: fn(Input) -> Result<()>) -> Syntax {
    Syntax { is_document: true, takes_weight: true, ..Syntax::new(read) }
}

#[derive(Default)]
pub struct Document {
    /// Edges are undirected unless they say otherwise.
    pub is_undirected: bool,
    /// The file says that no attribute is to be taken for the names.
    is_as_written: bool,
    /// If set, the weight is the first of these attributes that holds numbers, and no other is
    /// guessed.
    pub possible_weights: Option<&'static [&'static str]>,
    /// The declared ids. Those that only edges have are added at the end, if they are needed.
    ids: Names,
    /// The vertices that were declared, in order.
    declared: Vec<Vertex>,
    /// Indexed like `ids`.
    nodes: Vec<Node>,
    edges: EdgeLog,
    /// The attribute that says whether an edge is undirected, with its name.
    pub direction: Option<(DirectionColumn, String)>,
    attributes: Vec<Attribute>,
    attribute_index: AHashMap<String, usize>,
    /// The attributes that the dataset is to have, with their types.
    pub kept: Collector,
    /// The names of the ends, if they are keys that the file has chosen.
    pub end_keys: [String; 2],
}

/// An attribute as a file declares it.
#[derive(Clone, Default)]
pub struct Declared {
    pub name: String,
    pub kind: Option<ValueType>,
}

impl Declared {
    pub fn untyped(name: &str) -> Self {
        Self { name: name.to_owned(), kind: None }
    }
}

#[derive(Clone, Copy)]
pub enum LabelKind {
    Label,
    /// igraph's attribute. Names are used if the ids are only numbers and there are no labels.
    Name,
}

#[derive(Default)]
struct Node {
    is_declared: bool,
    /// The escaped label of each kind of [`LabelKind`].
    labels: [Option<Box<[u8]>>; 2],
}

#[derive(Default)]
struct Attribute {
    name: String,
    default: Option<String>,
    sample: Vec<String>,
    /// The attribute's original index, before unused attributes were dropped.
    index: usize,
    /// The attribute is numbered after the others.
    is_last: bool,
}

impl Document {
    /// `start` is the start of the file.
    pub fn new(options: &ReadOptions, start: &Block) -> Self {
        let is_as_written = xml_text::is_as_written(&start.bytes);
        let possible_weights = is_as_written.then_some(&["weight"][..]);
        Self { kept: Collector::new(options), is_as_written, possible_weights, ..Self::default() }
    }

    /// Declares a vertex.
    pub fn node(&mut self, id: &str, line: u64) -> Result<Vertex> {
        ensure!(!id.is_empty(), "a node has no id; give it one");
        let vertex = self.intern(checked(id)?)?;
        if !std::mem::replace(&mut self.nodes[vertex as usize].is_declared, true) {
            self.declared.push(vertex);
            self.kept.place_node(vertex, line);
        }
        Ok(vertex)
    }

    pub fn label(&mut self, vertex: Vertex, kind: LabelKind, text: &str) -> Result<()> {
        let text = checked(without_marks(text).trim())?;
        let (new, held) = (escape(text), &mut self.nodes[vertex as usize].labels[kind as usize]);
        if held.as_deref().is_some_and(|held| *held != *new) {
            let id = quoted(self.ids.get(vertex));
            bail!("the id {id} is used again with another label; give each node its own");
        }
        *held = Some(new.into()).filter(|_| !text.is_empty());
        Ok(())
    }

    /// Adds an edge, to which the next [values](Document::value) belong.
    pub fn edge(
        &mut self,
        ends: [Option<&str>; 2],
        is_mutual: Option<bool>,
        line: u64,
    ) -> Result<()> {
        let ends = match ends {
            [Some(source), Some(target)] => [checked(source)?, checked(target)?],
            _ => Default::default(),
        };
        self.edges.push(Edge { ends, is_mutual, line })
    }

    /// Declares an attribute, with the default value for nodes or edges that lack it.
    pub fn declare(
        &mut self,
        owner: Owner,
        Declared { name, kind }: &Declared,
        default: Option<&str>,
    ) {
        self.kept.declare(owner, name, *kind, default);
        if owner == Owner::Node {
            return;
        }
        let attribute = self.attribute(name);
        attribute.default = default.map(|it| it.trim().to_owned()).or(attribute.default.take());
    }

    /// Like [`Document::declare`], but only if some edge has the attribute.
    pub fn complete(&mut self, name: &str, default: &str) {
        if self.attribute_index.contains_key(name) {
            self.declare(Owner::Edge, &Declared::untyped(name), Some(default));
        }
    }

    /// Sets an attribute of a vertex. `kind` is the value's type, if the file says.
    pub fn node_value(&mut self, vertex: Vertex, name: &str, text: &str, kind: Option<ValueType>) {
        self.kept.set(Owner::Node, vertex as usize, name, text, kind);
    }

    /// Sets the last edge's label. `--weight` numbers it after the attributes.
    pub fn edge_label(&mut self, text: &str) {
        self.attribute("label").is_last = true;
        self.value("label", text, Some(ValueType::Text));
    }

    /// Sets an attribute of the last edge.
    pub fn value(&mut self, name: &str, text: &str, kind: Option<ValueType>) {
        let Some(edge) = self.edges.len().checked_sub(1) else { return };
        self.kept.set(Owner::Edge, edge, name, text, kind);
        let text @ [_, ..] = text.trim().as_bytes() else { return };
        let attribute = self.attribute(name);
        if attribute.sample.len() < SAMPLE_ROWS {
            attribute.sample.push(String::from_utf8_lossy(text).into_owned());
        }
        let index = attribute.index;
        self.edges.push_value(index, text);
    }

    pub fn id(&self, vertex: Vertex) -> String {
        String::from_utf8_lossy(&unescape(self.ids.get(vertex))).into_owned()
    }

    fn intern(&mut self, id: &[u8]) -> Result<Vertex> {
        let most = limits::VERTICES;
        ensure!(self.ids.len() < most, "over the limit of {most} vertices");
        let vertex = self.ids.intern(&escape(id));
        self.nodes.resize_with(self.ids.len(), Default::default);
        Ok(vertex)
    }

    #[inline]
    fn attribute(&mut self, name: &str) -> &mut Attribute {
        // A file has few attributes as a rule, and then comparing is faster than hashing.
        let mut first = self.attributes.iter().take(8);
        let found = first.position(|it| are_equal(it.name.as_bytes(), name.as_bytes()));
        let index =
            found.or_else(|| self.attribute_index.get(name).copied()).unwrap_or_else(|| {
                let index = self.attributes.len();
                self.attribute_index.insert(name.to_owned(), index);
                self.attributes.push(Attribute {
                    name: name.to_owned(),
                    index,
                    ..Attribute::default()
                });
                index
            });
        &mut self.attributes[index]
    }
}

/// Returns a name without byte-order marks. Fails on a NUL, which would make the records a binary
/// file.
#[inline]
pub fn checked(name: &str) -> Result<&[u8]> {
    ensure!(
        name.bytes().all(|byte| byte != 0),
        "{} holds a NUL; rename the vertex",
        quoted(name.as_bytes())
    );
    let bare = without_marks(name);
    ensure!(
        !bare.is_empty() || name.is_empty(),
        "a name is only a byte-order mark; rename the vertex"
    );
    Ok(bare.as_bytes())
}
