//! `semicluster-step`: runs the program in `program::semicluster` with the limits from its flags.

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
/// This is Pregel's semi-clustering. Reads a graph and writes [semi] records, which graph-report
/// clusters reads. Direction and loops are ignored, and a repeated edge counts once, at its largest
/// weight.
///
/// A cluster of V vertices, with internal weight I and boundary weight B, scores (I - F*B) /
/// (V*(V-1)/2). In a step, each vertex joins every cluster that its neighbours offer and that has
/// room. It then offers the best clusters to its own neighbours, and keeps the best that contain
/// it. The run has converged when no kept list changes.
///
/// With --phase, the first round on a plain graph only sets the initial state.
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

    /// The penalty for boundary weight
    #[arg(long, value_name = "F", default_value_t = 0.5, value_parser = values::not_negative)]
    boundary_factor: f64,

    /// Offer only clusters that contain the vertex
    ///
    /// Use this to find groups all over a graph. By default, as in Pregel, a vertex offers the best
    /// clusters that it has seen, so the best few spread everywhere and crowd out the rest.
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
