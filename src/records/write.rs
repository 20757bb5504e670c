//! Writes a graph as records.

use anyhow::Result;

use super::kind::Kind;
use super::short_names::ShortNames;
use super::syntax::{push_head, push_neighbour, push_weight};
use crate::graph::fingerprint::GraphMark;
use crate::graph::lists::Lists;
use crate::graph::{Adjacency, Graph};
use crate::io::output::Output;
use crate::names::{Names, Vertex};

/// Writes every vertex's record. `state` writes the state columns, each preceded by a tab.
pub fn records(
    output: &mut Output,
    graph: &Graph,
    kind: &Kind,
    state: &(dyn Fn(Vertex, &mut Vec<u8>) + Sync),
) -> Result<()> {
    first_records(output, &graph.names, &graph.edges, graph.vertex_count(), kind, state)
}

/// Like [`records`], for the first `count` vertices.
pub fn first_records(
    output: &mut Output,
    names: &Names,
    edges: &Adjacency,
    count: usize,
    kind: &Kind,
    state: &(dyn Fn(Vertex, &mut Vec<u8>) + Sync),
) -> Result<()> {
    let short_names = ShortNames::of(names, |_| true);
    let cost = |row| 4 + edges.degree(row as Vertex);
    output.write_runs(count, cost, |run, (), out| {
        let span = run.start as Vertex..run.end as Vertex;
        let part = edges.part(span.clone());
        for vertex in span {
            push_head(out, names.get(vertex), kind, edges.is_weighted());
            state(vertex, out);
            push_list(out, part.lists(), vertex, names, short_names.as_ref());
            out.push(b'\n');
        }
        Ok(())
    })
}

/// Writes every vertex's state record, for the graph that has this `mark`.
pub fn state_records(
    output: &mut Output,
    names: &Names,
    mark: GraphMark,
    kind: &Kind,
    state: &(dyn Fn(Vertex, &mut Vec<u8>) + Sync),
) -> Result<()> {
    output.mark_disposable();
    let mut tag = Vec::new();
    kind.push_marked(&mut tag, mark);
    let row = |vertex: usize, out: &mut Vec<u8>| {
        out.extend_from_slice(names.get(vertex as Vertex));
        out.extend_from_slice(&tag);
        state(vertex as Vertex, out);
    };
    output.write_rows(names.len(), |_| 4, row)
}

/// Writes a vertex's neighbours, each preceded by a tab.
#[inline]
pub fn push_list(
    out: &mut Vec<u8>,
    lists: Lists,
    vertex: Vertex,
    names: &Names,
    short_names: Option<&ShortNames>,
) {
    let (targets, weights) = (lists.targets(vertex), lists.weights(vertex));
    match (short_names, weights) {
        (Some(short_names), None) => {
            short_names.push_all(out, targets, lists.targets_ahead(vertex, 32), b'\t')
        }
        (Some(short_names), Some(weights)) => {
            lists.targets_ahead(vertex, 16).iter().for_each(|&it| short_names.prefetch(it));
            for (&target, &weight) in targets.iter().zip(weights) {
                short_names.push(out, target);
                push_weight(out, Some(weight));
            }
        }
        (None, _) => {
            for (target, weight) in lists.weighted(vertex) {
                push_neighbour(out, names.get(target), weights.map(|_| weight));
            }
        }
    }
}
