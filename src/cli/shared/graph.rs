//! `--graph` and `--start`, which keep a job's edges apart from its state.

use std::path::PathBuf;

use clap::Args;

use crate::cli::help;
use crate::formats::{GraphFile, ReadOptions};

// For a tool that reads state records.
#[derive(Args)]
pub struct GraphFlag {
    /// The input is state records, and their edges are in FILE
    ///
    /// A step tool writes state records if it has --graph. The reading flags apply to FILE.
    #[arg(long, value_name = "FILE", global = true, hide_short_help = true)]
    graph: Option<PathBuf>,
}

impl GraphFlag {
    pub fn add_to(&self, options: ReadOptions) -> ReadOptions {
        let graph = self.graph.clone().map(|path| GraphFile { path, is_fresh: false });
        ReadOptions { graph, ..options }
    }
}

// For a tool that steps. The ids start with `reading::LATER`.
#[derive(Args)]
pub struct StepGraph {
    /// Take the edges from FILE, and read and write only the state
    ///
    /// The input and the output are state records: records without their neighbours. They are refused
    /// with any other graph. FILE may have any format, and the reading flags apply to it. A loop is
    /// fastest if FILE comes from graph-ingest --pack.
    #[arg(id = "reading:graph", long = "graph", value_name = "FILE", conflicts_with = "phase")]
    #[arg(hide_short_help = true, help_heading = help::STEPS)]
    graph: Option<PathBuf>,

    /// With --graph, read no input, and begin from the initial state
    #[arg(
        id = "reading:start",
        long = "start",
        requires = "reading:graph",
        conflicts_with = "files"
    )]
    #[arg(hide_short_help = true, help_heading = help::STEPS)]
    start: bool,
}

impl StepGraph {
    pub fn file(&self) -> Option<GraphFile> {
        self.graph.clone().map(|path| GraphFile { path, is_fresh: self.start })
    }
}
