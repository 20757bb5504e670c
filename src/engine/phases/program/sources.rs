//! A program's sources, when no task sees all the vertices.
//!
//! No mapper can tell what a line of `--sources` means. Each seeds the [`Candidates`] that it
//! meets, and reports them to the empty key. That key's reducer then knows which of them exist, and
//! checks that the step in memory would have had those sources.

use anyhow::{Result, bail, ensure};

use crate::engine::phases::groups::fields;
use crate::engine::phases::messages::Outbox;
use crate::load::sources::{Candidates, NO_SOURCES, SourceChoice, other_sources};
use crate::names::Names;
use crate::records::syntax::push_field;

/// Sent to each certain source, so that even a reducer without the flags notices if it has no
/// record; and to each that reduce is to seed.
const SOURCE: &[u8] = b"source";
/// Sent to the empty key: once by each mapper with named sources, and with each that it meets.
const NAMED: &[u8] = b"named";
/// Sent to the empty key by a mapper that took its first records as sources. Only one may.
const FIRST: &[u8] = b"first";

/// A mapper's part.
pub struct Seeder<'a> {
    sources: &'a SourceChoice<'a>,
    candidates: Candidates,
    /// How many records it has seeded.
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

    /// Whether the flags make this record's vertex a source. It `is_new` if it is to be seeded.
    pub fn meet(&mut self, name: &[u8], is_new: bool, outbox: &mut Outbox) -> Result<bool> {
        self.seeded += usize::from(is_new);
        match self.sources {
            SourceChoice::Named(_) if self.candidates.all.find(name).is_some() => {
                outbox.message(b"", NAMED, |out| push_field(out, name)).map(|()| true)
            }
            SourceChoice::None if is_new => bail!(NO_SOURCES),
            SourceChoice::Random { .. } if is_new => {
                bail!("--random needs the whole graph; name the seeds with --sources")
            }
            SourceChoice::First(count) if is_new => Ok(self.seeded <= *count),
            _ => Ok(false),
        }
    }

    /// Holds a resumed record to the flags. Shuffled records no longer show which came first, so
    /// only names can be checked.
    pub fn check(&self, name: &[u8], is_named: bool, is_source: bool) -> Result<()> {
        let agrees = is_named == is_source || !matches!(self.sources, SourceChoice::Named(_));
        ensure!(agrees, other_sources(name, is_named));
        Ok(())
    }

    /// Tells a vertex's reducer that it is a source.
    pub fn tell(name: &[u8], outbox: &mut Outbox) -> Result<()> {
        outbox.message(name, SOURCE, |_| ())
    }

    pub fn finish(&self, outbox: &mut Outbox) -> Result<()> {
        self.candidates.certain().try_for_each(|name| Self::tell(name, outbox))?;
        match self.sources {
            SourceChoice::Named(_) => outbox.message(b"", NAMED, |_| ()),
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

/// A reducer's part: what the mappers have reported.
#[derive(Default)]
pub struct Reported {
    /// The present group's vertex is a source.
    is_source: bool,
    /// The named sources that they have met.
    met: Option<Names>,
    has_first: bool,
}

impl Reported {
    /// Takes the message if it is about sources, and says whether it was.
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
            _ => Ok(()),
        }
    }
}
