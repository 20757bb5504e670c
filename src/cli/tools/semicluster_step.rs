//! `semicluster-step`.

use anyhow::Result;

use crate::cli::shared::program::{Print, ProgramFlags};
use crate::cli::shared::steps::Steps;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::program::semicluster::SemiClustering;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "semicluster-step",
    examples: &[(
        "The five tightest groups of up to four",
        "semicluster-step --max-size 4 --converge friends.csv | graph-report clusters --top 5",
    )],
    no: Steps::NO,
    see_also: &["graph-report", "cc-step"],
});

/// Grow small, dense, overlapping groups by one superstep
///
/// This is Pregel's semi-clustering. It reads a graph and writes [semi] records, which
/// graph-report clusters reads. Direction and loops do not count, and a repeated edge counts once,
/// at its largest weight.
///
/// A cluster of V vertices, with internal weight I and boundary weight B, scores
/// (I - F*B) / (V*(V-1)/2). In a step, each vertex joins those of its neighbours' offers that have
/// room, offers the best on, and keeps the best that hold it. It has converged when no kept list
/// changes.
///
/// With --phase, the first round on a plain graph only seeds it.
#[derive(clap::Args)]
struct Flags {
    /// The most vertices in a cluster
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = values::positive)]
    max_size: usize,

    /// Clusters that a vertex keeps
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = values::positive)]
    keep: usize,

    /// Clusters that a vertex offers
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = values::positive)]
    send: usize,

    /// The cost of boundary weight
    #[arg(long, value_name = "F", default_value_t = 0.5, value_parser = values::not_negative)]
    boundary_factor: f64,

    /// Offer only clusters that hold the vertex
    ///
    /// Use this to find the groups all over a graph. By Pregel's rule, the default, a vertex offers
    /// the best that it has seen, so the best few spread everywhere and crowd out the rest.
    #[arg(long)]
    local: bool,

    #[command(flatten)]
    program: ProgramFlags<SemiClustering>,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { max_size, keep, send, boundary_factor, local, program: flags } = self;
        let program = SemiClustering { max_size, keep, send, boundary_factor, local };
        flags.run(&program, Print::default(), shell)
    }
}
