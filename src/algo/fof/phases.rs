//! The two map and reduce rounds of `fof`.
//!
//! The first round gathers each vertex's friends, which needs a round because friendship is mutual.
//! In the second round, each vertex sends its list to all its friends, who count and rank the
//! names. Sending lists costs one name for each two-hop path, where sending pairs would cost one
//! line.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::lines::Suggestions;
use crate::engine::StepLimit;
use crate::engine::phases::groups::{self, Group, Reducer, not_ours, split_at_tab};
use crate::engine::phases::links::{self, LinkMessages, listed};
use crate::engine::phases::messages::{Outbox, each_line, each_record};
use crate::engine::phases::plan::{History, Plan};
use crate::engine::phases::{MapReduceJob, Report};
use crate::graph::sets::make_set;
use crate::io::output::Output;
use crate::names::Names;
use crate::names::natural::Natural;
use crate::records::kind::Kind;
use crate::records::syntax::{neighbours, push_field};

/// `name ⇥ friends ⇥ friend… ⇥ ⇥ follower…`. The empty field and the followers are present only if
/// directed.
const FRIENDS: &[u8] = b"friends";
/// A message with the friend list of one of the key's friends.
const THEIRS: &[u8] = b"theirs";

fn plan(history: &History) -> Option<Plan> {
    let flags = vec![format!("--round={}", history.rounds + 1)];
    (history.rounds < 2).then(|| Plan::Round(history.next_round(flags)))
}

pub struct GatherJob {
    pub directed: bool,
}

impl MapReduceJob for GatherJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        Outbox::with(output, |outbox| {
            each_record(files, None, |record| {
                links::send(record, outbox)?;
                outbox.record(record, &Kind::ADJ, |_| ())
            })
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report> {
        let mut gatherer = Gatherer { directed: self.directed, links: LinkMessages::default() };
        groups::reduce(files, output, &mut gatherer).map(Report::of_vertices)
    }

    fn plan(&self, history: &History, _: StepLimit) -> Result<Option<Plan>> {
        Ok(plan(history))
    }
}

struct Gatherer {
    directed: bool,
    links: LinkMessages,
}

impl Reducer for Gatherer {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        ensure!(self.links.receive(tag, text)?, not_ours(tag));
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        let record = group.record(&[Kind::ADJ])?;
        let edges = [listed(record.list, record.tag.weighted)?, self.links.senders()?];
        let [mut friends, mut followers] =
            edges.map(|list| list.into_iter().map(|edge| edge.0).collect::<Vec<_>>());
        if !self.directed {
            friends.append(&mut followers);
        }
        [&mut friends, &mut followers]
            .into_iter()
            .for_each(|list| make_set(&Natural(record.name), list));
        let gap = self.directed.then_some(Natural(b""));
        let all = friends.into_iter().chain(gap).chain(followers);
        outbox.message(record.name, FRIENDS, |out| all.for_each(|name| push_field(out, name.0)))?;
        self.links.clear();
        Ok(())
    }
}

pub struct CountJob {
    pub style: Suggestions,
    pub directed: bool,
}

impl MapReduceJob for CountJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        Outbox::with(output, |outbox| {
            each_line(files, |line| {
                let (name, rest) = split_at_tab(line);
                let (tag, lists) = split_at_tab(rest.get(1..).unwrap_or_default());
                let gap = memchr::memmem::find(lists, b"\t\t")
                    .or(lists.strip_suffix(b"\t").map(<[u8]>::len));
                if tag != FRIENDS || gap.is_some() != self.directed {
                    bail!(
                        "this is not the output of --round 1; run that first, with the same flags"
                    );
                }
                let (friends, followers) =
                    gap.map_or((lists, lists), |gap| (&lists[..gap], &lists[gap + 1..]));
                outbox.message(name, FRIENDS, |out| out.extend_from_slice(friends))?;
                neighbours(followers, false).try_for_each(|follower| {
                    outbox.message(follower?.0, THEIRS, |out| out.extend_from_slice(friends))
                })
            })
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report> {
        let mut counter =
            Counter { job: self, names: Names::default(), counts: Vec::new(), friends: None };
        groups::reduce(files, output, &mut counter).map(Report::of_vertices)
    }

    fn plan(&self, history: &History, _: StepLimit) -> Result<Option<Plan>> {
        Ok(plan(history))
    }
}

struct Counter<'a> {
    job: &'a CountJob,
    /// The vertices two hops away. `counts` has the number of paths to each.
    names: Names,
    counts: Vec<u32>,
    friends: Option<Vec<u8>>,
}

impl Reducer for Counter<'_> {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        match tag {
            FRIENDS if self.friends.is_none() => self.friends = Some(text.to_vec()),
            THEIRS => {
                for other in neighbours(text, false) {
                    let other = self.names.intern(other?.0) as usize;
                    self.counts.resize(self.names.len(), 0);
                    self.counts[other] += 1;
                }
            }
            _ => return Err(not_ours(tag)),
        }
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        let (names, own) = (std::mem::take(&mut self.names), Natural(&group.key));
        let friends = self.friends.take().ok_or_else(|| group.missing_record())?;
        for (known, _) in listed(&friends, false)?.into_iter().chain([(own, 1.0)]) {
            names.find(known.0).into_iter().for_each(|known| self.counts[known as usize] = 0);
        }
        let counted = (0..).zip(self.counts.drain(..)).filter(|&(_, count)| count > 0);
        let mut suggestions =
            counted.map(|(other, count)| (Natural(names.get(other)), count.into())).collect();
        let is_printed = |other| !self.job.directed && other < own;
        outbox
            .lines(|out| self.job.style.push(out, own, &mut suggestions, is_printed, |name| name.0))
    }
}
