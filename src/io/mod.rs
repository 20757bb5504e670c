//! Bytes in, bytes out.
//!
//! [`source`] opens files and directories, through [`compression`]; [`text`] cuts them into blocks
//! of whole lines, which [`decode`] has made UTF-8 with LF; [`fields`] splits a line, as
//! [`dialect`] guessed, and [`columns`] finds those that a flag names. [`number`] reads and writes
//! the numbers, with [`digits`] and [`integer_rows`] as its fast paths.
//! [`table`] and [`keys`] are the two ways in for tools that read no graph. [`output`] is the way
//! out, and [`diagnostics`] is stderr.

pub mod block;
pub mod columns;
mod compression;
pub mod decode;
pub mod diagnostics;
pub mod dialect;
pub mod digits;
pub mod escape;
pub mod fields;
pub mod integer_rows;
pub mod keys;
mod magic;
pub mod number;
pub mod output;
mod replace;
pub mod source;
pub mod table;
pub mod text;
