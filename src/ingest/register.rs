//! Interns the names of a graph that is being read, and records their final order.
//!
//! The vertices' final numbers are known only at the end, so until then an edge holds *handles*.
//! The handle of a small integer is the integer itself, so reading one costs only a bit test of
//! whether it is new. The lookups are left to [`Numbering`], which runs them in parallel.

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::batch::NameList;
use crate::bits::Bits;
use crate::limits;
use crate::names::interner::SMALL;
use crate::names::{ABSENT, Names, Vertex, positions};
use crate::spill::budget;
use crate::system::prefetch;

/// Marks a handle as an index into the names, as opposed to an integer name.
const INTERNED: u32 = SMALL;

#[derive(Default)]
pub struct Register {
    /// In order of first mention.
    pub names: Names,
    /// The vertices in the order in which they were first the head of a row.
    pub heads: Vec<Vertex>,
    is_head: Bits,
    /// Integers below this are their own handle.
    own_handles: usize,
    /// The integers below `own_handles` that have been seen at all, and those that have been seen
    /// as heads.
    known: [Bits; 2],
    /// The vertex of each text name in the current list, or [`ABSENT`] for a new name.
    texts: Vec<Vertex>,
}

impl Register {
    /// Must be called before each batch. A name then has only one handle within the batch.
    pub fn start_batch(&mut self) {
        self.own_handles = self.names.interner().small_integers().len();
        self.known.iter_mut().for_each(|known| known.grow(self.own_handles));
    }

    /// Appends the handles of a column's names.
    pub fn resolve(
        &mut self,
        column: &NameList,
        are_heads: bool,
        handles: &mut Vec<u32>,
    ) -> Result<()> {
        self.is_head.grow(self.names.len() + column.tokens.len());
        let start = handles.len();
        handles.extend_from_slice(&column.tokens);
        self.names.interner().find_texts(&column.texts, &column.hashes, &mut self.texts);
        let unknown = self.known[usize::from(are_heads)].absent_among(&column.tokens);
        for (turn, &index) in unknown.iter().enumerate() {
            let ahead = unknown.get(turn + 16).map(|&ahead| column.tokens[ahead as usize] as usize);
            if let Some(ahead) = ahead.filter(|&ahead| ahead < self.own_handles) {
                prefetch(&self.names.interner().small_integers()[ahead]);
                self.known.iter().for_each(|known| known.prefetch(ahead));
            }
            handles[start + index as usize] =
                self.look_up(column, column.tokens[index as usize], are_heads);
        }
        self.check_count()
    }

    /// Returns a handle for an index into the names.
    pub fn handle(index: Vertex) -> u32 {
        index | INTERNED
    }

    /// Makes these names the first heads.
    pub fn put_first(&mut self, first: &Names) -> Result<()> {
        let mut heads: Vec<_> = first.iter().map(|name| self.names.intern(name)).collect();
        let mut is_first = Bits::below(self.names.len());
        self.is_head.grow(self.names.len());
        for &vertex in &heads {
            is_first.insert(vertex as usize);
            self.is_head.insert(vertex as usize);
        }
        heads.extend(self.heads.iter().filter(|&&vertex| !is_first.contains(vertex as usize)));
        self.heads = heads;
        self.check_count()
    }

    fn check_count(&self) -> Result<()> {
        if self.names.len() > limits::VERTICES {
            bail!("over the limit of {} vertices; {}", limits::VERTICES, budget::remedy());
        }
        Ok(())
    }

    /// Fills `indices` with the index into the names of each handle.
    pub fn indices(&self, handles: &[u32], indices: &mut Vec<Vertex>) {
        indices.clear();
        indices.extend(handles.iter().map(self.index()));
    }

    /// Returns a function from a handle to its index into the names. One name may have had two
    /// handles.
    #[inline]
    pub fn index(&self) -> impl Fn(&u32) -> Vertex {
        let integers = self.names.interner().small_integers();
        |&handle| match handle {
            ..INTERNED => integers[handle as usize],
            _ => handle - INTERNED,
        }
    }

    /// Returns the names in their final order, the number of heads, and the final vertex of each
    /// handle.
    pub fn finish(self) -> (Names, usize, Numbering) {
        let Self { mut names, heads: mut order, is_head, .. } = self;
        let heads = order.len();
        order.extend((0..names.len() as Vertex).filter(|&it| !is_head.contains(it as usize)));
        let position = positions(&order);
        if !order.is_sorted() {
            names.interner_mut().reorder(&order, &position);
        }
        let numbering = Numbering([names.interner().small_integers().to_vec(), position]);
        (names, heads, numbering)
    }

    fn look_up(&mut self, column: &NameList, token: u32, is_head: bool) -> u32 {
        if self.known[usize::from(is_head)].contains(token as usize) {
            return token;
        }
        let vertex = match NameList::text_index(token) {
            None => self.names.interner_mut().intern_integer(token),
            Some(index) if self.texts[index] != ABSENT => self.texts[index],
            Some(index) => {
                self.names.interner_mut().intern_text(column.texts.get(index), column.hashes[index])
            }
        };
        if is_head && !self.is_head.contains(vertex as usize) {
            self.is_head.insert(vertex as usize);
            self.heads.push(vertex);
        }
        if token as usize >= self.own_handles {
            return Self::handle(vertex);
        }
        self.known[..=usize::from(is_head)]
            .iter_mut()
            .for_each(|known| known.insert(token as usize));
        token
    }
}

/// The vertex of each integer, and of each index into the names.
pub struct Numbering([Vec<Vertex>; 2]);

impl Numbering {
    /// The vertex of each index into the names.
    pub fn into_positions(self) -> Vec<Vertex> {
        let Self([_, positions]) = self;
        positions
    }

    /// Turns handles into vertices.
    pub fn apply(&self, handles: &mut [u32]) {
        let tables = self.0.each_ref().map(Vec::as_slice);
        handles.par_chunks_mut(1 << 16).for_each(|chunk| {
            for handle in chunk {
                *handle = match *handle {
                    integer @ ..INTERNED => tables[0][integer as usize],
                    index => tables[1][(index - INTERNED) as usize],
                };
            }
        });
    }
}
