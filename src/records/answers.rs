//! The two record kinds that hold only a result. No tool resumes from them.

use anyhow::Result;

use super::kind::Kind;
use super::spelling::{Name, Spelling};
use super::syntax::{push_field, push_number};
use super::write;
use crate::column::{Role, Values};
use crate::graph::Graph;
use crate::io::output::Output;
use crate::names::Vertex;

/// The label of the vertex's group, which is the smallest name in the group.
pub const GROUP: Kind = Kind {
    tool: Some("graph-communities, graph-scc"),
    columns: &[("group", Role::Label)],
    decode: Some(|records, names| {
        let labels = records.take_states(names, |it| Ok(Name::read(it).map_err(|it| it.0)?.0))?;
        Ok(vec![Values::Vertices(labels)])
    }),
    check: |reader| Name::read(reader).is_ok(),
    ..Kind::foreign("group", 1)
};

/// A number. An infinite score, such as the distance of an unreached vertex, is shown as no value.
pub const SCORE: Kind = Kind {
    tool: Some("graph-centrality --records"),
    columns: &[("score", Role::Score)],
    decode: Some(|records, names| {
        let scores: Vec<_> = records.take_states(names, |it| f64::read(it).map_err(|it| it.0))?;
        Ok(vec![Values::finite(scores)])
    }),
    check: |reader| f64::read(reader).is_ok(),
    ..Kind::foreign("score", 1)
};

pub fn write_groups(output: &mut Output, graph: &Graph, labels: &[Vertex]) -> Result<()> {
    let label = |vertex: Vertex| graph.names.get(labels[vertex as usize]);
    write::records(output, graph, &GROUP, &|vertex, out| push_field(out, label(vertex)))
}

pub fn write_scores(output: &mut Output, graph: &Graph, scores: &[f64]) -> Result<()> {
    write::records(output, graph, &SCORE, &|vertex, out| push_number(out, scores[vertex as usize]))
}
