//! `graph-centrality`: prints one measure from `algo::centrality` as a ranking or as records.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::algo::centrality::{CentralityOptions, Measure, Scores};
use crate::cli::shared::answers::write_best;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::records::answers::write_scores;
use crate::records::syntax::{push_field, push_number};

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
/// Prints each name and its score, best first. Loops are ignored, and without --weighted so are
/// repeated edges. Scores have at most 13 significant digits.
///
/// All but degree and core follow the direction of edges, so give --undirected if each tie is listed
/// once. A pair then counts both ways, which makes betweenness twice that of tools for undirected
/// graphs. Betweenness, closeness and harmonic search from every vertex. If that will take over ten
/// seconds, the tool says so at the start.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// The measure
    #[arg(long, value_name = "MEASURE", value_parser = By::parser())]
    by: By,

    /// Print only the best N
    #[arg(long, value_name = "N", value_parser = values::whole, conflicts_with = "records")]
    top: Option<usize>,

    /// Write [score] records, for graph-select or a picture
    #[arg(long)]
    records: bool,

    /// Scale the scores to the size of the graph
    ///
    /// Degrees and harmonic are divided by n-1, betweenness by (n-1)(n-2), and edge-betweenness by
    /// n(n-1). Hubs and authorities sum to 1, and so do the squares of eigenvector and katz. Closeness
    /// is scaled already.
    #[arg(long)]
    normalize: bool,

    /// Estimate a measure of paths from K random sources
    #[arg(long, value_name = "K", value_parser = values::positive)]
    samples: Option<usize>,

    /// Take weights as lengths of paths, or else as strengths
    ///
    /// For betweenness, closeness and harmonic, weights are lengths. They must be above 0, and of
    /// repeated edges the shortest counts. If any length has a fraction, paths whose lengths differ by
    /// a trillionth count as equally short.
    ///
    /// For the degrees, eigenvector and katz, weights are strengths, and those of repeated edges add
    /// up. A degree is the sum of the weights, in which an undirected edge counts once.
    #[arg(long)]
    weighted: bool,

    /// For katz: what each further edge of a walk counts [default: 0.1]
    ///
    /// If X is too large for the scores to converge, the error names the limit.
    #[arg(long, value_name = "X", value_parser = values::not_negative, hide_short_help = true)]
    alpha: Option<f64>,

    /// Give up on hubs, authorities, eigenvector or katz after N steps, with a warning
    ///
    /// The default is 1000, and more on a small graph.
    #[arg(long, value_name = "N", value_parser = values::positive, hide_short_help = true)]
    max_steps: Option<usize>,

    #[command(flatten)]
    reading: Reading,
}

/// A measure, of the vertices or of the edges.
#[derive(Clone, Copy)]
struct By {
    measure: Measure,
    is_of_edges: bool,
}

impl By {
    fn parser() -> impl TypedValueParser<Value = Self> {
        let of_edges = PossibleValue::new("edge-betweenness").help(
            "Each edge's share of the shortest paths between all ordered pairs, as source, target and \
             score; an undirected edge is listed once",
        );
        let of_vertices = Measure::value_variants().iter().filter_map(Measure::to_possible_value);
        PossibleValuesParser::new(of_vertices.chain([of_edges])).map(|name| {
            let measure = Measure::from_str(&name, false);
            Self { is_of_edges: measure.is_err(), measure: measure.unwrap_or(Measure::Betweenness) }
        })
    }
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self {
            by: By { measure, is_of_edges },
            normalize,
            weighted,
            samples,
            max_steps,
            alpha,
            ..
        } = self;
        let seed = shell.seed();
        let options =
            CentralityOptions { measure, normalize, weighted, samples, seed, max_steps, alpha };
        options.check()?;
        ensure!(
            !(is_of_edges && self.records),
            "records hold no score for an edge; drop --records"
        );
        let otherwise = if self.records { WeightUse::Carried } else { WeightUse::None };
        let graph = self
            .reading
            .options(options.weight_use().unwrap_or(otherwise))?
            .load_graph(&self.input.files, options.vertex_bytes())?;
        let top = self.top.unwrap_or(usize::MAX);
        if is_of_edges {
            return print_edges(&graph, &options, top, shell).map(|()| Answer::Yes);
        }
        let Scores { values, shortfall } = options.scores(&graph)?;
        shortfall.into_iter().for_each(diagnostics::warn);
        diagnostics::reached("computed");
        shell.write(|output| match self.records {
            true => write_scores(output, &graph, &values),
            false => write_best(output, &graph.names, values.into_iter().zip(0..), top),
        })?;
        Ok(Answer::Yes)
    }
}

fn print_edges(
    graph: &Graph,
    options: &CentralityOptions,
    top: usize,
    shell: &Shell,
) -> Result<()> {
    let rows = options.edge_scores(graph)?;
    diagnostics::reached("computed");
    let row = |row: usize, out: &mut Vec<u8>| {
        let (source, target, score) = rows[row];
        out.extend_from_slice(graph.names.get(source));
        push_field(out, graph.names.get(target));
        push_number(out, score);
    };
    shell.write(|output| output.write_rows(rows.len().min(top), |_| 5, row))
}
