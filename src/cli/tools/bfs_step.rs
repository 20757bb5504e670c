//! `bfs-step`: runs the search program in `program::search` on hop counts.

use anyhow::Result;

use crate::algo::hadoop_order::HadoopOrder;
use crate::cli::shared::search::SearchFlags;
use crate::cli::shared::steps::Steps;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::program::search::{Search, Ties};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "bfs-step",
    examples: &[
        ("Everyone's distance from dee", "bfs-step --source dee --converge --answer friends.csv"),
        (
            "Grow ten clusters for eight steps, as a Hadoop job would",
            "bfs-step --first 10 --steps 8 --ties hadoop graph.txt | graph-report sizes",
        ),
    ],
    no: Steps::NO,
    see_also: &["sssp-step", "graph-report", "graph-route"],
});

/// Advance a breadth-first search by one hop
///
/// Reads a graph and writes [hops] records: name, kind, distance, source, via, active, and the
/// neighbours. An unreached vertex has the distance inf. Given its own records, the tool continues
/// their search, and needs no --source.
///
/// Among equally short paths, the one from the source with the smallest name wins, and then the one
/// whose previous vertex has the smallest name. With --ties largest, the largest names win.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    search: SearchFlags<false>,

    /// Break ties by smallest or largest name, or as hadoop
    ///
    /// hadoop reproduces the solution files of MapReduce courses. It matches a job with one map
    /// task whose output fits Hadoop's default sort buffer.
    #[arg(long, value_name = "RULE", hide_possible_values = true)]
    ties: Option<TieRule>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum TieRule {
    Smallest,
    Largest,
    Hadoop,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let ties = if self.ties == Some(TieRule::Largest) { Ties::Largest } else { Ties::Smallest };
        let hadoop = (self.ties == Some(TieRule::Hadoop)).then(HadoopOrder::default);
        self.search.run(Search { ties, is_signed: false }, hadoop, shell)
    }
}
