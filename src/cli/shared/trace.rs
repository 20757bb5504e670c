//! `--trace`, and the run of steps that it watches.

use anyhow::Result;
use clap::Args;

use super::steps::Steps;
use crate::cli::help;
use crate::cli::shell::{Answer, Shell};
use crate::dataset::Dataset;
use crate::engine::Superstep;
use crate::engine::trace::{Traceable, Tracer};
use crate::io::output::Output;
use crate::spill::Array;

// The id starts with `reading::LATER`.
#[derive(Args)]
pub struct TraceFlag {
    /// Print step, name and result: every vertex at step 0, then those that change
    ///
    /// The result is the third column of the records, which are not written. Step 0 is the state that
    /// this run starts from. --converge then takes every step, and no faster way.
    #[arg(id = "reading:trace", long = "trace", conflicts_with = "phase")]
    #[arg(hide_short_help = true, help_heading = help::STEPS)]
    pub is_given: bool,
}

/// What a run's input holds.
#[derive(Clone, Copy)]
pub struct Start {
    /// There are vertices but no state, so the run seeds them.
    pub is_new: bool,
    records: usize,
}

/// How the steps of a run have ended.
pub struct Ending {
    pub answer: Answer,
    trace: Option<Array<u8>>,
}

impl Start {
    pub fn of(Dataset { records, .. }: &Dataset) -> Self {
        Self { is_new: records.kind().is_none() && records.len() > 0, records: records.len() }
    }
}

impl TraceFlag {
    /// Steps as the flags say. `cap` is the default of `--max-steps`.
    pub fn run(
        &self,
        engine: &mut dyn Traceable,
        steps: &Steps,
        cap: usize,
        start: Start,
    ) -> Ending {
        let limit = steps.limit(cap);
        let (progress, trace) = if self.is_given {
            let mut tracer = Tracer::new(engine, start.records);
            (tracer.run(limit), Some(tracer.into_lines()))
        } else {
            (engine.run(limit), None)
        };
        Ending { answer: steps.conclude(limit, progress, start.is_new), trace }
    }
}

impl Ending {
    /// Writes the trace if there is one, and otherwise the `results`.
    pub fn write(
        self,
        shell: &Shell,
        results: impl FnOnce(&mut Output) -> Result<()>,
    ) -> Result<Answer> {
        shell.write(|output| match &self.trace {
            Some(lines) => lines.windows().try_for_each(|window| output.write(&window)),
            None => results(output),
        })?;
        Ok(self.answer)
    }
}
