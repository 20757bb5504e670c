//! Collects a graph whose vertices and edges are declared in any order, as in GraphML, GEXF, GML
//! and JSON.
//!
//! The text is streamed. The names and the weight are known only at the end of the file, so until
//! then each edge and each attribute value is stored as a few numbers, in memory or [on
//! disk](crate::spill).

pub mod attributes;

use std::collections::BTreeSet;

use ahash::{AHashMap, AHashSet};
use anyhow::{Result, bail, ensure};

use self::attributes::{Collector, FileAttributes, Owner};
use super::roles::direction::DirectionColumn;
use super::roles::edge_reader::EdgeReader;
use super::roles::{RoleChooser, Roles};
use super::{Input, ReadOptions, Sink, Syntax, xml_text};
use crate::column::typed::ValueType;
use crate::ingest::batch::Batch;
use crate::ingest::sides::Sides;
use crate::io::block::{Block, at};
use crate::io::decode::without_marks;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::escape::{escape, unescape};
use crate::io::number::float;
use crate::limits;
use crate::names::{ABSENT, Names, Vertex};
use crate::spill::Spool;
use crate::table::columns;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::filter::Filter;
use crate::table::header::Header;
use crate::table::profile::Profile;
use crate::table::row::Row;
use crate::table::rules::{Findings, Why, why};

const BY_LABELS: Why = why("labels-differ", "every vertex has a different label");
const BY_IDS: Why = why("ids", "not every vertex has a label of its own");

pub const SECOND_GRAPH: &str = "a second graph starts here; save each in a file of its own";

const CHANGING_WEIGHT: &str = "the edge has several weights, as for several times, and the last is \
                               read; export the graph at one time, or use --weight none";

/// Returns the syntax of a format that is read into a [`Document`].
pub(super) const fn syntax(read: fn(Input) -> Result<()>) -> Syntax {
    Syntax { is_document: true, takes_weight: true, ..Syntax::new(read) }
}

/// The number of rows in one batch.
const RUN: usize = 1 << 14;

/// The number of columns before the attributes.
const ENDS: usize = 2;

