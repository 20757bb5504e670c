//! `bfs-step`.

use anyhow::{Result, ensure};

use crate::algo::hadoop_order::{HadoopSearch, SORT_BUFFER_BYTES};
use crate::cli::shared::search::SearchFlags;
use crate::cli::shared::steps::Steps;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::formats::records::Lists;
use crate::io::diagnostics;
use crate::program::search::{Metric, Ties};

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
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
/// neighbours. An unreached vertex has the distance inf. On records that hold a search, the same
/// seeds or none continue it.
///
/// Among equally near offers the smallest source wins, then the smallest sender; with --ties
/// largest, the largest.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    search: SearchFlags,

    /// Break ties by smallest or largest name, or as hadoop does
    ///
    /// The last reproduces the solution files of MapReduce courses. It holds for one map task
    /// whose output fits Hadoop's default sort buffer.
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
        match self.ties {
            None | Some(TieRule::Smallest) => self.search.run(Metric::Hops, Ties::Smallest, shell),
            Some(TieRule::Largest) => self.search.run(Metric::Hops, Ties::Largest, shell),
            Some(TieRule::Hadoop) => self.run_as_hadoop(shell),
        }
    }
}

impl Flags {
    fn run_as_hadoop(&self, shell: &Shell) -> Result<Answer> {
        ensure!(
            !self.search.phases.are_asked_for(),
            "--ties hadoop needs the whole graph; drop --phase"
        );
        let (ties, lists) = (Ties::default(), Lists::ParseAndKeep);
        self.search.run_with(Metric::Hops, ties, lists, shell, |search, seeded| {
            let mut hadoop = HadoopSearch::new(search);
            let answer = self.search.steps.run(&mut hadoop, seeded, usize::MAX);
            if hadoop.map_output_bytes > SORT_BUFFER_BYTES {
                diagnostics::warn(format_args!(
                    "{} MB of map output is over Hadoop's sort buffer of {} MB, \
                     so a real job may break ties in another order",
                    hadoop.map_output_bytes.div_ceil(1 << 20),
                    SORT_BUFFER_BYTES >> 20
                ));
            }
            answer
        })
    }
}
