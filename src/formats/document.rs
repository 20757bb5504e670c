//! Gathers a graph whose vertices and edges are declared in any order, as in GraphML and its kin.
//!
//! The text streams through. Until its end shows the names and the weight, an edge is held as a few
//! numbers, and so is each of its attributes: in memory, or [on disk](crate::spill).

use ahash::{AHashMap, AHashSet};
use anyhow::{Result, bail, ensure};

use super::roles::Table;
use super::roles::edge_reader::MISSING_WEIGHT;
use super::{ReadOptions, Sink};
use crate::ingest::batch::Batch;
use crate::io::decode::without_marks;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::escape::escape;
use crate::io::number::{finite, is_written, written};
use crate::limits;
use crate::names::{ABSENT, Names, Vertex};
use crate::spill::Spool;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::profile::Profile;
use crate::table::rules::{Findings, Why, why};

const BY_LABELS: Why = why("labels-differ", "every vertex has a different label");
const BY_IDS: Why = why("ids", "not every vertex has a label of its own");

pub const SECOND_GRAPH: &str = "a second graph starts here; save each in a file of its own";

const CHANGING_WEIGHT: &str = "the edge has several weights, as for several times, and the last is \
                               read; export the graph at one time, or use --weight none";

/// Lines in one batch.
const RUN: usize = 1 << 14;

#[derive(Default)]
pub struct Document {
    /// Edges that do not say otherwise run both ways.
    pub is_undirected: bool,
    ids: Names,
    /// The vertices that were declared, in order.
    declared: Vec<Vertex>,
    /// One for each id.
    nodes: Vec<Node>,
    edges: Spool<[u64; 2]>,
    /// The index of each edge that has an attribute, that of the attribute, and the bits of its
    /// value; NaN if that is no finite number.
    values: Spool<[u64; 3]>,
    attributes: Vec<Attribute>,
    attribute_index: AHashMap<String, usize>,
}

#[derive(Clone, Copy)]
pub enum Label {
    Label,
    /// What igraph calls it. It counts where the ids are only numbers, and there are no labels.
    Name,
}

#[derive(Default)]
struct Node {
    is_declared: bool,
    /// Escaped, for each kind of [`Label`].
    labels: [Option<Box<[u8]>>; 2],
}

struct Edge {
    /// None if the edge lacks one. An end that is empty is no vertex.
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
    /// Its place among all that there were.
    index: u64,
    first_bad: Option<String>,
}

impl Document {
    /// Declares a vertex.
    pub fn node(&mut self, id: &str) -> Result<Vertex> {
        ensure!(!id.is_empty(), "a node has no id; give it one");
        let vertex = self.intern(id)?;
        if !std::mem::replace(&mut self.nodes[vertex as usize].is_declared, true) {
            self.declared.push(vertex);
        }
        Ok(vertex)
    }

