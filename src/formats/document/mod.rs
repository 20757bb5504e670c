//! Collects a graph whose vertices and edges are declared in any order, as in GraphML, GEXF, GML,
//! DOT, TGF and JSON.
//!
//! The text is streamed. The names and the weight are known only at the end of the file, so until
//! then each edge and each attribute value is stored as a few numbers, in memory or [on
//! disk](crate::spill).

pub mod attributes;
mod rows;
mod send;

use ahash::AHashMap;
use anyhow::{Result, bail, ensure};

use self::attributes::{Collector, Owner};
use super::roles::direction::DirectionColumn;
use super::{Input, ReadOptions, Syntax, xml_text};
use crate::column::typed::ValueType;
use crate::ingest::batch::NameList;
use crate::io::block::Block;
use crate::io::decode::without_marks;
use crate::io::diagnostics::quoted;
use crate::io::escape::{escape, unescape};
use crate::limits;
use crate::names::{ABSENT, Names, Vertex};
use crate::spill::Spool;
use crate::table::dialect::SAMPLE_ROWS;

/// The number of edges whose ends are looked up together.
const WAITING_EDGES: usize = 1 << 10;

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
    ids: Names,
    /// The vertices that were declared, in order.
    declared: Vec<Vertex>,
    /// Indexed like `ids`.
    nodes: Vec<Node>,
    edges: Spool<[u64; 2]>,
    /// The edges after those, whose ends are indices into `waiting_ends`. Ids are looked up many at a
    /// time, so that the cache misses overlap.
    waiting: Vec<Edge>,
    waiting_ends: NameList,
    /// For each attribute value: the edge's index, the attribute's index, and the end of its text.
    values: Spool<[u64; 3]>,
    texts: Spool<u8>,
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

struct Edge {
    /// `None` if the edge lacks an end. An end that is present but empty is an inner `None`.
    ends: Option<[Option<Vertex>; 2]>,
    is_mutual: Option<bool>,
    line: u64,
}

impl Edge {
    fn pack(self) -> [u64; 2] {
        let ends = self.ends.unwrap_or_default().map(|end| u64::from(end.unwrap_or(ABSENT)));
        let flags = [self.ends.is_some(), self.is_mutual.is_some(), self.is_mutual == Some(true)];
        [
            ends[0] << 32 | ends[1],
            flags.iter().fold(self.line, |word, &it| word << 1 | u64::from(it)),
        ]
    }

    fn unpack([ends, word]: [u64; 2]) -> Self {
        let ends = [ends >> 32, ends].map(|end| Some(end as Vertex).filter(|&end| end != ABSENT));
        let [has_ends, has_direction, is_mutual] = [4, 2, 1].map(|flag| word & flag != 0);
        let is_mutual = has_direction.then_some(is_mutual);
        Self { ends: has_ends.then_some(ends), is_mutual, line: word >> 3 }
    }
}

#[derive(Default)]
struct Attribute {
    name: String,
    default: Option<String>,
    sample: Vec<String>,
    /// The attribute's original index, before unused attributes were dropped.
    index: u64,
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
        self.intern_ends()?;
        let vertex = self.ids.intern(&escape(checked(id)?));
        self.add_nodes()?;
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
        let mut end = |id: &str| -> Result<_> {
            let (name, index) = (checked(id)?, self.waiting_ends.tokens.len() as Vertex);
            Ok((!name.is_empty())
                .then(|| self.waiting_ends.push_escaped(&escape(name)))
                .map(|()| index))
        };
        let ends = match ends {
            [Some(source), Some(target)] => Some([end(source)?, end(target)?]),
            _ => None,
        };
        self.waiting.push(Edge { ends, is_mutual, line });
        if self.waiting.len() < WAITING_EDGES { Ok(()) } else { self.intern_ends() }
    }

    /// Like [`Document::edge`], for a format in which every edge has declared [nodes](Document::node).
    pub fn edge_between(&mut self, ends: [Vertex; 2], is_mutual: bool, line: u64) {
        self.edges
            .push(Edge { ends: Some(ends.map(Some)), is_mutual: Some(is_mutual), line }.pack());
    }

    /// Adds the ends of the latest edges to the [ids](Document::ids).
    pub fn intern_ends(&mut self) -> Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let mut found = Vec::new();
        self.waiting_ends.find_all(self.ids.interner(), &mut found);
        for (index, vertex) in found.iter_mut().enumerate().filter(|it| *it.1 == ABSENT) {
            *vertex = self.waiting_ends.with_name(index, |name| self.ids.intern(name));
        }
        for edge in self.waiting.drain(..) {
            let ends = edge.ends.map(|ends| ends.map(|end| Some(found[end? as usize])));
            self.edges.push(Edge { ends, ..edge }.pack());
        }
        self.waiting_ends.clear();
        self.add_nodes()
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
        let Some(edge) = (self.edges.len() + self.waiting.len()).checked_sub(1) else { return };
        self.kept.set(Owner::Edge, edge, name, text, kind);
        let text @ [_, ..] = text.trim().as_bytes() else { return };
        let attribute = self.attribute(name);
        if attribute.sample.len() < SAMPLE_ROWS {
            attribute.sample.push(String::from_utf8_lossy(text).into_owned());
        }
        let index = attribute.index;
        self.texts.extend(text);
        self.values.push([edge as u64, index, self.texts.len() as u64]);
    }

    /// Returns the escaped ids so far.
    pub fn ids(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.ids.iter()
    }

    pub fn id(&self, vertex: Vertex) -> String {
        String::from_utf8_lossy(&unescape(self.ids.get(vertex))).into_owned()
    }

    /// Gives any new ids their [`Node`]s, unless there are too many.
    fn add_nodes(&mut self) -> Result<()> {
        let most = limits::VERTICES;
        ensure!(self.ids.len() <= most, "over the limit of {most} vertices");
        self.nodes.resize_with(self.ids.len(), Default::default);
        Ok(())
    }

    fn attribute(&mut self, name: &str) -> &mut Attribute {
        let index = self.attribute_index.get(name).copied().unwrap_or_else(|| {
            self.attribute_index.insert(name.to_owned(), self.attributes.len());
            let index = self.attributes.len() as u64;
            self.attributes.push(Attribute {
                name: name.to_owned(),
                index,
                ..Attribute::default()
            });
            self.attributes.len() - 1
        });
        &mut self.attributes[index]
    }
}

/// Returns a name without byte-order marks. Fails on a NUL, which would make the records a binary
/// file.
pub fn checked(name: &str) -> Result<&[u8]> {
    ensure!(!name.contains('\0'), "{} holds a NUL; rename the vertex", quoted(name.as_bytes()));
    let bare = without_marks(name);
    ensure!(
        !bare.is_empty() || name.is_empty(),
        "a name is only a byte-order mark; rename the vertex"
    );
    Ok(bare.as_bytes())
}
