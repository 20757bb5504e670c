//! `solution-diff`: compares two files with `diff`, and prints the differences and any advice.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::diff::sheet::Sheet;
use crate::diff::{GradingRules, Meaning, Verdict, advice, report};
use crate::formats::ReadOptions;
use crate::io::diagnostics;
use crate::io::number::Decimal;
use crate::program::KINDS;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "solution-diff",
    examples: &[
        (
            "Check an answer against a solution file",
            "bfs-step --first 10 --steps 8 --ties hadoop graph.txt | graph-report sizes |\n    \
             solution-diff solution.txt -",
        ),
        (
            "Check ranks against a solution that has a title, its columns the other way, and four places",
            "pagerank links.txt | solution-diff --skip 2 --expected-columns 2,1 --rounded ranks.txt -",
        ),
    ],
    no: Some("The files differ."),
    see_also: &["bfs-step", "pagerank", "kmeans-step"],
});

/// Compare an answer with a solution file, by value
///
/// Prints nothing if the files agree. Otherwise prints the rows that differ, side by side, and
/// counts them. If some flags would make all rows agree, the report names those flags.
///
/// These do not matter: the order of rows; separators, arrows, brackets and quotes, as long as they
/// group the values alike; how a number is spelled; and the order among equal counts in a
/// name:count list. Integers must be equal, and other numbers must be within the tolerance. inf
/// matches Infinity and the largest int, long, float and double. NaN matches nothing, unless it is
/// a name. A missing, extra or repeated row is a difference.
///
/// A LIST has columns by number from 1, by range as in 2-4 and 2-, or with --header by name.
#[derive(clap::Args)]
struct Flags {
    /// The solution: a file, a directory of parts, or - for stdin
    expected: PathBuf,

    /// The answer to check: a file, a directory or -
    actual: PathBuf,

    /// The rows must be in the same order
    #[arg(long)]
    ordered: bool,

    /// The relative difference allowed
    #[arg(long, value_name = "X", default_value = "1e-9", value_parser = values::within(0.0..=1.0))]
    tolerance: f64,

    /// Numbers also agree within X
    ///
    /// An X of 1 or more applies to integers too, except to an integer that starts a row of several
    /// values.
    #[arg(long, value_name = "X", value_parser = values::not_negative)]
    absolute: Option<f64>,

    /// EXPECTED is rounded to the places that it shows
    ///
    /// A number agrees within half a unit of the last decimal place that its column shows. If
    /// another column has decimals, a column of whole numbers must match exactly.
    #[arg(long)]
    rounded: bool,

    /// These columns are names, compared as text
    ///
    /// The numbers refer to the compared columns, after --expected-columns.
    #[arg(long, value_name = "LIST", value_delimiter = ',', hide_short_help = true)]
    key: Vec<String>,

    /// Rows are a name and a label; compare the groups
    ///
    /// The files agree if they make the same groups, whatever the labels.
    #[arg(long, conflicts_with_all = ["sets", "routes"])]
    partition: bool,

    /// The order of a row's fields does not matter
    ///
    /// Nor does the order within a field that is a list. The columns of --key keep their place,
    /// unless they are the whole row.
    #[arg(long, conflicts_with = "routes")]
    sets: bool,

    /// Rows are a cost and a path; any path as cheap agrees
    ///
    /// A row agrees if it is a path of GRAPH with the expected ends, and both its stated cost and
    /// the sum of its weights equal the expected cost. A missing weight is 1.
    #[arg(long, value_name = "GRAPH")]
    routes: Option<PathBuf>,

    /// Either file may start with a header row
    ///
    /// A header is a row of names, which may be below a title. A row that looks like data is kept.
    /// A row that could be either is dropped with a warning.
    #[arg(long)]
    header: bool,

    /// Leave out N lines of EXPECTED, and M of ACTUAL
    #[arg(long, value_name = "N[,M]", value_parser = values::one_or_two)]
    skip: Option<[usize; 2]>,

    /// Compare these columns of EXPECTED, in this order
    #[arg(long, value_name = "LIST", value_delimiter = ',', hide_short_help = true)]
    expected_columns: Vec<String>,

    /// Compare these columns of ACTUAL, in this order
    #[arg(long, value_name = "LIST", value_delimiter = ',', hide_short_help = true)]
    actual_columns: Vec<String>,

    /// The decimal mark; by default, 2,5 is one number only between semicolons
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    decimal: Option<Decimal>,

    /// Show at most N differences
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = values::whole)]
    show: usize,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let graph =
            self.routes.map(|path| ReadOptions::new(KINDS).load_graph(&[path], 0)).transpose();
        let graph =
            graph.context("--routes, which takes reading flags as <(graph-ingest FLAGS FILE)")?;
        let meaning = match &graph {
            Some(graph) => Meaning::Route(graph),
            None if self.partition => Meaning::Membership,
            None if self.sets => Meaning::Set,
            None => Meaning::Values,
        };
        let rules = GradingRules {
            skip: self.skip.unwrap_or_default(),
            header: self.header,
            decimal: self.decimal,
            columns: [self.expected_columns, self.actual_columns],
            key: self.key,
            ordered: self.ordered,
            tolerance: self.tolerance,
            absolute: self.absolute.unwrap_or(0.0),
            rounded: self.rounded,
            meaning,
        };
        let sheets = [Sheet::read(&self.expected)?, Sheet::read(&self.actual)?];
        let verdict = Verdict::new(&sheets, &rules)?;
        diagnostics::stat("expected rows", verdict.row_counts()[0]);
        diagnostics::stat("actual rows", verdict.row_counts()[1]);
        verdict.doubts(&rules).into_iter().for_each(diagnostics::warn);
        let agree = verdict.agree();
        let text = match agree {
            true => String::new(),
            false => report::text(
                &verdict,
                &advice::lines(&sheets, &rules, &verdict),
                self.ordered,
                self.show,
            ),
        };
        shell.write(|output| output.write(text.as_bytes()))?;
        Ok(agree.into())
    }
}
