//! A round of `pagerank`.
//!
//! Two numbers concern the whole graph: the count of vertices, and the rank of those with no edges.
//! Each round's reducers add them up, and the next round is told them.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::groups::{self, Group, Reducer, fields, not_ours};
use super::links::{Edges, listed};
use super::messages::{Combiner, Outbox, doubt_no_weights, each_record};
use super::{Job, Totals};
use crate::algo::{Outcome, overflow};
use crate::ingest::batch::negative_weight;
use crate::io::diagnostics::WarnOnce;
use crate::io::number::finite;
use crate::io::output::Output;
use crate::program::pagerank::{RANKS_OVERFLOW, Rule};
use crate::records::syntax::{Kind, Record, push_number};

const SHARE: &[u8] = b"share";

pub struct RankJob {
    pub rule: Rule,
    pub initial: Option<f64>,
    pub vertex_count: Option<usize>,
    pub dangling_rank: Option<f64>,
    pub only_seed: bool,
}

impl RankJob {
    fn even_share(&self) -> Result<f64> {
        let count = self.vertex_count.filter(|&count| count > 0);
        let count = count.context("a phase cannot count all the vertices; give --vertex-count")?;
        Ok(1.0 / count as f64)
    }

    /// A record's neighbours with the weights that count, and its rank's share for each unit of
    /// them.
    fn divide<'a>(&self, record: &Record<'a>, rank: f64) -> Result<(Edges<'a>, Option<f64>)> {
        let mut edges = listed(record.list, record.weighted)?;
        for (_, weight) in &mut edges {
            *weight = self.rule.weight(*weight);
            ensure!(*weight >= 0.0, negative_weight(*weight));
        }
        let total: f64 = edges.iter().map(|edge| edge.1).sum();
        ensure!(total.is_finite(), overflow("of", record.name));
        let share = self.rule.share(rank, total);
        ensure!(share.is_none_or(f64::is_finite), RANKS_OVERFLOW);
        Ok((edges, share))
    }
}

impl Job for RankJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        let mut shares = Combiner::default();
        let send = |shares: &mut Combiner<f64>, outbox: &mut Outbox| {
            shares.send(outbox, SHARE, |share, _, out| push_number(out, share))
        };
        Outbox::with(output, |outbox| {
            let no_weights = WarnOnce::default();
            each_record(files, Kind::Rank, |record| {
                if self.rule.weighted {
                    doubt_no_weights(record, Kind::Rank, &no_weights);
                }
                let rank = match record.kind {
                    Kind::Rank => finite(record.state[0])?,
                    _ => self.initial.map_or_else(|| self.even_share(), Ok)?,
                };
                if !self.only_seed
                    && let (edges, Some(share)) = self.divide(record, rank)?
                {
                    edges.iter().for_each(|(target, weight)| {
                        shares.add(target.0, share * weight, |a, b, _| a + b)
                    });
                }
                outbox.record(record, Kind::Rank, |out| push_number(out, rank))?;
                if shares.is_full() { send(&mut shares, outbox) } else { Ok(()) }
            })?;
            send(&mut shares, outbox)
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Totals> {
        ensure!(
            self.dangling_rank.is_some() || self.only_seed || self.rule.drop_dangling,
            "reduce needs --dangling-rank, a total of the round before; get the first with --steps 0"
        );
        let mut reducer =
            Adder { job: self, shares: Vec::new(), changed: 0, change: 0.0, dangling: 0.0 };
        let vertices = groups::reduce(files, output, &mut reducer)?;
        let Adder { changed, change, dangling, .. } = reducer;
        ensure!(
            self.vertex_count.is_none_or(|count| vertices <= count as u64),
            "there are {vertices} vertices here, more than --vertex-count; mend it"
        );
        Ok(Totals {
            sums: vec![("change", change), ("dangling-rank", dangling)],
            changed: self.only_seed || self.rule.outcome(change) == Outcome::Changed,
            ..Totals::of_vertices(vertices, changed)
        })
    }
}

struct Adder<'a> {
    job: &'a RankJob,
    /// They are added in sorted order, so that the shuffle's order does not show in the last bits.
    shares: Vec<f64>,
    changed: u64,
    change: f64,
    dangling: f64,
}

impl Reducer for Adder<'_> {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        ensure!(tag == SHARE && !self.job.only_seed, not_ours(tag));
        let [share] = fields(text)?;
        ensure!(share != b"inf", RANKS_OVERFLOW);
        self.shares.push(finite(share)?);
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        let (job, record) = (self.job, group.record(&[Kind::Rank])?);
        let old = finite(record.state[0])?;
        self.shares.sort_unstable_by(f64::total_cmp);
        let received = self.shares.drain(..).fold(0.0, |sum, share| sum + share);
        let rank = match job.only_seed {
            true => old,
            false => job.rule.rank(received, job.dangling_rank.unwrap_or(0.0), job.even_share()?),
        };
        self.changed += u64::from(rank != old);
        self.change += (rank - old).abs();
        if job.divide(&record, rank)?.1.is_none() {
            self.dangling += rank;
        }
        ensure!(self.change.is_finite() && self.dangling.is_finite(), RANKS_OVERFLOW);
        outbox.record(&record, Kind::Rank, |out| push_number(out, rank))
    }
}
