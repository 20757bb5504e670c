//! The text of records' neighbours, kept to be followed and written again as it was read.

use std::ops::Range;

use anyhow::Result;

use crate::io::block::Block;
use crate::io::kept::{Keeper, Kept};
use crate::names::Vertex;

/// Where a record's lists stand in its block.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// Of the tab before its column of senders; without one, the same as `start`.
    pub senders: u32,
    pub start: u32,
    pub end: u32,
    /// The number of neighbours.
    pub degree: u32,
    pub weighted: bool,
}

/// What is kept of one record. Both texts have a tab before each field.
pub struct RawList<'a> {
    pub senders: &'a [u8],
    pub neighbours: &'a [u8],
    pub weighted: bool,
}

/// The lists of all the records so far. `T` holds their text.
#[derive(Default)]
pub struct RawLists<T = Kept> {
    text: T,
    /// Each block's first vertex.
    firsts: Vec<Vertex>,
    bounds: Vec<Bounds>,
}

impl RawLists<Keeper> {
    /// Adds a block's records.
    pub fn add(&mut self, block: &Block, bounds: &[Bounds]) {
        if !bounds.is_empty() {
            self.text.keep(&block.bytes, block.in_file.as_ref());
            self.firsts.push(self.bounds.len() as Vertex);
            self.bounds.extend_from_slice(bounds);
        }
    }

    pub fn spill(&mut self) {
        self.text.spill();
    }

    pub fn finish(self) -> RawLists {
        let Self { text, firsts, bounds } = self;
        RawLists { text: text.finish(), firsts, bounds }
    }
}

impl RawLists {
    pub fn block_count(&self) -> usize {
        self.firsts.len()
    }

    /// The vertices of some blocks.
    pub fn vertices(&self, blocks: Range<usize>) -> Range<Vertex> {
        let first = |block| self.firsts.get(block).copied().unwrap_or(self.bounds.len() as Vertex);
        first(blocks.start)..first(blocks.end)
    }

    #[inline]
    pub fn bounds(&self, vertex: Vertex) -> Bounds {
        self.bounds[vertex as usize]
    }

    /// Shows `visit` the lists of `vertices`, which ascend. Each block is read once, into `buffer`.
    #[inline]
    pub fn each(
        &self,
        mut vertices: &[Vertex],
        buffer: &mut Vec<u8>,
        mut visit: impl FnMut(Vertex, RawList),
    ) -> Result<()> {
        while let Some(&first) = vertices.first() {
            let block = self.firsts.partition_point(|&start| start <= first) - 1;
            let (end, within) = (self.vertices(block..block + 1).end, vertices);
            let within = &within[..within.partition_point(|&vertex| vertex < end)];
            let (base, last) = (self.bounds(first).senders, within[within.len() - 1]);
            let text =
                self.text.read(block, base as usize..self.bounds(last).end as usize, buffer)?;
            let part = |start: u32, end: u32| &text[(start - base) as usize..(end - base) as usize];
            for &vertex in within {
                let Bounds { senders, start, end, weighted, .. } = self.bounds(vertex);
                let (senders, neighbours) = (part(senders, start), part(start, end));
                visit(vertex, RawList { senders, neighbours, weighted });
            }
            vertices = &vertices[within.len()..];
        }
        Ok(())
    }
}
