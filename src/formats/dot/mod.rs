//! Graphviz DOT.

pub mod write;
