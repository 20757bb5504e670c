//! `--phase`, and how a reducer reports its totals.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::steps::Steps;
use crate::cli::help;
use crate::cli::shell::{Answer, Shell};
use crate::engine::StepLimit;
use crate::engine::phases::plan::{self, History, Plan};
use crate::engine::phases::{MapReduceJob, Report};
use crate::io::output::Output;
use crate::io::{diagnostics, number, source};
use crate::program::Outcome;

/// Hadoop's counters are integers, so fractions are given in units of 10⁻¹⁵.
const COUNTER_UNITS: f64 = 1e15;

/// A counter is a Java `long`, which holds less than this.
const COUNTER_LIMIT: f64 = i64::MAX as f64;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Phase {
    /// Write lines that start with a key and a tab
    Map,
    /// Read those lines, with equal keys adjacent
    Reduce,
    /// Read the last plan and its totals, and print the plan of the next round
    Plan,
    /// Count the records, where a plan asks for that
    Count,
}

#[derive(Args)]
pub struct Phases {
    /// Run half of a step as a stream: map or reduce
    ///
    /// map | LC_ALL=C sort | reduce is one step. Memory is bounded by the largest record. Give both
    /// halves the same flags.
    ///
    /// Two more values are for a program that drives whole jobs: plan prints what the next round
    /// is, and count prints the number of vertices for a plan that needs it.
    #[arg(long, value_name = "HALF", hide_possible_values = true, help_heading = help::PHASES)]
    phase: Option<Phase>,

    /// Make reduce write its totals, such as how many vertices changed, to FILE
    ///
    /// With -, the totals follow the output, on lines that start with a tab.
    #[arg(long, value_name = "FILE", requires = "phase", hide_short_help = true)]
    #[arg(help_heading = help::PHASES)]
    totals: Option<PathBuf>,

    /// Make reduce report its totals on stderr, as Hadoop Streaming counters
    ///
    /// A total with a fraction is NAME-whole, plus NAME-fraction-e-15 times 1e-15.
    #[arg(long, requires = "phase", hide_short_help = true, help_heading = help::PHASES)]
    counters: bool,
}

// For a tool whose mapper has a combiner. The id starts with `reading::LATER`.
#[derive(Args)]
pub struct Combiner {
    /// Make map write every message, and combine none
    ///
    /// That is the output of a plain mapper, such as a student's. Reduce reads either.
    #[arg(id = "reading:no-combine", long = "no-combine", requires = "phase")]
    #[arg(hide_short_help = true, help_heading = help::PHASES)]
    pub is_off: bool,
}

// For a vertex program. The id starts with `reading::LATER`.
#[derive(Args)]
pub struct NoEdges {
    /// Pass each record on without its neighbours, so that no edge is shuffled
    ///
    /// This is for a driver that keeps the edges, and joins them to the state before each map. With
    /// plan, a round that can run so has the line state_fields.
    #[arg(id = "reading:no-edges", long = "no-edges", requires = "phase")]
    #[arg(hide_short_help = true, help_heading = help::PHASES)]
    pub is_given: bool,
}

impl Phases {
    pub fn are_asked_for(&self) -> bool {
        self.phase.is_some()
    }

    /// Returns whether a driver is asking for the next round of a whole job.
    pub fn are_planning(&self) -> bool {
        matches!(self.phase, Some(Phase::Plan))
    }

    /// Runs the chosen phase of a job that steps. `cap` is the default of `--max-steps`.
    pub fn step(
        &self,
        job: impl MapReduceJob,
        files: &[PathBuf],
        steps: &Steps,
        cap: usize,
        shell: &Shell,
    ) -> Result<Answer> {
        ensure!(
            steps.is_single()
                || steps.only_seed()
                || matches!(self.phase, Some(Phase::Plan | Phase::Count)),
            "a phase is half of one step; loop it, and drop --converge or --steps"
        );
        self.run_within(steps.job_limit(cap), job, files, shell).map(|it| steps.answer(it))
    }

    /// Runs the chosen phase of a job whose rounds are fixed.
    pub fn run(&self, job: impl MapReduceJob, files: &[PathBuf], shell: &Shell) -> Result<Answer> {
        self.run_within(StepLimit::Steps(0), job, files, shell).map(|_| Answer::Yes)
    }

    /// Runs the chosen phase. The outcome is `Changed` unless a reducer finds otherwise.
    fn run_within(
        &self,
        limit: StepLimit,
        mut job: impl MapReduceJob,
        files: &[PathBuf],
        shell: &Shell,
    ) -> Result<Outcome> {
        let mut outcome = Outcome::Changed;
        shell.write(|output| match self.phase {
            None | Some(Phase::Map) => job.map(files, output),
            Some(Phase::Reduce) => {
                output.outlive_reader();
                let report = job.reduce(files, output)?;
                outcome = report.outcome;
                self.report(&report, output)
            }
            Some(Phase::Plan) => {
                let plan = job.plan(&History::read(files)?, limit)?;
                output.write_facts(&plan.map(Plan::facts).unwrap_or_default())
            }
            Some(Phase::Count) => output.write_facts(&plan::count_records(files)?),
        })?;
        Ok(outcome)
    }

    fn report(&self, totals: &Report, output: &mut Output) -> Result<()> {
        let counts = totals.counts.iter().map(|&(key, count)| (key, count.to_string()));
        let sums = totals.sums.iter().map(|&(key, sum)| (key, number::float_text(sum)));
        let facts: Vec<_> = counts.chain(sums).collect();
        facts.iter().for_each(|(key, value)| diagnostics::stat(key, value));
        if self.counters {
            std::io::stderr().write_all(counters(totals)?.as_bytes())?;
        }
        match self.totals.as_deref() {
            Some(path) if source::is_stdin(path) => facts.iter().try_for_each(|(key, value)| {
                output.write(format!("\t{key}\t{value}\n").as_bytes())
            }),
            Some(path) => Output::write_whole(Some(path), |file| file.write_facts(&facts)),
            None => Ok(()),
        }
    }
}

/// Formats the totals as Hadoop Streaming counters. A single counter holds a sum of at most 9,223,
/// so a sum is given in two parts, and also in one if it fits.
fn counters(totals: &Report) -> Result<String> {
    let line = |key: &str, suffix: &str, value: u64| {
        format!("reporter:counter:superstep,{key}{suffix},{value}\n")
    };
    let units = |value: f64| (value * COUNTER_UNITS).round_ties_even();
    let mut text: String = totals.counts.iter().map(|&(key, count)| line(key, "", count)).collect();
    for &(key, sum) in &totals.sums {
        ensure!(
            (0.0..COUNTER_LIMIT).contains(&sum),
            "the total {key} is {}, which no counter holds; use --totals",
            number::float_text(sum)
        );
        if units(sum) < COUNTER_LIMIT {
            text += &line(key, "-e-15", units(sum) as u64);
        }
        text += &line(key, "-whole", sum as u64);
        text += &line(key, "-fraction-e-15", units(sum.fract()) as u64);
    }
    Ok(text)
}
