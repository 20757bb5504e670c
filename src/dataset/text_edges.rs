//! Edges as the text of the input records' neighbour lists.
//!
//! A list is parsed when a step follows it, and copied unchanged when the records are written. All
//! names are known by then, so any number of threads can parse lists at once.

use std::ops::Range;
use std::sync::OnceLock;

use anyhow::Result;
use multiversion::multiversion;

use crate::graph::lists::ListBuffer;
use crate::graph::{Adjacency, Appender};
use crate::ingest::batch::Batch;
use crate::ingest::rules::EdgeRules;
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::io::kept::{Keeper, Kept};
use crate::io::output::{Output, RUN_COST};
use crate::names::list_index::ListIndex;
use crate::names::{Names, Vertex};
use crate::pipeline;
use crate::records::kind::Kind;
use crate::records::list::{self, ListBounds};
use crate::records::record_set::{Places, no_record};
use crate::records::syntax::push_head;
use crate::spill::budget;

/// `T` holds the text: a [`Keeper`] while the input is read, and [`Kept`] afterwards.
#[derive(Default)]
pub struct TextEdges<T = Kept> {
    text: T,
    /// The first vertex of each block of text.
    firsts: Vec<Vertex>,
    /// One for each record.
    bounds: Vec<ListBounds>,
    is_weighted: bool,
    rules: EdgeRules,
    places: Places,
    /// Made for the first list that is parsed, if the names are text and memory allows.
    index: OnceLock<Option<ListIndex>>,
}

/// One thread's buffers.
#[derive(Default)]
pub struct ListScratch {
    block: Vec<u8>,
    /// Many lists, joined into one.
    text: Vec<u8>,
    batch: Batch,
    /// The weights of the first targets in `text`. The others weigh 1.
    weights: Vec<f64>,
}

/// How [`TextEdges::gather`] identifies targets.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    pub names: &'a Names,
    /// Return each target's name, which is an integer, and not its vertex. That saves a lookup for
    /// each edge, but does not check that the vertex exists.
    pub by_name: bool,
}

impl TextEdges<Keeper> {
    /// Adds the lists of one block of records.
    pub fn add(&mut self, block: &Block, bounds: &[ListBounds]) {
        if !bounds.is_empty() {
            self.text.keep(&block.bytes, block.in_file.as_ref());
            self.firsts.push(self.bounds.len() as Vertex);
            self.bounds.extend_from_slice(bounds);
        }
    }

    pub fn spill(&mut self) {
        self.text.spill();
    }

    pub fn finish(self, is_weighted: bool, rules: EdgeRules, places: Places) -> TextEdges {
        let Self { text, firsts, bounds, index, .. } = self;
        TextEdges { text: text.finish(), firsts, bounds, is_weighted, rules, places, index }
    }
}

impl TextEdges {
    pub fn is_weighted(&self) -> bool {
        self.is_weighted
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.bounds[vertex as usize].degree as usize
    }

    pub fn edge_count(&self) -> usize {
        self.bounds.iter().map(|bounds| bounds.degree as usize).sum()
    }

    /// Appends the lists of `vertices`, which must ascend, with any weights if `weighted`.
    pub fn gather(
        &self,
        lookup: Lookup,
        vertices: &[Vertex],
        weighted: bool,
        out: &mut ListBuffer,
        scratch: &mut ListScratch,
    ) -> Result<()> {
        let has_weights = |vertex: &Vertex| self.bounds[*vertex as usize].weighted;
        for alike in vertices.chunk_by(|a, b| has_weights(a) == has_weights(b)) {
            scratch.text.clear();
            self.each_list(alike, &mut scratch.block, |_, bounds, list| {
                scratch.text.extend_from_slice(list);
                out.announce(bounds.degree as usize);
            })?;
            self.parse(lookup, alike, out, scratch)?;
            if weighted && self.is_weighted {
                out.weights.extend_from_slice(&scratch.weights);
                out.weights.resize(out.targets.len(), 1.0);
            }
        }
        Ok(())
    }

    /// Fails if the list of a vertex that `is_chosen` names a vertex without a record.
    pub fn check(&self, names: &Names, is_chosen: &(dyn Fn(Vertex) -> bool + Sync)) -> Result<()> {
        self.parse_blocks(names, is_chosen, false, &mut |_| ())
    }

    pub fn parse_all(&self, names: &Names) -> Result<Adjacency> {
        let mut appender = Appender::new(self.bounds.len(), self.is_weighted);
        self.parse_blocks(names, &|_| true, true, &mut |lists| appender.append(lists))?;
        let mut csr = appender.finish();
        csr.grow(names.len());
        Ok(csr)
    }

