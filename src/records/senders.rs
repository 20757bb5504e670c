//! Writes the state column that lists a vertex's in-neighbours, distinct and in natural order.

use std::borrow::Cow;

use super::short_names::ShortNames;
use super::syntax::{is_plain_sender, push_in_neighbours};
use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, sets};
use crate::names::{Names, Order, Vertex};

pub struct Senders<'a> {
    lists: Adjacency,
    names: &'a Names,
    short_names: Option<ShortNames>,
}

impl<'a> Senders<'a> {
    pub fn new(names: &'a Names, edges: &Adjacency) -> Self {
        let incoming = transposed(Cow::Borrowed(edges), false);
        let Order { sorted, position } = names.order();
        let lists = sets::by_rule(edges.vertex_count(), [&incoming], |vertex, [incoming], list| {
            list.extend(incoming.targets(vertex).iter().map(|&it| position[it as usize]));
            sets::make_vertex_set(position[vertex as usize], list);
            list.iter_mut().for_each(|place| *place = sorted[*place as usize]);
        });
        Self { lists, names, short_names: ShortNames::of(names, is_plain_sender) }
    }

    /// Writes a tab and the in-neighbours of `vertex`.
    pub fn push(&self, out: &mut Vec<u8>, vertex: Vertex) {
        let (part, start) = (self.lists.part(vertex..vertex + 1), out.len());
        match (part.lists().targets(vertex), &self.short_names) {
            (senders @ [_, ..], Some(short_names)) => {
                short_names.push_all(out, senders, senders, b',');
                out[start] = b'\t';
            }
            (senders, _) => push_in_neighbours(out, senders.iter().map(|&it| self.names.get(it))),
        }
    }
}
