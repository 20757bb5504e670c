//! Connected components in about log n rounds, however long the graph's paths are.
//!
//! The job starts with the plain steps of [`Components`], which are cheapest on a close-knit graph.
//! If those are slow to settle, it forms the graph of the labels that meet across an edge. Large-star
//! and small-star (Kiveris and others, 2014) turn each component of that graph into a star around its
//! smallest name. The vertex that a label names then takes the star's centre as its own label. Every
//! vertex is within as many hops of that vertex as steps were taken, so that many steps finish the job.
//!
//! Meanwhile a record is `name ⇥ [stars/3] ⇥ label ⇥ active ⇥ links`, and the neighbours. The links are
//! the name's neighbours in the graph of labels, in natural order. The centre of a star lists all its
//! labels, which is the longest line that the job needs.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::groups::{self, Group, Reducer, fields, not_ours};
use super::messages::{Outbox, each_record};
use super::plan::{History, Plan};
use super::program::ProgramJob;
use super::{CHANGED, MapReduceJob, Report, VERTICES};
use crate::engine::StepLimit;
use crate::io::output::Output;
use crate::names::natural::Natural;
use crate::names::strings::Strings;
use crate::program::components::Components;
use crate::program::{Outcome, record};
use crate::records::kind::Kind;
use crate::records::syntax::{self, Record, push_field};

const STARS: Kind = Kind::foreign("stars", 3);
const LINK: &[u8] = b"link";

/// From this step on, the stars begin if a step changes over half as many labels as the one before.
const PLAIN_STEPS: usize = 4;

/// The total of the labels that are linked to several smaller labels.
const FORKS: &str = "forks";

// What a plan passes on to the next. The first ends once the stars have begun.
const LAST_CHANGED: &str = "last_changed";
const STAR_ROUND: &str = "star_round";

#[derive(Clone, Copy, PartialEq)]
pub enum StarRound {
    /// Each vertex lists the smaller labels of its neighbours, with its own.
    Gather,
    /// Links each such list to its smallest label.
    Join,
    /// Links each label's larger neighbours to its smallest neighbour, or to itself.
    Large,
    /// Links each label and its smaller neighbours to the smallest of those.
    Small,
    /// Returns to `[component]` records.
    Finish,
}

impl StarRound {
    const ALL: [(Self, &str); 5] = [
        (Self::Gather, "gather"),
        (Self::Join, "join"),
        (Self::Large, "large"),
        (Self::Small, "small"),
        (Self::Finish, "finish"),
    ];

    pub fn named(word: &str) -> Result<Self, &'static str> {
        let found = Self::ALL.iter().find(|round| round.1 == word);
        found.map(|round| round.0).ok_or("give a round that --phase plan has printed")
    }

    fn input(self) -> Kind {
        if self == Self::Gather { record::kind::<Components>() } else { STARS }
    }
}

pub struct StarJob<'a> {
    pub steps: ProgramJob<'a, Components>,
    /// `None` is a plain step.
    pub round: Option<StarRound>,
}

