//! Takes a tool's inputs one after another, and has [`finish`] build the dataset when they end.

mod finish;
mod packed;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};

use super::attach::Tables;
use super::node_file::{self, NodeFile};
use super::odd_names::SuspectDegrees;
use super::vertex_list::VertexList;
use super::vertex_memory::VertexMemory;
use super::{EdgeSink, unmet_flags};
use crate::dataset::Dataset;
use crate::dataset::text_edges::TextEdges;
use crate::formats::node_table::read::NodeReader;
use crate::formats::node_table::{self, link};
use crate::formats::packed::is_packed;
use crate::formats::records::{self, RecordBlock};
use crate::formats::{Format, InputReader, ReadOptions};
use crate::graph::fingerprint::GraphMark;
use crate::ingest::batch::Batch;
use crate::ingest::builder::Builder;
use crate::ingest::rules::{EdgeRules, WeightUse};
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::io::kept::Keeper;
use crate::io::source::{Source, Sources};
use crate::names::Vertex;
use crate::names::strings::Strings;
use crate::records::kind::Kinds;
use crate::records::record_set::Places;
use crate::records::syntax::{mixed_with, second_record};
use crate::table::rules::Findings;
use crate::text::Text;

pub struct Loader<'a> {
    options: &'a ReadOptions,
    sink: Option<&'a mut dyn EdgeSink>,
    keeps_edges: bool,
    suspect_degrees: SuspectDegrees,
    builder: Builder,
    memory: VertexMemory,
    records: RecordLog,
    /// The first input that is neither records nor a packed graph, and the first packed graph.
    first_other: Option<String>,
    first_packed: Option<String>,
    /// The file of `--vertices` until it is read, and its list afterwards.
    unread_list: Option<&'a Path>,
    vertex_list: VertexList,
    /// With `--graph`: the graph that the state records belong to, and whether that is the packed
    /// graph as it is, whose order `--nodes` must then keep.
    state_mark: Option<GraphMark>,
    keeps_order: bool,
    /// The only input is a packed graph that `--undirected` will change.
    lacks_reverses: bool,
    /// An input without weights is still to be warned of.
    doubts_weights: bool,
    /// The tool takes weights, and no bad weight has made it drop them.
    may_have_weights: bool,
    /// Whether the current input has had any edges, and any weights.
    has_edges: bool,
    has_weights: bool,
}

/// What the records have held so far, besides names and edges.
#[derive(Default)]
struct RecordLog {
    /// Once anything is read: the index of the wanted kind that all of the input has, or none.
    kind: Option<Option<u8>>,
    kind_name: Option<String>,
    states: Strings,
    lists: TextEdges<Keeper>,
    places: Places,
    has_record: Vec<bool>,
    /// If the edges are not kept: the source of the first edge to each vertex.
    first_sources: Vec<Vertex>,
}

