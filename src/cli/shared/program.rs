//! The flags that every vertex program's tool has, and the run that they control.

use std::marker::PhantomData;

use anyhow::{Result, ensure};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use super::graph::StepGraph;
use super::input::InputFiles;
use super::phases::{Combiner, NoEdges, Phases};
use super::reading::Reading;
use super::sources::SourceFlags;
use super::steps::Steps;
use super::trace::{Ending, Start, TraceFlag};
use super::values;
use crate::cli::help;
use crate::cli::shell::{Answer, Shell};
use crate::dataset::Dataset;
use crate::engine::memory;
use crate::engine::memory::vertices::{self, Vertices};
use crate::engine::phases::program::{ProgramJob, flag_of, totals_of};
use crate::engine::phases::{MapReduceJob, VERTICES};
use crate::engine::step_cap;
use crate::engine::trace::Traceable;
use crate::formats::ReadOptions;
use crate::formats::records::ListUse;
use crate::ingest::rules::WeightUse;
use crate::io::output::Output;
use crate::load::sources::{NO_SOURCES, SourceChoice};
use crate::program::{Program, Totals, Weights, record};

#[derive(Args)]
pub struct ProgramFlags<P: Program> {
    #[command(flatten)]
    pub input: InputFiles,

    #[command(flatten)]
    declared: DeclaredFlags<P>,

    #[command(flatten)]
    pub steps: Steps,

    #[command(flatten)]
    graph: StepGraph,

    #[command(flatten)]
    pub trace: TraceFlag,

    #[command(flatten)]
    pub phases: Phases,

    #[command(flatten)]
    combiner: Combiner,

    #[command(flatten)]
    no_edges: NoEdges,

    #[command(flatten)]
    reading: Reading,
}

// `--answer`, for programs whose state has a single result.
#[derive(Args, Clone, Copy, Default)]
pub struct Print {
    /// Print only each name and its result
    ///
    /// These are the first and third columns of the records. No run can resume from them.
    #[arg(long, conflicts_with_all = ["phase", "reading:trace"])]
    pub answer: bool,
}

impl Print {
    /// Returns how to load the records' lists when the edges must be parsed.
    pub fn parsed_lists(self) -> ListUse {
        if self.answer { ListUse::Parse } else { ListUse::ParseAndKeep }
    }

    pub fn write<P: Program>(
        self,
        dataset: &Dataset,
        vertices: &Vertices<P>,
        output: &mut Output,
    ) -> Result<()> {
        match self.answer {
            true => vertices.write_answers(dataset, output),
            false => vertices.write_records(dataset, output),
        }
    }
}

impl<P: Program> ProgramFlags<P> {
    /// Runs a tool that adds nothing to its program.
    pub fn run(&self, program: &P, print: Print, shell: &Shell) -> Result<Answer> {
        if self.phases.are_asked_for() {
            return self.run_phase(program, shell);
        }
        let dataset = self.options(program, print)?.load_complete(&self.input.files)?;
        self.run_on(dataset, program, print, shell)
    }

    pub fn run_on(
        &self,
        mut dataset: Dataset,
        program: &P,
        print: Print,
        shell: &Shell,
    ) -> Result<Answer> {
        let (vertices, start) = (self.start(program, &mut dataset, shell)?, Start::of(&dataset));
        let (vertices, ending) =
            memory::run(program, &mut dataset, vertices, |it| self.advance(it, start))?;
        ending.write(shell, |output| print.write(&dataset, &vertices, output))
    }

    pub fn run_phase(&self, program: &P, shell: &Shell) -> Result<Answer> {
        self.run_job(self.job(program, shell), shell)
    }

    /// Runs the chosen phase of a job that adds something to the program's own [job](Self::job).
    pub fn run_job(&self, job: impl MapReduceJob, shell: &Shell) -> Result<Answer> {
        self.phases.step(job, &self.input.files, &self.steps, step_cap::<P>(), shell)
    }

