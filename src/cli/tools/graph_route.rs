//! `graph-route`: resolves the pairs and coordinates, and prints the paths that `algo::route`
//! finds.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::Result;

use crate::algo::route::heuristic::Coordinates;
use crate::algo::route::route_all;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::reading::Reading;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics;
use crate::load::side_files;
use crate::records::syntax::push_path;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-route",
    examples: &[
        ("One route", "graph-route --source Berlin --target Rome roads.csv"),
        ("Many routes, by A*", "graph-route --pairs trips.csv --coordinates cities.csv roads.csv"),
    ],
    no: Some("Some pair has no path."),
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
    #[arg(long, value_name = "NAME", required_unless_present = "pairs")]
    source: Option<String>,

    /// End here
    #[arg(long, value_name = "NAME", required_unless_present = "pairs")]
    target: Option<String>,

    /// Route each source and target in FILE
    #[arg(long, value_name = "FILE", conflicts_with_all = ["source", "target"])]
    pairs: Option<PathBuf>,

    /// Use A*; FILE has each vertex's name, x and y, or is a DIMACS .co
    #[arg(long, value_name = "FILE")]
    coordinates: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let graph = self.reading.options(WeightUse::Lengths)?.load_graph(&self.input.files, 0)?;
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
        let routes = route_all(&graph, map.as_ref(), &pairs)?;
        diagnostics::stat("settled", routes.settled);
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
        shell.write(|output| output.write_runs(pairs.len(), |pair| routes.length(pair), write))?;
        Ok((0..pairs.len()).all(|pair| routes.cost(pair).is_finite()).into())
    }
}
