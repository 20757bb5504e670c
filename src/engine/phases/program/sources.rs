//! Seeds a program's sources in map and reduce, where no task sees all the vertices.
//!
//! No single mapper can resolve a line of `--sources`. Each mapper seeds the [`Candidates`] that it
//! sees, and reports them to the empty key. That key's reducer then knows which candidates exist,
//! and checks that a run in memory would have chosen the same sources.

use anyhow::{Result, bail, ensure};

use crate::engine::phases::groups::fields;
use crate::engine::phases::messages::Outbox;
use crate::load::sources::{Candidates, NO_SOURCES, SourceChoice, other_sources};
use crate::names::Names;
use crate::records::syntax::push_field;

/// Sent to each source that reduce must seed. Also sent to each certain source, so that a missing
/// record is noticed even by a reducer without the flags.
const SOURCE: &[u8] = b"source";
/// Sent to the empty key by a mapper with named sources: once in any case, and once with each
/// source that it sees.
const NAMED: &[u8] = b"named";
/// Sent to the empty key by a mapper that took its first records as sources. Only one mapper may do
/// that.
const FIRST: &[u8] = b"first";

/// The mapper's side of seeding.
pub struct Seeder<'a> {
    sources: &'a SourceChoice<'a>,
    candidates: Candidates,
    /// The number of records that this mapper has seeded.
    seeded: usize,
}

impl<'a> Seeder<'a> {
    pub fn new(sources: &'a SourceChoice) -> Result<Self> {
        let candidates = match sources {
            SourceChoice::Named(named) => named.candidates()?,
            _ => Candidates::default(),
        };
        Ok(Self { sources, candidates, seeded: 0 })
    }

    /// Returns whether the flags make this record's vertex a source. `is_new` is whether the record
    /// needs seeding.
    pub fn meet(&mut self, name: &[u8], is_new: bool, outbox: &mut Outbox) -> Result<bool> {
        self.seeded += usize::from(is_new);
        match self.sources {
            SourceChoice::Named(_) if self.candidates.all.find(name).is_some() => {
                outbox.message(b"", NAMED, |out| push_field(out, name)).map(|()| true)
            }
            SourceChoice::Preferred(all) if all.candidates.find(name).is_some() => {
                outbox.message(b"", NAMED, |out| push_field(out, name)).map(|()| false)
            }
            SourceChoice::None if is_new => bail!(NO_SOURCES),
            SourceChoice::Random { .. } if is_new => {
                bail!("--random needs the whole graph; name the seeds with --sources")
            }
            SourceChoice::First(count) if is_new => Ok(self.seeded <= *count),
            _ => Ok(false),
        }
    }

    /// Checks a resumed record against the flags. Only named sources can be checked, because
    /// shuffled records have lost their order.
    pub fn check(&self, name: &[u8], is_named: bool, is_source: bool) -> Result<()> {
        let agrees = is_named == is_source || !matches!(self.sources, SourceChoice::Named(_));
        ensure!(agrees, other_sources(name, is_named, false));
        Ok(())
    }

    /// Tells a vertex's reducer that the vertex is a source.
    pub fn tell(name: &[u8], outbox: &mut Outbox) -> Result<()> {
        outbox.message(name, SOURCE, |_| ())
    }

    pub fn finish(&self, outbox: &mut Outbox) -> Result<()> {
        self.candidates.certain().try_for_each(|name| Self::tell(name, outbox))?;
        match self.sources {
            SourceChoice::Named(_) | SourceChoice::Preferred(_) => {
                outbox.message(b"", NAMED, |_| ())
            }
            SourceChoice::First(count) if self.seeded > 0 => {
                ensure!(
                    self.seeded >= *count,
                    "--first is more than the vertices here; ask for fewer"
                );
                outbox.message(b"", FIRST, |_| ())
            }
            _ => Ok(()),
        }
    }
}

/// The reducer's side of seeding: what the mappers have reported.
#[derive(Default)]
pub struct Reported {
    /// The current group's vertex is a source.
    is_source: bool,
    /// The named sources that the mappers have seen.
    met: Option<Names>,
    has_first: bool,
}

impl Reported {
    /// Handles a message about sources. Returns `false` for any other message.
    pub fn receive(&mut self, tag: &[u8], text: &[u8]) -> Result<bool> {
        match tag {
            SOURCE => self.is_source = true,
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
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn take_is_source(&mut self) -> bool {
        std::mem::take(&mut self.is_source)
    }

    /// Whether any mapper has reported to the empty key.
    pub fn has_any(&self) -> bool {
        self.has_first || self.met.is_some()
    }

    pub fn confirm(&self, sources: &SourceChoice) -> Result<()> {
        match (sources, &self.met) {
            (SourceChoice::Named(named), Some(met)) => named.confirm(met),
            (SourceChoice::Preferred(preferences), Some(met)) => preferences.confirm(met),
            _ => Ok(()),
        }
    }
}
