//! What reports and exports see of a state, whatever its kind.

use crate::names::Vertex;

/// One vertex's state. Its kind's [`Facet`]s say which parts mean something.
#[derive(Default)]
pub struct View {
    pub number: Option<f64>,
    pub label: Option<Vertex>,
    pub members: Vec<Vertex>,
    pub via: Option<Vertex>,
    pub active: bool,
}

impl View {
    /// What the vertex shares with the rest of its group, if it is in one.
    pub fn group(&self) -> Option<&[Vertex]> {
        [self.label.as_slice(), &self.members].into_iter().find(|shared| !shared.is_empty())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Facet {
    /// `number` is the way's length from a source, if there is a way.
    Distance,
    /// `number` is the vertex's importance, by which a picture sizes it.
    Score,
    /// `number` is something else.
    Number,
    /// Vertices with one `label` are a group.
    Label,
    /// Vertices with the same `members` are a group.
    Members,
    /// `via` is the vertex before this one in a tree. The root is its own.
    Via,
    /// `active` says whether the vertex sends in the next step.
    Active,
}
