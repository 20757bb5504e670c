//! Programs.

pub mod components;
pub mod pagerank;
pub mod search;
pub mod semicluster;
