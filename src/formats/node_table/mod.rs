//! A node table: a row for each vertex, with its id and its attributes.
//!
//! `--nodes` and `--link` [read](read) one from delimited text, whose [`layout`] is guessed. The
//! nodes of GraphML and its kin form one too. [`link`] makes edges of the values that rows share.

mod decimals;
mod layout;
pub mod link;
pub mod read;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::column::Column;
use crate::names::{Names, Vertex};
use crate::records::record_set::Places;
use crate::table::filter::Condition;

/// The reading flags that concern vertices and their attributes.
#[derive(Clone, Default)]
pub struct NodeOptions {
    pub file: Option<PathBuf>,
    /// `COLUMN`, or for one side of a bipartite graph, `SIDE=COLUMN`.
    pub id: Option<String>,
    pub label: Option<String>,
    pub tests: Vec<Condition>,
    /// The columns whose shared values link the input's rows.
    pub link: Vec<String>,
    pub kept: KeptAttributes,
}

/// The attributes that a tool writes. Others are read only if a flag needs them.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum KeptAttributes {
    #[default]
    None,
    OfVertices,
    All,
}

impl NodeOptions {
    pub fn needs_attributes(&self) -> bool {
        self.kept > KeptAttributes::None || self.label.is_some() || !self.tests.is_empty()
    }

    pub fn are_given(&self) -> bool {
        self.file.is_some()
            || self.label.is_some()
            || !self.tests.is_empty()
            || !self.link.is_empty()
    }

    pub fn check(&self) -> Result<()> {
        ensure!(
            self.id.is_none() || self.file.is_some() || !self.link.is_empty(),
            "--id names a column of a node table; give --nodes or --link too"
        );
        Ok(())
    }
}

#[derive(Default)]
pub struct NodeTable {
    /// The first file that was read.
    pub file: String,
    /// Each row's id. A row's index is the index of its id.
    pub ids: Names,
    pub columns: Vec<Column>,
    /// The column that holds the ids, if there is one.
    pub id_column: Option<usize>,
    /// The side of a bipartite graph that `--id` says the rows are on.
    pub side: Option<String>,
    pub places: Places,
    /// The rows that look like a comment, a note or a total.
    pub odd_rows: Vec<Vertex>,
}

impl NodeTable {
    pub fn headings(&self) -> Vec<&str> {
        self.columns.iter().map(|column| &*column.name).collect()
    }
}
