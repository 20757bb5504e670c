//! `kmeans-step`: reads points and centres, runs `algo::kmeans`, and prints centres, assignments or
//! costs.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::algo::kmeans::metric::Metric;
use crate::algo::kmeans::phases::KMeansJob;
use crate::algo::kmeans::restarts::Restarts;
use crate::algo::kmeans::seeding::Init;
use crate::algo::kmeans::silhouette::Silhouettes;
use crate::algo::kmeans::{Lloyd, Space};
use crate::cli::help;
use crate::cli::shared::answers::Formulas;
use crate::cli::shared::input::{DialectFlags, InputFiles};
use crate::cli::shared::memory::Memory;
use crate::cli::shared::phases::{Combiner, Phases};
use crate::cli::shared::splits::SplitFlags;
use crate::cli::shared::steps::Steps;
use crate::cli::shared::values;
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::{Progress, STEP_CAP, Superstep};
use crate::io::number::{float_text, push_integer};
use crate::io::output::Output;
use crate::io::source;
use crate::points::centres::{Centres, warn_of_empty};
use crate::points::kept_rows::KeptRows;
use crate::points::read::PointOptions;
use crate::points::set::PointInput;
use crate::points::spread::{Scale, Spread, Standardized, warn_of_dominant};
use crate::points::{Points, plot, push_coordinates, write};
use crate::records::syntax::push_number;
use crate::spill::Array;

const DISTANCES: &str = "Distances";
const PRINTING: &str = "What to print";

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
        ("Choose k", "kmeans-step -k 2-6 --restarts 10 --converge shops.csv"),
        ("Give each row its cluster", "kmeans-step -k 3 --converge --append shops.csv"),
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

    /// Start from K of the points, or try a range such as 2-8
    ///
    /// With a range, each line has k, the cost and the mean silhouette, in place of the centres. A
    /// higher silhouette means clearer clusters. It is exact up to 10,000 points, and beyond that is of
    /// 10,000 points that --seed draws.
    #[arg(short, value_parser = counts, conflicts_with = "phase")]
    k: Option<Counts>,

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
    #[arg(help_heading = DISTANCES)]
    standardize: bool,

    /// Standardize by the points in FILE, so that new rows are assigned as those were
    ///
    /// If both have a header, the columns are matched by name, and centres are in FILE's order.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["phase", "no_standardize"], hide_short_help = true)]
    #[arg(help_heading = DISTANCES)]
    standardize_by: Option<PathBuf>,

    /// Use the columns' own units, with no warning if one column dominates
    #[arg(long, hide_short_help = true, help_heading = DISTANCES)]
    no_standardize: bool,

    /// The distance by which a point's nearest centre is chosen
    ///
    /// With cosine, only directions count, and the centres have length 1.
    #[arg(long, default_value = "euclidean", hide_short_help = true, help_heading = DISTANCES)]
    metric: Metric,

    /// Stop when no centre moves further than this
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = values::not_negative)]
    #[arg(hide_short_help = true, help_heading = help::STEPS)]
    tolerance: f64,

    /// Print each row after its cluster's index, from 0
    #[arg(long, conflicts_with = "phase", hide_short_help = true, help_heading = PRINTING)]
    assign: bool,

    /// Print the input with a last column, cluster
    ///
    /// The header, the rows and the delimiter are the input's own. A skipped row's cluster is empty.
    #[arg(long, conflicts_with_all = ["assign", "cost", "phase"], help_heading = PRINTING)]
    append: bool,

    /// Print each cluster's size and centre, as CSV
    #[arg(long, conflicts_with_all = ["assign", "append", "cost", "phase"])]
    #[arg(help_heading = PRINTING)]
    describe: bool,

    #[command(flatten)]
    formulas: Formulas,

    /// Print each step's number and cost, from step 0, in place of the centres
    ///
    /// The cost is the sum of the points' squared Euclidean distances to their nearest centres, of
    /// their Manhattan distances, or of 1 minus their cosines.
    #[arg(long, conflicts_with_all = ["assign", "phase"], hide_short_help = true)]
    #[arg(help_heading = PRINTING)]
    cost: bool,

    /// Draw the clusters in an SVG file
    #[arg(long, value_name = "FILE", conflicts_with = "phase", help_heading = PRINTING)]
    plot: Option<PathBuf>,

    /// The coordinates, by name, number or range as in 2-5
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = help::FILE)]
    columns: Vec<String>,

    /// Skip rows with a missing value
    #[arg(long, hide_short_help = true, help_heading = help::FILE)]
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
    combiner: Combiner,

    #[command(flatten)]
    splits: SplitFlags,

    /// Make reduce print each centre's index first; needed with several reducers
    #[arg(long, requires = "phase", hide_short_help = true, help_heading = help::PHASES)]
    numbered: bool,
}

