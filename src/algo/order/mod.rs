//! Topological order: the levels of a graph without cycles, and the [`Condensation`] of any graph.

mod condensation;

pub use self::condensation::Condensation;

/// The memory for each vertex.
pub const VERTEX_BYTES: usize = super::strong_components::VERTEX_BYTES + 16;
