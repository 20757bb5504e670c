//! Writes a graph in other tools' formats. What a format cannot hold is said: a warning where
//! something is left out, and an error where a name cannot be written at all.

use anyhow::Result;

use super::{backpointers, delimited, dot, giraph, graphml, matrix, mtx};
use crate::io::output::Output;
use crate::records::loaded::Loaded;
use crate::records::syntax::Kind;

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
    /// The kinds of state that it shows.
    pub fn kinds(self) -> &'static [Kind] {
        match self {
            Self::Dot | Self::Graphml => {
                &[Kind::Hops, Kind::Cost, Kind::Component, Kind::Rank, Kind::Semi]
            }
            Self::Backpointers => &[Kind::Hops, Kind::Cost],
            _ => &[],
        }
    }

    pub fn write(self, loaded: &Loaded, output: &mut Output) -> Result<()> {
        let graph = &loaded.graph;
        match self {
            _ if graph.vertex_count() == 0
                && !matches!(self, Self::Dot | Self::Graphml | Self::Mtx) =>
            {
                Ok(())
            }
            Self::Edges => delimited::write::edges(graph, output),
            Self::Adjacency => delimited::write::adjacency(graph, output),
            Self::Giraph => giraph::write::write(loaded, output),
            Self::Matrix => matrix::write::write(graph, output),
            Self::Mtx => mtx::write::write(graph, output),
            Self::Graphml => graphml::write::write(loaded, output),
            Self::Dot => dot::write(loaded, output),
            Self::Backpointers => backpointers::write(loaded, output),
        }
    }
}
