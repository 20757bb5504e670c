//! `cc-step`: runs the components program, or union-find while reading if a new graph is to
//! converge.

use anyhow::Result;

use crate::algo::union_find::UnionFind;
use crate::cli::help;
use crate::cli::shared::program::{Print, ProgramFlags};
use crate::cli::shared::steps::Steps;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::Progress;
use crate::engine::memory::vertices::{Vertices, fit_edges};
use crate::engine::phases::stars::{StarJob, StarRound};
use crate::program::components::{Components, final_labels};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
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
/// Direction is ignored: the first run adds the missing reverse edges. At convergence, each vertex
/// is labelled with the smallest name in its component.
///
/// With --converge --answer, only the vertices are kept in memory, and no edges.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    program: ProgramFlags<Components>,

    #[command(flatten)]
    print: Print,

    /// Make plan finish a long, thin graph in about log n rounds
    ///
    /// The method is large-star and small-star. The job must start from records without labels, and
    /// have no limit on its steps.
    #[arg(long, requires = "phase", hide_short_help = true, help_heading = help::PHASES)]
    stars: bool,

    /// In place of a step, run the round that a plan with --stars has named
    #[arg(long, value_name = "ROUND", value_parser = StarRound::named, requires = "phase")]
    #[arg(hide_short_help = true, help_heading = help::PHASES)]
    star_round: Option<StarRound>,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { program: flags, print, stars, star_round: round } = self;
        if stars || round.is_some() {
            return flags.run_job(StarJob { steps: flags.job(&Components, shell), round }, shell);
        }
        if flags.phases.are_asked_for() || !flags.steps.converge || flags.trace.is_given {
            return flags.run(&Components, print, shell);
        }
        let options = flags.options(&Components, print)?;
        // Vertices that `--where-node` drops would already have joined their neighbours.
        if !options.nodes.tests.is_empty() {
            return flags.run(&Components, print, shell);
        }
        let mut union_find = UnionFind::new(&options.missing);
        let mut dataset =
            options.load_through(&flags.input.files, &mut union_find, !print.answer)?;
        if dataset.records.kind().is_some() {
            return flags.run_on(dataset, &Components, print, shell);
        }
        let components = match dataset.edges.parsed() {
            Some(edges) if union_find.components.is_empty() => UnionFind::components_of(edges),
            _ => union_find.components,
        };
        if !print.answer && dataset.records.graph().is_none() {
            fit_edges(&Components, &mut dataset);
        }
        let states = final_labels(&dataset.names, &components);
        let vertices = Vertices::<Components> { active: vec![false; states.len()], states };
        let answer = flags.steps.conclude(flags.steps.limit(0), Progress::SHORTCUT, true);
        shell.write(|output| print.write(&dataset, &vertices, output)).map(|()| answer)
    }
}
