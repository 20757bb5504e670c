//! `graph-centrality`: prints one measure from `algo::centrality` as a ranking or as records.

use anyhow::Result;

use crate::algo::centrality::{CentralityOptions, Measure, Scores};
use crate::cli::shared::answers::write_best;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::records::answers::write_scores;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-centrality",
    examples: &[
        ("Who holds the others together", "graph-centrality --by betweenness --top 3 friends.csv"),
        (
            "The 4-core, as a graph",
            "graph-centrality --by core --records pairings.csv | graph-select --min 4",
        ),
    ],
    no: None,
    see_also: &["pagerank", "graph-select", "graph-export"],
});

/// Score the vertices by how central they are
///
/// Prints each name and its score, best first. Loops and repeated edges are ignored. Scores have at
/// most 13 significant digits.
///
/// Betweenness and harmonic follow the direction of edges, so give --undirected if each tie is
/// listed once. A pair then counts both ways, which makes betweenness twice that of tools for
/// undirected graphs. Both measures search from every vertex. If that will take over ten seconds,
/// the tool says so at the start.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// The measure
    #[arg(long, value_name = "MEASURE")]
    by: Measure,

    /// Print only the best N
    #[arg(long, value_name = "N", value_parser = values::whole, conflicts_with = "records")]
    top: Option<usize>,

    /// Write [score] records, for graph-select or a picture
    #[arg(long)]
    records: bool,

    /// Scale the scores to the size of the graph
    ///
    /// Degrees and harmonic are divided by n-1, and betweenness by (n-1)(n-2). Hubs and authorities
    /// sum to 1.
    #[arg(long)]
    normalize: bool,

    /// Estimate betweenness or harmonic from K random sources
    #[arg(long, value_name = "K", value_parser = values::positive)]
    samples: Option<usize>,

    /// Take weights as lengths, for betweenness or harmonic
    ///
    /// Lengths must be above 0, and of repeated edges the shortest counts. If any length has a
    /// fraction, paths whose lengths differ by a trillionth count as equally short.
    #[arg(long)]
    weighted: bool,

    /// Give up on hubs or authorities after N steps, with a warning
    ///
    /// The default is 1000, and more on a small graph.
    #[arg(long, value_name = "N", value_parser = values::positive, hide_short_help = true)]
    max_steps: Option<usize>,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { by: measure, normalize, weighted, samples, max_steps, .. } = self;
        let options = CentralityOptions {
            measure,
            normalize,
            weighted,
            samples,
            seed: shell.seed(),
            max_steps,
        };
        options.check()?;
        let weight_use = match (weighted, self.records) {
            (true, _) => WeightUse::Positive,
            (false, true) => WeightUse::Carried,
            (false, false) => WeightUse::None,
        };
        let graph = self
            .reading
            .options(weight_use)?
            .load_graph(&self.input.files, options.vertex_bytes())?;
        let Scores { values, shortfall } = options.scores(&graph)?;
        shortfall.into_iter().for_each(diagnostics::warn);
        diagnostics::reached("computed");
        let top = self.top.unwrap_or(usize::MAX);
        shell.write(|output| match self.records {
            true => write_scores(output, &graph, &values),
            false => write_best(output, &graph.names, values.into_iter().zip(0..), top),
        })?;
        Ok(Answer::Yes)
    }
}
