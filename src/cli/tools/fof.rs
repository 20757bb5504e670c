//! `fof`: prints the suggestions of `algo::fof`, or runs one of its two map and reduce rounds.

use anyhow::{Result, ensure};

use crate::algo::fof::lines::Suggestions;
use crate::algo::fof::phases::{CountJob, GatherJob};
use crate::algo::fof::{FriendCounts, Friends, Similarity};
use crate::cli::help;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::phases::Phases;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::phases::messages::READS_RECORDS;
use crate::ingest::rules::WeightUse;
use crate::load::side_files;
use crate::names::{Order, Vertex};

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "fof",
    examples: &[
        ("Three people whom each may know", "fof --top 3 friends.csv"),
        (
            "The films most like each film",
            "fof --bipartite --by jaccard --top 3 ratings.csv | grep ^film",
        ),
        ("Everyone whom dee may know", "fof --for dee friends.csv"),
    ],
    no: None,
    see_also: &["graph-ingest", "solution-diff"],
});

/// Suggest friends of friends
///
/// Prints a line for every vertex, in natural order: its name, a tab, and a list of other:score.
/// The list has the vertices two hops away that are not yet friends, best first. The score is
/// the number of friends in common, unless --by names another. A comma in a listed name is escaped
/// with a backslash. Friendship is mutual, and repeated edges and loops are ignored.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Print at most N suggestions for each vertex
    #[arg(long, value_name = "N", value_parser = values::whole, conflicts_with = "pairs")]
    top: Option<usize>,

    /// Print only this vertex's suggestions; may be repeated
    #[arg(long = "for", value_name = "NAME", conflicts_with = "phase")]
    only: Vec<String>,

    /// Score by count, jaccard, adamic-adar or cosine
    ///
    /// count is the number of friends in common. jaccard divides that by the number of friends that
    /// either has, and cosine by the geometric mean of their degrees. adamic-adar sums 1/ln(degree)
    /// over the friends in common, to 12 decimal places. With --directed, the two sets are the first
    /// vertex's out-neighbours and the second's in-neighbours, and adamic-adar's degree counts the
    /// neighbours in either direction.
    #[arg(long, value_name = "SCORE", default_value = "count")]
    #[arg(hide_possible_values = true, hide_default_value = true)]
    by: Similarity,

    /// Print a, b and their score on a line, each pair once
    #[arg(long)]
    pairs: bool,

    /// Follow edges only forwards
    #[arg(long)]
    directed: bool,

    #[command(flatten)]
    phases: Phases,

    /// Tell a phase its round: 1 gathers the friends from records, 2 counts and ranks
    #[arg(long, value_name = "1|2", default_value_t = 1, value_parser = values::within(1..=2_u8))]
    #[arg(requires = "phase", hide_short_help = true, help_heading = help::PHASES)]
    round: u8,

    #[command(flatten)]
    reading: Reading,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let (files, directed) = (&self.input.files, self.directed);
        let top = self.top.unwrap_or(usize::MAX);
        let style = if self.pairs { Suggestions::Pairs } else { Suggestions::Best(top) };
        if self.phases.are_asked_for() {
            ensure!(!self.reading.is_given(), READS_RECORDS);
            ensure!(
                self.by == Similarity::Count,
                "phases only count; drop --by, or run one process"
            );
            return match self.round {
                1 => self.phases.run(GatherJob { directed }, files, shell),
                _ => self.phases.run(CountJob { style, directed }, files, shell),
            };
        }
        let graph = self.reading.options(WeightUse::None)?.load_graph(files, 0)?;
        let Order { sorted, position } = graph.names.order();
        let find = |name: &String| {
            Ok(position[side_files::find_flagged("--for", &graph.names, name)? as usize])
        };
        let mut rows: Vec<Vertex> = match self.only.as_slice() {
            [] => graph.edges.vertices().collect(),
            names => names.iter().map(find).collect::<Result<_>>()?,
        };
        rows.sort_unstable();
        rows.dedup();
        let friends = Friends::new(&graph, directed, self.by);
        let name = |own: Vertex| graph.names.get(sorted[own as usize]);
        // A mutual pair is printed once, by the earlier of its two vertices that has a row.
        let has_row = |other| self.only.is_empty() || rows.binary_search(&other).is_ok();
        let cost = |row: usize| 4 + friends.cost(rows[row], top) / 4;
        shell.write(|output| {
            output.write_runs(rows.len(), cost, |run, tally: &mut FriendCounts, out| {
                for &own in &rows[run] {
                    friends.suggest(own, top, tally);
                    let is_printed = |other| !directed && other < own && has_row(other);
                    style.push(out, own, &mut tally.suggestions, is_printed, name);
                }
                Ok(())
            })
        })?;
        Ok(Answer::Yes)
    }
}
