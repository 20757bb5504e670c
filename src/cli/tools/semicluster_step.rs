//! `semicluster-step`.

use anyhow::Result;

use crate::algo::overflow;
use crate::cli::shared::input::Input;
use crate::cli::shared::phases::Phases;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::steps::{Cap, Steps};
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::phases::semicluster::SemiJob;
use crate::formats::records::Lists;
use crate::graph::transform::{Reverse, with_reverse_edges};
use crate::ingest::rules::Need;
use crate::program::semicluster::{Rule, SemiClustering};
use crate::records::syntax::Kind;
use crate::records::write;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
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
    #[command(flatten)]
    input: Input,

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
    steps: Steps,

    #[command(flatten)]
    cap: Cap,

    #[command(flatten)]
    phases: Phases,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { max_size, keep, send, boundary_factor, local, .. } = self;
        let rule = Rule { max_size, keep, send, boundary_factor, local };
        if self.phases.are_asked_for() {
            self.reading.refuse()?;
            let job = SemiJob { rule, only_seed: self.steps.only_seed() };
            return self.phases.step(job, &self.input.files, &self.steps, shell);
        }
        let request = self.reading.request(Need::Used)?.resuming(&[Kind::Semi], Lists::Parse);
        let mut loaded = request.whole(&self.input.files)?;
        let (sorted, is_new) = (loaded.graph.names.sorted(), loaded.kind.is_none());
        if is_new {
            loaded.graph.edges = with_reverse_edges(&loaded.graph.edges, &sorted, Reverse::AsHeavy);
        }
        let held = loaded.kind.map(|_| loaded.clusters(&sorted)).transpose()?;
        let graph = &loaded.graph;
        let mut clustering = SemiClustering::new(&graph.edges, &sorted, rule, held);
        if let Some(vertex) = clustering.overflowing() {
            return Err(overflow("of", graph.names.get(vertex)));
        }
        let answer =
            self.steps.run(&mut clustering, is_new && !sorted.is_empty(), self.cap.max_steps);
        shell.write(|output| {
            write::records(output, graph, Kind::Semi, |vertex, out| {
                for lists in [&clustering.kept, &clustering.offers] {
                    lists[vertex as usize]
                        .push(out, |member| graph.names.get(sorted[member as usize]));
                }
            })
        })?;
        Ok(answer)
    }
}
