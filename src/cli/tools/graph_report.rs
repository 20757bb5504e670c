//! `graph-report`: one subcommand for each report in `report`.

use std::path::PathBuf;

use anyhow::Result;

use crate::cli::shared::answers::no_if_cycle;
use crate::cli::shared::graph::GraphFlag;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::objective::ObjectiveFlags;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::WeightUse;
use crate::load::named_values::Wanted;
use crate::report::{self, compare::Comparison};
use crate::table::dialect::Dialect;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-report",
    examples: &[
        ("Count vertices and edges", "graph-report summary friends.csv"),
        (
            "How dee knows joe",
            "bfs-step --source dee --converge friends.csv | graph-report path joe",
        ),
        (
            "How far the ranks changed in a month",
            "graph-report compare --ranking <(pagerank march.csv) <(pagerank april.csv)",
        ),
    ],
    no: Some(
        "The vertex given to path is unreached, or the graph given to sides has an odd cycle.",
    ),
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
    graph: GraphFlag,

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
        /// Take the labels from FILE, which has records or a name and a label on each line
        #[arg(long, value_name = "FILE")]
        labels: Option<PathBuf>,
        #[command(flatten)]
        input: InputFiles,
    },
    /// The numbers of vertices, edges, loops and more, of any graph
    Summary(InputFiles),
    /// Each vertex's side, 0 or 1, such that no edge stays on a side
    ///
    /// Direction is ignored, and each component's smallest name is on side 0. If the graph is not
    /// bipartite, there is no output, and stderr shows a cycle of odd length.
    Sides(InputFiles),
    /// How far two partitions, or two rankings, agree
    ///
    /// Prints shared, only-first and only-second, which count names, and then two measures over the
    /// shared names. A measure that is undefined is nan.
    Compare(Compare),
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("kind").args(["partition", "ranking"]).required(true))]
struct Compare {
    /// The values are groups: print ari, the adjusted Rand index, and nmi, the normalized mutual
    /// information
    #[arg(long)]
    partition: bool,

    /// The values are scores: print the rank correlations spearman and kendall (tau-b)
    #[arg(long)]
    ranking: bool,

    /// Print instead the N names that gained the most places: name, place in A, place in B, gain
    #[arg(long, value_name = "N", value_parser = values::whole, conflicts_with = "partition")]
    risers: Option<usize>,

    /// Records, or a name and a value on each line
    #[arg(value_name = "A")]
    first: PathBuf,

    /// Likewise
    #[arg(value_name = "B")]
    second: PathBuf,
}

impl Compare {
    fn text(&self, dialect: Dialect) -> Result<Vec<u8>> {
        let wanted = if self.partition { Wanted::Label } else { Wanted::Score };
        let comparison = Comparison::read([&self.first, &self.second], wanted, dialect)?;
        match self.risers {
            Some(count) => comparison.risers(count),
            None if self.ranking => comparison.of_rankings(),
            None => Ok(comparison.of_partitions()),
        }
    }
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let options_for = |weights| self.reading.options(weights).map(|it| self.graph.add_to(it));
        let (options, mut is_reached) = (options_for(WeightUse::Reported)?, true);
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
            Report::Modularity { objective, labels, input } => {
                let mut options = options_for(objective.weight_use(WeightUse::None))?;
                // A file of labels and the file of `--graph` need no further input.
                if let Some(graph) = &mut options.graph {
                    graph.is_fresh = labels.is_some() && input.files.is_empty();
                }
                match labels {
                    Some(path) => report::modularity_of_file(
                        options,
                        &input.files,
                        &path,
                        objective.objective(),
                    )?,
                    None => report::modularity(options, &input.files, objective.objective())?,
                }
            }
            Report::Summary(input) => report::summary(options, &input.files)?,
            Report::Sides(input) => {
                match report::sides(options_for(WeightUse::None)?, &input.files) {
                    Ok(text) => text,
                    Err(error) => return no_if_cycle(error, ""),
                }
            }
            Report::Compare(compare) => compare.text(options.dialect)?,
        };
        shell.write(|output| output.write(&text))?;
        Ok(is_reached.into())
    }
}
