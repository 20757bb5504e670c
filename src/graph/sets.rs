//! Each vertex's neighbours as a set: ascending, and without loops, repeats or weights.

use std::borrow::Cow;

use super::Adjacency;
use super::build::by_lists;
use super::lists::{ListBuffer, Lists};
use super::transpose::transposed;
use crate::names::Vertex;
use crate::short_lists::{SHORT, ShortList};

/// Makes a set of the neighbours of `own`.
pub fn make_set<N: Ord>(own: &N, list: &mut Vec<N>) {
    list.retain(|other| other != own);
    list.sort_unstable();
    list.dedup();
}

/// As [`make_set`], but faster.
#[inline]
pub fn make_vertex_set(own: Vertex, list: &mut Vec<Vertex>) {
    match list.len() {
        ..=SHORT => ShortList::new(list.iter().copied()).sort_distinct(own, list),
        _ => make_set(&own, list),
    }
}

/// Lists without weights, which `fill` makes of each vertex's lists in the `sources`.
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

/// The vertices that each has an edge to.
pub fn outgoing(edges: &Adjacency) -> Adjacency {
    union([edges])
}

/// The vertices that have an edge to each.
pub fn incoming(edges: &Adjacency) -> Adjacency {
    union([&transposed(Cow::Borrowed(edges), false)])
}

/// The vertices that an edge joins each to.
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
