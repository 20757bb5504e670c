//! Rows and columns, for every reader of delimited text: edges, points, keys, side files and
//! solution files.
//!
//! [`decoration`] takes off what a database or Markdown draws around a table. [`dialect`] guesses
//! the delimiter and the decimal mark, and [`fields`] splits the rows. [`header`] finds the names of
//! the columns, [`columns`] finds those that a flag asks for, and [`profile`] and [`cell`] tell what
//! they hold. A guess is made by an ordered list of [`rules`].
//!
//! [`side_file`] and [`keys`] are whole readers, for tools that need no more than that.

pub mod cell;
pub mod columns;
pub mod decoration;
pub mod dialect;
pub mod fields;
pub mod header;
pub mod keys;
pub mod plain_lines;
pub mod profile;
pub mod row;
pub mod rules;
pub mod side_file;
