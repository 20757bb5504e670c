//! One map and reduce round of `kmeans-step`.
//!
//! Each mapper sends one message for every centre: the number of centres, the centre's point count,
//! its coordinates, and the two parts of its points' sum. So reduce needs no file of centres.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};

use super::metric::Metric;
use super::sums::Sums;
use super::{Lloyd, Space, move_length, outcome};
use crate::engine::StepLimit;
use crate::engine::phases::groups::{self, Group, Reducer, not_ours};
use crate::engine::phases::messages::Outbox;
use crate::engine::phases::plan::{History, Plan, Round};
use crate::engine::phases::{CHANGED, MapReduceJob, Report};
use crate::io::number::{count, finite, push_integer};
use crate::io::output::Output;
use crate::io::source;
use crate::points::centres::{Centres, warn_of_empty};
use crate::points::read::{self, PointOptions, PointTable};
use crate::points::{Points, push_coordinates};
use crate::program::Outcome;
use crate::records::syntax::{push_field, push_number};

const SUM: &[u8] = b"sum";

pub struct KMeansJob {
    pub options: PointOptions,
    pub centres: Option<PathBuf>,
    pub metric: Metric,
    pub tolerance: f64,
    pub numbered: bool,
    /// The mapper adds up its points. Otherwise each point is a message.
    pub combines: bool,
}

impl MapReduceJob for KMeansJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        let path =
            self.centres.as_ref().context("map needs the present centres; give --centers")?;
        let centres = Centres::read(path, &self.options)?;
        let add_up = |part: &PointTable, (found, lines): &mut (Option<(Points, Sums)>, Vec<u8>)| {
            let points = part.points.clone().into();
            let space = Space { points: &points, metric: self.metric, standardized: None };
            let mut kmeans = Lloyd::new(space, centres.fitted_to(part)?, 0.0);
            lines.clear();
            if !self.combines {
                let zeros = vec![0.0; kmeans.centres.dimensions()];
                for (point, cluster) in kmeans.assignments().iter().enumerate() {
                    push_message(
                        lines,
                        &kmeans.centres,
                        cluster as usize,
                        1,
                        [part.points.get(point), &zeros],
                    );
                }
            }
            let sums = kmeans.sums();
            *found = Some((kmeans.centres, sums)).filter(|_| !part.points.is_empty());
            Ok(())
        };
        let (mut all, mut written) = (None::<(Points, Sums)>, Ok(()));
        read::stream(source::open_all(files)?, &self.options, add_up, |_, (found, lines)| {
            if written.is_ok() {
                written = output.write(lines);
            }
            match (&mut all, found.take()) {
                (Some((_, all)), Some((_, more))) => all.add_all(&more),
                (None, first) => all = first,
                _ => {}
            }
        })?;
        written?;
        let Some((centres, sums)) = all else { return Ok(()) };
        let mut clusters = (0..centres.len()).filter(|&it| self.combines || sums.counts[it] == 0);
        Outbox::with(output, |outbox| {
            clusters.try_for_each(|it| {
                outbox.lines(|out| push_message(out, &centres, it, sums.counts[it], sums.parts(it)))
            })
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report> {
        let mut mover = Mover {
            job: self,
            messages: Vec::new(),
            moved: BTreeMap::new(),
            all: None,
            changed: 0,
        };
        let found = groups::reduce(files, output, &mut mover)?;
        let Mover { moved, all, changed, .. } = mover;
        let all = all.unwrap_or(0);
        ensure!(
            self.numbered || found == all,
            "only {found} of the {all} centres are here; if other reducers have the rest, give --numbered"
        );
        warn_of_empty(
            moved.iter().filter(|(_, (_, points))| *points == 0).map(|(&index, _)| index as usize),
        );
        let mut text = Vec::new();
        for (index, (centre, _)) in &moved {
            if self.numbered {
                text.extend(format!("{index}\t").as_bytes());
            }
            push_coordinates(&mut text, centre);
            text.push(b'\n');
        }
        output.write(&text)?;
        let counts = vec![("centres", found), (CHANGED, changed)];
        Ok(Report { counts, sums: Vec::new(), outcome: outcome_of(changed > 0) })
    }

    /// Each round rereads the points, with the centres from the previous round.
    fn plan(&self, history: &History, limit: StepLimit) -> Result<Option<Plan>> {
        let step = history.next_step(limit, || Ok(outcome_of(history.total(CHANGED)? > 0.0)))?;
        Ok(step.map(|round| Plan::Round(Round { previous: Some("--centers"), ..round })))
    }
}

/// Writes the line for `count` points of a cluster, with the two parts of their sum.
fn push_message(out: &mut Vec<u8>, centres: &Points, cluster: usize, count: u64, sum: [&[f64]; 2]) {
    push_integer(out, cluster);
    push_field(out, SUM);
    let counts = [centres.len() as f64, count as f64];
    let numbers = counts.iter().chain(centres.get(cluster)).chain(sum.into_iter().flatten());
    numbers.for_each(|&number| push_number(out, number));
    out.push(b'\n');
}

/// The error for a line that is not a message.
fn not_a_sum(text: &[u8]) -> anyhow::Error {
    anyhow!(
        "{}, or write each message as index, sum, the number of centres, the number of points, \
         the centre, the points' sum, and a 0 for each coordinate, with tabs between them",
        not_ours(text)
    )
}

fn outcome_of(has_moved: bool) -> Outcome {
    if has_moved { Outcome::Changed } else { Outcome::Converged }
}

/// What one mapper found for one centre.
#[derive(PartialEq, PartialOrd)]
struct Message {
    centres: u64,
    points: u64,
    centre: Vec<f64>,
    total: Vec<f64>,
    remainder: Vec<f64>,
}

impl Message {
    fn parse(text: &[u8]) -> Result<Self> {
        let mut fields = text.split(|&byte| byte == b'\t').skip(1);
        let mut next_count = || count(fields.next().ok_or_else(|| not_a_sum(text))?);
        let (centres, points) = (next_count()?, next_count()?);
        let mut centre: Vec<f64> = fields.map(finite).collect::<Result<_>>()?;
        ensure!(!centre.is_empty() && centre.len().is_multiple_of(3), not_a_sum(text));
        let remainder = centre.split_off(centre.len() / 3 * 2);
        let total = centre.split_off(centre.len() / 2);
        Ok(Self { centres, points, centre, total, remainder })
    }
}

struct Mover<'a> {
    job: &'a KMeansJob,
    messages: Vec<Message>,
    /// Each index's new centre, and its number of points.
    moved: BTreeMap<u64, (Vec<f64>, u64)>,
    /// The number of centres that the mappers had.
    all: Option<u64>,
    changed: u64,
}

