//! The edges of records whose lists were kept as text, and not parsed. Each is parsed when it is
//! asked for. All the names are known by then, so any number of threads can do that at once.

mod both_ways;

use anyhow::Result;
use multiversion::multiversion;

use crate::formats::records::parse_list;
use crate::graph::lists::ListBuffer;
use crate::graph::{Adjacency, Appender};
use crate::ingest::batch::Batch;
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::pipeline;
use crate::records::loaded::{Loaded, no_record};
use crate::records::raw_lists::RawList;

#[derive(Clone, Copy)]
pub struct TextLists<'a> {
    pub loaded: &'a Loaded,
    /// Targets are given by their names, which are all integers, and may be no vertices.
    pub is_by_name: bool,
}

/// One thread's buffers.
#[derive(Default)]
pub struct Parser {
    block: Vec<u8>,
    /// Many lists, as one.
    text: Vec<u8>,
    batch: Batch,
}

impl<'a> TextLists<'a> {
    pub fn new(loaded: &'a Loaded) -> Self {
        Self { loaded, is_by_name: false }
    }

    #[inline]
    pub fn degree(self, vertex: Vertex) -> usize {
        self.loaded.raw_lists.bounds(vertex).degree as usize
    }

    /// Appends the lists of `vertices`, which ascend, with any weights if `weighted`.
    pub fn gather(
        self,
        vertices: &[Vertex],
        weighted: bool,
        out: &mut ListBuffer,
        parser: &mut Parser,
    ) -> Result<()> {
        let raw = &self.loaded.raw_lists;
        let has_weights = |vertex: &Vertex| raw.bounds(*vertex).weighted;
        for alike in vertices.chunk_by(|a, b| has_weights(a) == has_weights(b)) {
            parser.text.clear();
            raw.each(alike, &mut parser.block, |vertex, RawList { neighbours, .. }| {
                parser.text.extend_from_slice(neighbours);
                out.announce(self.degree(vertex));
            })?;
            self.parse(alike, has_weights(&alike[0]), out, parser)?;
            if weighted && self.loaded.graph.edges.is_weighted() {
                out.weights.extend_from_slice(parser.batch.kept_weights());
                out.weights.resize(out.targets.len(), 1.0);
            }
        }
        Ok(())
    }

    /// Appends the targets in the parser's text, which are the last lists that `out` has been told
    /// of: those of `vertices`.
    fn parse(
        self,
        vertices: &[Vertex],
        has_weights: bool,
        out: &mut ListBuffer,
        Parser { text, batch, .. }: &mut Parser,
    ) -> Result<()> {
        let (loaded, start, length) = (self.loaded, out.targets.len(), text.len());
        text.push(b'\n');
        batch.reset(loaded.rules);
        let parsed = parse_list(text, length, has_weights, batch);
        let (tokens, bound) = (&batch.targets.tokens, loaded.graph.names.small_integers().len());
        if self.is_by_name && parsed.is_ok() && largest(tokens).is_none_or(|it| it < bound) {
            match out.targets.is_empty() {
                true => std::mem::swap(&mut out.targets, &mut batch.targets.tokens),
                false => out.targets.extend_from_slice(tokens),
            }
            return Ok(());
        }
        batch.targets.find_all(&loaded.graph.names, &mut out.targets);
        let (found, recorded) = (&out.targets[start..], loaded.recorded as Vertex);
        let ends = &out.offsets[out.offsets.len() - vertices.len()..];
        let owner = |entry: usize| vertices[ends.partition_point(|&end| end <= start + entry)];
        if largest(found).is_some_and(|last| last >= loaded.recorded) {
            let entry = found.iter().take_while(|&&target| target < recorded).count();
            return Err(loaded.error(owner(entry), batch.targets.with_name(entry, no_record)));
        }
        parsed.map_err(|error| loaded.error(owner(found.len()), error))
    }

    /// Shows `commit` in order what `work` makes of the records of each block.
    fn each_block<S: Default + Send>(
        self,
        work: impl Fn(&[Vertex], &mut S, &mut Parser) -> Result<()> + Sync,
        mut commit: impl FnMut(&S) + Send,
    ) -> Result<()> {
        let raw = &self.loaded.raw_lists;
        let work = |block: usize, (slot, parser): &mut (S, Parser)| {
            let vertices: Vec<_> = raw.vertices(block..block + 1).collect();
            diagnostics::progress(format_args!("reading the edges of record {}", vertices[0]));
            work(&vertices, slot, parser)
        };
        pipeline::try_each(0..raw.block_count(), work, |(slot, _)| commit(slot))
    }

    /// Fails if a list of a vertex that `is_chosen` is malformed, or names one without a record.
    pub fn check(self, is_chosen: impl Fn(Vertex) -> bool + Sync) -> Result<()> {
        let check = |vertices: &[Vertex], out: &mut ListBuffer, parser: &mut Parser| {
            let chosen: Vec<_> = vertices.iter().copied().filter(|&it| is_chosen(it)).collect();
            out.clear();
            self.gather(&chosen, false, out, parser)
        };
        self.each_block(check, |_| ())
    }

    /// All the edges.
    pub fn adjacency(self) -> Result<Adjacency> {
        let mut all = Appender::new(self.loaded.recorded, self.loaded.graph.edges.is_weighted());
        let parse = |vertices: &[Vertex], out: &mut ListBuffer, parser: &mut Parser| {
            out.clear();
            self.gather(vertices, true, out, parser)
        };
        self.each_block(parse, |out| all.append(out)).map(|()| all.finish())
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn largest(numbers: &[u32]) -> Option<usize> {
    numbers.iter().copied().reduce(u32::max).map(|number| number as usize)
}
