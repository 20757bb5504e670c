//! `sssp-step`: runs the search program in `program::search` on edge weights.

use anyhow::Result;

use crate::cli::shared::search::SearchFlags;
use crate::cli::shared::steps::Steps;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::program::search::Ties;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "sssp-step",
    examples: &[(
        "The cheapest way from Berlin to Rome",
        "sssp-step --source Berlin --converge roads.csv | graph-report path Rome",
    )],
    no: Steps::NO,
    see_also: &["bfs-step", "graph-report", "graph-route"],
});

/// Advance a search for the cheapest paths by one superstep
///
/// Reads a graph and writes [cost] records: name, kind, distance, source, via, active, and the
/// neighbours. In each step, only the vertices whose distance has just improved send it on. A
/// missing weight is 1, and a negative weight is an error. --converge uses Dijkstra's algorithm.
///
/// Among equally cheap paths, the one from the source with the smallest name wins, and then the one
/// whose previous vertex has the smallest name. With --ties largest, the largest names win. If sums
/// of weights round, --converge gives the same distances as a loop, but may give another route that
/// is as cheap.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    search: SearchFlags<true>,

    /// Break ties by smallest or largest name
    #[arg(long, value_name = "RULE", hide_possible_values = true)]
    ties: Option<Ties>,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        self.search.run(self.ties.unwrap_or_default(), None, shell)
    }
}
