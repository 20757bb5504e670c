//! Reads a tool's inputs into one graph, with the state that its records hold.

pub mod explain;
mod odd_names;
pub mod side_files;
pub mod sources;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};

use crate::formats::records::{self, Columns, Lists, Parsed, Wanted};
use crate::formats::{Format, Options, Reader};
use crate::graph::Graph;
use crate::ingest::batch::Batch;
use crate::ingest::builder::Builder;
use crate::ingest::rules::Rules;
use crate::io::text::Text;
use crate::io::{diagnostics, source};
use crate::names::Vertex;
use crate::records::loaded::{Loaded, Origins};
use crate::records::raw_lists::RawLists;
use crate::records::syntax::{Kind, mixed_with, second_record};
use crate::table::rules::Findings;

/// How to read.
#[derive(Default)]
pub struct Request<'a> {
    pub options: Options,
    pub rules: Rules,
    pub wanted: Wanted,
    pub reverse: bool,
    pub simple: bool,
    /// A list of vertices that come first.
    pub vertices: Option<&'a Path>,
}

/// Reads a graph with no flags, all of whose edges will be followed, and drops any state.
pub fn graph(files: &[PathBuf]) -> Result<Graph> {
    Ok(Request::default().whole(files)?.graph)
}

impl Request<'_> {
    /// Asks for the tool's own state. Records that hold it are taken as they are: an earlier run
    /// has done what the request asks.
    pub fn resuming(self, kinds: &'static [Kind], lists: Lists) -> Self {
        Self { wanted: Wanted { kinds, lists }, ..self }
    }

    /// Asks for the state of these kinds, unless the request changes the graph that it is of.
    pub fn showing(self, kinds: &'static [Kind]) -> Self {
        if self.changes_the_graph() { self } else { self.resuming(kinds, Lists::Parse) }
    }

    fn changes_the_graph(&self) -> bool {
        let Rules { undirected, no_weights, .. } = self.rules;
        let changes_edges = undirected || no_weights || self.reverse || self.simple;
        changes_edges || self.vertices.is_some() || !self.options.missing.is_empty()
    }

    /// Reads a graph in which every vertex that records name must have one.
    pub fn whole(&self, files: &[PathBuf]) -> Result<Loaded> {
        let loaded = self.load(files)?;
        if loaded.recorded < loaded.graph.vertex_count() {
            return Err(loaded.no_record(loaded.recorded as Vertex));
        }
        Ok(loaded)
    }

    pub fn load(&self, files: &[PathBuf]) -> Result<Loaded> {
        self.load_noting(files, &mut Vec::new())
    }

    /// As [`Request::load`]. What was decided of each input is noted, even if the reading fails.
    pub fn load_noting(&self, files: &[PathBuf], findings: &mut Vec<Findings>) -> Result<Loaded> {
        let mut reader = Reader::new(&self.options, self.rules, self.wanted.kinds, findings);
        let (mut loader, mut vertices) = (Loader::default(), self.vertices);
        let mut has_warned = !self.rules.requires_weights();
        for source in source::open_all(files)? {
            let Some(opened) = reader.open(source?)? else { continue };
            let (file, is_own) = (opened.text.file().to_owned(), opened.is_own);
            loader.list(vertices.take().filter(|_| !is_own))?;
            (loader.has_edges, loader.has_weights) = (false, false);
            if opened.format == Format::Records {
                let as_it_is = Rules { weights: self.rules.weights, ..Rules::default() };
                let rules = if is_own { as_it_is } else { self.rules };
                loader.read_records(opened.text, self.wanted, rules)?;
            } else {
                loader.expect(None).map_err(|error| anyhow!("{file}: {error}"))?;
                loader.other_formats = true;
                reader.read(opened, &mut |batch| loader.add(batch))?;
            }
            has_warned |= is_own || reader.has_doubted_weight();
            if loader.has_edges && !loader.has_weights && !std::mem::replace(&mut has_warned, true)
            {
                diagnostics::warn(format_args!(
                    "{file}: no weights are read, so each edge counts as 1; \
                     name their column with --weight, or accept that with --weight none"
                ));
            }
        }
        loader.list(vertices)?;
        if !reader.finish()? {
            loader.builder.drop_weights();
        }
        diagnostics::reached("parsed");
        let loaded = self.build(loader, reader.first_table.as_deref());
        diagnostics::stat("vertices", loaded.graph.vertex_count());
        diagnostics::stat("edges", loaded.graph.edge_count());
        diagnostics::reached("graph built");
        Ok(loaded)
    }

    /// `table` is the first input whose names have not been declared as vertices.
    fn build(&self, mut loader: Loader, table: Option<&str>) -> Loaded {
        let kind = loader.kind.flatten();
        let is_changed = kind.is_none() && self.changes_the_graph();
        if is_changed && self.reverse {
            loader.builder.reverse();
        }
        let built = loader.builder.finish();
        let mut graph = built.graph;
        if is_changed {
            graph.remove(&self.options.missing);
        }
        if let Some(file) = table {
            odd_names::warn(&graph, file, self.options.missing.is_empty());
        }
        if is_changed && self.simple {
            graph.simplify();
        }
        let is_new = loader.other_formats || is_changed;
        Loaded {
            recorded: if is_new { graph.vertex_count() } else { built.heads },
            graph,
            kind,
            columns: loader.columns,
            kept: loader.kept,
            mentions: built.mentions,
            origins: loader.origins,
        }
    }
}

