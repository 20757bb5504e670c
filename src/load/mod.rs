//! Reads a tool's inputs into one graph, with the state that its records hold.

pub mod explain;
mod odd_names;
pub mod side_files;
pub mod sources;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};

use crate::formats::records::{self, Lists, Parsed, Wanted};
use crate::formats::{Format, Options, Reader};
use crate::ingest::batch::Batch;
use crate::ingest::builder::Builder;
use crate::ingest::rules::Rules;
use crate::io::diagnostics;
use crate::io::source::{self, Source};
use crate::io::text::Text;
use crate::names::Vertex;
use crate::names::strings::Strings;
use crate::records::kind::{Kind, Kinds};
use crate::records::loaded::{Loaded, Origins};
use crate::records::raw_lists::RawLists;
use crate::records::syntax::{mixed_with, second_record};
use crate::table::rules::Findings;

/// How to read.
#[derive(Clone)]
pub struct Request<'a> {
    pub options: Options,
    pub rules: Rules,
    pub wanted: Wanted,
    pub reverse: bool,
    pub simple: bool,
    /// A list of vertices that come first.
    pub vertices: Option<&'a Path>,
}

impl Request<'_> {
    /// The request of a user who has said nothing. `kinds` are those that are known by name.
    pub fn new(kinds: Kinds) -> Self {
        let (rules, wanted, reverse, simple, vertices) = Default::default();
        let options = Options { kinds, ..Options::default() };
        Self { options, rules, wanted, reverse, simple, vertices }
    }

    /// Takes the weight from this column or attribute, or has `none`.
    pub fn weight(mut self, column: Option<&str>) -> Self {
        self.rules.no_weights = column == Some("none");
        self.options.weight = column.filter(|_| !self.rules.no_weights).map(str::to_owned);
        self
    }

    /// Fails if the options contradict each other.
    pub fn checked(self) -> Result<Self> {
        let Options { columns, format, .. } = &self.options;
        ensure!(
            matches!(columns.len(), 0 | 2 | 3),
            "--columns takes a source, a target and perhaps a weight; give two or three"
        );
        let has_columns = |format| matches!(format, Format::Edges | Format::Json | Format::Tntp);
        ensure!(
            columns.is_empty() || format.is_none_or(has_columns),
            "--columns is for lists of edges; drop it, or give --from edges"
        );
        Ok(self)
    }

    /// Asks for the tool's own state. Records that hold it are taken as they are: an earlier run
    /// has done what the request asks.
    pub fn resuming(self, kinds: Vec<Kind>, lists: Lists) -> Self {
        Self { wanted: Wanted { kinds, lists }, ..self }
    }

    /// Asks for the state of these kinds, unless the request changes the graph that it is of.
    pub fn showing(self, kinds: Vec<Kind>) -> Self {
        if self.changes_the_graph() { self } else { self.resuming(kinds, Lists::Parse) }
    }

    fn changes_the_graph(&self) -> bool {
        let Rules { undirected, no_weights, .. } = self.rules;
        let changes_edges = undirected || no_weights || self.reverse || self.simple;
        changes_edges || self.vertices.is_some() || !self.options.missing.is_empty()
    }

    /// Reads a graph in which every vertex that records name must have one.
    pub fn whole(&self, files: &[PathBuf]) -> Result<Loaded> {
        self.whole_of(source::open_all(files)?)
    }

    pub fn whole_of(&self, sources: impl Iterator<Item = Result<Source>>) -> Result<Loaded> {
        let loaded = Loaded { must_be_whole: true, ..self.load_noting(sources, &mut Vec::new())? };
        loaded.check_whole().map(|()| loaded)
    }

    pub fn load(&self, files: &[PathBuf]) -> Result<Loaded> {
        self.load_noting(source::open_all(files)?, &mut Vec::new())
    }

    /// As [`Request::load`]. What was decided of each input is noted, even if the reading fails.
    pub fn load_noting(
        &self,
        sources: impl Iterator<Item = Result<Source>>,
        findings: &mut Vec<Findings>,
    ) -> Result<Loaded> {
        let mut reader = Reader::new(&self.options, self.rules, &self.wanted.kinds, findings);
        let (mut loader, mut vertices) = (Loader::default(), self.vertices);
        let mut has_warned = !self.rules.requires_weights();
        for source in sources {
            let Some(opened) = reader.open(source?)? else { continue };
            let (file, is_own) = (opened.text.file().to_owned(), opened.is_own);
            loader.list(vertices.take().filter(|_| !is_own))?;
            (loader.has_edges, loader.has_weights) = (false, false);
            if opened.format == Format::Records {
                let as_it_is = Rules { weights: self.rules.weights, ..Rules::default() };
                let rules = if is_own { as_it_is } else { self.rules };
                let (kinds, name) = opened.kinds(self.options.kinds);
                loader.kind_name = loader.kind_name.or(name);
                loader.read_records(opened.text, kinds, &self.wanted, rules)?;
            } else {
                loader.expect(None, &self.wanted).map_err(|error| anyhow!("{file}: {error}"))?;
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
        let kind = loader.kind.flatten().map(|index| self.wanted.kinds[usize::from(index)]);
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
            raw_lists: loader.raw_lists,
            must_be_whole: false,
            known: self.options.kinds,
            kind_name: loader.kind_name.filter(|_| !is_new),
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
    /// Once anything is read: which of the wanted kinds all of it has, or none.
    kind: Option<Option<u8>>,
    kind_name: Option<String>,
    columns: Strings,
    raw_lists: RawLists,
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

    fn read_records(
        &mut self,
        text: Text,
        kinds: Kinds,
        wanted: &Wanted,
        rules: Rules,
    ) -> Result<()> {
        self.origins.start_file(text.file());
        let parse = |block: &_, (batch, parsed): &mut (Batch, Parsed)| {
            batch.reset(rules);
            records::parse(block, kinds, wanted, batch, parsed)
        };
        let workers = text.process(parse, |block, (batch, parsed)| {
            let earlier_heads = self.builder.heads().len();
            self.add(batch)?;
            self.columns.append(&parsed.columns);
            parsed.raw_lists.end_block(self.origins.count() as Vertex);
            self.has_record.resize(self.builder.names().len(), false);
            for &(line, kind) in &parsed.records {
                self.expect(kind, wanted)
                    .map_err(|error| anyhow!("{}:{line}: {error}", block.file))?;
                self.origins.push(line);
            }
            // If each record has brought a new head, none is a second one, and none need be looked up.
            let new_heads = &self.builder.heads()[earlier_heads..];
            if new_heads.len() == parsed.records.len() {
                new_heads.iter().for_each(|&vertex| self.has_record[vertex as usize] = true);
                return Ok(());
            }
            for (vertex, (line, _)) in self.builder.heads_of(batch).zip(&parsed.records) {
                if std::mem::replace(&mut self.has_record[vertex as usize], true) {
                    let what = second_record(self.builder.names().get(vertex));
                    bail!("{}:{line}: {what}", block.file);
                }
            }
            Ok(())
        })?;
        self.raw_lists.extend(workers.into_iter().map(|(_, parsed)| parsed.raw_lists));
        Ok(())
    }

    fn expect(&mut self, kind: Option<u8>, wanted: &Wanted) -> Result<()> {
        let expected = *self.kind.get_or_insert(kind);
        if let Some(index) = expected.or(kind).filter(|_| expected != kind) {
            bail!(mixed_with(&wanted.kinds[usize::from(index)]));
        }
        Ok(())
    }
}
