//! `graph-ingest`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::shared::input::{Dialect, Input};
use crate::cli::shared::phases::Phases;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::batch::Rules;
use crate::graph::formats::{Format, Options};
use crate::graph::load::Request;
use crate::graph::record::Kind;
use crate::graph::write;
use crate::phase::ingest::IngestJob;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-ingest",
    examples: &[
        ("Turn a spreadsheet into records", "graph-ingest friends.csv > friends.tsv"),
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
/// repeats and loops. Vertices that head a line come first. The format, delimiter, header and
/// encoding are detected, and where they cannot be, the error names the flag that settles it.
///
/// Every graph tool reads what is detected, so this one is needed only for its options, to parse
/// once for many runs, or to drop the state of records and mend a filtered file.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    /// Read this format, such as edges, adjacency or matrix
    ///
    /// The others are giraph, mtx, dimacs, metis, pajek and records.
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    from: Option<Format>,

    /// Store each edge both ways
    #[arg(long)]
    undirected: bool,

    /// Turn each edge around
    #[arg(long)]
    reverse: bool,

    /// Drop loops and repeats, keeping the lowest weight
    #[arg(long)]
    simple: bool,

    /// Put the vertices in FILE first, even with no edge
    #[arg(long, value_name = "FILE")]
    vertices: Option<PathBuf>,

    /// SRC,DST[,WEIGHT], by header name or number from 1
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,

    #[command(flatten)]
    dialect: Dialect,

    /// Whether a neighbour such as b:25 is a name and a weight
    #[arg(long, value_name = "yes|no", value_parser = values::yes_or_no, hide_short_help = true)]
    inline_weights: Option<bool>,

    /// Whether a line that starts with # or % is a comment
    #[arg(long, value_name = "yes|no", value_parser = values::yes_or_no, hide_short_help = true)]
    comments: Option<bool>,

    /// Read the body even if the header declares other counts
    #[arg(long, hide_short_help = true)]
    ignore_counts: bool,

    #[command(flatten)]
    phases: Phases,

    /// Tell map that its input is piece N of a file, which keeps the order of neighbours
    #[arg(long, value_name = "N", requires = "phase", hide_short_help = true)]
    part: Option<u64>,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        ensure!(
            matches!(self.columns.len(), 0 | 2 | 3),
            "--columns takes a source, a target and perhaps a weight; give two or three"
        );
        ensure!(
            self.columns.is_empty() || self.from.is_none_or(|format| format == Format::Edges),
            "--columns is for lists of edges; drop it, or give --from edges"
        );
        let request = Request {
            options: Options {
                format: self.from,
                encoding: self.dialect.encoding,
                delimiter: self.dialect.delimiter,
                header: self.dialect.header(),
                columns: self.columns,
                decimal: self.dialect.decimal,
                inline_weights: self.inline_weights,
                comments: self.comments,
                ignore_counts: self.ignore_counts,
                is_part: self.part.is_some(),
            },
            rules: Rules { undirected: self.undirected, ..Rules::default() },
            reverse: self.reverse,
            vertices: self.vertices.as_deref(),
            ..Request::default()
        };
        if self.phases.are_asked_for() {
            let job = IngestJob { request, part: self.part.unwrap_or(0), simple: self.simple };
            self.phases.run(job, &self.input.files, shell)?;
            return Ok(Answer::Yes);
        }
        let mut graph = request.load(&self.input.files)?.graph;
        if self.simple {
            graph.simplify();
        }
        shell.write(|output| write::records(output, &graph, Kind::Adj, |_, _| ()))?;
        Ok(Answer::Yes)
    }
}
