//! The protocol between a driver and a tool between rounds, as `key ⇥ value` lines.
//!
//! The driver sends the previous [`Plan`] with the totals of that round, and gets the next plan. So
//! the tool keeps no state between calls, and the driver knows nothing about the job.

use std::path::PathBuf;

use ahash::AHashMap;
use anyhow::{Context, Result, bail};

use super::VERTICES;
use super::groups::split_at_tab;
use super::messages::each_line;
use crate::engine::{Progress, StepLimit};
use crate::io::diagnostics::quoted;
use crate::io::number::{count, finite};
use crate::program::Outcome;
use crate::records::kind::Kind;

pub enum Plan {
    /// Count the records, as the total `vertices`.
    Count,
    Round(Round),
}

pub struct Round {
    /// Counted from 1.
    pub number: usize,
    /// The number of steps that will have been taken after this round.
    pub steps: usize,
    /// Extra flags for both map and reduce.
    pub flags: Vec<String>,
    /// If set, map rereads the job's input, and this flag names the file with the previous round's
    /// output. The round must then have a single reducer.
    pub previous: Option<&'static str>,
    /// Further numbers, for the driver or for the next plan, which reads them as totals. Each name has
    /// an underscore, which no total's name has.
    pub notes: Vec<(&'static str, u64)>,
}

impl Round {
    /// Tells the driver that this round can take `--no-edges`. Its input is records of this `kind`.
    pub fn offer_no_edges(&mut self, kind: &Kind) {
        self.notes.push(("state_fields", 2 + kind.width as u64));
    }
}

impl Plan {
    pub fn facts(self) -> Vec<(&'static str, String)> {
        let Self::Round(Round { number, steps, flags, previous, notes }) = self else {
            return vec![("count", VERTICES.into())];
        };
        let numbers = [("round", number.to_string()), ("steps", steps.to_string())];
        let flags = flags.into_iter().map(|flag| ("flag", flag));
        let previous = previous.map(|it| ("previous", it.into()));
        let notes = notes.into_iter().map(|(key, value)| (key, value.to_string()));
        numbers.into_iter().chain(flags).chain(previous).chain(notes).collect()
    }
}

/// The total that a [`Plan::Count`] asks for.
pub fn count_records(files: &[PathBuf]) -> Result<[(&'static str, String); 1]> {
    let mut count = 0_u64;
    each_line(files, |_| {
        count += 1;
        Ok(())
    })?;
    Ok([(VERTICES, count.to_string())])
}

/// The progress of a job so far. The default is the start of a job.
#[derive(Default)]
pub struct History {
    pub rounds: usize,
    pub steps: usize,
    totals: AHashMap<Vec<u8>, f64>,
}

impl History {
    /// Reads the previous plan, and sums the totals of any number of reducers.
    pub fn read(files: &[PathBuf]) -> Result<Self> {
        let mut history = Self::default();
        each_line(files, |line| {
            let (key, value) = split_at_tab(line.trim_ascii_start());
            let value = value.get(1..).filter(|value| !value.contains(&b'\t'));
            match (key, value) {
                (b"round", Some(value)) => history.rounds = bounded(value)?,
                (b"steps", Some(value)) => history.steps = bounded(value)?,
                (b"flag" | b"previous" | b"count", Some(_)) => {}
                (_, Some(value)) => {
                    *history.totals.entry(key.into()).or_default() += finite(value)?
                }
                (_, None) => bail!(
                    "{} is neither a plan nor a total; give the last plan and its totals, \
                     or nothing at the start",
                    quoted(line)
                ),
            }
            Ok(())
        })?;
        Ok(history)
    }

    pub fn has(&self, total: &str) -> bool {
        self.totals.contains_key(total.as_bytes())
    }

    pub fn total(&self, name: &str) -> Result<f64> {
        let total = self.totals.get(name.as_bytes()).copied();
        total.with_context(|| format!("the total {name} is missing; add the reducers' --totals"))
    }

    /// Returns the next round, as a round that takes no step.
    pub fn next_round(&self, flags: Vec<String>) -> Round {
        Round {
            number: self.rounds + 1,
            steps: self.steps,
            flags,
            previous: None,
            notes: Vec::new(),
        }
    }

    /// Returns the round that takes the next step, or `None` if the job is done. `outcome` gives
    /// the previous step's outcome.
    pub fn next_step(
        &self,
        limit: StepLimit,
        outcome: impl FnOnce() -> Result<Outcome>,
    ) -> Result<Option<Round>> {
        let progress = match self.steps {
            0 => Progress::START,
            steps => Progress { steps, outcome: outcome()? },
        };
        if limit.is_reached(progress) {
            limit.warn_if_short(progress);
            return Ok(None);
        }
        Ok(Some(Round { steps: self.steps + 1, ..self.next_round(vec!["--steps=1".into()]) }))
    }
}

/// Parses a count, capped so that adding 1 cannot overflow.
fn bounded(text: &[u8]) -> Result<usize> {
    Ok(usize::try_from(count(text)?).unwrap_or(usize::MAX).min(usize::MAX - 1))
}
