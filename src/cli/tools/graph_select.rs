//! `graph-select`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::shared::input::Input;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::Need;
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
/// Writes the records of the vertices that meet all the conditions, each of which is judged on the
/// whole input.
///
/// The state stays if it still holds: a rank or score always; a search if every kept vertex's way
/// back is kept; and labels or clusters if no edge is cut. Else its answer stays, in records from
/// which no tool resumes: distances become [score] records, and labels and clusters [group] records,
/// named anew. The state of a tool of your own becomes [score] records under --min and --max, and is
/// otherwise dropped.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    /// Keep the vertices in FILE, one a line
    ///
    /// Further columns, such as the scores of graph-centrality --top, are passed over.
    #[arg(long, value_name = "FILE")]
    names: Option<PathBuf>,

    /// Keep the largest group, component or community
    ///
    /// Of equally large ones, the smallest label wins.
    #[arg(long)]
    largest: bool,

    /// Keep those whose third column is X or more
    #[arg(long, value_name = "X", value_parser = values::finite)]
    min: Option<f64>,

    /// Keep those whose third column is X or less
    #[arg(long, value_name = "X", value_parser = values::finite)]
    max: Option<f64>,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { largest, min, max, .. } = self;
        let range = min.unwrap_or(f64::NEG_INFINITY)..=max.unwrap_or(f64::INFINITY);
        ensure!(!range.is_empty(), "--min is above --max; swap them");
        let (names, range) = (self.names.as_deref(), min.or(max).map(|_| range));
        ensure!(
            names.is_some() || largest || range.is_some(),
            "nothing says what to keep; give --names, --largest, --min or --max"
        );
        let (options, conditions) =
            (self.reading.options(Need::Carried)?, Conditions { names, largest, range });
        let selection = Selection::read(options, &self.input.files, &conditions)?;
        shell.write(|output| selection.write(output))?;
        Ok(Answer::Yes)
    }
}
