//! Records that hold an answer, and no state from which a tool resumes.

use anyhow::Result;

use super::kind::Kind;
use super::spelling::{Name, Reader, Spelling};
use super::syntax::{push_field, push_number};
use super::view::{Facet, View};
use super::write;
use crate::graph::Graph;
use crate::io::output::Output;
use crate::names::Vertex;

/// The label of the vertex's group, which is its smallest name.
pub const GROUP: Kind = Kind {
    tool: Some("graph-communities, graph-scc"),
    facets: &[("group", Facet::Label)],
    view: |reader: &mut Reader| {
        let Name(label) = Name::read(reader).map_err(|error| error.0)?;
        Ok(View { label: Some(label), ..View::default() })
    },
    ..Kind::foreign("group", 1)
};

/// A number. An infinite one, such as the distance of what is unreached, is shown as none.
pub const SCORE: Kind = Kind {
    tool: Some("graph-centrality --records"),
    facets: &[("score", Facet::Score)],
    view: |reader: &mut Reader| {
        let score = f64::read(reader).map_err(|error| error.0)?;
        Ok(View { number: score.is_finite().then_some(score), ..View::default() })
    },
    ..Kind::foreign("score", 1)
};

pub fn write_groups(output: &mut Output, graph: &Graph, labels: &[Vertex]) -> Result<()> {
    let label = |vertex: Vertex| graph.names.get(labels[vertex as usize]);
    write::records(output, graph, &GROUP, |vertex, out| push_field(out, label(vertex)))
}

pub fn write_scores(output: &mut Output, graph: &Graph, scores: &[f64]) -> Result<()> {
    write::records(output, graph, &SCORE, |vertex, out| push_number(out, scores[vertex as usize]))
}
