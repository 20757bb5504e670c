//! `sssp-step`: runs the search program in `program::search` on edge weights.

use anyhow::Result;

use crate::cli::shared::search::SearchFlags;
use crate::cli::shared::steps::Steps;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::program::search::{Search, Ties};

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
/// missing weight is 1, and a negative weight needs --negative. --converge uses Dijkstra's algorithm,
/// or with --negative Bellman and Ford's.
///
/// Among equally cheap paths, the one from the source with the smallest name wins, and then the one
/// whose previous vertex has the smallest name. With --ties largest, the largest names win. If sums
/// of weights round, --converge gives the same distances as a loop, but may give another route that
/// is as cheap.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    search: SearchFlags<true>,

    /// Allow negative weights
    ///
    /// A negative cycle that a source reaches is an error, which lists the cycle. With --undirected,
    /// a negative edge is such a cycle. No route is final before the end, so --target stops nothing.
    /// A phase sees no cycle, so a whole job in phases needs --max-steps.
    #[arg(long)]
    negative: bool,

    /// Break ties by smallest or largest name
    #[arg(long, value_name = "RULE", hide_possible_values = true, hide_short_help = true)]
    ties: Option<Ties>,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let search = Search { ties: self.ties.unwrap_or_default(), is_signed: self.negative };
        self.search.run(search, None, shell)
    }
}
