//! Reads and writes bytes.
//!
//! [`source`] opens files and directories, through [`archive`] and [`compression`]. Parquet and
//! workbooks are each a [`table_file`], which gets a [`conversion`] to CSV.
//! [`block_reader`] cuts a source into blocks of whole lines, which [`decode`] converts to UTF-8
//! with LF. The first lines are the [`sample`] for all guesses, and [`kept`] holds blocks that will
//! be read again.
//!
//! [`number`] parses and formats numbers, with [`digits`] and [`integer_rows`] as its fast paths.
//! [`output`] writes the answer, and [`diagnostics`] writes to stderr.

mod archive;
pub mod block;
pub mod block_reader;
pub mod borrowed;
mod compression;
pub mod conversion;
pub mod decode;
pub mod diagnostics;
pub mod digits;
pub mod escape;
pub mod integer_rows;
pub mod kept;
pub mod magic;
pub mod number;
pub mod output;
pub mod quotes;
mod replace;
pub mod sample;
pub mod source;
pub mod table_file;
