//! `pagerank`: runs the PageRank program, to convergence by default, and prints a ranking or
//! records.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::algo::unreachable_ranks::Unreachable;
use crate::cli::help;
use crate::cli::shared::answers::write_best;
use crate::cli::shared::program::{Print, ProgramFlags};
use crate::cli::shared::trace::Start;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::memory::{self, Engine};
use crate::engine::phases::program::ProgramJob;
use crate::load::preferences::Preferences;
use crate::load::side_files;
use crate::load::sources::SourceChoice;
use crate::program::pagerank::{DANGLING, PageRank};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "pagerank",
    examples: &[
        ("The ten most important pages", "pagerank --top 10 links.txt"),
        ("One iteration, to be resumed", "pagerank --records --steps 1 links.txt -o ranks.tsv"),
    ],
    no: Some("With --exit-code, the last step changed the ranks by less than the tolerance."),
    see_also: &["graph-ingest", "graph-export", "solution-diff"],
});

/// Rank the vertices of a graph by PageRank
///
/// Prints each name and its rank, best first. The ranks sum to 1. A repeated edge counts each time.
/// Without --steps, the tool runs until the ranks' total change is less than the tolerance. Given
/// [rank] records, it resumes from their ranks.
#[derive(clap::Args)]
struct Flags {
    /// Print only the best N
    #[arg(long, value_name = "N", value_parser = values::whole)]
    #[arg(conflicts_with_all = ["records", "phase", "reading:trace"])]
    top: Option<usize>,

    /// The chance of following an edge
    #[arg(long, value_name = "D", default_value_t = PageRank::default().damping)]
    #[arg(value_parser = values::within(0.0..=1.0))]
    damping: f64,

    /// Share a rank among the edges by their weights
    #[arg(long)]
    weighted: bool,

    /// Jump only to the vertices in FILE
    ///
    /// Each line has a name and an optional weight. A vertex that cannot be reached from these
    /// vertices gets rank 0 in the step that meets the tolerance.
    #[arg(long, value_name = "FILE")]
    personalize: Option<PathBuf>,

    /// Leave out the vertices of --personalize and their neighbours
    ///
    /// What remains are recommendations: for a user, the films that the user has not rated.
    #[arg(long, requires = "personalize", hide_short_help = true)]
    #[arg(conflicts_with_all = ["records", "phase", "reading:trace"])]
    unseen: bool,

    /// What becomes of the rank of a vertex with no edges
    #[arg(long, value_name = "RULE", default_value = "spread", hide_short_help = true)]
    dangling: Dangling,

    /// Stop when the ranks' total change is less than X
    #[arg(long, value_name = "X", default_value = "1e-9", value_parser = values::not_negative)]
    #[arg(hide_short_help = true)]
    tolerance: f64,

    /// Start every vertex at X, not at 1/n
    #[arg(long, value_name = "X", value_parser = values::not_negative, hide_short_help = true)]
    initial: Option<f64>,

    /// Make a phase start each vertex at its share of the jumps, as a plan may ask
    #[arg(long, requires = "phase", hide_short_help = true, help_heading = help::PHASES)]
    start_at_jumps: bool,

    /// Write [rank] records, from which a later run resumes
    #[arg(long)]
    records: bool,

    #[command(flatten)]
    program: ProgramFlags<PageRank>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Dangling {
    /// Distribute it like the jumps, so that the ranks sum to 1
    Spread,
    /// Discard it
    Drop,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { damping, tolerance, weighted, initial, program: mut flags, .. } = self;
        let drop_dangling = self.dangling == Dangling::Drop;
        let mut program = PageRank {
            damping,
            tolerance,
            drop_dangling,
            weighted,
            initial,
            ..PageRank::default()
        };
        if flags.phases.are_asked_for() {
            program.starts_at_jumps = self.start_at_jumps;
            return run_phase(&flags, program, self.personalize.as_deref(), shell);
        }
        flags.steps.converge = flags.steps.steps.is_none();
        let print = Print { answer: !self.records };
        let mut dataset = flags.options(&program, print)?.load_complete(&flags.input.files)?;
        let (vertices, start) = (flags.start(&program, &mut dataset, shell)?, Start::of(&dataset));
        let (mut unreachable, mut is_seen) =
            (Unreachable::default(), vec![false; dataset.names.len()]);
        if let Some(path) = &self.personalize {
            let weights = side_files::weights(path, &dataset.names)?;
            if self.unseen {
                let edges = dataset.edges.csr(&dataset.names)?;
                for own in edges.vertices().filter(|&vertex| weights[vertex as usize] > 0.0) {
                    edges
                        .targets(own)
                        .iter()
                        .chain([&own])
                        .for_each(|&it| is_seen[it as usize] = true);
                }
            }
            program.personalize(weights).with_context(|| path.display().to_string())?;
            unreachable = Unreachable::find(&program, dataset.edges.csr(&dataset.names)?);
        }
        let advance = |it: &mut Engine<_>| flags.advance(&mut unreachable.cleared_in(it), start);
        let (vertices, ending) = match dataset.edges.take_spare_csr(self.records) {
            Some(csr) => {
                Engine::consuming(&program, &dataset.names, csr, vertices)?.drive(advance)?
            }
            None => memory::run(&program, &mut dataset, vertices, advance)?,
        };
        let ranks = vertices
            .states
            .iter()
            .map(|it| it.rank)
            .zip(0..)
            .filter(|&(_, it)| !is_seen[it as usize]);
        let top = self.top.unwrap_or(usize::MAX);
        ending.write(shell, |output| match self.records {
            true => vertices.write_records(&dataset, output),
            false => write_best(output, &dataset.names, ranks, top),
        })
    }
}

fn run_phase(
    flags: &ProgramFlags<PageRank>,
    mut program: PageRank,
    personalize: Option<&Path>,
    shell: &Shell,
) -> Result<Answer> {
    let is_negative = flags.before().sum(DANGLING) < 0.0;
    ensure!(!is_negative, "--dangling-rank is negative; give a number of 0 or more");
    let preferences = personalize.map(Preferences::read).transpose()?;
    if let Some((Preferences { names, weights, .. }, path)) = preferences.as_ref().zip(personalize)
    {
        ensure!(!weights.is_empty(), "{}: no vertex is named; list one a line", path.display());
        program.personalize(weights.clone()).with_context(|| path.display().to_string())?;
        program.preferred = Some(names.iter().map(<[u8]>::to_vec).zip(0..).collect());
    }
    // No phase can find the unreachable vertices to clear their ranks, so they get none to begin with.
    let has_unreachable = preferences.is_some() && program.damping < 1.0;
    let job = ProgramJob {
        sources: preferences.as_ref().map_or(SourceChoice::None, SourceChoice::Preferred),
        sums_weights: true,
        seeding_flag: has_unreachable.then_some("--start-at-jumps"),
        ..flags.job(&program, shell)
    };
    flags.run_job(job, shell)
}
