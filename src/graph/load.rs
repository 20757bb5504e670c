//! Reads a tool's inputs into one graph, with the state that its records hold.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow, bail};

use super::batch::{Batch, Rules};
use super::builder::Builder;
use super::formats::records::{self, Columns, Parsed, Wanted};
use super::formats::{self, Format, Options};
use super::kept::KeptLists;
use super::names::positions;
use super::record::{Kind, mixed_with, second_record};
use super::state::{Clusters, Membership, Reach, Route};
use super::{Graph, Vertex, side_files};
use crate::io::diagnostics::{self, quoted};
use crate::io::source::{self, Source};
use crate::io::text::Text;

/// How to read.
#[derive(Default)]
pub struct Request<'a> {
    pub options: Options,
    pub rules: Rules,
    pub wanted: Wanted,
    pub reverse: bool,
    /// A list of vertices that come first.
    pub vertices: Option<&'a Path>,
}

/// A graph as it was read.
pub struct Loaded {
    pub graph: Graph,
    /// How many vertices have a record; they come first. In other formats all count as having one.
    pub recorded: usize,
    /// The kind of the state, if the records are of a wanted one.
    pub kind: Option<Kind>,
    pub columns: Columns,
    /// Empty unless the request was to keep them.
    pub kept: KeptLists,
    mentions: Vec<Vertex>,
    origins: Origins,
}

/// Reads a graph all of whose edges will be followed, and drops any state.
pub fn graph(files: &[PathBuf]) -> Result<Graph> {
    Ok(Request::default().whole(files)?.graph)
}

impl Request<'_> {
    /// Asks for the state of these kinds.
    pub fn keeping(kinds: &'static [Kind], lists: records::Lists) -> Self {
        Self { wanted: Wanted { kinds, lists }, ..Self::default() }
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
        self.load_sources(source::open_all(files)?)
    }

    pub fn load_sources(&self, sources: impl Iterator<Item = Result<Source>>) -> Result<Loaded> {
        let mut loader = Loader::default();
        if let Some(path) = self.vertices {
            loader.builder.add(&side_files::vertex_list(path)?)?;
        }
        let mut reader = formats::Reader::new(&self.options, self.rules);
        for source in sources {
            let (text, format) = reader.open(source?)?;
            match format {
                None => {}
                Some(Format::Records) => loader.read_records(text, self)?,
                Some(format) => {
                    loader.expect(None).map_err(|error| anyhow!("{}: {error}", text.file()))?;
                    loader.other_formats = true;
                    reader.read(text, format, &mut |batch| loader.builder.add(batch))?;
                }
            }
        }
        diagnostics::reached("parsed");
        if self.reverse {
            loader.builder.reverse();
        }
        let built = loader.builder.finish();
        let graph = built.graph;
        diagnostics::stat("vertices", graph.vertex_count());
        diagnostics::stat("edges", graph.edge_count());
        diagnostics::reached("graph built");
        Ok(Loaded {
            recorded: if loader.other_formats { graph.vertex_count() } else { built.heads },
            graph,
            kind: loader.kind.flatten(),
            columns: loader.columns,
            kept: loader.kept,
            mentions: built.mentions,
            origins: loader.origins,
        })
    }
}

/// Where each record stood.
#[derive(Default)]
struct Origins {
    lines: Vec<u64>,
    /// Each file, and the number of records before it.
    files: Vec<(Arc<str>, usize)>,
}

impl Origins {
    fn place(&self, record: usize) -> String {
        let file = &self.files[self.files.partition_point(|(_, before)| *before <= record) - 1].0;
        format!("{file}:{}", self.lines[record])
    }
}

#[derive(Default)]
struct Loader {
    builder: Builder,
    other_formats: bool,
    /// Once anything is read: the wanted kind that all of it has, or none.
    kind: Option<Option<Kind>>,
    columns: Columns,
    kept: KeptLists,
    origins: Origins,
    has_record: Vec<bool>,
}

impl Loader {
    fn read_records(&mut self, text: Text, request: &Request) -> Result<()> {
        self.origins.files.push((text.file().into(), self.origins.lines.len()));
        let parse = |block: &_, (batch, parsed): &mut (Batch, Parsed)| {
            batch.reset(request.rules);
            records::parse(block, request.wanted, batch, parsed)
        };
        let workers = text.process(parse, |block, (batch, parsed)| {
            self.builder.add(batch)?;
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

impl Loaded {
    /// An error at a vertex's record.
    pub fn error(&self, vertex: Vertex, what: impl std::fmt::Display) -> anyhow::Error {
        anyhow!("{}: {what:#}", self.origins.place(vertex as usize))
    }

    /// The error for a vertex that is named but has no record.
    pub fn no_record(&self, missing: Vertex) -> anyhow::Error {
        let naming = self.graph.edges.all().find(|edge| edge.1 == missing).map(|edge| edge.0);
        let what = no_record(self.graph.names.get(missing));
        match naming {
            Some(vertex) => self.error(vertex, what),
            None => anyhow!("{}: {what}", self.origins.files[0].0),
        }
    }

    /// The state of `[hops]` or `[cost]` records.
    pub fn reaches(&self) -> impl Iterator<Item = Reach<Vertex>> {
        let mut mentions = self.mentions.chunks_exact(2);
        self.columns.numbers.iter().zip(&self.columns.active).map(move |(&distance, &active)| {
            let named = distance.is_finite().then(|| mentions.next()).flatten();
            Reach { route: named.map(|it| Route { distance, source: it[0], via: it[1] }), active }
        })
    }

    /// The vertices from a source to `end`, by way of each one's via; none if it is unreached.
    pub fn path(&self, reaches: &[Reach<Vertex>], end: Vertex) -> Result<Vec<Vertex>> {
        let (mut path, mut at) = (Vec::new(), end);
        while let Some(route) = reaches.get(at as usize).ok_or_else(|| self.no_record(at))?.route {
            path.push(at);
            if route.via == at {
                path.reverse();
                return Ok(path);
            }
            if path.len() > reaches.len() {
                break;
            }
            at = route.via;
        }
        let broken = "the way back from here does not end at a source; run the search again";
        if path.is_empty() { Ok(path) } else { Err(self.error(end, broken)) }
    }

    /// The state of `[component]` records.
    pub fn memberships(&self) -> impl Iterator<Item = Membership<Vertex>> {
        let columns = self.mentions.iter().zip(&self.columns.active);
        columns.map(|(&label, &active)| Membership { label, active })
    }

    /// The kept and offered lists of `[semi]` records. Members are positions in `sorted`.
    pub fn clusters(&self, sorted: &[Vertex]) -> Result<Vec<[Clusters; 2]>> {
        use rayon::prelude::*;
        let position = positions(sorted);
        let find =
            |name: &[u8]| self.graph.names.find(name).ok_or_else(|| anyhow!(no_record(name)));
        let list = |vertex: usize, column: usize| {
            let parsed = Clusters::parse(self.columns.clusters.get(2 * vertex + column), find);
            let mut clusters = parsed.map_err(|error| self.error(vertex as Vertex, error))?;
            clusters.renumber(&position);
            anyhow::Ok(clusters)
        };
        let both = |vertex| Ok([list(vertex, 0)?, list(vertex, 1)?]);
        let lists: Vec<Result<_>> = (0..self.recorded).into_par_iter().map(both).collect();
        lists.into_iter().collect()
    }
}

fn no_record(name: &[u8]) -> String {
    format!(
        "{} is named but has no record; if the file was filtered on purpose, mend it with graph-ingest",
        quoted(name)
    )
}
