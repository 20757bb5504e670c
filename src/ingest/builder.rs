//! Gathers batches, in order, into a graph. This is the reader's one sequential stage.

use anyhow::{Result, bail};

use super::batch::{Batch, Column};
use super::register::Register;
use crate::graph::Graph;
use crate::graph::grouping::EdgeList;
use crate::limits;
use crate::names::{Names, Vertex};

/// Until [`Builder::finish`], vertices are held as the [`Register`]'s handles.
#[derive(Default)]
pub struct Builder {
    register: Register,
    edges: EdgeList,
    /// The present batch's heads and targets.
    scratch: [Vec<u32>; 2],
}

pub struct Built {
    pub graph: Graph,
    /// How many vertices headed a line. They come first.
    pub heads: usize,
}

impl Builder {
    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        let Self { register, edges, scratch: [heads, targets] } = self;
        if batch.is_weighted() {
            edges.weights.get_or_insert_with(|| vec![1.0; edges.targets.len()]);
        }
        register.start_batch();
        heads.clear();
        register.resolve(&batch.heads, true, heads)?;
        if batch.rules.undirected || !batch.mutual.is_empty() {
            targets.clear();
            register.resolve(&batch.targets, false, targets)?;
            add_both_ways(edges, batch, heads, targets);
        } else {
            register.resolve(&batch.targets, false, &mut edges.targets)?;
            add_sources_and_weights(edges, batch, heads);
        }
        if edges.targets.len() as u64 > limits::EDGES {
            bail!("over the limit of {} edges; stream the job with --phase", limits::EDGES);
        }
        Ok(())
    }

    /// The names so far, in the order in which they came.
    pub fn names(&self) -> &Names {
        &self.register.names
    }

    /// The indices into [`Builder::names`] of those that have headed a line, each once.
    pub fn heads(&self) -> &[Vertex] {
        &self.register.heads
    }

    /// The indices into [`Builder::names`] of the heads of a batch that has been added.
    pub fn heads_of(&self, batch: &Batch) -> impl Iterator<Item = Vertex> {
        batch.heads.tokens.iter().filter_map(|&token| match Column::text_index(token) {
            None => self.names().find_integer(token),
            Some(index) => self.names().find(batch.heads.texts.get(index)),
        })
    }

    pub fn drop_weights(&mut self) {
        self.edges.weights = None;
    }

    /// Turns every edge around.
    pub fn reverse(&mut self) {
        std::mem::swap(&mut self.edges.sources, &mut self.edges.targets);
    }

    pub fn finish(self) -> Built {
        let Self { register, mut edges, .. } = self;
        let (names, heads, numbering) = register.finish();
        for handles in [&mut edges.sources, &mut edges.targets] {
            numbering.apply(handles);
        }
        Built { graph: Graph { edges: edges.group(names.len()), names }, heads }
    }
}

fn kept_weights(batch: &Batch) -> &[f64] {
    if batch.is_weighted() { &batch.weights } else { &[] }
}

/// Each head, with the indices of its targets.
fn lines(batch: &Batch, heads: &[u32]) -> impl Iterator<Item = (u32, std::ops::Range<usize>)> {
    let starts = batch.starts.iter().map(|&start| start as usize);
    let ends = starts.clone().skip(1).chain([batch.targets.tokens.len()]);
    heads.iter().copied().zip(starts.zip(ends).map(|(start, end)| start..end))
}

fn add_sources_and_weights(edges: &mut EdgeList, batch: &Batch, heads: &[u32]) {
    let are_pairs = heads.len() == batch.targets.tokens.len()
        && batch.starts.iter().zip(0..).fold(true, |all, (&start, line)| all & (start == line));
    if are_pairs {
        edges.sources.extend_from_slice(heads);
    } else {
        for (head, targets) in lines(batch, heads) {
            edges.sources.extend(std::iter::repeat_n(head, targets.len()));
        }
    }
    if let Some(weights) = &mut edges.weights {
        weights.extend_from_slice(kept_weights(batch));
        weights.resize(edges.targets.len(), 1.0);
    }
}

/// Adds each edge, and at once its reverse if it is mutual and no loop.
fn add_both_ways(edges: &mut EdgeList, batch: &Batch, heads: &[u32], targets: &[u32]) {
    for (head, indices) in lines(batch, heads) {
        for index in indices {
            let target = targets[index];
            let is_mutual = batch.rules.undirected || batch.mutual.get(index) == Some(&true);
            let ways = if is_mutual && head != target { 2 } else { 1 };
            for [from, to] in [[head, target], [target, head]].into_iter().take(ways) {
                edges.sources.push(from);
                edges.targets.push(to);
                if let Some(weights) = &mut edges.weights {
                    weights.push(kept_weights(batch).get(index).copied().unwrap_or(1.0));
                }
            }
        }
    }
}
