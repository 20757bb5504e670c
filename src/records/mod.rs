//! Records: one vertex on a line, with its state and its neighbours.
//!
//! [`syntax`] splits a line, [`kind`] says how many state fields the line has, and [`list`] parses
//! the neighbours. A program's state defines its own [`spelling`], so nothing here depends on a
//! program. A [`record_set`] holds the state text and line numbers of the input, and [`mod@write`]
//! writes a graph as records.

pub mod answers;
pub mod kind;
pub mod list;
pub mod pregel;
pub mod record_set;
pub mod senders;
pub mod short_names;
pub mod spelling;
pub mod syntax;
pub mod write;