    /// Writes every record again, with the state columns that `state` writes.
    pub(super) fn write_records(
        &self,
        output: &mut Output,
        names: &Names,
        kind: &Kind,
        state: &(dyn Fn(Vertex, &mut Vec<u8>) + Sync),
    ) -> Result<()> {
        let copy = |blocks: Range<usize>, buffer: &mut Vec<u8>, out: &mut Vec<u8>| {
            self.each_list(
                &Vec::from_iter(self.vertices(blocks)),
                buffer,
                |vertex, bounds, list| {
                    push_head(out, names.get(vertex), kind, bounds.weighted);
                    state(vertex, out);
                    out.extend_from_slice(list);
                    out.push(b'\n');
                },
            )
        };
        output.write_runs(self.firsts.len(), |_| RUN_COST, copy)
    }

    /// Parses the chosen vertices' lists a block at a time, and passes them to `commit` in order.
    fn parse_blocks(
        &self,
        names: &Names,
        is_chosen: &(dyn Fn(Vertex) -> bool + Sync),
        weighted: bool,
        commit: &mut (dyn FnMut(&ListBuffer) + Send),
    ) -> Result<()> {
        let work = |block: usize, (out, scratch): &mut (ListBuffer, ListScratch)| {
            let all = self.vertices(block..block + 1);
            diagnostics::progress(format_args!("reading the edges of record {}", all.start));
            out.clear();
            let chosen = Vec::from_iter(all.filter(|&vertex| is_chosen(vertex)));
            self.gather(Lookup { names, by_name: false }, &chosen, weighted, out, scratch)
        };
        pipeline::try_each(0..self.firsts.len(), work, |(out, _)| commit(out))
    }

    /// Appends the targets in the scratch text, which holds the lists of `vertices`. Their lengths
    /// are the last that were announced to `out`.
    fn parse(
        &self,
        Lookup { names, by_name }: Lookup,
        vertices: &[Vertex],
        out: &mut ListBuffer,
        ListScratch { text, batch, weights, .. }: &mut ListScratch,
    ) -> Result<()> {
        let (start, length) = (out.targets.len(), text.len());
        let has_weights = self.bounds[vertices[0] as usize].weighted;
        weights.clear();
        if let Some(index) = self.index(names)
            && list::look_up(
                text,
                index,
                &mut out.targets,
                has_weights.then_some((weights, self.rules)),
            )
        {
            return Ok(());
        }
        out.targets.truncate(start);
        text.push(b'\n');
        batch.reset(self.rules);
        let parsed = list::parse(text, length, has_weights, batch);
        batch.kept_weights().clone_into(weights);
        let (tokens, bound) = (&batch.targets.tokens, names.interner().small_integers().len());
        if by_name && parsed.is_ok() && largest(tokens).is_none_or(|it| it < bound) {
            match out.targets.is_empty() {
                true => std::mem::swap(&mut out.targets, &mut batch.targets.tokens),
                false => out.targets.extend_from_slice(tokens),
            }
            return Ok(());
        }
        batch.targets.find_all(names.interner(), &mut out.targets);
        let (found, recorded) = (&out.targets[start..], self.bounds.len());
        let ends = &out.offsets[out.offsets.len() - vertices.len()..];
        let owner = |entry: usize| vertices[ends.partition_point(|&end| end <= start + entry)];
        if largest(found).is_some_and(|last| last >= recorded) {
            let entry = found.iter().take_while(|&&target| (target as usize) < recorded).count();
            return Err(self.places.error(owner(entry), batch.targets.with_name(entry, no_record)));
        }
        parsed.map_err(|error| self.places.error(owner(found.len()), error))
    }

    fn index(&self, names: &Names) -> Option<&ListIndex> {
        let recorded = self.bounds.len();
        let is_useful = || {
            !names.interner().are_all_small_integers()
                && budget::has_room(ListIndex::bytes_for(recorded))
        };
        self.index.get_or_init(|| is_useful().then(|| ListIndex::new(names, recorded))).as_ref()
    }

    fn vertices(&self, blocks: Range<usize>) -> Range<Vertex> {
        let first = |block| self.firsts.get(block).copied().unwrap_or(self.bounds.len() as Vertex);
        first(blocks.start)..first(blocks.end)
    }

    /// Calls `visit` with the list of each of `vertices`, which must ascend. Each block is read
    /// once, into `buffer`.
    #[inline]
    fn each_list(
        &self,
        mut vertices: &[Vertex],
        buffer: &mut Vec<u8>,
        mut visit: impl FnMut(Vertex, ListBounds, &[u8]),
    ) -> Result<()> {
        while let Some(&first) = vertices.first() {
            let block = self.firsts.partition_point(|&start| start <= first) - 1;
            let (end, within) = (self.vertices(block..block + 1).end, vertices);
            let within = &within[..within.partition_point(|&vertex| vertex < end)];
            let base = self.bounds[first as usize].start as usize;
            let last = self.bounds[within[within.len() - 1] as usize];
            let text = self.text.read(block, base..last.end as usize, buffer)?;
            for &vertex in within {
                let bounds = self.bounds[vertex as usize];
                visit(
                    vertex,
                    bounds,
                    &text[bounds.start as usize - base..bounds.end as usize - base],
                );
            }
            vertices = &vertices[within.len()..];
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn largest(numbers: &[u32]) -> Option<usize> {
    numbers.iter().copied().reduce(u32::max).map(|number| number as usize)
}