    pub fn label(&mut self, vertex: Vertex, kind: Label, text: &str) -> Result<()> {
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

    /// Declares an attribute of edges, with the value of those that lack it.
    pub fn declare(&mut self, name: &str, default: Option<&str>) {
        let attribute = self.attribute(name);
        attribute.default = default.map(|it| it.trim().to_owned()).or(attribute.default.take());
    }

    /// As [`Document::declare`], if some edge has had the attribute.
    pub fn complete(&mut self, name: &str, default: &str) {
        if self.attribute_index.contains_key(name) {
            self.declare(name, Some(default));
        }
    }

    pub fn value(&mut self, name: &str, text: &str) {
        let (Some(edge), text @ [_, ..]) =
            (self.edges.len().checked_sub(1), text.trim().as_bytes())
        else {
            return;
        };
        let (attribute, value) =
            (self.attribute(name), is_written(text).then(|| written(text, None).ok()).flatten());
        let owned = || String::from_utf8_lossy(text).into_owned();
        if attribute.sample.len() < SAMPLE_ROWS {
            attribute.sample.push(owned());
        }
        if value.is_none() {
            attribute.first_bad.get_or_insert_with(owned);
        }
        let index = attribute.index;
        self.values.push([edge as u64, index, value.unwrap_or(f64::NAN).to_bits()]);
    }

    /// The ids that have come so far, escaped.
    pub fn ids(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.ids.len()).map(|vertex| self.ids.get(vertex as Vertex))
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

    /// Chooses the names and the weight, and hands the graph on.
    pub fn send(
        mut self,
        options: &ReadOptions,
        findings: &mut Findings,
        sink: Sink,
    ) -> Result<()> {
        let rules = options.rules;
        // Gephi declares a weight for every graph.
        let edges = std::mem::take(&mut self.edges).finish();
        let values = std::mem::take(&mut self.values).finish();
        let has_edges = edges.len() > 0;
        self.attributes.retain(|it| !has_edges || !it.sample.is_empty() || it.default.is_some());
        let names = self.names(findings);
        let weight = self.weight(options, findings)?;
        findings.warn();
        let mut batch = Batch::default();
        let mut send = |batch: &mut Batch| {
            batch.weighted |= weight.is_some();
            sink(batch).map(|()| batch.reset(rules))
        };
        batch.reset(rules);
        send(&mut batch)?;
        for run in self.declared.chunks(RUN) {
            run.iter().for_each(|&vertex| batch.escaped_head(names[vertex as usize]));
            send(&mut batch)?;
        }
        let is_weight =
            |&[_, attribute, _]: &[u64; 3]| weight.is_some_and(|it| it.index == attribute);
        let mut values = values.iter().filter(is_weight).peekable();
        let [missing, changing] = <[WarnOnce; 2]>::default();
        for (index, edge) in edges.iter().map(Edge::unpack).enumerate() {
            let place = || format!("{}:{}", findings.file, edge.line);
            let own = std::iter::from_fn(|| values.next_if(|&[owner, ..]| owner == index as u64));
            let last = own.map(|[.., bits]| bits).reduce(|earlier, later| {
                if earlier != later && rules.uses_weights() {
                    changing.warn(|| format!("{}: {CHANGING_WEIGHT}", place()));
                }
                later
            });
            let value = last.map(f64::from_bits);
            let parsed = weight.and_then(|weight| weight.parsed(value));
            if weight.is_some() && parsed.is_none() && rules.uses_weights() {
                missing.warn(|| format!("{}: {MISSING_WEIGHT}", place()));
            }
            batch.row(place, |batch| self.add(&edge, parsed, &names, batch))?;
            if (index + 1) % RUN == 0 {
                send(&mut batch)?;
            }
        }
        send(&mut batch)
    }

    fn add(
        &self,
        edge: &Edge,
        weight: Option<Result<f64>>,
        names: &[&[u8]],
        batch: &mut Batch,
    ) -> Result<()> {
        match edge.ends.map(|ends| ends.map(|end| end.map(|it| names[it as usize]))) {
            Some([Some(source), Some(target)]) => {
                let weight = weight.map_or(Ok(None), |parsed| batch.weight(parsed))?;
                batch.escaped_head(source);
                batch.escaped_target(target, weight, edge.is_mutual.unwrap_or(self.is_undirected))
            }
            Some([Some(only), None] | [None, Some(only)]) => {
                batch.escaped_head(only);
                Ok(())
            }
            _ => bail!("an edge lacks a source or a target; mend it, or use --skip-bad-rows"),
        }
    }

    /// Each id's escaped name. An id that only edges have has no label, and stays as it is.
    fn names(&self, findings: &mut Findings) -> Vec<&[u8]> {
        let are_distinct =
            |all: &Vec<&[u8]>| all.iter().collect::<AHashSet<_>>().len() == all.len();
        let labels = |kind: Label| {
            let all = self.nodes.iter().zip(self.ids()).map(|(node, id)| match node.is_declared {
                true => node.labels[kind as usize].as_deref(),
                false => Some(id),
            });
            all.collect::<Option<Vec<_>>>().filter(|_| !self.declared.is_empty())
        };
        let complete: Vec<_> = [Label::Label, Label::Name].into_iter().filter_map(labels).collect();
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

    fn weight(&self, options: &ReadOptions, findings: &mut Findings) -> Result<Option<&Attribute>> {
        let columns = self.attributes.iter().enumerate().map(|(index, it)| {
            let cells = it.sample.iter().chain(&it.default).map(String::as_bytes);
            Profile::new(index, Some(it.name.as_bytes()), cells)
        });
        let columns: Vec<_> = columns.collect();
        let place = findings.file.clone();
        let table = Table { columns: &columns, place: &place, options, customary: None };
        let weight = table.assign_attributes(findings)?.and_then(|it| self.attributes.get(it));
        findings.flag("--weight", weight.map_or("none", |weight| &weight.name));
        Ok(weight)
    }
}

impl Attribute {
    /// An edge's weight, given the value that it has for this attribute.
    fn parsed(&self, value: Option<f64>) -> Option<Result<f64>> {
        match (value, &self.first_bad) {
            (Some(value), Some(bad)) if value.is_nan() => Some(written(bad.as_bytes(), None)),
            (Some(value), _) => Some(Ok(value)),
            (None, _) => self.default.as_ref().map(|default| finite(default.as_bytes())),
        }
    }
}

/// A name that records can hold. A NUL would make them binary.
pub fn checked(name: &str) -> Result<&[u8]> {
    ensure!(!name.contains('\0'), "{} holds a NUL; rename the vertex", quoted(name.as_bytes()));
    let bare = without_marks(name);
    ensure!(
        !bare.is_empty() || name.is_empty(),
        "a name is only a byte-order mark; rename the vertex"
    );
    Ok(bare.as_bytes())
}
