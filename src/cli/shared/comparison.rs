//! The flags of a comparison with a solution file. `solution-diff` takes them on its command line,
//! and `solution-grade` from a test's file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::Args;

use super::input::SheetFlag;
use super::values;
use crate::diff::{GradingRules, Meaning, Order, Synonyms};
use crate::formats::ReadOptions;

use crate::io::number::Decimal;
use crate::program::KINDS;

#[derive(Args)]
#[command(group = clap::ArgGroup::new("meaning").args(["partition", "sets", "routes", "tree", "tokens", "exact"]))]
pub struct ComparisonFlags {
    /// The rows must be in the same order
    #[arg(long)]
    ordered: bool,

    /// As --ordered, but rows that tie in COLUMN may swap
    ///
    /// COLUMN is a number from 1 among the compared columns, or with --header a name. Rows of
    /// EXPECTED tie if they are adjacent, and their values in COLUMN agree.
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["tokens", "exact"], hide_short_help = true)]
    ranked: Option<String>,

    /// The relative difference allowed [default: 1e-9]
    #[arg(long, value_name = "X", value_parser = values::within(0.0..=1.0))]
    tolerance: Option<f64>,

    /// Numbers agree to N decimal places
    ///
    /// They may differ by half a unit of the Nth place. Two whole numbers must be equal, and so must
    /// names. The default of --tolerance is then 0.
    #[arg(long, value_name = "N", value_parser = values::within(0..=300))]
    places: Option<i32>,

    /// These values stand for each other, as in inf,-1,None
    ///
    /// A value may have several words. A number in LIST stands only for the other values, and no
    /// longer for numbers near it. The columns of --key are left as they are. The flag may be repeated.
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, conflicts_with = "partition")]
    same: Vec<String>,

    /// Numbers also agree within X
    ///
    /// An X of 1 or more applies to integers too, except to an integer that starts a row of several
    /// values.
    #[arg(long, value_name = "X", value_parser = values::not_negative, hide_short_help = true)]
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
    #[arg(long)]
    partition: bool,

    /// The order of a row's fields does not matter
    ///
    /// Nor does the order within a field that is a list. The columns of --key keep their place,
    /// unless they are the whole row.
    #[arg(long)]
    sets: bool,

    /// Rows are a cost and a path; any path as cheap agrees
    ///
    /// A row agrees if it is a path of GRAPH with the expected ends, and both its stated cost and
    /// the sum of its weights equal the expected cost. A missing weight is 1.
    #[arg(long, value_name = "GRAPH")]
    routes: Option<PathBuf>,

    /// With --routes, rows are only a path; any shortest one with its ends agrees
    ///
    /// This is implied if no row of EXPECTED starts with a number.
    #[arg(long, requires = "routes", hide_short_help = true)]
    no_cost: bool,

    /// Rows are a name, a distance and a parent; any parent on a shortest path agrees
    ///
    /// The parent must have an edge to the vertex in GRAPH, and the parents must form no cycle. A
    /// parent that EXPECTED names but has no row for is a root, at distance 0. A missing weight is 1.
    #[arg(long, value_name = "GRAPH", hide_short_help = true)]
    tree: Option<PathBuf>,

    /// Each file is one sequence of values: order counts, and line breaks do not
    #[arg(long, hide_short_help = true)]
    tokens: bool,

    /// Forgive only line ends, and space at the end of a line or file
    #[arg(long, hide_short_help = true)]
    #[arg(conflicts_with_all = ["tolerance", "places", "same", "absolute", "rounded", "key", "header"])]
    #[arg(conflicts_with_all = ["expected_columns", "actual_columns", "decimal"])]
    exact: bool,

    /// Either file may start with a header row
    ///
    /// A header is a row of names, which may be below a title. A row that looks like data is kept.
    /// A row that could be either is dropped with a warning.
    #[arg(long)]
    header: bool,

    /// Leave out N lines of EXPECTED, and M of ACTUAL
    #[arg(long, value_name = "N[,M]", value_parser = values::one_or_two, hide_short_help = true)]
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

    #[command(flatten)]
    sheet: SheetFlag,

    /// Print only the share of the rows that agree
    ///
    /// That is the number of rows that agree, over the larger of the two numbers of rows.
    #[arg(long)]
    pub score: bool,

    /// Show at most N differences
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = values::whole)]
    #[arg(hide_short_help = true)]
    pub show: usize,
}

impl ComparisonFlags {
    /// Paths are relative to `directory`.
    pub fn rules(&self, directory: &Path) -> Result<GradingRules> {
        let graph = |flag: &str, path: &Path| -> Result<_> {
            let graph = ReadOptions::new(KINDS).load_graph(&[directory.join(path)], 0);
            let context =
                || format!("{flag}, which takes reading flags through graph-ingest FLAGS FILE");
            graph.with_context(context).map(Arc::new)
        };
        let meaning = match (&self.routes, &self.tree) {
            (Some(path), _) if self.no_cost => Meaning::Path(graph("--routes", path)?),
            (Some(path), _) => Meaning::Route(graph("--routes", path)?),
            (_, Some(path)) => Meaning::Tree(graph("--tree", path)?),
            _ if self.partition => Meaning::Membership,
            _ if self.sets => Meaning::Set,
            _ if self.tokens => Meaning::Tokens,
            _ if self.exact => Meaning::Text,
            _ => Meaning::Values,
        };
        let mut same = Synonyms::default();
        self.same.iter().try_for_each(|list| same.add(list))?;
        let unranked = if self.ordered { Order::Same } else { Order::Any };
        Ok(GradingRules {
            skip: self.skip.unwrap_or_default(),
            header: self.header,
            decimal: self.decimal,
            sheet: self.sheet.name,
            columns: [self.expected_columns.clone(), self.actual_columns.clone()],
            key: self.key.clone(),
            order: self.ranked.clone().map_or(unranked, Order::Ranked),
            tolerance: self.tolerance,
            absolute: self.absolute.unwrap_or(0.0),
            places: self.places,
            rounded: self.rounded,
            same,
            meaning,
        })
    }
}
