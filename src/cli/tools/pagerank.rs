//! `pagerank`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::algo::overflow;
use crate::cli::shared::input::Input;
use crate::cli::shared::phases::Phases;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::steps::{Cap, Steps};
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::phases::pagerank::RankJob;
use crate::formats::records::Lists;
use crate::ingest::rules::Need;
use crate::io::output::Output;
use crate::load::side_files;
use crate::names::{Names, Vertex};
use crate::program::pagerank::{PageRank, RANKS_OVERFLOW, Rule};
use crate::records::loaded::Loaded;
use crate::records::syntax::{Kind, push_number};
use crate::records::write;

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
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
/// Prints each name and its rank, best first. The ranks sum to 1. A repeated edge counts each
/// time. Without --steps, it runs until the ranks change by less than the tolerance in all.
/// Given [rank] records, it resumes from their ranks.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    /// Print only the best N
    #[arg(long, value_name = "N", value_parser = values::whole)]
    #[arg(conflicts_with_all = ["records", "phase"])]
    top: Option<usize>,

    /// The chance of following an edge
    #[arg(long, value_name = "D", default_value_t = Rule::default().damping)]
    #[arg(value_parser = values::within(0.0..=1.0))]
    damping: f64,

    /// Divide a rank by the edges' weights
    #[arg(long)]
    weighted: bool,

    /// Jump only to the vertices in FILE
    ///
    /// Each line has a name, and perhaps a weight.
    #[arg(long, value_name = "FILE", conflicts_with = "phase")]
    personalize: Option<PathBuf>,

    /// What becomes of the rank of a vertex with no edges
    #[arg(long, value_name = "RULE", default_value = "spread", hide_short_help = true)]
    dangling: Dangling,

    /// Converged is an L1 change under this
    #[arg(long, value_name = "X", default_value = "1e-9", value_parser = values::not_negative)]
    #[arg(hide_short_help = true)]
    tolerance: f64,

    /// Start every vertex at X, not at 1/n
    #[arg(long, value_name = "X", value_parser = values::not_negative, hide_short_help = true)]
    initial: Option<f64>,

    /// Write [rank] records, from which a later run resumes
    #[arg(long)]
    records: bool,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    cap: Cap,

    #[command(flatten)]
    phases: Phases,

    /// Tell a phase the number of vertices: the total "vertices" of any round
    #[arg(long, value_name = "N", value_parser = values::whole)]
    #[arg(requires = "phase", hide_short_help = true)]
    vertex_count: Option<usize>,

    /// Tell reduce the total "dangling-rank" of the round before; the first is --steps 0
    #[arg(long, value_name = "X", value_parser = values::not_negative)]
    #[arg(requires = "phase", hide_short_help = true)]
    dangling_rank: Option<f64>,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Dangling {
    /// It goes where the jumps go, so the ranks sum to 1
    Spread,
    /// It is lost
    Drop,
}

impl Run for Flags {
    fn run(mut self, shell: &Shell) -> Result<Answer> {
        let Self { damping, tolerance, weighted, initial, vertex_count, dangling_rank, .. } = self;
        let rule =
            Rule { damping, tolerance, weighted, drop_dangling: self.dangling == Dangling::Drop };
        if self.phases.are_asked_for() {
            self.reading.refuse()?;
            let only_seed = self.steps.only_seed();
            let job = RankJob { rule, initial, vertex_count, dangling_rank, only_seed };
            return self.phases.step(job, &self.input.files, &self.steps, shell);
        }
        let weights = match (weighted, self.records) {
            (true, _) => Need::Required,
            (false, true) => Need::Carried,
            (false, false) => Need::None,
        };
        let request = self.reading.request(weights)?.resuming(&[Kind::Rank], Lists::Parse);
        let Loaded { mut graph, kind, columns, .. } = request.whole(&self.input.files)?;
        let count = graph.vertex_count();
        let ranks = match kind {
            Some(_) => columns.numbers,
            None => vec![initial.unwrap_or(1.0 / count as f64); count],
        };
        let preferences = self.personalize.as_ref().map(|path| preferences(path, &graph.names));
        let edges = if self.records { graph.edges.clone() } else { graph.edges.take() };
        let mut pagerank = PageRank::new(edges, rule, ranks, preferences.transpose()?);
        if let Some(vertex) = pagerank.overflowing() {
            return Err(overflow("of", graph.names.get(vertex)));
        }
        self.steps.converge = self.steps.steps.is_none();
        let answer = self.steps.run(&mut pagerank, kind.is_none() && count > 0, self.cap.max_steps);
        let ranks = &pagerank.ranks;
        ensure!(ranks.iter().all(|rank| rank.is_finite()), RANKS_OVERFLOW);
        shell.write(|output| match self.records {
            true => write::records(output, &graph, Kind::Rank, |vertex, out| {
                push_number(out, ranks[vertex as usize])
            }),
            false => write_best(output, &graph.names, ranks, self.top.unwrap_or(count)),
        })?;
        Ok(answer)
    }
}

fn preferences(path: &Path, names: &Names) -> Result<Vec<f64>> {
    let weights = side_files::weights(path, names)?;
    let total: f64 = weights.iter().sum();
    ensure!(
        total.is_finite(),
        "{}: the weights overflow when they are added; scale them down",
        path.display()
    );
    ensure!(
        total.is_normal() || weights.is_empty(),
        "{}: the weights add up to {total}; give some vertex a weight above 0",
        path.display()
    );
    Ok(weights.into_iter().map(|weight| weight / total).collect())
}

fn write_best(output: &mut Output, names: &Names, ranks: &[f64], top: usize) -> Result<()> {
    let mut rows: Vec<(f64, Vertex)> = ranks.iter().copied().zip(0..).collect();
    let order = |a: &(f64, Vertex), b: &(f64, Vertex)| {
        b.0.total_cmp(&a.0).then_with(|| names.compare(a.1, b.1))
    };
    if top < rows.len() {
        rows.select_nth_unstable_by(top, order);
        rows.truncate(top);
    }
    rows.par_sort_unstable_by(order);
    output.write_rows(
        rows.len(),
        |_| 4,
        |row, out| {
            let (rank, vertex) = rows[row];
            out.extend_from_slice(names.get(vertex));
            push_number(out, rank);
        },
    )
}