/// The value of `-k`.
#[derive(Clone, Copy)]
struct Counts {
    first: usize,
    /// The end of a range.
    last: Option<usize>,
}

fn counts(text: &str) -> Result<Counts, &'static str> {
    let Some((first, last)) = text.split_once('-').filter(|it| !it.0.is_empty()) else {
        return values::positive(text).map(|first| Counts { first, last: None });
    };
    match (values::positive(first), values::positive(last)) {
        (Ok(first), Ok(last)) if first <= last => Ok(Counts { first, last: Some(last) }),
        _ => Err("give a whole number, or a rising range such as 2-8"),
    }
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        let Self { metric, tolerance, numbered, .. } = self;
        let mut options = self.point_options();
        if self.phases.are_asked_for() {
            ensure!(!self.steps.only_seed(), "centres need no seeding; drop --steps 0");
            options.split = self.splits.split(&self.input.files)?;
            let (centres, combines) = (self.centers, !self.combiner.is_off);
            let job = KMeansJob { options, centres, metric, tolerance, numbered, combines };
            return self.phases.step(job, &self.input.files, &self.steps, STEP_CAP, shell);
        }
        self.check()?;
        let scale =
            self.standardize_by.as_ref().map(|path| Scale::read(path, &options)).transpose()?;
        options.order = scale.as_ref().map(|scale| scale.names.clone()).unwrap_or_default();
        let table = PointInput::read(source::open_all(&self.input.files)?, &options)?;
        let spread = match scale {
            Some(scale) => Some(scale.fitted_to(&table)?),
            None => self.standardize.then(|| Spread::of(&table.points)),
        };
        let standardized = spread.map(|spread| Standardized::new(&table.points, spread));
        let space = Space { points: &table.points, metric, standardized: standardized.as_ref() };
        if let Some(Counts { first, last: Some(last) }) = self.k {
            return self.compare(first..=last, space, &table, shell);
        }
        let (mut kmeans, progress) = match &self.centers {
            Some(path) => {
                self.run_from(space, Centres::read(path, &options)?.fitted_to(&table.start)?)
            }
            None => self.best(self.k.map_or(0, |k| k.first), space, shell)?,
        };
        self.doubt_units(kmeans.centres.len(), space, &table);
        let answer = self.steps.conclude(self.steps.limit(STEP_CAP), progress, self.k.is_some());
        warn_of_empty((0..).zip(&kmeans.was_empty).filter(|(_, empty)| **empty).map(|it| it.0));
        let needs_clusters =
            options.kept_rows != KeptRows::None || self.describe || self.plot.is_some();
        let clusters = if needs_clusters { kmeans.assignments() } else { Array::default() };
        if let Some(path) = &self.plot {
            // With two columns, the axes keep their own units. More columns are projected in the
            // units of the distances.
            let is_projected = table.points.dimensions() > 2;
            let seen = Space { standardized: space.standardized.filter(|_| is_projected), ..space };
            let (points, centres) = (seen.measured_points(), seen.measured(&kmeans.centres));
            let svg = plot::svg(points, &table.start.names, &clusters, &centres, shell.seed())?;
            Output::write_whole(Some(path), |file| file.write(svg.as_bytes()))?;
        }
        let Lloyd { centres, costs, .. } = &kmeans;
        shell.write(|output| match options.kept_rows {
            _ if self.cost => self.write_costs(costs, output),
            _ if self.describe => write::description(
                centres,
                &table.start.names,
                &clusters,
                self.formulas.raw,
                output,
            ),
            KeptRows::None => output.write_rows(
                centres.len(),
                |_| centres.dimensions(),
                |row, out| push_coordinates(out, centres.get(row)),
            ),
            kept => write::rows(&table, kept, &clusters, output),
        })?;
        Ok(answer)
    }
}

