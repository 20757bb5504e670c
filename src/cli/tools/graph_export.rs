//! `graph-export`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::shared::input::Input;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::formats::export::Target;
use crate::formats::records::Lists;
use crate::ingest::rules::Need;
use crate::load::side_files;
use crate::program::KINDS;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-export",
    examples: &[
        ("Hand a graph to Giraph", "graph-export --to giraph graph.txt"),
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
/// graph-ingest reads each format back as the same graph, except dot and backpointers, which show
/// the state of records. Where a format cannot hold something, a warning or an error says so.
/// A list that could be taken for another format gets a first line, a comment, that says what it
/// is.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,

    /// Write both ways of an undirected graph's edges
    ///
    /// Otherwise GraphML has each edge once if every edge has its reverse, as many times and with
    /// the same weight. Only both ways keep the order of the neighbours.
    #[arg(long)]
    directed: bool,

    /// Size the vertices of a picture by the scores in FILE
    ///
    /// Each line has a name and a number, as graph-centrality and pagerank print them.
    #[arg(long, value_name = "FILE")]
    scores: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let is_picture = matches!(self.to, Target::Dot);
        ensure!(is_picture || self.scores.is_none(), "--scores is for pictures; give --to dot");
        ensure!(
            !is_picture || !self.directed,
            "a picture draws both ways as one line; drop --directed"
        );
        let (request, kinds) = (self.reading.request(Need::Used)?, self.to.kinds(KINDS));
        let request = match self.to {
            Target::Backpointers => request.resuming(kinds, Lists::Parse),
            _ => request.showing(kinds),
        };
        let mut loaded = request.whole(&self.input.files)?;
        let views = loaded.take_views()?;
        let scores =
            self.scores.map(|it| side_files::weights(&it, &loaded.graph.names)).transpose()?;
        shell.write(|output| {
            self.to.write(&loaded, &views, scores.as_deref(), self.directed, output)
        })?;
        Ok(Answer::Yes)
    }
}
