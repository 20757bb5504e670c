//! `kmeans-step`: reads points and centres, runs `algo::kmeans`, and prints centres, assignments or
//! costs.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::algo::kmeans::metric::Metric;
use crate::algo::kmeans::phases::KMeansJob;
use crate::algo::kmeans::restarts::Restarts;
use crate::algo::kmeans::seeding::Init;
use crate::algo::kmeans::{Lloyd, Space};
use crate::cli::shared::input::{DialectFlags, InputFiles};
use crate::cli::shared::memory::Memory;
use crate::cli::shared::phases::Phases;
use crate::cli::shared::splits::SplitFlags;
use crate::cli::shared::steps::Steps;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::{Progress, STEP_CAP, Superstep};
use crate::io::number::push_integer;
use crate::io::output::{Output, RUN_COST};
use crate::io::source;
use crate::points::centres::{Centres, warn_of_empty};
use crate::points::read::PointOptions;
use crate::points::set::PointInput;
use crate::points::spread::{Standardized, warn_of_dominant};
use crate::points::{Points, plot, push_coordinates};
use crate::records::syntax::push_number;
use crate::spill::Array;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "kmeans-step",
    examples: &[
        (
            "Find three clusters, and draw them",
            "kmeans-step -k 3 --converge --plot shops.svg shops.csv",
        ),
        (
            "The cost after each step, for the best of ten starts",
            "kmeans-step -k 3 --restarts 10 --converge --cost shops.csv",
        ),
        ("Label each row with its cluster", "kmeans-step -k 3 --converge --assign shops.csv"),
    ],
    no: Some("With --exit-code, no centre moved by more than the tolerance in the last step."),
    see_also: &["solution-diff"],
});

/// Move k-means centres by one step
///
/// Reads points, one a line, and prints the new centres in the given order, so a loop can run
/// --centers c.tsv -o c.tsv. Each centre moves to the mean of its points. A tie goes to the first
/// centre, and an empty cluster keeps its centre. Columns of text are not used as coordinates.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// Start from the centres in FILE
    #[arg(long, alias = "centres", value_name = "FILE", conflicts_with = "k")]
    centers: Option<PathBuf>,

    /// Start from K of the points
    #[arg(short, value_parser = values::positive, conflicts_with = "phase")]
    k: Option<usize>,

    /// How -k chooses the first centres
    #[arg(long, value_name = "METHOD", default_value = "kmeans++", conflicts_with = "centers")]
    #[arg(hide_short_help = true)]
    init: Init,

    /// With -k, start N times; the run with the lowest cost wins
    #[arg(long, value_name = "N", value_parser = values::positive, hide_short_help = true)]
    #[arg(requires = "k", conflicts_with_all = ["centers", "phase"])]
    restarts: Option<usize>,

    /// Measure each column in its standard deviations
    ///
    /// Use this if the columns have different units. It applies to distances, the cost and the
    /// tolerance. Centres are still read and printed in the columns' own units.
    #[arg(
        long,
        conflicts_with = "phase",
        overrides_with = "no_standardize",
        hide_short_help = true
    )]
    standardize: bool,

    /// Use the columns' own units, with no warning if one column dominates
    #[arg(long, hide_short_help = true)]
    no_standardize: bool,

    /// The distance by which a point's nearest centre is chosen
    #[arg(long, default_value = "euclidean", hide_short_help = true)]
    metric: Metric,

    /// Stop when no centre moves further than this
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = values::not_negative)]
    #[arg(hide_short_help = true)]
    tolerance: f64,

    /// Print each row after its cluster's index, from 0
    #[arg(long, conflicts_with = "phase")]
    assign: bool,

    /// Print each step's number and cost, from step 0, in place of the centres
    ///
    /// The cost is the sum of the points' squared Euclidean distances to their nearest centres, or
    /// of their Manhattan distances.
    #[arg(long, conflicts_with_all = ["assign", "phase"], hide_short_help = true)]
    cost: bool,

    /// Draw the clusters in an SVG file
    #[arg(long, value_name = "FILE", conflicts_with = "phase")]
    plot: Option<PathBuf>,

    /// The coordinates, by name, number or range as in 2-5
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Vec<String>,

    /// Skip rows with a missing value
    #[arg(long, hide_short_help = true)]
    skip_incomplete: bool,

    #[command(flatten)]
    dialect: DialectFlags,

    #[command(flatten)]
    _memory: Memory,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    phases: Phases,

    #[command(flatten)]
    splits: SplitFlags,

    /// Make reduce print each centre's index first; needed with several reducers
    #[arg(long, requires = "phase", hide_short_help = true)]
    numbered: bool,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { metric, tolerance, numbered, .. } = self;
        let options = PointOptions {
            dialect: self.dialect.dialect(),
            columns: self.columns.clone(),
            skip_incomplete: self.skip_incomplete,
            keep_rows: self.assign,
            are_centres: false,
            split: None,
        };
        if self.phases.are_asked_for() {
            ensure!(!self.steps.only_seed(), "centres need no seeding; drop --steps 0");
            let options = PointOptions { split: self.splits.split(&self.input.files)?, ..options };
            let job = KMeansJob { options, centres: self.centers, metric, tolerance, numbered };
            return self.phases.step(job, &self.input.files, &self.steps, STEP_CAP, shell);
        }
        ensure!(
            self.centers.is_some() || self.k.is_some(),
            "there are no centres to start from; give -k or --centers"
        );
        self.plot.as_deref().map_or(Ok(()), Output::check)?;
        let table = PointInput::read(source::open_all(&self.input.files)?, &options)?;
        let given = self
            .centers
            .as_ref()
            .map(|path| Centres::read(path, &options)?.fitted_to(&table.start));
        let given = given.transpose()?;
        let standardized = self.standardize.then(|| Standardized::new(&table.points));
        let space = Space { points: &table.points, metric, standardized: standardized.as_ref() };
        let (mut kmeans, progress) = match given {
            Some(centres) => self.run_from(space, centres),
            None => {
                self.restarts(shell.seed()).best(space, |centres| self.run_from(space, centres))?
            }
        };
        if kmeans.centres.len() > 1 && !self.standardize && !self.no_standardize {
            warn_of_dominant(&table.points, &table.start.names);
        }
        let answer = self.steps.conclude(self.steps.limit(STEP_CAP), progress, self.k.is_some());
        warn_of_empty((0..).zip(&kmeans.was_empty).filter(|(_, empty)| **empty).map(|it| it.0));
        let clusters = if self.assign || self.plot.is_some() {
            kmeans.assignments()
        } else {
            Array::default()
        };
        if let Some(path) = &self.plot {
            // With two columns, the axes keep their own units. More columns are projected in the
            // units of the distances.
            let is_projected = table.points.dimensions() > 2;
            let seen = Space { standardized: space.standardized.filter(|_| is_projected), ..space };
            let (points, centres) = (seen.measured_points(), seen.measured(&kmeans.centres));
            let svg = plot::svg(points, &table.start.names, &clusters, &centres, shell.seed())?;
            Output::write_whole(Some(path), |file| file.write(svg.as_bytes()))?;
        }
        shell.write(|output| self.write(output, &table, &kmeans, &clusters))?;
        Ok(answer)
    }
}

