//! Engines.

pub mod phases;
