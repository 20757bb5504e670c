//! `cc-step`.

use anyhow::Result;

use crate::cli::shared::input::Input;
use crate::cli::shared::phases::Phases;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::steps::{Results, Steps};
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::phases::components::ComponentsJob;
use crate::formats::records::Lists;
use crate::graph::transform::{Reverse, with_reverse_edges};
use crate::program::components::{self, Components};
use crate::records::syntax::{Kind, push_field};
use crate::records::write;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "cc-step",
    examples: &[(
        "The size of each component",
        "cc-step --converge friends.csv | graph-report sizes",
    )],
    no: Steps::NO,
    see_also: &["graph-report", "semicluster-step"],
});

/// Spread the labels of connected components by one superstep
///
/// Reads a graph and writes [component] records: name, kind, label, active, and the neighbours.
/// Direction does not count: seeding adds the missing reverse edges. In the end, each vertex is
/// labelled with the smallest name in its component.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    results: Results,

    #[command(flatten)]
    phases: Phases,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        if self.phases.are_asked_for() {
            self.reading.refuse()?;
            let job = ComponentsJob { only_seed: self.steps.only_seed() };
            return self.phases.step(job, &self.input.files, &self.steps, shell);
        }
        let request = self.reading.request(self.results.weights())?;
        let mut loaded =
            request.resuming(&[Kind::Component], Lists::Parse).whole(&self.input.files)?;
        let (sorted, is_new) = (loaded.graph.names.sorted(), loaded.kind.is_none());
        let states = if is_new {
            loaded.graph.edges =
                with_reverse_edges(&loaded.graph.edges, &sorted, Reverse::AnyWeight);
            loaded.graph.edges.vertices().map(components::seed).collect()
        } else {
            loaded.memberships().collect()
        };
        let graph = &loaded.graph;
        let mut components = Components::new(&graph.edges, &sorted, states);
        let answer = self.steps.run(&mut components, is_new && !sorted.is_empty(), usize::MAX);
        shell.write(|output| {
            if self.results.only {
                return write::results(output, &graph.names, sorted.len(), |vertex, out| {
                    push_field(out, graph.names.get(components.membership(vertex).label));
                });
            }
            write::records(output, graph, Kind::Component, |vertex, out| {
                components.membership(vertex).map(|label| graph.names.get(label)).push(out);
            })
        })?;
        Ok(answer)
    }
}
