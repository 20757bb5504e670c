//! Records.

pub mod loaded;
pub mod raw_lists;
pub mod state;
pub mod syntax;
pub mod write;
