//! Arrays that move to disk when memory runs out.
//!
//! Data that grows with the edges or the points is written to a [`Spool`], and then read as an
//! [`Array`]. Both stay in memory while the [`budget`] has room, and otherwise move to an unlinked
//! file in `$TMPDIR`. Callers read one [`Window`] at a time in either case, so the output does not
//! depend on where the data is.
//!
//! An array can also be a [`section`] of a packed graph's file.
//!
//! Only a tool has a budget. The library keeps everything in memory.

mod array;
pub mod budget;
mod file;
mod limits;
pub mod section;
mod spool;

pub use self::array::{Array, Window};
pub use self::file::{bytes_written, no_room};
pub use self::spool::Spool;
