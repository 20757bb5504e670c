//! The text of records' neighbours, kept to be written again as it was read.
//!
//! Each worker of the reader has a shelf, to which it adds block after block. That makes a few
//! large allocations, whose pages are much cheaper to get than those of one for each block.

use std::ops::Range;

use crate::graph::Vertex;
use crate::names::strings::Strings;

#[derive(Default)]
pub struct Shelf {
    texts: Strings,
    weighted: Vec<bool>,
    /// The blocks here: each one's first vertex, and where its lists end.
    blocks: Vec<(Vertex, usize)>,
}

impl Shelf {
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
pub struct KeptLists {
    shelves: Vec<Shelf>,
    /// In the order of the input: the first vertex, the shelf, and the place on it.
    blocks: Vec<(Vertex, usize, Range<usize>)>,
}

impl KeptLists {
    /// Adds the shelves of the next input.
    pub fn extend(&mut self, shelves: impl Iterator<Item = Shelf>) {
        let before = self.blocks.len();
        for shelf in shelves {
            let mut start = 0;
            for &(first, end) in &shelf.blocks {
                self.blocks.extend((start < end).then_some((
                    first,
                    self.shelves.len(),
                    start..end,
                )));
                start = end;
            }
            self.shelves.push(shelf);
        }
        self.blocks[before..].sort_unstable_by_key(|block| block.0);
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// A block's vertices, each with its list and whether that is weighted.
    pub fn block(&self, index: usize) -> impl Iterator<Item = (Vertex, &[u8], bool)> {
        let (first, shelf, places) = self.blocks[index].clone();
        let Shelf { texts, weighted, .. } = &self.shelves[shelf];
        (first..).zip(places).map(|(vertex, place)| (vertex, texts.get(place), weighted[place]))
    }
}
