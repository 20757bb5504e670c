//! Each vertex's neighbours as a set: ascending, and without loops, repeats or weights.

use std::borrow::Cow;

use super::Adjacency;
use super::build::by_lists;
use super::lists::{ListBuffer, Lists};
use super::transpose::transposed;
use crate::names::Vertex;
use crate::short_lists::{SHORT, ShortList};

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

/// Returns each vertex's set of in-neighbours.
pub fn incoming(edges: &Adjacency) -> Adjacency {
    union([&transposed(Cow::Borrowed(edges), false)])
}

/// Returns each vertex's set of neighbours in either direction.
pub fn either_way(edges: &Adjacency) -> Adjacency {
    union([edges, &transposed(Cow::Borrowed(edges), false)])
}

/// Each vertex's [`outgoing`] set, and then its [`incoming`] one.
pub fn both_ways(edges: &Adjacency) -> Adjacency {
    let outgoing = outgoing(edges);
    let incoming = transposed(Cow::Borrowed(&outgoing), false);
    by_rule(edges.vertex_count(), [&outgoing, &incoming], |own, lists, list| {
        lists.iter().for_each(|lists| list.extend_from_slice(lists.targets(own)));
    })
}
