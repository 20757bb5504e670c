//! A round of `bfs-step` or `sssp-step`.
//!
//! Map puts each active vertex to rest and sends its offers, the best for each neighbour. Reduce
//! gives a vertex its best offer, if that improves it.
//!
//! No mapper sees all the vertices, so none can tell what a line of `--sources` means. Each seeds
//! the [`Candidates`] that it meets, and reports them to the empty key. That key's reducer then
//! knows which of them exist, and checks that the step in memory would have had those seeds.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::groups::{self, Group, Reducer, fields, not_ours};
use super::messages::{Combiner, Outbox, doubt_no_weights, each_record};
use super::{Job, Totals};
use crate::algo::overflow;
use crate::ingest::batch::negative_weight;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::output::Output;
use crate::load::sources::{Candidates, NamedSeeds};
use crate::names::{Names, Vertex, natural};
use crate::program::search::{Metric, Ties, improves, offer, seed};
use crate::records::state::{Reach, Route};
use crate::records::syntax::{Kind, Record, push_field};

const OFFER: &[u8] = b"offer";
/// Sent to each certain seed, so that even a reducer without the flags notices if it has no record.
const SOURCE: &[u8] = b"source";
/// Sent to the empty key: once by each mapper with named seeds, and with each seed that it meets.
const NAMED: &[u8] = b"named";
/// Sent to the empty key by a mapper that took its first records as seeds. Only one may.
const FIRST: &[u8] = b"first";

pub const NO_SEEDS: &str = "the search has no start; give --source, --sources, --first or --random";

pub fn other_seeds(name: &[u8], is_seed: bool) -> String {
    format!(
        "the records hold a search with other seeds, in which {} is {}; \
         give the same seeds or none, or pass them through graph-ingest to start afresh",
        quoted(name),
        if is_seed { "no source" } else { "a source" }
    )
}

pub enum Seeds<'a> {
    None,
    Named(NamedSeeds<'a>),
    /// How many are still to come.
    First(usize),
    Random,
}

pub struct SearchJob<'a> {
    pub metric: Metric,
    pub ties: Ties,
    pub seeds: Seeds<'a>,
    pub only_seed: bool,
}

impl SearchJob<'_> {
    fn kind(&self) -> Kind {
        if self.metric == Metric::Hops { Kind::Hops } else { Kind::Cost }
    }

    /// The state that a record holds, or else starts in.
    fn reach<'a>(&mut self, record: &Record<'a>, is_named: bool) -> Result<Reach<&'a [u8]>> {
        if record.kind == self.kind() {
            let reach = Reach::parse(record.state)?;
            // Shuffled records no longer show which came first, so only names can be checked.
            if let Seeds::Named(_) = self.seeds {
                ensure!(
                    reach.is_source(&record.name) == is_named,
                    other_seeds(record.name, is_named)
                );
            }
            return Ok(reach);
        }
        let is_seed = match &mut self.seeds {
            Seeds::None => bail!(NO_SEEDS),
            Seeds::Random => bail!("--random needs the whole graph; name the seeds with --sources"),
            Seeds::Named(_) => is_named,
            Seeds::First(left) => std::mem::replace(left, left.saturating_sub(1)) > 0,
        };
        Ok(if is_seed { seed(record.name) } else { Reach { route: None, active: false } })
    }

    fn offer(
        &self,
        record: &Record,
        route: Route<&[u8]>,
        offers: &mut Combiner<Route<Vertex>>,
    ) -> Result<()> {
        let (route, sender) = (route.map(|name| offers.intern(name)), offers.intern(record.name));
        record.neighbours().try_for_each(|neighbour| {
            let (target, weight) = neighbour?;
            let length = self.metric.length(weight.unwrap_or(1.0));
            ensure!(length >= 0.0, negative_weight(length));
            offers.add(target, offer(route, sender, length), |held, new, names| {
                std::cmp::min_by(held, new, |a, b| {
                    self.ties.offer_order(a, b, |a, b| names.compare(a, b))
                })
            });
            Ok(())
        })
    }
}

