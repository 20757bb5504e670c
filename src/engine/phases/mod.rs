//! Steps as streaming map and reduce, for `sort`, Hadoop Streaming and Spark.
//!
//! A mapper passes each record on, and sends [`messages`] to other vertices: `key ⇥ tag ⇥ …`. A
//! reducer takes [`groups`] of lines with the same key, in any order within a group. Both run on
//! one thread, because the surrounding job is parallel. The job's driver asks for the [`plan`] of
//! each round. The messages that the manual lists stay as they are. The others may change, so map and
//! reduce must be from the same release.
//!
//! [`program`] is the [`MapReduceJob`] of any vertex program.

mod choices;
pub mod groups;
pub mod ingest;
pub mod links;
pub mod messages;
pub mod plan;
pub mod program;
pub mod stars;

use std::path::PathBuf;

use anyhow::Result;

use self::plan::{History, Plan};
use super::StepLimit;
use crate::io::output::Output;
use crate::program::Outcome;

/// The totals that every round on a graph reports.
pub const VERTICES: &str = "vertices";
pub const CHANGED: &str = "changed";

/// A map and reduce job: the two halves of a round, and the sequence of rounds.
pub trait MapReduceJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()>;

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report>;

    /// Returns what the driver should do next, or `None` if the job is done.
    fn plan(&self, history: &History, limit: StepLimit) -> Result<Option<Plan>>;
}

/// One reducer's totals. The round's totals are the sums over all reducers.
pub struct Report {
    pub counts: Vec<(&'static str, u64)>,
    pub sums: Vec<(&'static str, f64)>,
    /// The outcome for this reducer's share of the vertices.
    pub outcome: Outcome,
}

impl Report {
    /// Returns the report of a round that changes each of `vertices` vertices.
    pub fn of_vertices(vertices: u64) -> Self {
        let counts = vec![(VERTICES, vertices), (CHANGED, vertices)];
        Self { counts, sums: Vec::new(), outcome: Outcome::Changed }
    }
}
