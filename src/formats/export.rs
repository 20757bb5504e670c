//! Writes a graph in other tools' formats. What a format cannot hold is said: a warning where
//! something is left out, and an error where a name cannot be written at all.

use anyhow::Result;

use super::{backpointers, delimited, dot, giraph, graphml, matrix, mtx};
use crate::io::output::Output;
use crate::records::kind::{Kind, Kinds};
use crate::records::loaded::Loaded;
use crate::records::view::{Facet, View};

#[derive(Clone, Copy)]
pub enum Target {
    Edges,
    Adjacency,
    Giraph,
    Matrix,
    Mtx,
    Graphml,
    Dot,
    Backpointers,
}

impl Target {
    /// The kinds whose state it shows.
    pub fn kinds(self, known: Kinds) -> Vec<Kind> {
        match self {
            Self::Dot | Self::Graphml => known.with_state(),
            Self::Backpointers => known.with(Facet::Via),
            _ => Vec::new(),
        }
    }

    /// `views` are those of the records' states, if they have any. `scores` are for a picture.
    /// With `directed`, an undirected graph is written as any other.
    pub fn write(
        self,
        loaded: &Loaded,
        views: &[View],
        scores: Option<&[f64]>,
        directed: bool,
        output: &mut Output,
    ) -> Result<()> {
        let (graph, kind) = (&loaded.graph, loaded.kind.unwrap_or(Kind::ADJ));
        match self {
            _ if graph.vertex_count() == 0
                && !matches!(self, Self::Dot | Self::Graphml | Self::Mtx) =>
            {
                Ok(())
            }
            Self::Edges => delimited::write::edges(graph, loaded.known, output),
            Self::Adjacency => delimited::write::adjacency(graph, loaded.known, output),
            Self::Giraph => giraph::write::write(graph, output),
            Self::Matrix => matrix::write::write(graph, loaded.known, output),
            Self::Mtx => mtx::write::write(graph, output),
            Self::Graphml => graphml::write::write(graph, &kind, views, directed, output),
            Self::Dot => dot::write(graph, &kind, views, scores, output),
            Self::Backpointers => backpointers::write(loaded, views, output),
        }
    }
}
