//! What a driver and a tool tell each other between rounds, as `key ⇥ value` lines.
//!
//! The driver hands back the last [`Plan`] with the totals that it led to, and gets the next. So
//! the tool holds nothing from call to call, and the driver knows nothing of the job.

use std::path::PathBuf;

use ahash::AHashMap;
use anyhow::{Context, Result, bail};

use super::VERTICES;
use super::groups::split_at_tab;
use super::messages::each_line;
use crate::engine::{Limit, Progress};
use crate::io::diagnostics::quoted;
use crate::io::number::{count, finite};
use crate::program::Outcome;

pub enum Plan {
    /// Count the records, as the total `vertices`.
    Count,
    Round(Round),
}

pub struct Round {
    /// From 1.
    pub number: usize,
    /// How many steps will have been taken after it.
    pub steps: usize,
    /// For both halves.
    pub flags: Vec<String>,
    /// If given, map reads the job's input again, and gets the last round's output as the file
    /// behind this flag. That takes a single reducer.
    pub previous: Option<&'static str>,
}

impl Plan {
    pub fn facts(self) -> Vec<(&'static str, String)> {
        let Self::Round(Round { number, steps, flags, previous }) = self else {
            return vec![("count", VERTICES.into())];
        };
        let numbers = [("round", number.to_string()), ("steps", steps.to_string())];
        let flags = flags.into_iter().map(|flag| ("flag", flag));
        numbers.into_iter().chain(flags).chain(previous.map(|it| ("previous", it.into()))).collect()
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

/// How far a job has come. At its start, all is empty.
#[derive(Default)]
pub struct History {
    pub rounds: usize,
    steps: usize,
    totals: AHashMap<Vec<u8>, f64>,
}

impl History {
    /// Reads the last plan, and any number of reducers' totals, which it adds up.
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

    /// The round after the last, as one that takes no step.
    pub fn next_round(&self, flags: Vec<String>) -> Round {
        Round { number: self.rounds + 1, steps: self.steps, flags, previous: None }
    }

    /// The round of the next step, unless the job is done. `outcome` is that of the last step.
    pub fn next_step(
        &self,
        limit: Limit,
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

/// A count that leaves room for one more.
fn bounded(text: &[u8]) -> Result<usize> {
    Ok(usize::try_from(count(text)?).unwrap_or(usize::MAX).min(usize::MAX - 1))
}
