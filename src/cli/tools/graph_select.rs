//! `graph-select`: turns its flags into the conditions of `select`, and writes the subgraph.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::shared::graph::GraphFlag;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::WeightUse;
use crate::select::{Conditions, Selection};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-select",
    examples: &[
        (
            "Distances within the largest component",
            "cc-step --converge graph.txt | graph-select --largest | graph-diameter",
        ),
        (
            "Everyone within two hops of dee",
            "bfs-step --source dee --converge friends.csv | graph-select --max 2",
        ),
    ],
    no: None,
    see_also: &["cc-step", "graph-communities", "graph-centrality", "graph-export"],
});

/// Keep some vertices, with the edges among them
///
/// Writes the records of the vertices that meet all the conditions. Each condition is evaluated on
/// the whole input.
///
/// The state is kept if it is still valid. A rank or score always is. A search is valid if the
/// whole path to every kept vertex is kept. Labels and clusters are valid if no edge is cut.
///
/// Otherwise only the answer is kept, in records that no tool resumes from. Distances become
/// [score] records, and labels and clusters become [group] records with new labels. The state of
/// your own tool becomes [score] records with --min or --max, and is otherwise dropped.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Keep the vertices in FILE, one a line
    ///
    /// Further columns, such as the scores of graph-centrality --top, are ignored.
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,

    /// Drop this vertex; may be repeated
    #[arg(long, value_name = "NAME")]
    without: Vec<String>,

    /// Keep the vertices that a search has reached
    #[arg(long)]
    reached: bool,

    /// Keep the groups of N or more vertices
    #[arg(long, value_name = "N", value_parser = values::whole)]
    min_size: Option<usize>,

    /// Keep the largest group, component or community
    ///
    /// Among equally large groups, the one with the smallest label wins.
    #[arg(long)]
    largest: bool,

    /// Keep the vertices whose third column is X or more
    #[arg(long, value_name = "X", value_parser = values::finite)]
    min: Option<f64>,

    /// Keep the vertices whose third column is X or less
    #[arg(long, value_name = "X", value_parser = values::finite)]
    max: Option<f64>,

    #[command(flatten)]
    graph: GraphFlag,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { largest, reached, min_size: least_size, min, max, .. } = self;
        let range = min.unwrap_or(f64::NEG_INFINITY)..=max.unwrap_or(f64::INFINITY);
        ensure!(!range.is_empty(), "--min is above --max; swap them");
        let (names, range) = (self.names.as_deref(), min.or(max).map(|_| range));
        let conditions =
            Conditions { names, without: &self.without, largest, least_size, reached, range };
        let options = self.graph.add_to(self.reading.options(WeightUse::Carried)?);
        let has_tests = !options.nodes.tests.is_empty();
        ensure!(
            names.is_some() || !self.without.is_empty() || conditions.are_on_state() || has_tests,
            "nothing says what to keep; give --names, --without, --reached, --largest, --min-size, --min or --max"
        );
        let selection = Selection::read(options, &self.input.files, &conditions)?;
        shell.write(|output| selection.write(output))?;
        Ok(Answer::Yes)
    }
}