#[derive(Default)]
struct Loader {
    builder: Builder,
    other_formats: bool,
    /// What the present input has shown.
    has_edges: bool,
    has_weights: bool,
    /// Once anything is read: the wanted kind that all of it has, or none.
    kind: Option<Option<Kind>>,
    columns: Columns,
    kept: RawLists,
    origins: Origins,
    has_record: Vec<bool>,
}

impl Loader {
    fn add(&mut self, batch: &Batch) -> Result<()> {
        self.has_edges |= batch.has_edges();
        self.has_weights |= batch.is_weighted();
        self.builder.add(batch)
    }

    fn list(&mut self, vertices: Option<&Path>) -> Result<()> {
        vertices.map_or(Ok(()), |path| self.builder.add(&side_files::vertex_list(path)?))
    }

    fn read_records(&mut self, text: Text, wanted: Wanted, rules: Rules) -> Result<()> {
        self.origins.files.push((text.file().into(), self.origins.lines.len()));
        let parse = |block: &_, (batch, parsed): &mut (Batch, Parsed)| {
            batch.reset(rules);
            records::parse(block, wanted, batch, parsed)
        };
        let workers = text.process(parse, |block, (batch, parsed)| {
            self.add(batch)?;
            self.columns.append(&parsed.columns);
            parsed.kept.end_block(self.origins.lines.len() as Vertex);
            self.has_record.resize(self.builder.names().len(), false);
            for &(line, kind) in &parsed.records {
                self.expect(kind).map_err(|error| anyhow!("{}:{line}: {error}", block.file))?;
                self.origins.lines.push(line);
            }
            for (vertex, (line, _)) in self.builder.heads_of(batch).zip(&parsed.records) {
                if std::mem::replace(&mut self.has_record[vertex as usize], true) {
                    bail!(
                        "{}:{line}: {}",
                        block.file,
                        second_record(self.builder.names().get(vertex))
                    );
                }
            }
            Ok(())
        })?;
        self.kept.extend(workers.into_iter().map(|(_, parsed)| parsed.kept));
        Ok(())
    }

    fn expect(&mut self, kind: Option<Kind>) -> Result<()> {
        let expected = *self.kind.get_or_insert(kind);
        if let Some(wanted) = expected.or(kind).filter(|_| expected != kind) {
            bail!(mixed_with(wanted));
        }
        Ok(())
    }
}
