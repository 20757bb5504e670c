//! A round of `semicluster-step`.
//!
//! A vertex's first offer needs the weight of all its edges, in both directions, so the round that
//! gathers them can only seed. Later, map sends each vertex's offers to its neighbours.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::groups::{self, Group, Reducer, fields, not_ours};
use super::links::{self, Edges, Links, listed};
use super::messages::{Outbox, each_record};
use super::{Job, Totals};
use crate::algo::overflow;
use crate::graph::transform::Reverse;
use crate::io::output::Output;
use crate::names::natural::Natural;
use crate::names::{Names, positions};
use crate::program::semicluster::{Member, Rule, Scratch, ties};
use crate::records::state::Clusters;
use crate::records::syntax::{Kind, Record, push_field};

const OFFERS: &[u8] = b"clusters";

pub struct SemiJob {
    pub rule: Rule,
    pub only_seed: bool,
}

impl Job for SemiJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        Outbox::with(output, |outbox| {
            each_record(files, Kind::Semi, |record| {
                if record.kind != Kind::Semi {
                    links::send(record, outbox)?;
                    return outbox.record(record, Kind::Adj, |_| ());
                }
                let [kept, offers, ..] = record.state;
                if offers != Clusters::NONE && !self.only_seed {
                    for (Natural(target), _) in ties_of(record)? {
                        outbox.message(target, OFFERS, |out| push_field(out, offers))?;
                    }
                }
                outbox.record(record, Kind::Semi, |out| {
                    [kept, offers].iter().for_each(|it| push_field(out, it))
                })
            })
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Totals> {
        let mut reducer =
            Joiner { job: self, inbox: Inbox::default(), scratch: Scratch::default(), changed: 0 };
        let vertices = groups::reduce(files, output, &mut reducer)?;
        Ok(Totals::of_vertices(vertices, reducer.changed))
    }
}

fn ties_of<'a>(record: &Record<'a>) -> Result<Edges<'a>> {
    let mut list = listed(record.list, record.weighted)?;
    ties(Natural(record.name), &mut list);
    Ok(list)
}

/// What one vertex has received. The clusters' members are numbered by `names`.
#[derive(Default)]
struct Inbox {
    names: Names,
    offers: Vec<Clusters>,
    links: Links,
}

struct Joiner<'a> {
    job: &'a SemiJob,
    inbox: Inbox,
    scratch: Scratch,
    changed: u64,
}

impl Reducer for Joiner<'_> {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        let Inbox { names, offers, links } = &mut self.inbox;
        if !links.receive(tag, text)? {
            ensure!(tag == OFFERS, not_ours(tag));
            let [list] = fields(text)?;
            offers.push(Clusters::parse(list, |name| Ok(names.intern(name)))?);
        }
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        let Inbox { mut names, offers: mut received, mut links } = std::mem::take(&mut self.inbox);
        let mut list = Vec::new();
        let record =
            links.answered(group.record(&[Kind::Adj, Kind::Semi])?, Reverse::AsHeavy, &mut list)?;
        let [mut kept, mut offers] = [Clusters::default(), Clusters::default()];
        if record.kind == Kind::Semi {
            kept = Clusters::parse(record.state[0], |name| Ok(names.intern(name)))?;
            offers = Clusters::parse(record.state[1], |name| Ok(names.intern(name)))?;
        }
        let own = names.intern(record.name);
        let mut ties: Vec<_> = ties_of(&record)?
            .into_iter()
            .map(|(name, weight)| (names.intern(name.0), weight))
            .collect();
        let weights = ties.iter().map(|tie| tie.1);
        ensure!(!self.job.rule.could_overflow(weights), overflow("of", record.name));

        // The rule wants the vertices numbered in natural order, which is known only now.
        let sorted = names.sorted();
        let position = positions(&sorted);
        received
            .iter_mut()
            .chain([&mut kept, &mut offers])
            .for_each(|clusters| clusters.renumber(&position));
        ties.iter_mut().for_each(|tie| tie.0 = position[tie.0 as usize]);
        let member = Member { own: position[own as usize], ties: &ties };

        if record.kind == Kind::Adj {
            offers = member.first_offer();
            self.changed += 1;
        } else if !self.job.only_seed {
            let received = received.iter().flat_map(Clusters::iter);
            self.changed += u64::from(self.job.rule.step(
                &member,
                received,
                [&mut kept, &mut offers],
                &mut self.scratch,
            ));
        }
        outbox.record(&record, Kind::Semi, |out| {
            [kept, offers]
                .iter()
                .for_each(|list| list.push(out, |member| names.get(sorted[member as usize])));
        })
    }
}