impl MapReduceJob for StarJob<'_> {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        let Some(round) = self.round else { return self.steps.map(files, output) };
        Outbox::with(output, |outbox| {
            each_record(files, None, |record| {
                ensure!(record.tag.is(&round.input()), "run the rounds that --phase plan prints");
                let label_and_flag = send(round, record, outbox)?;
                let list = if self.steps.omits_edges { &[] } else { record.list };
                outbox.record(&Record { list, ..*record }, &record::kind::<Components>(), |out| {
                    label_and_flag.iter().for_each(|field| push_field(out, field))
                })
            })
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Report> {
        let Some(round) = self.round else { return self.steps.reduce(files, output) };
        let mut linker = Linker { round, links: Strings::default(), changed: 0, forks: 0 };
        let vertices = groups::reduce(files, output, &mut linker)?;
        let counts = vec![(VERTICES, vertices), (CHANGED, linker.changed), (FORKS, linker.forks)];
        Ok(Report { counts, sums: Vec::new(), outcome: Outcome::Changed })
    }

    fn plan(&self, history: &History, limit: StepLimit) -> Result<Option<Plan>> {
        let Some(star) = next_star(history)? else {
            let mut plan = self.steps.plan(history, limit)?;
            let has_no_limit = limit == StepLimit::Converge(usize::MAX);
            if let Some(Plan::Round(round)) = &mut plan
                && ((history.rounds == 0 && has_no_limit) || history.has(LAST_CHANGED))
            {
                round.notes.push((LAST_CHANGED, history.total(CHANGED).unwrap_or(0.0) as u64));
            }
            return Ok(plan);
        };
        let word = StarRound::ALL[star as usize].1;
        let mut round = history.next_round(vec![format!("--star-round={word}")]);
        round.notes.push((STAR_ROUND, star as u64));
        if self.steps.omits_edges {
            round.offer_no_edges(&star.input());
        }
        Ok(Some(Plan::Round(round)))
    }
}

/// Returns the next round, or `None` if that is a plain step.
fn next_star(history: &History) -> Result<Option<StarRound>> {
    use StarRound::*;
    let last = history.total(STAR_ROUND).ok().and_then(|index| StarRound::ALL.get(index as usize));
    Ok(match last.map(|round| round.0) {
        None if history.steps >= PLAIN_STEPS && history.has(LAST_CHANGED) => {
            (2.0 * history.total(CHANGED)? > history.total(LAST_CHANGED)?).then_some(Gather)
        }
        None | Some(Finish) => None,
        Some(Gather) => Some(Join),
        Some(_) if history.total(CHANGED)? == 0.0 => Some(Finish),
        Some(Large) if history.total(FORKS)? > 0.0 => Some(Small),
        Some(_) => Some(Large),
    })
}

/// Sends a record's links. Returns its label and its active flag.
fn send<'a>(round: StarRound, record: &Record<'a>, outbox: &mut Outbox) -> Result<[&'a [u8]; 2]> {
    let mut tell =
        |name: &[u8], other: &[u8]| outbox.message(name, LINK, |it| push_field(it, other));
    if round == StarRound::Gather {
        let [label, active] = fields(record.state)?;
        if active == b"1" {
            record.neighbours().try_for_each(|neighbour| tell(neighbour?.0, label))?;
        }
        return Ok([label, active]);
    }
    let [label, active, links] = fields(record.state)?;
    let names: Vec<_> = syntax::senders(links).collect();
    let links: Vec<_> = names.iter().map(|name| Natural(name)).collect();
    let (own, Some(&least)) = (Natural(record.name), links.first()) else {
        return Ok([label, active]);
    };
    let (smaller, larger) = links.split_at(links.partition_point(|&link| link < own));
    let (centre, others) = match round {
        StarRound::Join => (least, links),
        StarRound::Large => (least.min(own), larger.to_vec()),
        StarRound::Small => (least.min(own), [smaller, &[own]].concat()),
        _ => return tell(own.0, least.0).map(|()| [label, active]),
    };
    for other in others.into_iter().filter(|&other| other != centre) {
        tell(other.0, centre.0)?;
        tell(centre.0, other.0)?;
    }
    Ok([label, active])
}

struct Linker {
    round: StarRound,
    links: Strings,
    /// The labels that are not in a star yet. In the last round, the active vertices.
    changed: u64,
    forks: u64,
}

impl Reducer for Linker {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        ensure!(tag == LINK, not_ours(tag));
        let [name] = fields(text)?;
        self.links.push(name);
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        let component = record::kind::<Components>();
        let record = group.record(&[component])?;
        let [label, active] = fields(record.state)?;
        let (own, label) = (Natural(record.name), Natural(label));
        let mut links: Vec<_> = self.links.iter().map(Natural).collect();
        if matches!(self.round, StarRound::Gather | StarRound::Finish) {
            links.retain(|&link| link < label);
        }
        links.sort_unstable();
        links.dedup();
        if self.round == StarRound::Finish {
            let (label, active) = links.first().map_or((label, active), |&centre| (centre, b"1"));
            self.changed += u64::from(active == b"1");
            outbox.record(&record, &component, |out| {
                [label.0, active].iter().for_each(|field| push_field(out, field))
            })?;
        } else {
            if self.round == StarRound::Gather && !links.is_empty() {
                links.push(label);
            }
            let smaller = links.partition_point(|&link| link < own);
            self.changed += u64::from(smaller > 0 && links.len() > 1);
            self.forks += u64::from(smaller > 1);
            outbox.record(&record, &STARS, |out| {
                out.extend_from_slice(record.state);
                syntax::push_in_neighbours(out, links.iter().map(|link| link.0));
            })?;
        }
        self.links.clear();
        Ok(())
    }
}