impl Reducer for Mover<'_> {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        ensure!(tag == SUM, not_a_sum(tag));
        self.messages.push(Message::parse(text)?);
        Ok(())
    }

    fn finish(&mut self, group: &Group, _: &mut Outbox) -> Result<()> {
        // Add in sorted order, so that the shuffle's order cannot change the last bits.
        let mut messages = std::mem::take(&mut self.messages);
        messages.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let first = messages.first().ok_or_else(|| not_ours(&group.key))?;
        let (old, mut sums) = (&first.centre, Sums::new(1, first.centre.len()));
        for message in &messages {
            ensure!(
                message.centre == *old
                    && *self.all.get_or_insert(message.centres) == message.centres,
                "the mappers had different centres; give all the same --centers"
            );
            ensure!(
                message.points < u64::MAX - sums.counts[0],
                "the points are too many to count, so a message is damaged; run --phase map again"
            );
            sums.add_parts(0, message.points, [&message.total, &message.remainder]);
        }
        let centre = sums
            .mean(0)
            .and_then(|mean| self.job.metric.centre(mean))
            .unwrap_or_else(|| old.clone());
        let moved = move_length(old, &centre, self.job.metric);
        self.changed += u64::from(outcome(moved, self.job.tolerance) == Outcome::Changed);
        self.moved.insert(count(&group.key)?, (centre, sums.counts[0]));
        Ok(())
    }
}
