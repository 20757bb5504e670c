//! `kmeans-step`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::algo::kmeans::KMeans;
use crate::algo::kmeans::nearest::Metric;
use crate::algo::kmeans::seeding::{self, Init};
use crate::cli::shared::input::{Dialect, Input};
use crate::cli::shared::phases::Phases;
use crate::cli::shared::steps::{Cap, Steps};
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::io::number::push_integer;
use crate::io::output::Output;
use crate::io::source;
use crate::phase::kmeans::KMeansJob;
use crate::points::centres::{Centres, warn_of_empty};
use crate::points::read::{self, Options, Table};
use crate::points::{Points, plot, push_coordinates};

/// The tool.
pub static TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "kmeans-step",
    examples: &[
        (
            "Find three clusters, and draw them",
            "kmeans-step -k 3 --converge --plot shops.svg shops.csv",
        ),
        ("Label each row with its cluster", "kmeans-step -k 3 --converge --assign shops.csv"),
    ],
    no: Some("With --exit-code, no centre moved by more than the tolerance in the last step."),
    see_also: &["solution-diff"],
});

/// Move k-means centres by one step
///
/// Reads points, one a line, and prints the new centres in the given order, so that --centers c.tsv
/// -o c.tsv loops. Each centre moves to the mean of its points. A tie goes to the first centre, and
/// an empty cluster keeps its centre. Columns of text are labels, not coordinates.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: Input,

    /// Start from the centres in FILE
    #[arg(long, alias = "centres", value_name = "FILE", conflicts_with = "k")]
    centers: Option<PathBuf>,

    /// Start from K of the points
    #[arg(short, value_parser = values::positive, conflicts_with = "phase")]
    k: Option<usize>,

    /// How -k chooses them
    #[arg(long, value_name = "METHOD", default_value = "kmeans++", conflicts_with = "centers")]
    #[arg(hide_short_help = true)]
    init: Init,

    /// The distance that finds a point's centre
    #[arg(long, default_value = "euclidean", hide_short_help = true)]
    metric: Metric,

    /// Converged is no centre moving further than this
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = values::not_negative)]
    #[arg(hide_short_help = true)]
    tolerance: f64,

    /// Print each row behind its cluster's index, from 0
    #[arg(long, conflicts_with = "phase")]
    assign: bool,

    /// Draw the clusters in an SVG file
    #[arg(long, value_name = "FILE", conflicts_with = "phase")]
    plot: Option<PathBuf>,

    /// The coordinates, by name, number or range as in 2-5
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,

    /// Pass over rows with a missing value
    #[arg(long, hide_short_help = true)]
    skip_incomplete: bool,

    #[command(flatten)]
    dialect: Dialect,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    cap: Cap,

    #[command(flatten)]
    phases: Phases,

    /// Have reduce put each centre's index first, as one of several reducers must
    #[arg(long, requires = "phase", hide_short_help = true)]
    numbered: bool,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { metric, tolerance, numbered, .. } = self;
        let options = Options {
            encoding: self.dialect.encoding,
            delimiter: self.dialect.delimiter,
            header: self.dialect.header(),
            decimal: self.dialect.decimal,
            columns: self.columns.clone(),
            skip_incomplete: self.skip_incomplete,
            keep_rows: self.assign,
            are_centres: false,
        };
        if self.phases.are_asked_for() {
            ensure!(!self.steps.only_seed(), "centres need no seeding; drop --steps 0");
            let job = KMeansJob { options, centres: self.centers, metric, tolerance, numbered };
            return self.phases.step(job, &self.input.files, &self.steps, shell);
        }
        ensure!(
            self.centers.is_some() || self.k.is_some(),
            "there are no centres to start from; give -k or --centers"
        );
        self.plot.as_deref().map_or(Ok(()), Output::check)?;
        let table = read::table(source::open_all(&self.input.files)?, &options)?;
        let centres = self.first_centres(&table, &options, shell.seed)?;
        let mut kmeans = KMeans::new(&table.points, centres, metric, tolerance);
        let answer = self.steps.run(&mut kmeans, self.k.is_some(), self.cap.max_steps);
        warn_of_empty((0..).zip(&kmeans.was_empty).filter(|(_, empty)| **empty).map(|it| it.0));
        let clusters =
            if self.assign || self.plot.is_some() { kmeans.assignments() } else { Vec::new() };
        let centres = &kmeans.centres;
        if let Some(path) = &self.plot {
            let svg = plot::svg(&table, &clusters, centres, shell.seed)?;
            Output::write_whole(Some(path), |file| file.write(svg.as_bytes()))?;
        }
        let cost = |_| centres.dimensions();
        shell.write(|output| match self.assign {
            true => output.write_rows(clusters.len(), cost, |row, out| {
                push_integer(out, clusters[row]);
                out.extend_from_slice(table.rows.get(row));
            }),
            false => output.write_rows(centres.len(), cost, |row, out| {
                push_coordinates(out, centres.get(row))
            }),
        })?;
        Ok(answer)
    }
}

impl Flags {
    fn first_centres(&self, table: &Table, options: &Options, seed: u64) -> Result<Points> {
        if let Some(path) = &self.centers {
            return Centres::read(path, options)?.fitted_to(table);
        }
        let count = self.k.unwrap_or_default();
        let centres = seeding::choose(&table.points, count, self.init, self.metric, seed);
        let distinct = centres.len();
        ensure!(distinct > 0, "-k is {count}, but there are no points; check the input");
        ensure!(
            distinct == count,
            "-k is {count}, but there are only {distinct} distinct points; lower it"
        );
        Ok(centres)
    }
}
