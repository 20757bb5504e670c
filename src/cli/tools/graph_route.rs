//! `graph-route`: resolves the pairs and coordinates, and prints the paths or the matrix that
//! `algo::route` finds.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ahash::AHashSet;
use anyhow::Result;

use crate::algo::route::alternatives::with_alternatives;
use crate::algo::route::heuristic::Coordinates;
use crate::algo::route::matrix::cost_matrix;
use crate::algo::route::route_all;
use crate::cli::shared::answers::Formulas;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::graph::Graph;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::io::escape::unescape;
use crate::io::number::float_text;
use crate::load::side_files;
use crate::records::syntax::push_path;
use crate::table::csv_writer::CsvWriter;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-route",
    examples: &[
        ("One route", "graph-route --source Berlin --target Rome roads.csv"),
        (
            "Three ways to go",
            "graph-route --source Berlin --target Rome --alternatives 3 roads.csv",
        ),
        (
            "A table of distances",
            "graph-route --among <(printf 'Berlin\\nParis\\nRome\\n') roads.csv",
        ),
        ("Many routes, by A*", "graph-route --pairs trips.csv --coordinates cities.csv roads.csv"),
    ],
    no: Some("Some pair has no path, except with --among."),
    see_also: &["sssp-step", "graph-ingest"],
});

/// Find the cheapest path between two vertices
///
/// Prints the cost, and then the vertices from source to target. If there is no path, prints inf
/// and the two ends. A missing weight is 1, and a negative weight is an error.
///
/// The method is Dijkstra's, or A* if there are coordinates. The coordinates may be in any unit,
/// because the estimate is scaled so that it is never too high. Pairs with the same source share
/// one search. A large set of long routes is sped up with landmarks, which need no coordinates.
/// --stats shows how many vertices were settled.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Start here
    #[arg(long, value_name = "NAME", required_unless_present_any = ["pairs", "among"])]
    source: Option<String>,

    /// End here
    #[arg(long, value_name = "NAME", required_unless_present_any = ["pairs", "among"])]
    target: Option<String>,

    /// Route each source and target in FILE
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "target"])]
    pairs: Option<PathBuf>,

    /// Print the K cheapest routes that repeat no vertex
    ///
    /// They are sorted by cost, and then by the names along them. There may be fewer than K. Parallel
    /// edges make one route. The method is Yen's.
    #[arg(long, value_name = "K", value_parser = values::positive)]
    alternatives: Option<usize>,

    /// Print a CSV matrix of the costs among the vertices in FILE
    ///
    /// FILE has a vertex on each line. A row has the costs from one vertex, with inf where there is no
    /// path. The names are along both sides, in the order of FILE.
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["source", "target", "pairs", "alternatives", "coordinates"])]
    among: Option<PathBuf>,

    /// Use A*; FILE has each vertex's name, x and y, or is a DIMACS .co
    #[arg(long, value_name = "FILE")]
    coordinates: Option<PathBuf>,

    #[command(flatten)]
    formulas: Formulas,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let graph = self.reading.options(WeightUse::Lengths)?.load_graph(&self.input.files, 0)?;
        if let Some(path) = &self.among {
            return print_matrix(&graph, path, self.formulas.raw, shell).map(|()| Answer::Yes);
        }
        let names = &graph.names;
        let find = |flag, name: Option<String>| {
            side_files::find_flagged(flag, names, &name.unwrap_or_default())
        };
        let pairs = match &self.pairs {
            Some(path) => side_files::pairs(path, names)?,
            None => vec![[find("--source", self.source)?, find("--target", self.target)?]],
        };
        let places =
            self.coordinates.map(|path| side_files::coordinates(&path, names)).transpose()?;
        let map = places.map(|places| Coordinates::new(&graph.edges, places));
        let mut routes = route_all(&graph, map.as_ref(), &pairs)?;
        diagnostics::stat("settled", routes.settled);
        if let Some(count @ 2..) = self.alternatives {
            routes = with_alternatives(&graph, routes, count)?;
        }
        let write = |run: Range<usize>, (): &mut (), out: &mut Vec<u8>| {
            for pair in run {
                push_path(
                    out,
                    routes.cost(pair),
                    routes.path(pair).iter().map(|&it| names.get(it)),
                );
            }
            Ok(())
        };
        shell
            .write(|output| output.write_runs(routes.count(), |pair| routes.length(pair), write))?;
        Ok((0..routes.count()).all(|pair| routes.cost(pair).is_finite()).into())
    }
}

/// Prints the costs among the vertices in a file. A vertex that is listed again counts once.
fn print_matrix(graph: &Graph, path: &Path, raw: bool, shell: &Shell) -> Result<()> {
    let (mut vertices, mut listed) = (side_files::vertices(path, &graph.names)?, AHashSet::new());
    vertices.retain(|&vertex| listed.insert(vertex));
    let (costs, name) =
        (cost_matrix(graph, &vertices)?, |&vertex| unescape(graph.names.get(vertex)));
    let mut header = Vec::new();
    CsvWriter::append(&mut header, raw, |csv| {
        csv.cell(b"")?;
        csv.row(vertices.iter().map(name))
    })?;
    let rows = |run: Range<usize>, (): &mut (), out: &mut Vec<u8>| {
        CsvWriter::append(out, raw, |csv| {
            run.into_iter().try_for_each(|row| {
                csv.cell(&name(&vertices[row]))?;
                csv.row(costs[row].iter().map(|&cost| float_text(cost)))
            })
        })
    };
    shell.write(|output| {
        output.write(&header)?;
        output.write_runs(vertices.len(), |_| vertices.len(), rows)
    })
}
