//! Writes a graph as records.

use std::ops::Range;

use anyhow::Result;

use super::kind::Kind;
use super::loaded::Loaded;
use super::short_names::ShortNames;
use super::syntax::{push_head, push_neighbour, push_weight};
use crate::graph::Graph;
use crate::graph::lists::Lists;
use crate::io::output::{Output, RUN_COST};
use crate::names::{Names, Vertex};

/// Writes every vertex's record. `state` writes its columns, each behind a tab.
pub fn records(
    output: &mut Output,
    graph: &Graph,
    kind: &Kind,
    state: impl Fn(Vertex, &mut Vec<u8>) + Sync,
) -> Result<()> {
    first_records(output, graph, graph.vertex_count(), kind, state)
}

/// As [`records`], for the vertices that had one. Neighbours whose text was kept are copied.
/// `state` is shown any column of senders that was kept with them.
pub fn records_again(
    output: &mut Output,
    loaded: &Loaded,
    kind: &Kind,
    state: impl Fn(Vertex, &[u8], &mut Vec<u8>) + Sync,
) -> Result<()> {
    let (names, raw) = (&loaded.graph.names, &loaded.raw_lists);
    if raw.block_count() == 0 {
        let state = |vertex, out: &mut Vec<u8>| state(vertex, &[], out);
        return first_records(output, &loaded.graph, loaded.recorded, kind, state);
    }
    let copy = |blocks: Range<usize>, buffer: &mut Vec<u8>, out: &mut Vec<u8>| {
        raw.each(&Vec::from_iter(raw.vertices(blocks)), buffer, |vertex, list| {
            push_head(out, names.get(vertex), kind, list.weighted);
            state(vertex, list.senders, out);
            out.extend_from_slice(list.neighbours);
            out.push(b'\n');
        })
    };
    output.write_runs(raw.block_count(), |_| RUN_COST, copy)
}

fn first_records(
    output: &mut Output,
    graph: &Graph,
    count: usize,
    kind: &Kind,
    state: impl Fn(Vertex, &mut Vec<u8>) + Sync,
) -> Result<()> {
    let Graph { names, edges } = graph;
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

#[inline]
fn push_list(
    out: &mut Vec<u8>,
    lists: Lists,
    vertex: Vertex,
    names: &Names,
    short_names: Option<&ShortNames>,
) {
    let (targets, weights) = (lists.targets(vertex), lists.weights(vertex));
    match (short_names, weights) {
        (Some(short_names), None) => short_names.push_all(out, targets, b'\t'),
        (Some(short_names), Some(weights)) => {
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
