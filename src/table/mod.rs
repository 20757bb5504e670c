//! Rows and columns, for every reader of delimited text: edges, points, keys, side files and
//! solution files.
//!
//! [`decoration`] removes the borders that a database or Markdown draws around a table. [`dialect`]
//! guesses the delimiter and the decimal mark, and [`fields`] splits each [`row`]. [`header`] finds
//! the title and the column names, [`columns`] finds the columns that a flag names, and [`profile`]
//! and [`cell`] classify the values. Each guess is made by an ordered list of [`rules`].
//!
//! A [`filter`] tests rows, and [`csv_writer`] writes them.
//!
//! [`side_file`] and [`keys`] are complete readers for small files and for the sketch tools.

pub mod cell;
pub mod columns;
pub mod csv_writer;
pub mod date;
pub mod decoration;
pub mod dialect;
pub mod fields;
pub mod filter;
pub mod formula;
pub mod header;
pub mod keys;
pub mod plain_lines;
pub mod profile;
pub mod row;
pub mod rules;
pub mod side_file;
