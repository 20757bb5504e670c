//! Connected components by label propagation ("hash-min").
//!
//! Every vertex starts with its own name as its label. An active vertex sends its label to its
//! neighbours, and a vertex adopts any label that comes earlier in natural order. That takes as
//! many steps as the graph's diameter, so the shortcut floods each label in turn instead. A graph
//! without state needs neither: [union-find](crate::algo::union_find) finds its components while it
//! is read.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::record::BuiltIn;
use super::{Context, Direction, Name, Names, Program, Reader, Spelling, Writer};
use crate::column::{Role, Values};
use crate::error::Error;
use crate::graph::Graph;
use crate::graph::transform::Reverse;
use crate::names::{Order, Vertex};

pub struct Components;

/// A vertex with its name's sort [key](Names::key). Storing the key saves two cache misses in each
/// comparison.
#[derive(Clone, Copy, Default)]
pub struct Label {
    pub vertex: Vertex,
    key: u64,
}

impl Label {
    fn new(vertex: Vertex, names: &Names) -> Self {
        Self { vertex, key: names.key(vertex) }
    }

    #[inline]
    fn compare(&self, other: &Self, names: &Names) -> Ordering {
        self.key.cmp(&other.key).then_with(|| names.compare(self.vertex, other.vertex))
    }
}

/// Returns the labels to which the steps would converge. `groups` has each vertex's component
/// number.
pub fn final_labels(names: &Names, groups: &[Vertex]) -> Vec<Label> {
    names.smallest_in(groups).into_par_iter().map(|label| Label::new(label, names)).collect()
}

impl Spelling for Label {
    const COLUMNS: usize = 1;

    fn write(&self, writer: &mut Writer) {
        Name(self.vertex).write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, Error> {
        Ok(Self::new(Name::read(reader)?.0, reader.names()))
    }
}

impl Program for Components {
    type State = Label;
    type Message = Label;

    const KIND: &str = "component";
    const DIRECTION: Direction = Direction::Undirected;
    const STARTS_FROM_NAME: bool = true;

    fn seed(&self, vertex: &Context) -> Label {
        Label::new(vertex.id(), vertex.names())
    }

    fn send(&self, _: &Context, label: &Label) -> Option<Label> {
        Some(*label)
    }

    #[inline]
    fn order(&self, a: &Label, b: &Label, names: &Names) -> Option<Ordering> {
        Some(a.compare(b, names))
    }

    #[inline]
    fn improves(&self, label: &Label, offer: &Label, names: &Names) -> bool {
        offer.compare(label, names).is_lt()
    }

    #[inline]
    fn receive(&self, vertex: &mut Context, label: &mut Label, offers: &[&Label]) -> bool {
        let old = label.vertex;
        for &offer in offers {
            if self.improves(label, offer, vertex.names()) {
                *label = *offer;
            }
        }
        label.vertex != old
    }

    /// Floods the labels in ascending order, so that each vertex changes at most once.
    fn shortcut(&self, graph: &Graph, labels: &mut [Label], active: &[Vertex]) -> bool {
        let Order { sorted, position } = graph.names.order();
        // During the flood, a label is its name's index in natural order.
        let mut places: Vec<_> = labels.iter().map(|it| position[it.vertex as usize]).collect();
        let mut starts: Vec<_> = active.iter().map(|&it| (places[it as usize], it)).collect();
        starts.par_sort_unstable();
        let mut stack = Vec::new();
        for (place, start) in starts {
            if places[start as usize] == place {
                stack.push(start);
            }
            while let Some(sender) = stack.pop() {
                for &target in graph.edges.part(sender..sender + 1).lists().targets(sender) {
                    if place < places[target as usize] {
                        places[target as usize] = place;
                        stack.push(target);
                    }
                }
            }
        }
        let label = |place: Vertex| Label::new(sorted[place as usize], &graph.names);
        labels.iter_mut().zip(places).for_each(|(held, place)| *held = label(place));
        true
    }
}

impl BuiltIn for Components {
    const TOOL: &str = "cc-step";
    const MESSAGE: &str = "label";
    const COLUMNS: &[(&str, Role)] = &[("component", Role::Label), ("active", Role::Active)];
    const REVERSE: Option<Reverse> = Some(Reverse::AnyWeight);

    fn values(labels: &[Label]) -> Vec<Values> {
        vec![Values::Vertices(labels.iter().map(|label| label.vertex).collect())]
    }
}
