//! Reads the file of `pagerank --personalize` for a phase, which does not know which vertices exist.
//!
//! In memory, the graph decides whether `Route 66` is a name, or a name and a weight. A phase assumes
//! the usual reading. Mappers report each vertex that any reading could mean, and one reducer then
//! [confirms](Preferences::confirm) that a run in memory would have read the same.

use std::path::Path;

use anyhow::{Result, bail};

use super::side_files::{self, heads_names, spellings};
use crate::io::diagnostics::quoted;
use crate::io::number::is_written;
use crate::names::Names;
use crate::table::dialect::is_comment;
use crate::table::header::RowRole;
use crate::table::side_file;

pub struct Preferences<'a> {
    path: &'a Path,
    /// The names in any reading of any row.
    pub candidates: Names,
    /// The names in the usual reading, and the weight of each.
    pub names: Names,
    pub weights: Vec<f64>,
}

impl<'a> Preferences<'a> {
    pub fn read(path: &'a Path) -> Result<Self> {
        let [mut candidates, mut weighted, mut alone] = [(); 3].map(|()| Names::default());
        let (mut has_weights, mut has_rows) = (false, false);
        side_file::read(path, &|_, _| RowRole::Data, &mut |row| {
            let readings = row.fields.iter().map(|field| &**field).chain([row.whole()]);
            readings.flat_map(spellings).for_each(|name| _ = candidates.intern(&name));
            let has_weight = row.fields.len() == 2 && is_written(row.cell(1));
            if is_comment(row.whole()) || (!has_rows && !has_weight && heads_names(row)) {
                return Ok(());
            }
            (has_rows, has_weights) = (true, has_weights || has_weight);
            let is_split = has_weight || row.fields.len() == 1;
            for name in spellings(if is_split { row.cell(0) } else { row.whole() }).take(1) {
                alone.intern(&name);
                // Among weights, any other row of several fields is a title or a header.
                is_split.then(|| weighted.intern(&name));
            }
            Ok(())
        })?;
        let names = if has_weights { weighted } else { alone };
        Ok(Self { path, candidates, weights: side_files::weights(path, &names)?, names })
    }

    /// Fails unless the candidates that exist, `met`, give each vertex the assumed weight.
    pub fn confirm(&self, met: &Names) -> Result<()> {
        let assumed = |name| self.names.find(name).map_or(0.0, |it| self.weights[it as usize]);
        let weights = side_files::weights(self.path, met)?;
        let differing = met.iter().zip(weights).find(|&(name, weight)| assumed(name) != weight);
        let absent = || self.names.iter().find(|&it| assumed(it) > 0.0 && met.find(it).is_none());
        if let Some(name) = differing.map(|it| it.0).or_else(absent) {
            bail!(
                "{}: a phase cannot tell whether {} is a vertex; \
                 write each line as a name, a tab and a weight, without a title or comments",
                self.path.display(),
                quoted(name)
            );
        }
        Ok(())
    }
}