impl Flags {
    fn run_from<'a>(&self, space: Space<'a>, centres: Points) -> (Lloyd<'a>, Progress) {
        let mut kmeans = Lloyd::new(space, centres, self.tolerance);
        if self.cost {
            kmeans.track_costs();
        }
        let progress = kmeans.run(self.steps.limit(STEP_CAP));
        (kmeans, progress)
    }

    fn restarts(&self, seed: u64) -> Restarts {
        let (k, count) = (self.k.unwrap_or_default(), self.restarts.unwrap_or(1));
        Restarts { k, init: self.init, seed, count }
    }

    fn write(
        &self,
        output: &mut Output,
        table: &PointInput,
        kmeans: &Lloyd,
        clusters: &Array<u32>,
    ) -> Result<()> {
        let Lloyd { centres, costs, .. } = kmeans;
        let fields = |_| centres.dimensions();
        if let Some(last) = costs.last() {
            ensure!(
                costs.iter().all(|cost| cost.is_finite()),
                "the cost overflows; scale the columns down"
            );
            // Steps past the fixed point are not taken, and would cost the same.
            let rows = self.steps.steps.map_or(costs.len(), |steps| steps.saturating_add(1));
            output.write_rows(
                rows,
                |_| 2,
                |step, out| {
                    push_integer(out, step);
                    push_number(out, *costs.get(step).unwrap_or(last));
                },
            )
        } else if self.assign {
            let label = |blocks, (): &mut (), out: &mut Vec<u8>| {
                let (points, rows) = table.rows(blocks);
                let rows = rows.split_inclusive(|&byte| byte == b'\n');
                for (&cluster, row) in clusters.window(points).iter().zip(rows) {
                    push_integer(out, cluster);
                    out.extend_from_slice(row);
                }
                Ok(())
            };
            output.write_runs(table.block_count(), |_| RUN_COST, label)
        } else {
            output.write_rows(centres.len(), fields, |row, out| {
                push_coordinates(out, centres.get(row))
            })
        }
    }
}
