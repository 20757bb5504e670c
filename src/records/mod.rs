//! Records.

pub mod kept;
pub mod loaded;
pub mod state;
pub mod syntax;
pub mod write;
