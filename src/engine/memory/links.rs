//! The edges that a step follows: either a parsed graph, or the text of the records.

use std::borrow::Cow;

use anyhow::Result;

use crate::dataset::text_edges::{ListScratch, Lookup, TextEdges};
use crate::graph::Adjacency;
use crate::graph::lists::ListBuffer;
use crate::names::Vertex;
use crate::spill::budget;

pub(super) enum ListSource<'a> {
    Graph(Cow<'a, Adjacency>),
    Text(&'a TextEdges, Lookup<'a>),
}

/// The neighbour lists of some vertices, and the buffers for parsing them.
#[derive(Default)]
pub(super) struct Gathered {
    pub buffer: ListBuffer,
    scratch: ListScratch,
}

impl ListSource<'_> {
    pub fn is_weighted(&self) -> bool {
        match self {
            Self::Graph(edges) => edges.is_weighted(),
            Self::Text(text, _) => text.is_weighted(),
        }
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        match self {
            Self::Graph(edges) => edges.degree(vertex),
            Self::Text(text, _) => text.degree(vertex),
        }
    }

    /// Cuts `vertices` into chunks that are small enough to [gather](Self::gather) at once.
    pub fn chunks<'v>(&self, mut vertices: &'v [Vertex]) -> impl Iterator<Item = &'v [Vertex]> {
        std::iter::from_fn(move || {
            let mut left = budget::chunk_length();
            let fits = |&&vertex: &&Vertex| {
                let has_room = left > 0;
                left = left.saturating_sub(1 + self.degree(vertex));
                has_room
            };
            let count = vertices.iter().take_while(fits).count();
            vertices.split_off(..count).filter(|chunk| !chunk.is_empty())
        })
    }

    /// Fills `into` with the lists of `vertices`, numbered from 0, with weights if `weighted`. The
    /// vertices must ascend.
    pub fn gather(&self, vertices: &[Vertex], weighted: bool, into: &mut Gathered) -> Result<()> {
        into.buffer.clear();
        match self {
            Self::Graph(edges) => edges.gather(vertices, weighted, &mut into.buffer),
            Self::Text(text, lookup) => {
                text.gather(*lookup, vertices, weighted, &mut into.buffer, &mut into.scratch)?
            }
        }
        Ok(())
    }
}
