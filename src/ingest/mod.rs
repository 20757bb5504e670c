//! From parsed rows to a graph.
//!
//! A parser turns a block of lines into a [`batch`] of tokens, under the tool's [`rules`]. The
//! [`builder`] takes the batches in order, interns their names, and groups the edges by source.

pub mod batch;
pub mod builder;
mod edge_log;
mod register;
pub mod rules;
pub mod sides;
