//! Builds a graph from batches. Batches are added in input order, by one thread at a time.

use anyhow::{Result, bail};

use super::batch::{Batch, NameList};
use super::edge_log::EdgeLog;
use super::register::Register;
use crate::graph::Graph;
use crate::graph::grouping::EdgeList;
use crate::limits;
use crate::names::{Names, Vertex};
use crate::spill::budget;

/// Until [`Builder::finish`], vertices are held as the [`Register`]'s handles.
#[derive(Default)]
pub struct Builder {
    register: Register,
    edges: EdgeLog,
    /// The edges of the latest batch.
    staged: EdgeList,
    scratch: [Vec<u32>; 2],
    staged_count: usize,
}

pub struct Built {
    pub graph: Graph,
    /// The number of vertices that are the head of some row. These vertices are numbered first.
    pub heads: usize,
    /// The number of edges that were staged, whether or not they were kept.
    pub staged_count: usize,
    /// The final vertex of each index into [`Builder::names`].
    pub vertices: Vec<Vertex>,
}

impl Builder {
    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        self.stage(batch)?;
        self.keep_staged()
    }

    /// Adds the staged edges to the graph.
    pub fn keep_staged(&mut self) -> Result<()> {
        if self.staged_count as u64 > limits::EDGES {
            bail!("over the limit of {} edges; {}", limits::EDGES, budget::remedy());
        }
        self.edges.add(&self.staged);
        Ok(())
    }

    /// Returns the names so far, and the sources and targets of the staged edges as their indices.
    pub fn staged_edges(&mut self) -> (&Names, &[Vec<Vertex>; 2]) {
        self.register.indices(&self.staged.sources, &mut self.scratch[0]);
        self.register.indices(&self.staged.targets, &mut self.scratch[1]);
        (&self.register.names, &self.scratch)
    }

    /// Interns a batch's names, and holds its edges until the next batch.
    pub fn stage(&mut self, batch: &Batch) -> Result<()> {
        self.stage_by(batch, Register::resolve)
    }

    /// Like [`Builder::stage`], for a batch that has numbers in place of names. `indices` has each
    /// number's index into [`Builder::names`].
    pub fn stage_numbered(&mut self, batch: &Batch, indices: &[Vertex]) -> Result<()> {
        self.stage_by(batch, |_, numbers, _, handles| {
            handles.extend(numbers.tokens.iter().map(|&it| Register::handle(indices[it as usize])));
            Ok(())
        })
    }

    /// `resolve` does the work of [`Register::resolve`].
    fn stage_by(
        &mut self,
        batch: &Batch,
        resolve: impl Fn(&mut Register, &NameList, bool, &mut Vec<u32>) -> Result<()>,
    ) -> Result<()> {
        let Self { register, staged, scratch: [heads, targets], .. } = self;
        let weights = staged.weights.take().unwrap_or_default();
        staged.weights = batch.is_weighted().then_some(weights);
        staged.weights.iter_mut().for_each(Vec::clear);
        [&mut staged.sources, &mut staged.targets, heads, targets].into_iter().for_each(Vec::clear);
        register.start_batch();
        resolve(register, &batch.heads, true, heads)?;
        if batch.rules.undirected || !batch.mutual.is_empty() {
            resolve(register, &batch.targets, false, targets)?;
            add_both_ways(staged, batch, heads, targets);
        } else {
            resolve(register, &batch.targets, false, &mut staged.targets)?;
            add_sources_and_weights(staged, batch, heads);
        }
        self.staged_count += staged.sources.len();
        Ok(())
    }

    /// Returns the names so far, in order of first mention.
    pub fn names(&self) -> &Names {
        &self.register.names
    }

    /// Returns the distinct heads so far, as indices into [`Builder::names`].
    pub fn heads(&self) -> &[Vertex] {
        &self.register.heads
    }

    /// Returns the heads of a batch that has been added, as indices into [`Builder::names`].
    pub fn heads_of(&self, batch: &Batch) -> impl Iterator<Item = Vertex> {
        batch.heads.tokens.iter().filter_map(|&token| match NameList::text_index(token) {
            None => self.names().interner().find_integer(token),
            Some(index) => self.names().find(batch.heads.texts.get(index)),
        })
    }

    /// Makes these the first vertices, in this order, and adds those that are new.
    pub fn put_first(&mut self, names: &Names) -> Result<()> {
        self.register.put_first(names)
    }

    pub fn drop_weights(&mut self) {
        self.edges.weights = None;
    }

    /// See [`EdgeLog::drop_needless_reverses`].
    pub fn drop_needless_reverses(&mut self) -> bool {
        self.edges.drop_needless_reverses(self.register.index())
    }

    /// Turns every edge around.
    pub fn reverse(&mut self) {
        self.edges.ends.reverse();
    }

    /// Moves the edges to disk, to free memory.
    pub fn spill(&mut self) {
        self.edges.spill();
    }

    pub fn finish(self) -> Built {
        let Self { register, edges, staged_count, .. } = self;
        let (names, heads, numbering) = register.finish();
        let edges = edges.group(&numbering, names.len());
        let vertices = numbering.into_positions();
        Built { graph: Graph::new(names, edges), heads, staged_count, vertices }
    }
}

/// Each head, with the indices of its targets.
fn lines(batch: &Batch, heads: &[u32]) -> impl Iterator<Item = (u32, std::ops::Range<usize>)> {
    let starts = batch.starts.iter().map(|&start| start as usize);
    let ends = starts.clone().skip(1).chain([batch.targets.tokens.len()]);
    heads.iter().copied().zip(starts.zip(ends).map(|(start, end)| start..end))
}

fn add_sources_and_weights(edges: &mut EdgeList, batch: &Batch, heads: &mut Vec<u32>) {
    let are_pairs = heads.len() == batch.targets.tokens.len()
        && batch.starts.iter().zip(0..).fold(true, |all, (&start, line)| all & (start == line));
    if are_pairs {
        std::mem::swap(&mut edges.sources, heads);
    } else {
        for (head, targets) in lines(batch, heads) {
            edges.sources.extend(std::iter::repeat_n(head, targets.len()));
        }
    }
    if let Some(weights) = &mut edges.weights {
        weights.extend_from_slice(batch.kept_weights());
        weights.resize(edges.targets.len(), 1.0);
    }
}

/// Adds each edge, followed by its reverse if the edge is undirected and not a loop.
fn add_both_ways(edges: &mut EdgeList, batch: &Batch, heads: &[u32], targets: &[u32]) {
    for (head, indices) in lines(batch, heads) {
        for index in indices {
            let target = targets[index];
            let ways = if batch.is_mutual(index) && head != target { 2 } else { 1 };
            for [from, to] in [[head, target], [target, head]].into_iter().take(ways) {
                edges.sources.push(from);
                edges.targets.push(to);
                if let Some(weights) = &mut edges.weights {
                    weights.push(batch.kept_weights().get(index).copied().unwrap_or(1.0));
                }
            }
        }
    }
}
