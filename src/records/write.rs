//! Writes a graph as records.

use std::ops::Range;

use anyhow::Result;
use rayon::prelude::*;

use super::kind::Kind;
use super::loaded::Loaded;
use super::syntax::{push_head, push_neighbour, push_weight};
use crate::graph::Graph;
use crate::graph::lists::Lists;
use crate::io::digits::push_word;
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
    let are_short = edges.vertices().all(|vertex| names.get(vertex).len() < 8);
    let words: Option<Vec<u64>> =
        are_short.then(|| edges.vertices().into_par_iter().map(|it| word(names.get(it))).collect());
    let cost = |row| 4 + edges.degree(row as Vertex);
    output.write_runs(count, cost, |run, (), out| {
        let span = run.start as Vertex..run.end as Vertex;
        let part = edges.part(span.clone());
        for vertex in span {
            push_head(out, names.get(vertex), kind, edges.is_weighted());
            state(vertex, out);
            push_list(out, part.lists(), vertex, names, words.as_deref());
            out.push(b'\n');
        }
        Ok(())
    })
}

/// `words` are the names, if each is a [`word`].
#[inline]
fn push_list(
    out: &mut Vec<u8>,
    lists: Lists,
    vertex: Vertex,
    names: &Names,
    words: Option<&[u64]>,
) {
    let (targets, weights) = (lists.targets(vertex), lists.weights(vertex));
    match (words, weights) {
        (Some(words), None) => push_words(out, targets.iter().map(|&it| words[it as usize])),
        (Some(words), Some(weights)) => {
            for (&target, &weight) in targets.iter().zip(weights) {
                let (field, length) = unpack(words[target as usize]);
                push_word(out, field, length);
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

/// A short name in one word, behind a byte that is the length of both. Where all names are short,
/// writing a neighbour is then one load and one store.
fn word(name: &[u8]) -> u64 {
    name.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)) << 8 | (name.len() as u64 + 1)
}

/// A tab and the name, and their length.
#[inline(always)]
fn unpack(word: u64) -> (u64, usize) {
    (word & !0xff | u64::from(b'\t'), usize::from(word as u8))
}

#[inline]
fn push_words(out: &mut Vec<u8>, words: impl ExactSizeIterator<Item = u64>) {
    let start = out.len();
    out.resize(start + 8 * words.len(), 0);
    let room = &mut out[start..];
    let used = words.map(unpack).fold(0, |at, (field, length)| {
        room[at..at + 8].copy_from_slice(&field.to_le_bytes());
        at + length
    });
    out.truncate(start + used);
}
