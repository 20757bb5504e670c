//! Arrays that move to disk when memory runs out.
//!
//! Whatever grows with the edges or the points is written to a [`Spool`], and then read as an
//! [`Array`]. Both stay in memory for as long as the [`budget`] has room, and else lie in an unlinked
//! file in `$TMPDIR`. Their users read them a [`Window`] at a time, and cannot tell which it is. So
//! the output does not depend on it.
//!
//! Only a tool has a budget. The library keeps everything in memory.

mod array;
pub mod budget;
mod file;
mod limits;
mod spool;

pub use self::array::{Array, Window};
pub use self::file::bytes_written;
pub use self::spool::Spool;