#[derive(Default)]
pub struct Document {
    /// Edges are undirected unless they say otherwise.
    pub is_undirected: bool,
    /// The file says that no attribute is to be taken for the names or the weight.
    is_as_written: bool,
    ids: Names,
    /// The vertices that were declared, in order.
    declared: Vec<Vertex>,
    /// Indexed like `ids`.
    nodes: Vec<Node>,
    edges: Spool<[u64; 2]>,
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
        Self { kept: Collector::new(options), is_as_written, ..Self::default() }
    }

    /// Declares a vertex.
    pub fn node(&mut self, id: &str, line: u64) -> Result<Vertex> {
        ensure!(!id.is_empty(), "a node has no id; give it one");
        let vertex = self.intern(id)?;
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
        let mut end = |id: &str| if id.is_empty() { Ok(None) } else { self.intern(id).map(Some) };
        let ends = match ends {
            [Some(source), Some(target)] => Some([end(source)?, end(target)?]),
            _ => None,
        };
        self.edges.push(Edge { ends, is_mutual, line }.pack());
        Ok(())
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
        if let Some(edge) = self.edges.len().checked_sub(1) {
            self.kept.set(Owner::Edge, edge, name, text, kind);
        }
        let (Some(edge), text @ [_, ..]) =
            (self.edges.len().checked_sub(1), text.trim().as_bytes())
        else {
            return;
        };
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

    fn intern(&mut self, id: &str) -> Result<Vertex> {
        ensure!(
            self.ids.len() < limits::VERTICES,
            "over the limit of {} vertices",
            limits::VERTICES
        );
        let vertex = self.ids.intern(&escape(checked(id)?));
        self.nodes.resize_with(self.ids.len(), Default::default);
        Ok(vertex)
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

    /// Chooses the names and the weight, and passes each edge on as a row. Returns the attributes, if
    /// any are needed.
    pub fn send(
        mut self,
        options: &ReadOptions,
        findings: &mut Findings,
        sink: Sink,
    ) -> Result<Option<FileAttributes>> {
        let mut kept = std::mem::take(&mut self.kept);
        let edges = std::mem::take(&mut self.edges).finish();
        let values = std::mem::take(&mut self.values).finish();
        let texts = std::mem::take(&mut self.texts).finish();
        // Gephi declares a weight for every graph, whether or not an edge has one.
        self.attributes
            .retain(|it| edges.len() == 0 || !it.sample.is_empty() || it.default.is_some());
        self.attributes.sort_by_key(|it| it.is_last);
        // The ids of a node table refer to the names that the file has without `--label`.
        let label = options.nodes.label.as_deref().filter(|_| options.nodes.file.is_none());
        let names = match label.is_some() || self.is_as_written {
            true => self.ids().collect(),
            false => self.names(findings),
        };
        // A file that declares its nodes has given each an id of its own.
        let has_sides = options.bipartite && self.declared.is_empty();
        let sides = has_sides.then(|| Sides::new(self.end_keys.each_ref().map(|it| it.as_bytes())));
        let (roles, filter) =
            (self.roles(options, findings)?, self.filter(options, &findings.file)?);
        findings.warn();
        let mut batch = Batch::default();
        let mut send = |batch: &mut Batch| {
            batch.weighted |= roles.weight.is_some();
            sides.iter().for_each(|sides| batch.name_sides(sides, &options.missing));
            sink(batch).map(|()| batch.reset(options.rules))
        };
        batch.reset(options.rules);
        send(&mut batch)?;
        for run in self.declared.chunks(RUN) {
            run.iter().for_each(|&vertex| batch.escaped_head(names[vertex as usize]));
            send(&mut batch)?;
        }

        let attributes = self.attributes.iter().map(|it| it.name.as_bytes());
        let header = Header::new([&b"source"[..], b"target"].into_iter().chain(attributes));
        let (reader, mut row) = (EdgeReader::new(options, roles, filter), Row::under(&header));
        let used = reader.columns().filter(|&column| column >= ENDS).collect::<BTreeSet<_>>();
        let used: Vec<_> = used.into_iter().map(|it| (it, &self.attributes[it - ENDS])).collect();
        let (mut values, mut start, changing) = (values.iter().peekable(), 0, WarnOnce::default());
        for (index, edge) in edges.iter().map(Edge::unpack).enumerate() {
            let place = || format!("{}:{}", findings.file, edge.line);
            for (column, end) in edge.ends.unwrap_or_default().into_iter().enumerate() {
                row.fields[column] = unescape(end.map_or(&[], |end| names[end as usize]));
            }
            used.iter().for_each(|&(column, _)| row.fields[column].to_mut().clear());
            while let Some([_, owner, end]) = values.next_if(|value| value[0] == index as u64) {
                let range = std::mem::replace(&mut start, end as usize)..end as usize;
                let Some(&(column, _)) = used.iter().find(|it| it.1.index == owner) else {
                    continue;
                };
                let (cell, text) = (row.fields[column].to_mut(), texts.window(range));
                let is_weight = roles.weight == Some(column) && options.rules.uses_weights();
                if is_weight && !cell.is_empty() && float(cell) != float(&text) {
                    changing.warn(|| format!("{}: {CHANGING_WEIGHT}", place()));
                }
                text[..].clone_into(cell);
            }
            for &(column, Attribute { default, .. }) in &used {
                if let Some(default) = default.as_ref().filter(|_| row.cell(column).is_empty()) {
                    row.fields[column].to_mut().extend(default.bytes());
                }
            }
            let position = batch.edge_count();
            batch.row(place, |batch| {
                let has_end = edge.ends.is_some_and(|ends| ends != [None; 2]);
                ensure!(
                    has_end,
                    "an edge lacks a source or a target; mend it, or use --skip-bad-rows"
                );
                reader.add(&row, edge.is_mutual.unwrap_or(self.is_undirected), place, batch)
            })?;
            if let Some([Some(source), Some(target)]) =
                edge.ends.filter(|_| batch.edge_count() > position)
            {
                kept.keep_edge(index, [source, target], batch.is_mutual(position));
            }
            if (index + 1) % RUN == 0 {
                send(&mut batch)?;
            }
        }
        send(&mut batch)?;
        let weight = roles.weight.map(|it| &*self.attributes[it - ENDS].name);
        let is_weight = weight.is_none_or(|name| name == "weight");
        let direction = self.direction.as_ref().filter(|it| it.0.is_certain).map(|it| &*it.1);
        let used: Vec<_> = is_weight.then_some("weight").into_iter().chain(direction).collect();
        kept.finish(&findings.file, &names, edges.len(), &used, label)
    }

    /// Returns each id's escaped name. An id that occurs only in edges has no label, and is its own
    /// name.
    fn names(&self, findings: &mut Findings) -> Vec<&[u8]> {
        let are_distinct =
            |all: &Vec<&[u8]>| all.iter().collect::<AHashSet<_>>().len() == all.len();
        let labels = |kind: LabelKind| {
            let all = self.nodes.iter().zip(self.ids()).map(|(node, id)| match node.is_declared {
                true => node.labels[kind as usize].as_deref(),
                false => Some(id),
            });
            all.collect::<Option<Vec<_>>>().filter(|_| !self.declared.is_empty())
        };
        let complete: Vec<_> =
            [LabelKind::Label, LabelKind::Name].into_iter().filter_map(labels).collect();
        let undeclared = self.nodes.iter().zip(self.ids()).find(|(node, _)| !node.is_declared);
        if let Some((_, id)) = undeclared.filter(|_| !complete.is_empty()) {
            let (file, id) = (findings.file.clone(), quoted(id));
            let doubt = format!("an edge leads to the id {id}, which no node has; add that node");
            findings.doubt(&file, Some(doubt));
        }
        let by_labels = complete.into_iter().find(are_distinct);
        let (verdict, why) =
            if by_labels.is_some() { ("labels", BY_LABELS) } else { ("ids", BY_IDS) };
        findings.note("names", verdict, why);
        by_labels.unwrap_or_else(|| self.ids().collect())
    }

    /// `--where` numbers the attributes as `--weight` does, and can name the ends too.
    fn filter(&self, options: &ReadOptions, file: &str) -> Result<Filter> {
        let attributes = self.attributes.iter().map(|it| it.name.as_str());
        let names: Vec<_> = attributes.chain(["source", "target"]).collect();
        let find = |flag: &str, wanted: &str| {
            Ok((ENDS + columns::within(flag, wanted, &names, names.len())?) % names.len())
        };
        let filter = Filter::new("--where", &options.edge_tests, &options.missing, find);
        Ok(filter.map_err(|error| at(file, error))?.with_decimals(|_| options.dialect.decimal))
    }

    /// In an edge's row, the attributes follow the two ends.
    fn roles(&self, options: &ReadOptions, findings: &mut Findings) -> Result<Roles> {
        let columns = self.attributes.iter().enumerate().map(|(index, it)| {
            let cells = it.sample.iter().chain(&it.default).map(String::as_bytes);
            Profile::new(index, Some(it.name.as_bytes()), cells)
        });
        let columns: Vec<_> = columns.collect();
        let (place, mut options) = (findings.file.clone(), options.clone());
        let has_weight = options.weight.is_some() || self.attribute_index.contains_key("weight");
        options.rules.no_weights |= self.is_as_written && !has_weight;
        let options = &options;
        let table = RoleChooser { columns: &columns, place: &place, options, customary: None };
        let weight = table.assign_attributes(findings)?.filter(|&it| it < self.attributes.len());
        findings.flag("--weight", weight.map_or("none", |it| &self.attributes[it].name));
        let direction = self.direction.as_ref().and_then(|(direction, name)| {
            let mut direction = *direction;
            direction.column = ENDS + self.attributes.iter().position(|it| it.name == *name)?;
            Some(direction)
        });
        Ok(Roles { source: 0, target: 1, weight: weight.map(|it| ENDS + it), direction })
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
