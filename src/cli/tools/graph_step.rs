//! `graph-step`: gives the vertices their first values or resumes them, and steps a user's program
//! with `engine::external`.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use crate::cli::shared::graph::StepGraph;
use crate::cli::shared::input::InputFiles;
use crate::cli::shared::program::Print;
use crate::cli::shared::reading::Reading;
use crate::cli::shared::steps::Steps;
use crate::cli::shared::trace::{Start, TraceFlag};
use crate::cli::shell::{Answer, Manual, Run, Shell, Tool};
use crate::engine::STEP_CAP;
use crate::engine::external::{ExternalEngine, Vertices};
use crate::formats::ReadOptions;
use crate::ingest::rules::WeightUse;
use crate::io::diagnostics::quoted;
use crate::io::escape::escape;
use crate::load::named_values::{NamedValues, Wanted};
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};
use crate::program::{KINDS, Outcome};
use crate::records::pregel::PREGEL;
use crate::records::syntax::push_field;

/// The memory for each vertex: its old and new value, a message, and their indices.
const VERTEX_BYTES: usize = 128;

/// The tool.
pub const TOOL: Tool = Tool::new::<Flags>(Manual {
    name: "graph-step",
    examples: &[
        (
            "Spread the largest value",
            "graph-step --program 'awk -f ../pregel/max.awk' --values ages.txt --converge --answer friends.csv",
        ),
        (
            "See what a program reads in superstep 0",
            "graph-step --program 'cat > input.tsv' --steps 0 roads.csv",
        ),
    ],
    no: Some("With --exit-code, the last superstep sent no message."),
    see_also: &["bfs-step", "graph-report", "graph-export"],
});

/// Run a vertex program in any language for one superstep
///
/// Reads a graph and writes [pregel] records: name, kind, value, the waiting messages, the number of
/// the last superstep, and the neighbours. Given its own records, the tool continues their job.
/// Superstep 0 is --steps 0, so the first run on a graph takes supersteps 0 and 1. The job ends when
/// no message is sent.
///
/// The program reads a line for each vertex that is awake. Its fields are the name, the value, a count
/// M, M messages in the natural order of their senders, and the neighbours, as name:weight if the
/// graph has weights. Single tabs join the fields, and names are escaped as in records.
///
/// The program writes the name and the new value, and then any pairs of a target and a message, all
/// joined by tabs. An empty target sends along every edge. A vertex without a line keeps its value.
#[derive(clap::Args)]
struct Flags {
    #[command(flatten)]
    input: InputFiles,

    /// The program, which sh runs once a superstep
    ///
    /// SUPERSTEP is set to the superstep's number, and VERTICES to the number of all vertices.
    #[arg(long, value_name = "COMMAND")]
    program: String,

    /// Every vertex's first value [default: its name]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    initial: Option<String>,

    /// First values from rows of a name and a value
    ///
    /// A vertex without a row starts as --initial says. FILE may also be records, whose result is taken.
    #[arg(long, value_name = "FILE")]
    values: Option<PathBuf>,

    /// Who is awake after superstep 0
    #[arg(long, value_name = "WHO", default_value = "messages", hide_short_help = true)]
    wake: Wake,

    #[command(flatten)]
    print: Print,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    graph: StepGraph,

    #[command(flatten)]
    trace: TraceFlag,

    #[command(flatten)]
    reading: Reading,

    /// Refused, with the reason
    #[arg(long, hide = true)]
    phase: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Wake {
    /// The vertices that have a message
    Messages,
    /// Every vertex, for as long as any message is sent
    All,
}

impl Run for Flags {
    fn run(self, shell: &Shell) -> Result<Answer> {
        ensure!(self.phase.is_none(), "graph-step runs in one process; drop --phase");
        let (graph, reading) = (self.graph.file(), self.reading.options(WeightUse::Used)?);
        let options = ReadOptions { vertex_bytes: VERTEX_BYTES, graph, ..reading };
        let options = options.with_state(vec![PREGEL], self.print.parsed_lists());
        let mut dataset = options.load_complete(&self.input.files)?;
        dataset.refuse_changes();
        let (start, names, records) = (Start::of(&dataset), &dataset.names, &dataset.records);
        let vertices = match records.state_text() {
            Some(states) => Vertices::resumed(states, records, names)?,
            None => Vertices::new(self.first_values(names)?),
        };
        let graph = (names, &*dataset.edges.csr(names)?);
        let mut engine =
            ExternalEngine::start(&self.program, self.wake == Wake::All, graph, vertices)?;
        let mut ending = self.trace.run(&mut engine, &self.steps, STEP_CAP, start);
        let vertices = engine.finish()?;
        if vertices.are_done() {
            ending.answer = self.steps.answer(Outcome::Fixed);
        }
        let answer = |vertex: usize, out: &mut Vec<u8>| {
            out.extend_from_slice(names.get(vertex as Vertex));
            push_field(out, vertices.value(vertex as Vertex));
        };
        ending.write(shell, |output| match self.print.answer {
            true => output.write_rows(names.len(), |_| 2, answer),
            false => dataset
                .write_records(output, &PREGEL, &|vertex, out| vertices.push_state(vertex, out)),
        })
    }
}

impl Flags {
    fn first_values(&self, names: &Names) -> Result<Strings> {
        let mut listed = NamedValues::default();
        if let Some(path) = &self.values {
            listed = NamedValues::read(path, KINDS, Wanted::Result, None)?;
            if let Some(row) =
                listed.names.vertices().find(|&row| names.find(listed.names.get(row)).is_none())
            {
                bail!(
                    "{}: there is no vertex {}; check the spelling, or add it with --vertices",
                    listed.place(row),
                    quoted(listed.names.get(row))
                );
            }
        }
        let initial = self.initial.as_ref().map(|text| escape(text.as_bytes()));
        let value = |(row, name)| match row {
            ABSENT => initial.clone().unwrap_or(Cow::Borrowed(name)),
            row => escape(listed.values.get(row as usize)),
        };
        Ok(listed.rows_of(names).zip(names.iter()).map(value).collect())
    }
}