impl<'a> Loader<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            sink: None,
            keeps_edges: true,
            suspect_degrees: SuspectDegrees::default(),
            builder: Builder::default(),
            memory: VertexMemory::new(options.vertex_bytes),
            records: RecordLog::default(),
            first_other: None,
            first_packed: None,
            unread_list: options.vertices.as_deref(),
            vertex_list: VertexList::default(),
            state_mark: None,
            keeps_order: false,
            lacks_reverses: false,
            doubts_weights: options.rules.expects_weights() && !options.repeats.makes_weights(),
            may_have_weights: options.rules.weights > WeightUse::None,
            has_edges: false,
            has_weights: false,
        }
    }

    pub fn with_sink(self, sink: &'a mut dyn EdgeSink, keeps_edges: bool) -> Self {
        Self { sink: Some(sink), keeps_edges, ..self }
    }

    /// Says which graph the state records of `--graph` belong to.
    pub fn for_state_of(self, state_mark: Option<GraphMark>) -> Self {
        Self { state_mark, ..self }
    }

    pub fn load(mut self, sources: Sources, findings: &mut Vec<Findings>) -> Result<Dataset> {
        let (options, is_alone) = (self.options, sources.len() == 1);
        let mut reader = InputReader::new(options, findings);
        let read_nodes = |path: &PathBuf| node_table::read::nodes(path, options);
        let (mut table, mut given) =
            (options.nodes.file.as_ref().map(read_nodes).transpose()?, None);
        let mut linked = (!options.nodes.link.is_empty()).then(|| NodeReader::new(options));
        for source in sources {
            let mut source = source?;
            (self.has_edges, self.has_weights) = (false, false);
            if !is_packed(&mut source)? {
                self.read_text(source, &mut reader, linked.as_mut())?;
                continue;
            }
            let file = source.name.clone();
            packed::refuse_text_flags(options, &file, is_alone)?;
            let mut graph = reader.open_packed(source)?;
            if !options.rules.keeps_weights() {
                graph.edges.drop_weights();
            }
            self.keeps_order = self.has_state_of(&graph);
            if is_alone {
                self.lacks_reverses = options.rules.undirected && !graph.edges.is_undirected();
                let fit = |table| NodeFile::fit(table, &graph.names, true, options);
                given = table.take().map(fit).transpose()?;
                if self.can_use_in_place(&graph, given.as_ref()) {
                    return self.use_in_place(graph, &file, given);
                }
            }
            self.add_packed(&graph, &file)?;
        }
        self.read_vertex_list()?;
        if !reader.finish()? {
            self.builder.drop_weights();
            self.may_have_weights = false;
        }
        let linked = linked.map(NodeReader::finish).filter(|table| !table.columns.is_empty());
        if let Some(table) = &linked {
            node_file::warn_of_odd_row(table, |_| true);
            link::send(table, options, &mut |batch| self.add(batch))?;
        }
        self.vertex_list.doubt_columns(self.builder.names());
        let fit = |table| NodeFile::fit(table, self.builder.names(), self.is_own_output(), options);
        let given = given.or(table.map(fit).transpose()?);
        given.iter().try_for_each(|file| self.add_nodes(file))?;
        self.make_room()?;
        self.records.has_record = Vec::new();
        diagnostics::reached("parsed");

        let finished = self.build(reader.first_table.as_deref())?;
        let first_other = self.first_other.clone().or(self.first_packed.clone());
        let mut dataset = self.into_dataset(finished);
        if dataset.records.kind().is_some() {
            unmet_flags::warn(options, &dataset);
        }
        let tables = Tables { given, linked, documents: reader.attributes };
        tables.attach(&mut dataset, first_other.as_deref(), options)?;
        diagnostics::reached("graph built");
        Ok(dataset)
    }

    /// Reads an input that is not packed. `linked` takes the rows if they are those of `--link`.
    fn read_text(
        &mut self,
        source: Source,
        reader: &mut InputReader,
        linked: Option<&mut NodeReader>,
    ) -> Result<()> {
        let Some(opened) = reader.open(source)? else { return Ok(()) };
        let (options, file, has_state) =
            (self.options, opened.text.file().to_owned(), opened.has_state);
        if has_state {
            (self.sink, self.keeps_edges, self.unread_list) = (None, true, None);
        }
        self.read_vertex_list()?;
        if opened.format == Format::Records {
            let is_resumed = has_state && !options.is_state_optional;
            let rules = if is_resumed { options.rules.for_resuming() } else { options.rules };
            self.records.kind_name = self.records.kind_name.take().or(opened.kind_name);
            self.read_records(opened.text, opened.kinds, rules)?;
        } else {
            self.expect_kind(None).map_err(|error| anyhow!("{file}: {error}"))?;
            self.first_other.get_or_insert_with(|| file.clone());
            match linked {
                Some(rows) => rows.read(opened.text, options.dialect)?,
                None => reader.read(opened, &mut |batch| self.add(batch))?,
            }
        }
        self.doubts_weights &= !has_state && !reader.has_doubted_weight();
        self.warn_if_unweighted(&file, "");
        Ok(())
    }

    /// Adds the vertices of `--vertices`, unless that has been done.
    fn read_vertex_list(&mut self) -> Result<()> {
        if let Some(path) = self.unread_list.take() {
            self.vertex_list = VertexList::read(path, &mut |batch| self.add(batch))?;
        }
        Ok(())
    }

    /// Warns, once at most, if the tool needs weights and the last input had none. `when` says where
    /// to give the flag that names them.
    fn warn_if_unweighted(&mut self, file: &str, when: &str) {
        if self.has_edges && !self.has_weights && std::mem::take(&mut self.doubts_weights) {
            diagnostics::warn(format_args!(
                "{file}: no weights are read, so each edge counts as 1; \
                 name their column with --weight{when}, or accept that with --weight none"
            ));
        }
    }

    /// Returns whether the inputs are all records or packed graphs, which may have been made with
    /// the same flags.
    fn is_own_output(&self) -> bool {
        self.first_other.is_none() && self.records.kind.is_some()
    }

    /// Puts the vertices of `--nodes` first. Records keep their own vertices and order.
    fn add_nodes(&mut self, file: &NodeFile) -> Result<()> {
        if !self.is_own_output() {
            self.first_other.get_or_insert_with(|| file.table.file.clone());
        } else if self.first_packed.is_some() && self.takes_vertices_of(file) {
            let is_new = |row| self.builder.names().find(file.table.ids.get(row)).is_none();
            node_file::warn_of_odd_row(&file.table, is_new);
        } else {
            return Ok(());
        }
        self.builder.put_first(&file.table.ids)
    }

    fn add(&mut self, batch: &Batch) -> Result<()> {
        self.builder.stage(batch)?;
        self.add_staged(batch)
    }

    fn add_staged(&mut self, batch: &Batch) -> Result<()> {
        self.has_edges |= batch.has_edges();
        self.has_weights |= batch.is_weighted();
        if let Some(sink) = &mut self.sink {
            let (names, ends @ [sources, targets]) = self.builder.staged_edges();
            sink.add(names, sources, targets);
            if !self.keeps_edges {
                self.suspect_degrees.add(names, ends, &self.options.missing);
            }
            if !self.keeps_edges && self.first_other.is_none() {
                let first_sources = &mut self.records.first_sources;
                for (&source, &target) in sources.iter().zip(targets) {
                    first_sources.resize(first_sources.len().max(target as usize + 1), source);
                }
            }
        }
        if self.keeps_edges {
            self.builder.keep_staged()?;
        }
        if self.memory.is_due(self.builder.names()) { self.make_room() } else { Ok(()) }
    }

    /// Spills edges to disk when the vertices need the memory. Fails if the vertices do not fit.
    fn make_room(&mut self) -> Result<()> {
        if !self.memory.reserve(self.builder.names(), self.records.states.bytes())? {
            self.builder.spill();
            self.records.lists.spill();
        }
        Ok(())
    }

    fn read_records(&mut self, text: Text, kinds: Kinds, rules: EdgeRules) -> Result<()> {
        let ReadOptions { wanted, lists, .. } = self.options;
        self.records.places.start_file(text.file());
        let parse = |block: &_, (batch, parsed): &mut (Batch, RecordBlock)| {
            batch.reset(rules);
            records::parse(block, kinds, wanted, *lists, batch, parsed)
        };
        text.blocks
            .process(parse, |block, (batch, parsed)| self.add_records(block, batch, parsed))
            .map(drop)
    }

    fn add_records(&mut self, block: &Block, batch: &Batch, parsed: &RecordBlock) -> Result<()> {
        let earlier_heads = self.builder.heads().len();
        self.add(batch)?;
        self.records.states.append(&parsed.states);
        self.records.lists.add(block, &parsed.bounds);
        for &(line, kind) in &parsed.records {
            self.expect_kind(kind).map_err(|error| anyhow!("{}:{line}: {error}", block.file))?;
            self.records.places.push(line);
        }
        let has_record = &mut self.records.has_record;
        has_record.resize(self.builder.names().len(), false);
        // If every record has added a new head, no vertex has two records, and none is looked up.
        let new_heads = &self.builder.heads()[earlier_heads..];
        if new_heads.len() == parsed.records.len() {
            new_heads.iter().for_each(|&vertex| has_record[vertex as usize] = true);
            return Ok(());
        }
        for (vertex, (line, _)) in self.builder.heads_of(batch).zip(&parsed.records) {
            if std::mem::replace(&mut has_record[vertex as usize], true) {
                bail!("{}:{line}: {}", block.file, second_record(self.builder.names().get(vertex)));
            }
        }
        Ok(())
    }

    /// Fails if a wanted kind is mixed with other input, unless its state may be dropped.
    fn expect_kind(&mut self, kind: Option<u8>) -> Result<()> {
        let expected = *self.records.kind.get_or_insert(kind);
        if let Some(index) = expected.or(kind).filter(|_| expected != kind) {
            let wanted = &self.options.wanted[usize::from(index)];
            ensure!(self.options.is_state_optional || wanted.is_other(), mixed_with(wanted));
            self.records.kind = Some(None);
        }
        Ok(())
    }
}
