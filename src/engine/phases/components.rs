//! A round of `cc-step`.
//!
//! A plain graph is seeded and stepped in the same round. Its reverse edges are still on their way
//! then, but what they would carry is known: each neighbour's own name.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::groups::{self, Group, Reducer, fields, not_ours};
use super::links::{self, Links};
use super::messages::{Combiner, Outbox, each_record};
use super::{Job, Totals};
use crate::graph::transform::Reverse;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::names::natural::Natural;
use crate::program::components::{consider, seed};
use crate::records::state::Membership;
use crate::records::syntax::{Kind, push_field};

const LABEL: &[u8] = b"label";

pub struct ComponentsJob {
    pub only_seed: bool,
}

impl Job for ComponentsJob {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        let mut labels = Combiner::default();
        let offer = |labels: &mut Combiner<Vertex>, target: &[u8], label: &[u8]| {
            let label = labels.intern(label);
            labels.add(target, label, |held, new, names| {
                std::cmp::min_by(held, new, |&a, &b| names.compare(a, b))
            });
        };
        let send = |labels: &mut Combiner<Vertex>, outbox: &mut Outbox| {
            labels.send(outbox, LABEL, |label, names, out| push_field(out, names.get(label)))
        };
        Outbox::with(output, |outbox| {
            each_record(files, Kind::Component, |record| {
                let is_new = record.kind != Kind::Component;
                let mut state =
                    if is_new { seed(record.name) } else { Membership::parse(record.state)? };
                if is_new {
                    links::send(record, outbox)?;
                }
                if state.active && !self.only_seed {
                    for neighbour in record.neighbours() {
                        let (target, _) = neighbour?;
                        offer(&mut labels, target, state.label);
                        if is_new {
                            offer(&mut labels, record.name, target);
                        }
                    }
                    state.active = false;
                }
                outbox.record(record, Kind::Component, |out| state.push(out))?;
                if labels.is_full() { send(&mut labels, outbox) } else { Ok(()) }
            })?;
            send(&mut labels, outbox)
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Totals> {
        let mut reducer = SmallestLabel::default();
        let vertices = groups::reduce(files, output, &mut reducer)?;
        Ok(Totals::of_vertices(vertices, reducer.changed))
    }
}

#[derive(Default)]
struct SmallestLabel {
    smallest: Vec<u8>,
    links: Links,
    changed: u64,
}

impl Reducer for SmallestLabel {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        if !self.links.receive(tag, text)? {
            ensure!(tag == LABEL, not_ours(tag));
            let [label] = fields(text)?;
            if self.smallest.is_empty() || Natural(label) < Natural(&self.smallest) {
                label.clone_into(&mut self.smallest);
            }
        }
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        let mut list = Vec::new();
        let record = self.links.answered(
            group.record(&[Kind::Component])?,
            Reverse::AnyWeight,
            &mut list,
        )?;
        let mut state = Membership::parse(record.state)?.map(Natural);
        if !self.smallest.is_empty() {
            consider(&mut state, Natural(&self.smallest));
        }
        self.changed += u64::from(state.active);
        outbox.record(&record, Kind::Component, |out| state.map(|label| label.0).push(out))?;
        self.smallest.clear();
        Ok(())
    }
}
