//! Transforms of graphs: simplifying, adding reverse edges, taking subgraphs. Each transform works
//! on one vertex's list at a time, so that a reducer can apply it too.

use std::borrow::Cow;

use super::build::{by_lists, concatenated};
use super::lists::{ListBuffer, Lists};
use super::repeats::Repeats;
use super::transpose::transposed;
use super::{Adjacency, Graph};
use crate::bits::Bits;
use crate::column::attributes::Attributes;
use crate::names::{Names, Order, Vertex};

/// Drops loops and repeats from `own`'s list. A repeated neighbour keeps its first position and its
/// lowest weight.
pub fn simplify<N: Ord + Copy>(own: N, list: &mut Vec<(N, f64)>) {
    list.retain(|edge| edge.0 != own);
    Repeats::Min.merge(list);
}

/// Sorts a list by neighbour, and keeps each neighbour once, with its largest weight.
fn heaviest<N: Ord + Copy>(list: &mut Vec<(N, f64)>) {
    list.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    list.dedup_by_key(|edge| edge.0);
}

/// Sorts `own`'s list by neighbour and drops loops. Keeps each neighbour once, with its largest
/// weight.
pub fn keep_distinct<N: Ord + Copy>(own: N, list: &mut Vec<(N, f64)>) {
    list.retain(|edge| edge.0 != own);
    heaviest(list);
}

/// What counts as an existing reverse edge.
#[derive(Clone, Copy, PartialEq)]
pub enum Reverse {
    AnyWeight,
    /// Only an edge that is at least as heavy, so that both ends agree on the largest weight.
    AsHeavy,
}

/// Keeps in `incoming` only the in-neighbours that `list` has no reverse edge to. Sorts both lists.
pub fn keep_missing_reverse<N: Ord + Copy>(
    list: &mut Vec<(N, f64)>,
    incoming: &mut Vec<(N, f64)>,
    reverse: Reverse,
) {
    heaviest(list);
    heaviest(incoming);
    incoming.retain(|&(sender, weight)| match list.binary_search_by_key(&sender, |edge| edge.0) {
        Ok(found) => reverse == Reverse::AsHeavy && list[found].1 < weight,
        Err(_) => true,
    });
}

/// A vertex's new list, and a spare list for the rule's own use.
#[derive(Default)]
pub struct Scratch {
    pub list: Vec<(Vertex, f64)>,
    other: Vec<(Vertex, f64)>,
}

/// Builds an adjacency. `rule` makes each vertex's list from its lists in the `sources`.
pub fn by_rule<const N: usize>(
    vertex_count: usize,
    sources: [&Adjacency; N],
    weighted: bool,
    rule: impl Fn(Vertex, [Lists; N], &mut Scratch) + Sync,
) -> Adjacency {
    let write = |vertex, lists: [Lists; N], scratch: &mut Scratch, out: &mut ListBuffer| {
        scratch.list.clear();
        rule(vertex, lists, scratch);
        out.push(&scratch.list, weighted);
    };
    by_lists(vertex_count, sources, weighted, write)
}

impl Graph {
    /// Drops the vertices of these names, with their edges. Returns their old numbers, ascending.
    pub(crate) fn remove(&mut self, names: &[String]) -> Vec<Vertex> {
        let dropped = self.names.find_each(names);
        if !dropped.is_empty() {
            *self = self.subgraph(|vertex| !dropped.contains(&vertex));
        }
        dropped
    }

    /// The vertices that are kept, with the edges among them and the attributes of both. The vertices
    /// are numbered anew, in their order.
    #[must_use]
    pub fn subgraph(&self, is_kept: impl Fn(Vertex) -> bool) -> Self {
        let (mut names, old) = (Names::default(), &self.edges);
        let mut renumber = |it| is_kept(it).then(|| names.intern(self.names.get(it)));
        let renumbered: Vec<_> = old.vertices().map(&mut renumber).collect();
        let rule = |vertex, [old]: [Lists; 1], Scratch { list, .. }: &mut Scratch| {
            let all = old.weighted(vertex).filter(|_| renumbered[vertex as usize].is_some());
            list.extend(all.filter_map(|(to, weight)| Some((renumbered[to as usize]?, weight))));
        };
        let mut edges = by_rule(old.vertex_count(), [old], old.is_weighted(), rule);
        let mut is_kept = renumbered.iter().map(Option::is_some);
        let mut offsets = edges.offsets.into_vec();
        offsets.retain(|_| is_kept.next().unwrap_or(true));
        edges.offsets = offsets.into();
        let is_kept = |vertex: Vertex| renumbered[vertex as usize].is_some();
        let kept_vertices = || old.vertices().filter(|&vertex| is_kept(vertex));
        let kept_edges = || {
            old.all()
                .zip(0..)
                .filter(|((from, to, _), _)| is_kept(*from) && is_kept(*to))
                .map(|it| it.1)
        };
        let Attributes { of_vertices, of_edges, has_lost_edges } = &self.attributes;
        let attributes = Attributes {
            of_vertices: of_vertices.iter().map(|column| column.gather(kept_vertices())).collect(),
            of_edges: of_edges.iter().map(|column| column.gather(kept_edges())).collect(),
            has_lost_edges: *has_lost_edges,
        };
        Self { attributes, ..Self::new(names, edges) }
    }
}