impl Flags {
    fn point_options(&self) -> PointOptions {
        PointOptions {
            dialect: self.dialect.dialect(),
            columns: self.columns.clone(),
            skip_incomplete: self.skip_incomplete,
            kept_rows: match (self.assign, self.append) {
                (true, _) => KeptRows::Fields,
                (_, true) => KeptRows::Text,
                _ => KeptRows::None,
            },
            are_directions: self.metric == Metric::Cosine,
            ..PointOptions::default()
        }
    }

    fn check(&self) -> Result<()> {
        ensure!(
            self.centers.is_some() || self.k.is_some(),
            "there are no centres to start from; give -k or --centers"
        );
        let wants_one_run =
            self.assign || self.append || self.describe || self.cost || self.plot.is_some();
        ensure!(
            !wants_one_run || self.k.is_none_or(|k| k.last.is_none()),
            "a range for -k prints only a line for each k; give one number"
        );
        ensure!(
            self.metric != Metric::Cosine || !(self.standardize || self.standardize_by.is_some()),
            "scaling the columns would change the points' directions; drop --metric cosine, or do not standardize"
        );
        self.plot.as_deref().map_or(Ok(()), Output::check)
    }

    fn run_from<'a>(&self, space: Space<'a>, centres: Points) -> (Lloyd<'a>, Progress) {
        let mut kmeans = Lloyd::new(space, centres, self.tolerance);
        if self.cost {
            kmeans.track_costs();
        }
        let progress = kmeans.run(self.steps.limit(STEP_CAP));
        (kmeans, progress)
    }

    fn best<'a>(&self, k: usize, space: Space<'a>, shell: &Shell) -> Result<(Lloyd<'a>, Progress)> {
        let restarts =
            Restarts { k, init: self.init, seed: shell.seed(), count: self.restarts.unwrap_or(1) };
        restarts.best(space, |centres| self.run_from(space, centres))
    }

    fn doubt_units(&self, k: usize, space: Space, table: &PointInput) {
        let is_said =
            self.no_standardize || space.standardized.is_some() || self.metric == Metric::Cosine;
        if k > 1 && !is_said {
            warn_of_dominant(&table.points, &table.start.names);
        }
    }

    /// Prints the cost and the silhouette for each k. The answer is "no" if it is for every k.
    fn compare(
        &self,
        counts: RangeInclusive<usize>,
        space: Space,
        table: &PointInput,
        shell: &Shell,
    ) -> Result<Answer> {
        let (mut silhouettes, mut costs) = (Silhouettes::new(space, shell.seed()), Vec::new());
        let mut answer = Answer::No;
        // The largest k comes first, since only that one may have too few points.
        for k in counts.clone().rev() {
            let (mut kmeans, progress) = self.best(k, space, shell)?;
            if let Answer::Yes = self.steps.conclude(self.steps.limit(STEP_CAP), progress, true) {
                answer = Answer::Yes;
            }
            costs.push(kmeans.cost());
            silhouettes.add(k, &kmeans.assignments());
        }
        check_finite(&costs)?;
        self.doubt_units(*counts.end(), space, table);
        let line = |(k, (cost, silhouette))| {
            format!("{k}\t{}\t{}\n", float_text(cost), float_text(silhouette).to_lowercase())
        };
        let lines = counts.zip(costs.into_iter().zip(silhouettes.means()).rev()).map(line);
        shell.write(|output| output.write(lines.collect::<String>().as_bytes())).map(|()| answer)
    }

    fn write_costs(&self, costs: &[f64], output: &mut Output) -> Result<()> {
        check_finite(costs)?;
        // Steps past the fixed point are not taken, and would cost the same.
        let rows = self.steps.steps.map_or(costs.len(), |steps| steps.saturating_add(1));
        output.write_rows(
            rows,
            |_| 2,
            |step, out| {
                push_integer(out, step);
                push_number(out, costs[step.min(costs.len() - 1)]);
            },
        )
    }
}

fn check_finite(costs: &[f64]) -> Result<()> {
    ensure!(
        costs.iter().all(|cost| cost.is_finite()),
        "the cost overflows; scale the columns down"
    );
    Ok(())
}