impl Job for SearchJob<'_> {
    fn map(&mut self, files: &[PathBuf], output: &mut Output) -> Result<()> {
        let (kind, mut offers, mut has_seeded) = (self.kind(), Combiner::default(), false);
        let send = |offers: &mut Combiner<Route<Vertex>>, outbox: &mut Outbox| {
            offers.send(outbox, OFFER, |route, names, out| route.map(|it| names.get(it)).push(out))
        };
        let candidates = match &self.seeds {
            Seeds::Named(named) => named.candidates()?,
            _ => Candidates::default(),
        };
        Outbox::with(output, |outbox| {
            let no_weights = WarnOnce::default();
            each_record(files, kind, |record| {
                if self.metric == Metric::Cost {
                    doubt_no_weights(record, kind, &no_weights);
                }
                let is_named = candidates.all.find(record.name).is_some();
                if is_named {
                    outbox.message(b"", NAMED, |out| push_field(out, record.name))?;
                }
                let mut reach = self.reach(record, is_named)?;
                has_seeded |= record.kind != kind;
                if let Some(route) = reach.route.filter(|_| reach.active && !self.only_seed) {
                    self.offer(record, route, &mut offers)?;
                    reach.active = false;
                }
                outbox.record(record, kind, |out| reach.push(out))?;
                if offers.is_full() { send(&mut offers, outbox) } else { Ok(()) }
            })?;
            send(&mut offers, outbox)?;
            candidates.certain().try_for_each(|name| outbox.message(name, SOURCE, |_| ()))?;
            match &self.seeds {
                Seeds::Named(_) => outbox.message(b"", NAMED, |_| ()),
                Seeds::First(0) if has_seeded => outbox.message(b"", FIRST, |_| ()),
                Seeds::First(_) if has_seeded => {
                    bail!("--first is more than the vertices here; ask for fewer")
                }
                _ => Ok(()),
            }
        })
    }

    fn reduce(&mut self, files: &[PathBuf], output: &mut Output) -> Result<Totals> {
        let mut reducer = BestOffer {
            job: self,
            best: Vec::new(),
            overflowed: false,
            met: None,
            has_first: false,
            vertices: 0,
            changed: 0,
        };
        groups::reduce(files, output, &mut reducer)?;
        Ok(Totals::of_vertices(reducer.vertices, reducer.changed))
    }
}

struct BestOffer<'a> {
    job: &'a SearchJob<'a>,
    /// The text of the group's best offer so far.
    best: Vec<u8>,
    /// The group has had an offer that is infinite.
    overflowed: bool,
    /// The named seeds that the mappers have met.
    met: Option<Names>,
    has_first: bool,
    vertices: u64,
    changed: u64,
}

fn parse_offer(text: &[u8]) -> Result<Route<&[u8]>> {
    let [distance, source, via] = fields(text)?;
    Route::parse(distance, source, via)
}

impl Reducer for BestOffer<'_> {
    fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<()> {
        match tag {
            OFFER if text.starts_with(b"\tinf\t") => self.overflowed = true,
            OFFER => {
                let (offer, ties) = (parse_offer(text)?, self.job.ties);
                if self.best.is_empty()
                    || ties.offer_order(&offer, &parse_offer(&self.best)?, natural::compare).is_lt()
                {
                    text.clone_into(&mut self.best);
                }
            }
            SOURCE => {}
            NAMED => {
                let met = self.met.get_or_insert_default();
                if !text.is_empty() {
                    let [name] = fields(text)?;
                    met.intern(name);
                }
            }
            FIRST if !self.has_first => self.has_first = true,
            FIRST => bail!(
                "several map tasks took their own --first vertices; name the seeds with --sources"
            ),
            _ => return Err(not_ours(tag)),
        }
        Ok(())
    }

    fn finish(&mut self, group: &Group, outbox: &mut Outbox) -> Result<()> {
        if group.key.is_empty() && (self.has_first || self.met.is_some()) {
            return match (&self.job.seeds, &self.met) {
                (Seeds::Named(named), Some(met)) => named.confirm(met),
                _ => Ok(()),
            };
        }
        let record = group.record(&[self.job.kind()])?;
        let mut reach = Reach::parse(record.state)?;
        if !self.best.is_empty() {
            let offer = parse_offer(&self.best)?;
            if reach.route.is_none_or(|held| improves(offer.distance, held.distance)) {
                reach = Reach { route: Some(offer), active: true };
            }
        }
        let is_lost = std::mem::take(&mut self.overflowed) && reach.route.is_none();
        ensure!(!is_lost, overflow("on the way to", record.name));
        self.vertices += 1;
        self.changed += u64::from(reach.active);
        outbox.record(&record, record.kind, |out| reach.push(out))?;
        self.best.clear();
        Ok(())
    }
}