/// Returns the adjacency with `change` applied to every list. The result has weights if
/// `weighted`.
fn each_list(
    edges: &Adjacency,
    weighted: bool,
    change: impl Fn(Vertex, &mut Vec<(Vertex, f64)>) + Sync,
) -> Adjacency {
    let rule = |vertex, [edges]: [Lists; 1], Scratch { list, .. }: &mut Scratch| {
        list.extend(edges.weighted(vertex));
        change(vertex, list);
    };
    by_rule(edges.vertex_count(), [edges], weighted, rule)
}

/// Each vertex's [distinct](keep_distinct) neighbours, with any weights if `weighted`.
pub fn distinct(edges: &Adjacency, weighted: bool) -> Adjacency {
    each_list(edges, weighted && edges.is_weighted(), keep_distinct)
}

/// The edges without loops and repeats, as [`simplify`] leaves them.
pub fn simple(edges: &Adjacency) -> Adjacency {
    each_list(edges, edges.is_weighted(), simplify)
}

/// The edges with their repeats merged. The result has weights if `weighted`.
pub fn merged(edges: &Adjacency, repeats: Repeats, weighted: bool) -> Adjacency {
    each_list(edges, weighted, |_, list| repeats.merge(list))
}

pub fn has_repeats(edges: &Adjacency) -> bool {
    merged(edges, Repeats::First, false).edge_count() < edges.edge_count()
}

/// Returns the edges with any missing reverse edges appended to each list, in natural order.
pub fn with_reverse_edges(names: &Names, edges: &Adjacency, reverse: Reverse) -> Adjacency {
    if edges.precomputed().is_some_and(|it| it.is_undirected) {
        return edges.clone();
    }
    let incoming = transposed(Cow::Borrowed(edges), true);
    let Order { sorted, position } = names.order();
    if !edges.is_weighted() {
        return with_missing_senders(edges, &incoming, names.order());
    }
    let placed = |(other, weight): (Vertex, f64)| (position[other as usize], weight);
    let rule = |vertex, [edges, incoming]: [Lists; 2], scratch: &mut Scratch| {
        let Scratch { list, other: senders } = scratch;
        senders.extend(incoming.weighted(vertex).map(placed));
        if !senders.is_empty() {
            list.extend(edges.weighted(vertex).map(placed));
            keep_missing_reverse(list, senders, reverse);
            list.clear();
        }
        list.extend(edges.weighted(vertex));
        list.extend(senders.drain(..).map(|(place, weight)| (sorted[place as usize], weight)));
    };
    by_rule(edges.vertex_count(), [edges, &incoming], edges.is_weighted(), rule)
}

/// Returns each list followed by all of its vertex's in-neighbours, without weights. This is faster
/// than [`with_reverse_edges`], for a caller that does not mind repeats.
pub fn with_all_senders(edges: &Adjacency) -> Adjacency {
    if edges.precomputed().is_some_and(|it| it.is_undirected) {
        return edges.clone();
    }
    concatenated([edges, &transposed(Cow::Borrowed(edges), false)])
}

/// The fast path of [`with_reverse_edges`] for an unweighted graph.
fn with_missing_senders(edges: &Adjacency, incoming: &Adjacency, order: &Order) -> Adjacency {
    let write =
        |vertex, [edges, incoming]: [Lists; 2], is_listed: &mut Bits, out: &mut ListBuffer| {
            let (own, senders) = (edges.targets(vertex), incoming.targets(vertex));
            is_listed.grow(order.sorted.len());
            own.iter().for_each(|&target| is_listed.insert(target as usize));
            out.targets.extend_from_slice(own);
            let start = out.targets.len();
            for &sender in senders {
                if !is_listed.contains(sender as usize) {
                    is_listed.insert(sender as usize);
                    out.targets.push(order.position[sender as usize]);
                }
            }
            own.iter().chain(senders).for_each(|&other| is_listed.remove(other as usize));
            let added = &mut out.targets[start..];
            added.sort_unstable();
            added.iter_mut().for_each(|place| *place = order.sorted[*place as usize]);
            out.end_list();
        };
    by_lists(edges.vertex_count(), [edges, incoming], false, write)
}
