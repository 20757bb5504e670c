//! `graph-export`: loads a graph with its state as columns, and hands both to a format's writer.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::shared::answers::Formulas;
use crate::cli::shared::graph::GraphFlag;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::column::{Column, Role, Values};
use crate::formats::export::{Export, OutputFormat};
use crate::formats::node_table::KeptAttributes;
use crate::formats::records::ListUse;
use crate::ingest::rules::WeightUse;
use crate::load::side_files;
use crate::program::KINDS;
use crate::records::answers::{GROUP, SCORE};
use crate::records::kind::Kind;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-export",
    examples: &[
        ("Hand a graph to Giraph", "graph-export --to giraph graph.txt"),
        (
            "Stations with their attributes, for Gephi",
            "graph-export --to gexf --nodes stations.csv --label name connections.csv",
        ),
        (
            "Describe a search for Graphviz to draw",
            "bfs-step --source dee --converge friends.csv | graph-export --to dot > search.dot",
        ),
    ],
    no: None,
    see_also: &["graph-ingest", "graph-report"],
});

/// Write a graph in another tool's format
///
/// graph-ingest reads every format back as the same graph, except dot and backpointers, which show
/// the state of records. If a format cannot hold something, a warning or an error says so. A list
/// that could be mistaken for another format starts with a comment that says what it is.
///
/// graphml, gexf and json hold the attributes of vertices and edges, with their types, and dot holds
/// those of vertices. To add results as attributes, give graph-table's output as --nodes.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: OutputFormat,

    /// Write both directions of an undirected graph's edges
    ///
    /// Without this flag, GraphML, GEXF and JSON have each edge once if every edge has its reverse,
    /// equally often and with the same weight. The order of the neighbours is kept only with this
    /// flag.
    #[arg(long)]
    directed: bool,

    /// Size the vertices of a picture by the scores in FILE
    ///
    /// Each line has a name and a number, as graph-centrality and pagerank print them. Names that the
    /// graph lacks are skipped.
    #[arg(long, value_name = "FILE")]
    scores: Option<PathBuf>,

    /// In a picture of a step's records, show only the names
    ///
    /// Without this flag, each vertex's result stands below its name, and the vertices that are active
    /// have a red outline.
    #[arg(long, hide_short_help = true)]
    no_results: bool,

    #[command(flatten)]
    formulas: Formulas,

    #[command(flatten)]
    graph: GraphFlag,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let is_picture = matches!(self.to, OutputFormat::Dot);
        ensure!(is_picture || self.scores.is_none(), "--scores is for pictures; give --to dot");
        ensure!(is_picture || !self.no_results, "--no-results is for pictures; give --to dot");
        ensure!(
            !is_picture || !self.directed,
            "a picture draws both ways as one line; drop --directed"
        );
        let raw = self.formulas.raw;
        ensure!(!raw || self.to == OutputFormat::Csv, "--raw is for CSV; give --to csv");
        let options =
            self.graph.add_to(self.reading.options(WeightUse::Used)?).keeping(self.to.holds());
        let options = match self.to {
            OutputFormat::Backpointers => {
                options.with_state(KINDS.with(&[Role::Parent]), ListUse::Parse)
            }
            format if format.holds() > KeptAttributes::None => {
                options.with_state_if_unchanged(KINDS.with_state())
            }
            _ => options,
        };
        let mut dataset = options.load_complete(&self.input.files)?.with_state_columns()?;
        let is_a_step = |kind: Kind| ![GROUP.name, SCORE.name].contains(&kind.name);
        let shows_results =
            is_picture && !self.no_results && dataset.records.kind().is_some_and(is_a_step);
        let results = dataset.columns.first().filter(|_| shows_results).cloned();
        if let Some(path) = &self.scores {
            let scores = Values::Numbers(side_files::scores(path, &dataset.names)?);
            dataset.columns.insert(0, Column::new("score", Role::Score, scores));
        }
        dataset.with_graph(|graph, columns, records| {
            let (directed, results) = (self.directed, results.as_ref());
            let export = Export { graph, columns, records, kinds: KINDS, directed, raw, results };
            shell.write(|output| export.write(self.to, output))
        })?;
        Ok(Answer::Yes)
    }
}
