//! The text of records' neighbours, kept to be written again as it was read.
//!
//! Each worker of the reader has a store, to which it adds block after block. That makes a few
//! large allocations, whose pages are much cheaper to get than those of one for each block.

use std::ops::Range;

use crate::names::Vertex;
use crate::names::strings::Strings;

#[derive(Default)]
pub struct WorkerLists {
    texts: Strings,
    weighted: Vec<bool>,
    /// The blocks here: each one's first vertex, and where its lists end.
    blocks: Vec<(Vertex, usize)>,
}

impl WorkerLists {
    #[inline]
    pub fn push(&mut self, list: &[u8], weighted: bool) {
        self.texts.push(list);
        self.weighted.push(weighted);
    }

    /// Says that the lists since the last call are those of the vertices from `first` on.
    pub fn end_block(&mut self, first: Vertex) {
        self.blocks.push((first, self.texts.len()));
    }
}

#[derive(Default)]
pub struct RawLists {
    workers: Vec<WorkerLists>,
    /// In the order of the input: the first vertex, the worker, and the place in its store.
    blocks: Vec<(Vertex, usize, Range<usize>)>,
}

impl RawLists {
    /// Adds what the workers kept of the next input.
    pub fn extend(&mut self, workers: impl Iterator<Item = WorkerLists>) {
        let before = self.blocks.len();
        for worker in workers {
            let mut start = 0;
            for &(first, end) in &worker.blocks {
                if start < end {
                    self.blocks.push((first, self.workers.len(), start..end));
                }
                start = end;
            }
            self.workers.push(worker);
        }
        self.blocks[before..].sort_unstable_by_key(|block| block.0);
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// A block's vertices, each with its list and whether that is weighted.
    pub fn block(&self, index: usize) -> impl Iterator<Item = (Vertex, &[u8], bool)> {
        let (first, worker, places) = self.blocks[index].clone();
        let WorkerLists { texts, weighted, .. } = &self.workers[worker];
        (first..).zip(places).map(|(vertex, place)| (vertex, texts.get(place), weighted[place]))
    }
}
