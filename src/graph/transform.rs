//! Graphs made from graphs. Each rule works on one vertex's list, so that a reducer can apply it
//! too.

use super::{Adjacency, Graph};
use crate::io::escape::escape;
use crate::names::{Names, Order, Vertex};

/// Drops loops and repeats from `own`'s list. A neighbour stays in its first place, at its lowest
/// weight.
pub fn simplify<N: Ord + Copy>(own: N, list: &mut Vec<(N, f64)>) {
    let mut placed: Vec<_> = list.drain(..).enumerate().filter(|(_, edge)| edge.0 != own).collect();
    placed.sort_unstable_by_key(|&(place, (name, _))| (name, place));
    placed.dedup_by(|(_, repeat), (_, first)| {
        let repeats = repeat.0 == first.0;
        if repeats {
            first.1 = first.1.min(repeat.1);
        }
        repeats
    });
    placed.sort_unstable_by_key(|&(place, _)| place);
    list.extend(placed.into_iter().map(|(_, edge)| edge));
}

/// Sorts a list by neighbour, and leaves each once, at its largest weight.
fn heaviest<N: Ord + Copy>(list: &mut Vec<(N, f64)>) {
    list.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    list.dedup_by_key(|edge| edge.0);
}

/// Sorts `own`'s list by neighbour, and leaves each other vertex once, at its largest weight.
pub fn keep_distinct<N: Ord + Copy>(own: N, list: &mut Vec<(N, f64)>) {
    list.retain(|edge| edge.0 != own);
    heaviest(list);
}

/// What counts as an edge back.
#[derive(Clone, Copy, PartialEq)]
pub enum Reverse {
    AnyWeight,
    /// One that is at least as heavy, so that both ends agree on the largest weight.
    AsHeavy,
}

/// Leaves in `incoming` the senders that `list` has no edge back to. Both end up sorted.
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

impl Graph {
    /// Drops the vertices of these names, with their edges.
    pub(crate) fn remove(&mut self, names: &[String]) {
        let find = |name: &String| self.names.find(&escape(name.as_bytes()));
        let dropped: Vec<Vertex> = names.iter().filter_map(find).collect();
        if dropped.is_empty() {
            return;
        }
        let kept: Vec<Vertex> = self.edges.vertices().filter(|it| !dropped.contains(it)).collect();
        let (mut names, mut renumbered) = (Names::default(), vec![None; self.vertex_count()]);
        for &vertex in &kept {
            renumbered[vertex as usize] = Some(names.intern(self.names.get(vertex)));
        }
        let edges = Adjacency::from_lists(kept.len(), self.edges.is_weighted(), |vertex, list| {
            let all = self.edges.weighted(kept[vertex as usize]);
            list.extend(all.filter_map(|(to, weight)| Some((renumbered[to as usize]?, weight))));
        });
        *self = Self { names, edges };
    }

    pub(crate) fn simplify(&mut self) {
        let edges = &self.edges;
        self.edges =
            Adjacency::from_lists(edges.vertex_count(), edges.is_weighted(), |vertex, list| {
                list.extend(edges.weighted(vertex));
                simplify(vertex, list);
            });
    }
}

/// Each vertex's [distinct](keep_distinct) neighbours, with any weights if `weighted`.
pub fn distinct(edges: &Adjacency, weighted: bool) -> Adjacency {
    Adjacency::from_lists(edges.vertex_count(), weighted && edges.is_weighted(), |vertex, list| {
        list.extend(edges.weighted(vertex));
        keep_distinct(vertex, list);
    })
}

/// Each vertex's distinct out-neighbours, and then its distinct in-neighbours, without weights.
pub fn both_ways(edges: &Adjacency) -> Adjacency {
    let outgoing = distinct(edges, false);
    let incoming = outgoing.clone().transposed(false);
    Adjacency::from_lists(edges.vertex_count(), false, |vertex, list| {
        list.extend(outgoing.weighted(vertex).chain(incoming.weighted(vertex)));
    })
}

/// The edges with the missing reverse edges at the end of each list, in natural order.
pub fn with_reverse_edges(Graph { names, edges }: &Graph, reverse: Reverse) -> Adjacency {
    let (incoming, Order { sorted, position }) = (edges.clone().transposed(true), names.order());
    let placed = |(other, weight): (Vertex, f64)| (position[other as usize], weight);
    let fill = |vertex, list: &mut Vec<_>, senders: &mut Vec<_>| {
        senders.extend(incoming.weighted(vertex).map(placed));
        if !senders.is_empty() {
            list.extend(edges.weighted(vertex).map(placed));
            keep_missing_reverse(list, senders, reverse);
            list.clear();
        }
        list.extend(edges.weighted(vertex));
        list.extend(senders.drain(..).map(|(place, weight)| (sorted[place as usize], weight)));
    };
    Adjacency::from_lists_with(edges.vertex_count(), edges.is_weighted(), fill)
}
