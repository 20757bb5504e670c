//! Records: a vertex on a line, with its state and its neighbours. Nothing here knows a program's state.
//!
//! [`syntax`] splits a line, whose [`kind`] says how many columns the state has. A state gives its
//! own [`spelling`], and a [`view`] of itself for reports and exports. [`loaded`] is a graph with
//! the state that its records held, and [`mod@write`] is the way out. [`answers`] are the two kinds
//! that belong to no program.

pub mod answers;
pub mod kind;
pub mod loaded;
pub mod raw_lists;
pub mod senders;
mod short_names;
pub mod spelling;
pub mod syntax;
pub mod view;
pub mod write;
