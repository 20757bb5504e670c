//! Connected components by label propagation ("hash-min").
//!
//! Every vertex starts with its own name as its label. An active vertex sends its label to its
//! neighbours, and a vertex takes a label that comes earlier in natural order. That needs as many
//! steps as the graph is wide, so the shortcut is one flood from each label in turn.

use std::cmp::Ordering;

use super::record::BuiltIn;
use super::{Context, Direction, Name, Names, Program};
use crate::graph::Graph;
use crate::names::Vertex;
use crate::records::view::{Facet, View};

pub struct Components;

impl Program for Components {
    type State = Name;
    type Message = Name;

    const KIND: &str = "component";
    const DIRECTION: Direction = Direction::Undirected;
    const STARTS_FROM_NAME: bool = true;

    fn seed(&self, vertex: &Context) -> Name {
        Name(vertex.id())
    }

    fn send(&self, _: &Context, label: &Name) -> Option<Name> {
        Some(*label)
    }

    fn order(&self, a: &Name, b: &Name, names: &Names) -> Option<Ordering> {
        Some(names.compare(a.0, b.0))
    }

    fn improves(&self, label: &Name, offer: &Name, names: &Names) -> bool {
        names.compare(offer.0, label.0).is_lt()
    }

    fn receive(&self, vertex: &mut Context, label: &mut Name, offers: &[&Name]) -> bool {
        let old = *label;
        for &offer in offers {
            if self.improves(label, offer, vertex.names()) {
                *label = *offer;
            }
        }
        *label != old
    }

    /// With the smallest labels first, each vertex changes at most once.
    fn shortcut(&self, graph: &Graph, labels: &mut [Name], active: &[Vertex]) -> bool {
        let order = graph.names.order();
        // While they spread, labels are positions in natural order.
        labels.iter_mut().for_each(|label| label.0 = order.position[label.0 as usize]);
        let mut starts: Vec<_> = active.iter().map(|&it| (labels[it as usize].0, it)).collect();
        starts.sort_unstable();
        let mut stack = Vec::new();
        for (label, start) in starts {
            if labels[start as usize].0 == label {
                stack.push(start);
            }
            while let Some(sender) = stack.pop() {
                for &target in graph.edges.targets(sender) {
                    if label < labels[target as usize].0 {
                        labels[target as usize].0 = label;
                        stack.push(target);
                    }
                }
            }
        }
        labels.iter_mut().for_each(|label| label.0 = order.sorted[label.0 as usize]);
        true
    }
}

impl BuiltIn for Components {
    const TOOL: &str = "cc-step";
    const FACETS: &[(&str, Facet)] = &[("component", Facet::Label), ("active", Facet::Active)];

    fn view(label: Name) -> View {
        View { label: Some(label.0), ..View::default() }
    }
}
