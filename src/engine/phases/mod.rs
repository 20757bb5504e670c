//! The algorithms as streaming map and reduce, for `sort`, Hadoop Streaming and Spark.
//!
//! A mapper passes each record on, and sends [`messages`] to other vertices: `key ⇥ tag ⇥ …`. A
//! reducer takes the [`groups`] of lines with one key, in any order within each. The rule that they
//! apply is the one in [`crate::algo`]. Both run on one thread, as the job around them is parallel.
//! Messages are no stored format: both halves must be of one release.

pub mod components;
pub mod groups;
pub mod ingest;
pub mod links;
pub mod messages;
pub mod pagerank;
pub mod search;
pub mod semicluster;

use std::path::PathBuf;

use anyhow::Result;

use crate::io::output::Output;

/// The two halves of one round.
pub trait Job {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()>;
    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Totals>;
}

/// What a reducer has added up. Those of several reducers add up to the round's.
pub struct Totals {
    pub counts: Vec<(&'static str, u64)>,
    pub sums: Vec<(&'static str, f64)>,
    /// Whether this reducer's share calls for another round.
    pub changed: bool,
}

impl Totals {
    pub fn of_vertices(vertices: u64, changed: u64) -> Self {
        let counts = vec![("vertices", vertices), ("changed", changed)];
        Self { counts, sums: Vec::new(), changed: changed > 0 }
    }
}
