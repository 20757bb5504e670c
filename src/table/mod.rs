//! Rows and columns, for every reader of delimited text.

pub mod columns;
pub mod dialect;
pub mod fields;
pub mod keys;
pub mod side_file;
