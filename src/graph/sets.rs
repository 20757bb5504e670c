//! Each vertex's neighbours as a set: ascending, and without loops, repeats or weights.

use std::borrow::Cow;
use std::ops::Range;

use super::Adjacency;
use super::build::{by_lists, concatenated};
use super::lists::{ListBuffer, Lists, spans};
use super::transpose::transposed;
use crate::bits::Bits;
use crate::names::Vertex;
use crate::pipeline;
use crate::short_lists::{SHORT, ShortList};
use crate::spill::budget;

/// Sorts and deduplicates `list`, and removes `own`.
pub fn make_set<N: Ord>(own: &N, list: &mut Vec<N>) {
    list.retain(|other| other != own);
    list.sort_unstable();
    list.dedup();
}

/// A faster [`make_set`] for vertices.
#[inline]
pub fn make_vertex_set(own: Vertex, list: &mut Vec<Vertex>) {
    match list.len() {
        ..=SHORT => ShortList::new(list.iter().copied()).sort_distinct(own, list),
        _ => make_set(&own, list),
    }
}

/// Builds an unweighted adjacency. `fill` makes each vertex's list from its lists in the `sources`.
pub fn by_rule<const N: usize>(
    vertex_count: usize,
    sources: [&Adjacency; N],
    fill: impl Fn(Vertex, [Lists; N], &mut Vec<Vertex>) + Sync,
) -> Adjacency {
    let write = |vertex, lists: [Lists; N], list: &mut Vec<Vertex>, out: &mut ListBuffer| {
        list.clear();
        fill(vertex, lists, list);
        out.announce(list.len());
        out.targets.extend_from_slice(list);
    };
    by_lists(vertex_count, sources, false, write)
}

fn union<const N: usize>(sources: [&Adjacency; N]) -> Adjacency {
    by_rule(sources[0].vertex_count(), sources, |own, lists, list| {
        lists.iter().for_each(|lists| list.extend_from_slice(lists.targets(own)));
        make_vertex_set(own, list);
    })
}

/// Returns each vertex's set of out-neighbours.
pub fn outgoing(edges: &Adjacency) -> Adjacency {
    union([edges])
}

/// Returns the number of other vertices that each vertex has in any of the `sources`.
pub fn sizes<const N: usize>(sources: [&Adjacency; N]) -> Vec<f64> {
    let mut sizes = Vec::with_capacity(sources[0].vertex_count());
    let count = |span: Range<Vertex>, (sizes, is_counted): &mut (Vec<f64>, Bits)| {
        is_counted.grow(sources[0].vertex_count());
        let parts = sources.map(|edges| edges.part(span.clone()));
        for own in span {
            let lists = parts.each_ref().map(|part| part.lists().targets(own));
            let mut size = 0;
            is_counted.insert(own as usize);
            for list in lists {
                for &other in list {
                    size += u32::from(!is_counted.contains(other as usize));
                    is_counted.insert(other as usize);
                }
            }
            for list in lists.into_iter().chain([&[own][..]]) {
                list.iter().for_each(|&other| is_counted.remove(other as usize));
            }
            sizes.push(size.into());
        }
    };
    let before = |vertex| sources.iter().map(|edges| edges.start(vertex)).sum();
    let jobs = spans(sources[0].vertices(), budget::chunk_length(), before);
    pipeline::each(jobs, count, |(more, _)| sizes.append(more));
    sizes
}

/// Returns each vertex's set of neighbours in either direction.
pub fn either_way(edges: &Adjacency) -> Adjacency {
    union([edges, &transposed(Cow::Borrowed(edges), false)])
}

/// Each vertex's [`outgoing`] set, and then its set of in-neighbours.
pub fn both_ways(edges: &Adjacency) -> Adjacency {
    let outgoing = outgoing(edges);
    let incoming = match edges.precomputed() {
        Some(precomputed) => union([&precomputed.incoming]),
        None => transposed(Cow::Borrowed(&outgoing), false),
    };
    concatenated([&outgoing, &incoming])
}
