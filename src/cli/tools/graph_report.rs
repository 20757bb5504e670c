//! `graph-report`: one subcommand for each report in `report`.

use anyhow::Result;

use crate::cli::shared::input::InputFiles;
use crate::cli::shared::objective::ObjectiveFlags;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::WeightUse;
use crate::report;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-report",
    examples: &[
        ("Count vertices and edges", "graph-report summary friends.csv"),
        (
            "How dee knows joe",
            "bfs-step --source dee --converge friends.csv | graph-report path joe",
        ),
    ],
    no: Some("The vertex given to path is unreached."),
    see_also: &["bfs-step", "sssp-step", "cc-step", "graph-communities", "semicluster-step"],
});

/// Read an answer out of records
#[derive(clap::Args)]
#[command(disable_help_subcommand = true, subcommand_value_name = "REPORT")]
#[command(subcommand_help_heading = "Reports")]
struct Flags {
    #[command(subcommand)]
    report: Report,

    #[command(flatten)]
    reading: Reading,
}

#[derive(clap::Subcommand)]
enum Report {
    /// The number of vertices with each source or label; -1 is unreached
    Sizes(InputFiles),
    /// The cost and the vertices of a search's path to NAME
    Path {
        /// The vertex at the end
        #[arg(allow_negative_numbers = true)]
        name: String,
        #[command(flatten)]
        input: InputFiles,
    },
    /// The score and members of each semi-cluster, best first
    Clusters {
        /// Print only the best N
        #[arg(long, value_name = "N", value_parser = values::whole)]
        top: Option<usize>,
        #[command(flatten)]
        input: InputFiles,
    },
    /// How well the labels divide the graph into communities
    Modularity {
        #[command(flatten)]
        objective: ObjectiveFlags,
        #[command(flatten)]
        input: InputFiles,
    },
    /// The numbers of vertices, edges, loops and more, of any graph
    Summary(InputFiles),
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (options, mut is_reached) = (self.reading.options(WeightUse::Reported)?, true);
        let text = match self.report {
            Report::Sizes(input) => report::sizes(options, &input.files)?,
            Report::Path { name, input } => {
                let text;
                (text, is_reached) = report::path(options, &input.files, &name)?;
                text
            }
            Report::Clusters { top, input } => {
                report::clusters(options, &input.files, top.unwrap_or(usize::MAX))?
            }
            Report::Modularity { objective, input } => {
                let options = self.reading.options(objective.weight_use(WeightUse::None))?;
                report::modularity(options, &input.files, objective.objective())?
            }
            Report::Summary(input) => report::summary(options, &input.files)?,
        };
        shell.write(|output| output.write(&text))?;
        Ok(is_reached.into())
    }
}
