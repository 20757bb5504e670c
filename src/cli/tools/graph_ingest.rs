//! `graph-ingest`: writes any graph as plain records, or explains how the input was read.

use anyhow::{Result, ensure};

use crate::cli::help;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::phases::Phases;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::splits::SplitFlags;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::dataset::Dataset;
use crate::engine::phases::ingest::IngestJob;
use crate::formats::{ReadOptions, packed};
use crate::ingest::rules::WeightUse;
use crate::io::source;
use crate::load::explain;
use crate::records::kind::Kind;
use crate::records::write;

/// The reading flags that `-h` shows.
const COMMONEST: [&str; 7] = ["from", "columns", "weight", "where", "nodes", "delimiter", "header"];

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-ingest",
    examples: &[
        ("Turn a spreadsheet into records", "graph-ingest friends.csv > friends.tsv"),
        ("Parse a file once, for many runs", "graph-ingest --pack friends.csv -o friends.pack"),
        ("See how a file is read", "graph-ingest --explain roads.csv"),
        (
            "Choose the columns, and let every edge run both ways",
            "graph-ingest --columns from,to,distance --undirected roads.csv",
        ),
    ],
    no: None,
    see_also: &["graph-export", "graph-report"],
});

/// Turn a graph in any common format into records
///
/// Every vertex gets one line: its name, [adj], and its neighbours in the order listed, with
/// repeats and loops. Vertices that start a line of the input come first. The format, delimiter,
/// header and encoding are detected. If one cannot be detected, the error names the flag to give.
///
/// Every graph tool takes the same reading flags. So this tool is needed only to explain how a file
/// is read, to parse a file once for many runs, to drop the state of records, or to repair filtered
/// records.
#[derive(clap::Args)]
#[command(mut_args = |flag| help::shown_among(&COMMONEST, flag))]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Print how the input is read and why, instead of records
    ///
    /// The report shows the format, the role of each column, the flags that would give the same
    /// reading without guesses, and the first edges.
    #[arg(long, conflicts_with = "phase")]
    explain: bool,

    /// Write a packed graph, which tools open without parsing
    ///
    /// A packed graph is a binary file of the names and the edges. Every graph tool takes it as
    /// input, and the step tools take it as --graph. See superstep-packed(5).
    #[arg(long, conflicts_with_all = ["phase", "explain"])]
    pack: bool,

    #[command(flatten)]
    phases: Phases,

    #[command(flatten)]
    splits: SplitFlags,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (mut options, files) = (self.reading.options(WeightUse::Used)?, &self.input.files);
        if self.phases.are_asked_for() {
            options.is_mapped = true;
            options.split = self.splits.split(files)?;
            let (part, is_whole) = (self.splits.number(files).unwrap_or(0), self.splits.whole);
            self.phases.run(IngestJob { options, part, is_whole }, files, shell)?;
        } else if self.explain {
            self.explain(&options, shell)?;
        } else if self.pack {
            ensure!(!shell.writes_to_terminal(), "a packed graph is binary; name a file with -o");
            options.vertex_bytes = packed::VERTEX_BYTES;
            let graph = options.load(files)?.into_graph()?;
            shell.write(|output| packed::write(&graph, output))?;
        } else {
            let graph = options.load(files)?.into_graph()?;
            shell.write(|output| write::records(output, &graph, &Kind::ADJ, &|_, _| ()))?;
        }
        Ok(Answer::Yes)
    }
}

impl Flags {
    /// If reading fails, the decisions made up to that point are still printed.
    fn explain(&self, options: &ReadOptions, shell: &Shell) -> Result<()> {
        let mut findings = Vec::new();
        let dataset = options.load_noting(source::open_all(&self.input.files)?, &mut findings);
        let dataset = dataset.and_then(Dataset::into_graph);
        let text = explain::text(&findings, dataset.as_ref().ok());
        shell.write(|output| {
            output.write(text.as_bytes())?;
            output.flush()?;
            dataset.map(drop)
        })
    }
}