    pub fn job<'a>(&'a self, program: &'a P, shell: &Shell) -> ProgramJob<'a, P> {
        ProgramJob {
            program,
            sources: self.sources(shell),
            before: self.declared.before,
            only_seed: self.steps.only_seed(),
            has_reading_flags: self.reading.is_given(),
            combines: !self.combiner.is_off,
            omits_edges: self.no_edges.is_given,
            sums_weights: false,
            seeding_flag: None,
        }
    }

    /// Returns the previous round's totals, as given to a phase.
    pub fn before(&self) -> &Totals {
        &self.declared.before
    }

    /// Returns the options for reading the graph, with the program's state if the records have it.
    pub fn options(&self, program: &P, print: Print) -> Result<ReadOptions> {
        let graph = self.graph.file();
        let weights = match program.weights() {
            Weights::Ignored if print.answer || graph.is_some() => WeightUse::None,
            Weights::Ignored => WeightUse::Carried,
            Weights::Prepared | Weights::Any => WeightUse::Used,
            Weights::NotNegative => WeightUse::Required,
        };
        let lists = if self.steps.is_single() { ListUse::Keep } else { print.parsed_lists() };
        let vertex_bytes = size_of::<P::State>() + size_of::<P::Message>();
        let options = ReadOptions { vertex_bytes, graph, ..self.reading.options(weights)? };
        Ok(options.with_state(vec![record::kind::<P>()], lists))
    }

    /// Resumes the states in the records, or else seeds new states.
    pub fn start(&self, program: &P, dataset: &mut Dataset, shell: &Shell) -> Result<Vertices<P>> {
        if dataset.records.kind().is_some() {
            let vertices = Vertices::resumed(program, dataset)?;
            if let Some(sources) = self.sources(shell).find(dataset)? {
                vertices.check_sources(program, dataset, &sources)?;
            }
            if dataset.records.graph().is_some() {
                vertices::fit_edges(program, dataset);
            }
            return Ok(vertices);
        }
        let sources = self.sources(shell).find(dataset)?;
        ensure!(!P::HAS_SOURCES || sources.is_some() || dataset.records.len() == 0, NO_SOURCES);
        vertices::fit_edges(program, dataset);
        Ok(Vertices::seeded(program, &dataset.names, &sources.unwrap_or_default()))
    }

    /// Steps as the flags say.
    pub fn advance(&self, engine: &mut dyn Traceable, start: Start) -> Ending {
        self.trace.run(engine, &self.steps, step_cap::<P>(), start)
    }

    fn sources(&self, shell: &Shell) -> SourceChoice<'_> {
        self.declared
            .sources
            .as_ref()
            .map_or(SourceChoice::None, |flags| flags.sources(shell.seed()))
    }
}

/// The flags that follow from what a program declares: its sources, and the totals that it reads.
struct DeclaredFlags<P> {
    sources: Option<SourceFlags>,
    before: Totals,
    program: PhantomData<P>,
}

impl<P: Program> Args for DeclaredFlags<P> {
    fn augment_args(command: Command) -> Command {
        let flag = |&total: &&'static str| {
            let flag = Arg::new(flag_of(total)).long(flag_of(total));
            let flag = flag.requires("phase").hide_short_help(true).help_heading(help::PHASES);
            if total == VERTICES {
                let count = |text: &str| values::whole(text).map(|count| count as f64);
                let help =
                    "Tell a phase the number of vertices: the total \"vertices\" of any round";
                return flag.value_name("N").value_parser(count).help(help);
            }
            flag.value_name("X").value_parser(values::finite).help(format!(
                "Tell a phase the total \"{total}\" of the round before; the first is --steps 0"
            ))
        };
        let command = if P::HAS_SOURCES { SourceFlags::augment_args(command) } else { command };
        command.args(P::READS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<P: Program> FromArgMatches for DeclaredFlags<P> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |total| match P::READS.contains(&total) {
            true => matches.get_one(flag_of(total)).copied(),
            false => None,
        };
        let sources = P::HAS_SOURCES.then(|| SourceFlags::from_arg_matches(matches)).transpose()?;
        Ok(Self { sources, before: totals_of::<P>(given), program: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}
