//! Flags that several tools take, with the behaviour that goes with them.

pub mod answers;
mod choices;
pub mod comparison;
pub mod graph;
pub mod input;
pub mod memory;
pub mod objective;
pub mod phases;
pub mod program;
pub mod reading;
pub mod search;
mod sources;
pub mod splits;
pub mod steps;
pub mod trace;
pub mod values;
