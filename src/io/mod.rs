//! Bytes in, bytes out.
//!
//! [`source`] opens files and directories, through [`archive`] and [`compression`]; [`text`] cuts
//! them into blocks of whole lines, which [`decode`] has made UTF-8 with LF. The first lines are the
//! [`sample`] for all guesses. [`number`] reads and writes the numbers, with [`digits`] and
//! [`integer_rows`] as its fast paths. [`kept`] holds blocks that are to be read again, and a
//! [`piece`] is what a mapper has of a file. [`output`] is the way out, and [`diagnostics`] is
//! stderr.

mod archive;
pub mod block;
pub mod block_reader;
pub mod borrowed;
mod compression;
pub mod decode;
pub mod diagnostics;
pub mod digits;
pub mod escape;
pub mod integer_rows;
pub mod kept;
mod magic;
pub mod number;
pub mod output;
pub mod quotes;
mod replace;
pub mod sample;
pub mod source;
