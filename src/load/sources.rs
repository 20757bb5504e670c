//! Finds the source vertices of a search from its flags.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::preferences::Preferences;
use super::side_files::{self, heads_names, spellings};
use crate::dataset::Dataset;
use crate::io::diagnostics::quoted;
use crate::io::number::is_written;
use crate::names::{Names, Vertex};
use crate::random::Random;
use crate::table::dialect::{TITLE_ROWS, is_comment};
use crate::table::header::RowRole;
use crate::table::side_file;

pub const NO_SOURCES: &str =
    "the search has no start; give --source, --sources, --first or --random";

/// Returns the error for resumed records whose sources differ from the flags'. `is_named` is
/// whether the flags name this vertex.
pub fn other_sources(name: &[u8], is_named: bool, are_state_records: bool) -> String {
    let restart = if are_state_records { "use --start" } else { "pass them through graph-ingest" };
    format!(
        "the records hold a search with other seeds, in which {} is {}; \
         give the same seeds or none, or {restart} to start afresh",
        quoted(name),
        if is_named { "no source" } else { "a source" }
    )
}

pub enum SourceChoice<'a> {
    None,
    Named(NamedSources<'a>),
    First(usize),
    Random {
        count: usize,
        seed: u64,
    },
    /// No sources, but vertices that phases have to find in the same way.
    Preferred(&'a Preferences<'a>),
}

impl SourceChoice<'_> {
    /// The sources in a graph, if any are given.
    pub fn find(&self, dataset: &Dataset) -> Result<Option<Vec<Vertex>>> {
        let all = dataset.records.len();
        let indices: Vec<_> = match *self {
            Self::None | Self::Preferred(_) => return Ok(None),
            Self::Named(ref named) => return named.find(&dataset.names).map(Some),
            Self::First(count) | Self::Random { count, .. } if count > all && all > 0 => {
                bail!("{count} seeds are asked for, but there are {all} vertices; ask for fewer")
            }
            Self::First(count) => (0..all).take(count).collect(),
            Self::Random { count, seed } => Random::new(seed).shuffled(all).take(count).collect(),
        };
        Ok(Some(indices.into_iter().map(|index| index as Vertex).collect()))
    }
}

pub struct NamedSources<'a> {
    pub names: &'a [String],
    pub file: Option<&'a Path>,
}

/// Every name that [`NamedSources::find`] might take for a seed, depending on which vertices exist.
#[derive(Default)]
pub struct Candidates {
    pub all: Names,
    /// The names that have only one reading, and so must exist.
    certain: Vec<Vertex>,
}

impl NamedSources<'_> {
    /// The seeds among the vertices `names`.
    pub fn find(&self, names: &Names) -> Result<Vec<Vertex>> {
        let find = |name: &String| side_files::find_flagged("--source", names, name);
        let mut seeds: Vec<_> = self.names.iter().map(find).collect::<Result<_>>()?;
        if let Some(path) = self.file {
            seeds.extend(side_files::vertices(path, names)?);
            ensure!(
                !seeds.is_empty() || names.len() == 0,
                "{}: no vertex is named; list one a line",
                path.display()
            );
        }
        Ok(seeds)
    }

    /// Returns the candidate seeds, for a mapper, which sees the vertices one at a time.
    pub fn candidates(&self) -> Result<Candidates> {
        let mut candidates = Candidates::default();
        self.names.iter().for_each(|name| candidates.add(&[name.as_bytes()], true));
        let Some(path) = self.file else { return Ok(candidates) };
        let (mut rows, mut has_columns) = (0, false);
        side_file::read(path, &|_, _| RowRole::Data, &mut |row| {
            let may_be_header = rows <= TITLE_ROWS && heads_names(row);
            if may_be_header {
                // The rows above a header may be a title.
                candidates.certain.clear();
                has_columns = row.fields.len() > 1;
            }
            let is_data = !may_be_header && !is_comment(row.whole());
            rows += usize::from(!is_comment(row.whole()));
            // `New York` must not seed `New`, and one mapper cannot know that both exist.
            let is_one_name = row.whole().contains(&b' ')
                && !(has_columns || row.whole().contains(&b'\t') || row.whole().starts_with(b"\""));
            let mut readings = vec![row.whole()];
            if !is_one_name {
                readings.push(row.cell(0));
                // If the second field is a vertex too, the row is an error.
                readings.extend(Some(row.cell(1)).filter(|it| is_data && !is_written(it)));
            }
            candidates.add(&readings, is_data);
            Ok(())
        })?;
        Ok(candidates)
    }

    /// Fails unless the candidates that exist, `met`, are exactly the seeds.
    pub fn confirm(&self, met: &Names) -> Result<()> {
        let mut is_seed = vec![false; met.len()];
        self.find(met)?.into_iter().for_each(|seed| is_seed[seed as usize] = true);
        ensure!(met.len() > 0, "--sources: no vertex is named; list one a line");
        if let Some(other) = is_seed.iter().position(|is_seed| !is_seed) {
            bail!(
                "a seed's name can also be read as the vertex {}, which map cannot rule out; \
                 seed the records in memory, with --steps 0, and run the phases without seeds",
                quoted(met.get(other as Vertex))
            );
        }
        Ok(())
    }
}

impl Candidates {
    pub fn certain(&self) -> impl Iterator<Item = &[u8]> {
        self.certain.iter().map(|&name| self.all.get(name))
    }

    /// Adds the possible `readings` of one name. If `is_required`, one of the readings must exist.
    fn add(&mut self, readings: &[&[u8]], is_required: bool) {
        let all = readings.iter().filter(|name| !name.is_empty()).flat_map(|name| spellings(name));
        let mut names: Vec<_> = all.map(|name| self.all.intern(&name)).collect();
        names.dedup();
        if is_required && names.len() == 1 {
            self.certain.push(names[0]);
        }
    }
}
