//! Reads a tool's inputs into one graph, with the state that its records hold.

pub mod explain;
mod loader;
mod odd_names;
pub mod side_files;
pub mod sources;
pub mod text_lists;
mod unmet_flags;
mod vertex_list;
mod vertex_memory;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};

use self::loader::Loader;
use crate::formats::records::{Lists, Wanted};
use crate::formats::{Format, Options, Reader};
use crate::graph::{Graph, transform};
use crate::ingest::builder::Built;
use crate::ingest::forest::Forest;
use crate::ingest::rules::Rules;
use crate::io::diagnostics;
use crate::io::source::{self, Source};
use crate::names::Vertex;
use crate::records::kind::{Kind, Kinds};
use crate::records::loaded::Loaded;
use crate::table::rules::Findings;

/// What a tool needs of the edges, unless the records hold its own state.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Keep {
    #[default]
    Edges,
    EdgesAndComponents,
    Components,
}

/// How to read.
#[derive(Clone)]
pub struct Request<'a> {
    pub options: Options,
    pub rules: Rules,
    pub wanted: Wanted,
    /// The wanted state is dropped, unless all records have it and are undirected already.
    pub shows_if_undirected: bool,
    pub reverse: bool,
    pub simple: bool,
    /// A list of vertices that come first.
    pub vertices: Option<&'a Path>,
    pub keep: Keep,
    /// The memory that the tool will take for each vertex.
    pub vertex_bytes: usize,
}

impl Request<'_> {
    /// The request of a user who has said nothing. `kinds` are those that are known by name.
    pub fn new(kinds: Kinds) -> Self {
        let (rules, wanted, reverse, simple, vertices, keep) = Default::default();
        let options = Options { kinds, ..Options::default() };
        let (shows_if_undirected, vertex_bytes) = (false, 0);
        Self {
            options,
            rules,
            wanted,
            shows_if_undirected,
            reverse,
            simple,
            vertices,
            keep,
            vertex_bytes,
        }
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
        match self.changes_more_than_direction() {
            true => self,
            false => Self { shows_if_undirected: self.rules.undirected, ..self }
                .resuming(kinds, Lists::Parse),
        }
    }

    fn changes_more_than_direction(&self) -> bool {
        let changes_edges = self.rules.no_weights || self.reverse || self.simple;
        changes_edges || self.vertices.is_some() || !self.options.missing.is_empty()
    }

    /// Reads a graph in which every vertex that records name must have one.
    pub fn whole(&self, files: &[PathBuf]) -> Result<Loaded> {
        self.whole_of(source::open_all(files)?)
    }

    /// As [`Request::whole`], for a tool that wants no state, and so many bytes for each vertex.
    pub fn graph(self, files: &[PathBuf], vertex_bytes: usize) -> Result<Graph> {
        Ok(Self { vertex_bytes, ..self }.whole(files)?.graph)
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
        let (mut loader, mut vertices) = (Loader::new(self.vertex_bytes), self.vertices);
        loader.may_mix_kinds = self.shows_if_undirected;
        let mut has_warned = !self.rules.requires_weights();
        for source in sources {
            let Some(opened) = reader.open(source?)? else { continue };
            let (file, is_own) = (opened.text.file().to_owned(), opened.is_own);
            loader.list(vertices.take().filter(|_| !is_own))?;
            (loader.has_edges, loader.has_weights) = (false, false);
            if self.keep != Keep::Edges && !is_own {
                let forest = Forest::new(self.options.missing.clone());
                loader.builder.join(forest, self.keep == Keep::EdgesAndComponents);
            }
            if opened.format == Format::Records {
                let rules =
                    if is_own && !self.shows_if_undirected { self.as_it_is() } else { self.rules };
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
        loader.finish()?;
        diagnostics::reached("parsed");
        let loaded = self.build(loader, reader.first_table.as_deref());
        if loaded.kind.is_some() && !self.shows_if_undirected {
            unmet_flags::warn(self, &loaded);
        }
        diagnostics::reached("graph built");
        Ok(loaded)
    }

    /// The rules for records of the tool's own kind.
    fn as_it_is(&self) -> Rules {
        Rules { weights: self.rules.weights, ..Rules::default() }
    }

    /// `table` is the first input whose names have not been declared as vertices.
    fn build(&self, mut loader: Loader, table: Option<&str>) -> Loaded {
        let mut kind = loader.kind.flatten().map(|index| self.wanted.kinds[usize::from(index)]);
        let has_reverses = self.rules.undirected && (kind.is_none() || self.shows_if_undirected);
        // Records that are undirected already stay as they are.
        let has_new_edges =
            has_reverses && (loader.other_formats || !loader.builder.drop_needless_reverses());
        if has_new_edges || kind.is_none() {
            (kind, loader.columns) = Default::default();
        }
        let is_changed = kind.is_none() && (has_new_edges || self.changes_more_than_direction());
        if is_changed && self.reverse {
            loader.builder.reverse();
        }
        let Built { mut graph, heads, edge_count, mut joined } = loader.builder.finish();
        loader.vertex_list.doubt_columns(&graph.names);
        if is_changed {
            let dropped = graph.remove(&self.options.missing);
            joined.iter_mut().for_each(|joined| joined.remove(&dropped));
        }
        if let Some(file) = table {
            odd_names::warn(&graph, joined.as_ref(), file, self.options.missing.is_empty());
        }
        if is_changed && self.simple {
            graph.edges = transform::simple(&graph.edges);
        }
        let naming = joined.as_ref().and_then(|joined| joined.naming);
        loader.origins.mentions.extend(naming.map(|record| [heads as Vertex, record]));
        let is_new = loader.other_formats || is_changed;
        let is_unparsed = kind.is_some() && self.wanted.lists == Lists::Keep;
        diagnostics::stat("vertices", graph.vertex_count());
        if joined.is_some() && self.keep == Keep::Components {
            diagnostics::stat("edges", edge_count);
        } else if !is_unparsed {
            diagnostics::stat("edges", graph.edge_count());
        }
        Loaded {
            recorded: if is_new { graph.vertex_count() } else { heads },
            graph,
            kind,
            columns: loader.columns,
            raw_lists: loader.raw_lists.finish(),
            is_unparsed,
            rules: self.as_it_is(),
            groups: joined.map(|joined| joined.groups),
            must_be_whole: false,
            known: self.options.kinds,
            kind_name: loader.kind_name.filter(|_| !is_new),
            origins: loader.origins,
        }
    }
}
