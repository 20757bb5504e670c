//! Where a step finds the edges that it follows: in a graph, or in the text of the records.

use std::borrow::Cow;

use anyhow::Result;

use crate::dataset::text_edges::{ListScratch, Lookup, TextEdges};
use crate::graph::Adjacency;
use crate::graph::lists::ListBuffer;
use crate::names::Vertex;
use crate::spill::budget;

pub(super) enum Links<'a> {
    Graph(Cow<'a, Adjacency>),
    Text(&'a TextEdges, Lookup<'a>),
}

/// Some vertices' lists, with the buffers that it takes to get them.
#[derive(Default)]
pub(super) struct Gathered {
    pub buffer: ListBuffer,
    scratch: ListScratch,
}

impl Links<'_> {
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

    /// Cuts `vertices` into as many as are handy to [gather](Links::gather) at once.
    pub fn pieces<'v>(&self, mut vertices: &'v [Vertex]) -> impl Iterator<Item = &'v [Vertex]> {
        std::iter::from_fn(move || {
            let mut left = budget::piece();
            let fits = |&&vertex: &&Vertex| {
                let has_room = left > 0;
                left = left.saturating_sub(1 + self.degree(vertex));
                has_room
            };
            let count = vertices.iter().take_while(fits).count();
            vertices.split_off(..count).filter(|piece| !piece.is_empty())
        })
    }

    /// The lists of `vertices`, which ascend, numbered from 0. They have any weights if `weighted`.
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
