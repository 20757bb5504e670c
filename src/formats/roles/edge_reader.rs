//! Turns a [`Row`] into an edge. Every format that has columns or attributes comes through here.

use anyhow::{Result, anyhow, bail};

use super::Roles;
use super::direction::DirectionColumn;
use crate::formats::ReadOptions;
use crate::ingest::batch::Batch;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::number::written;
use crate::table::filter::Filter;
use crate::table::row::Row;

pub struct EdgeReader<'a> {
    options: &'a ReadOptions,
    roles: Roles,
    filter: Filter,
    requires_weight: bool,
    missing_weight: WarnOnce,
    unknown_direction: WarnOnce,
}

impl<'a> EdgeReader<'a> {
    pub fn new(options: &'a ReadOptions, roles: Roles, filter: Filter) -> Self {
        let (missing_weight, unknown_direction) = Default::default();
        Self { options, roles, filter, requires_weight: false, missing_weight, unknown_direction }
    }

    /// Makes an empty weight a bad weight. Otherwise it counts as 1.
    pub fn requiring_weight(self, requires_weight: bool) -> Self {
        Self { requires_weight, ..self }
    }

    /// Returns the columns that are read, starting with the source and the target. A format may
    /// leave the other cells of a row empty.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let Roles { source, target, weight, direction } = self.roles;
        let of_roles =
            [source, target].into_iter().chain(weight).chain(direction.map(|it| it.column));
        of_roles.chain(self.filter.columns())
    }

    /// Adds the row's edge, both ways if it `is_mutual` or its direction column says so. If one end
    /// is empty, as for the root of a hierarchy, the other end is a vertex with no edge.
    #[inline(always)]
    pub fn add(
        &self,
        row: &Row,
        is_mutual: bool,
        place: impl Fn() -> String,
        batch: &mut Batch,
    ) -> Result<()> {
        if !passes(&self.filter, row, batch)? {
            return Ok(());
        }
        let ends = [row.cell(self.roles.source), row.cell(self.roles.target)];
        match ends {
            [[], []] => bail!("both ends are empty; fill one in, or use --skip-bad-rows"),
            [source, []] => batch.head(source),
            [[], target] => batch.lone_target(target),
            [source, target] => {
                let weight = match self.roles.weight.map(|column| row.cell(column)) {
                    Some(_) if self.has_missing_end(ends) => None,
                    Some([]) => self.empty_weight(row, &place, batch)?,
                    Some(cell) => batch.weight(written(cell, row.decimal))?,
                    None => None,
                };
                let says_mutual = |direction| self.says_mutual(direction, row, &place);
                let is_mutual = self.roles.direction.is_some_and(says_mutual) || is_mutual;
                batch.head(source)?;
                batch.target(target, weight, is_mutual)
            }
        }
    }

    fn empty_weight(
        &self,
        row: &Row,
        place: &dyn Fn() -> String,
        batch: &mut Batch,
    ) -> Result<Option<f64>> {
        if self.requires_weight {
            return batch.weight(Err(lacks_weight(row)));
        }
        if batch.rules.uses_weights() && !row.header.is_empty() {
            let what = "a weight is missing, and is taken as 1; fill it in, or use --weight none";
            self.missing_weight.warn(|| format!("{}: {what}", place()));
        }
        Ok(None)
    }

    fn says_mutual(
        &self,
        direction: DirectionColumn,
        row: &Row,
        place: &dyn Fn() -> String,
    ) -> bool {
        let cell = row.cell(direction.column);
        let is_mutual = direction.is_mutual(cell);
        if is_mutual.is_none() && !self.options.rules.undirected && self.options.columns.is_empty()
        {
            self.unknown_direction.warn(|| {
                format!(
                    "{}: the direction {} is not known, and is read as directed; \
                     use --undirected, or accept that with --columns",
                    place(),
                    quoted(cell)
                )
            });
        }
        is_mutual == Some(true)
    }

    /// An end that `--missing` names is no vertex. The row is then no edge, and its weight is ignored.
    #[inline]
    fn has_missing_end(&self, ends: [&[u8]; 2]) -> bool {
        self.options.missing.iter().any(|text| ends.contains(&text.as_bytes()))
    }
}

/// Returns whether a row passes `--where`.
#[inline(always)]
pub fn passes(filter: &Filter, row: &Row, batch: &mut Batch) -> Result<bool> {
    let passes = filter.is_empty() || filter.keeps(|column| row.cell(column))?;
    batch.faults.has_filtered |= !passes;
    Ok(passes)
}

pub fn lacks_weight(row: &Row) -> anyhow::Error {
    misfit(row, "lacks the weight that other edges have")
}

/// Returns the error for a row that does not fit the layout of the rows above it.
pub fn misfit(row: &Row, fault: &str) -> anyhow::Error {
    let remedy = "mend the line, say what the file is with --from, --columns or --delimiter";
    anyhow!("{} {fault}; {remedy}", quoted(row.line.text))
}
