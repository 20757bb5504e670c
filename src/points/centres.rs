//! Reads a file of centres, and matches its columns to the points' columns.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::read::{self, PointOptions, PointTable, matching};
use super::write::{DESCRIPTION, is_description};
use super::{Points, normalize};
use crate::io::diagnostics::{self, WarnOnce};
use crate::io::source;
use crate::table::dialect::Dialect;

pub struct Centres {
    file: String,
    table: PointTable,
    are_directions: bool,
    ambiguous: WarnOnce,
}

impl Centres {
    /// The file may be our own output, or have the points' layout. So only the `options` that suit
    /// both are applied.
    pub fn read(path: &Path, options: &PointOptions) -> Result<Self> {
        let dialect = Dialect { encoding: options.dialect.encoding, ..Dialect::default() };
        let are_directions = options.are_directions;
        let options = PointOptions {
            dialect,
            columns: options.columns.clone(),
            are_centres: true,
            ..PointOptions::default()
        };
        let (table, file) =
            (read::table(source::open_for_flag(path)?, &options)?, path.display().to_string());
        ensure!(
            !table.points.is_empty(),
            "{file}: there are no centres; list one a line, or use -k"
        );
        Ok(Self { file, table, are_directions, ambiguous: WarnOnce::default() })
    }

    /// Returns the centres with the same coordinates as `points`. Columns are matched by name if
    /// both files have a header. An extra first column that numbers the centres gives their order.
    pub fn fitted_to(&self, points: &PointTable) -> Result<Points> {
        let mut centres = self.with_columns_of(points)?;
        for index in (0..centres.len()).filter(|_| self.are_directions) {
            ensure!(
                normalize(centres.get_mut(index)),
                "{}: centre {index} is 0, so it has no direction for --metric cosine; remove it",
                self.file
            );
        }
        Ok(centres)
    }

    fn with_columns_of(&self, points: &PointTable) -> Result<Points> {
        let (centres, wanted) = (&self.table.points, points.points.dimensions());
        if let Some(chosen) = &self.table.format.unless_indexed {
            return Ok(self.indexed_or_chosen(chosen, points));
        }
        if let Some(order) = matching(&self.table.names, &points.names) {
            return Ok(self.columns(&order));
        }
        if centres.dimensions() == wanted || points.points.is_empty() {
            return Ok(centres.clone());
        }
        if let Some(order) = self.described(points) {
            return Ok(self.columns(&order));
        }
        match self.by_index().filter(|_| centres.dimensions() == wanted + 1) {
            Some((_, centres)) => Ok(centres),

            None => bail!(
                "{}:1: the centres have {} coordinates, and the points {wanted}; \
                 mend them, or choose the points' with --columns",
                self.file,
                centres.dimensions()
            ),
        }
    }

    /// Returns the column of each coordinate, if the file is what `--describe` writes.
    fn described(&self, points: &PointTable) -> Option<Vec<usize>> {
        let (own, coordinates) = self.table.names.split_at_checked(DESCRIPTION.len())?;

        let order = matching(coordinates, &points.names)
            .unwrap_or_else(|| (0..coordinates.len()).collect());
        is_description(&self.table.names, points.points.dimensions())
            .then(|| order.into_iter().map(|index| own.len() + index).collect())
    }

    /// Handles centres with one more column than `--columns` chose. They are either an index plus
    /// the `chosen` columns, or have the points' layout.
    fn indexed_or_chosen(&self, chosen: &[usize], points: &PointTable) -> Points {
        let names: Vec<_> =
            chosen.iter().filter_map(|&column| self.table.names.get(column).cloned()).collect();
        if let Some(order) = matching(&names, &points.names) {
            return self.columns(&order.into_iter().map(|it| chosen[it]).collect::<Vec<_>>());
        }
        let Some((first, indexed)) = self.by_index() else { return self.columns(chosen) };
        let (own, theirs) = (&self.table.format, &points.format);
        // `--numbered` writes centres in this form.
        let is_ours = first == 0 && own.has_tabs;
        if own.width != theirs.width
            || (is_ours && !theirs.has_tabs)
            || chosen.iter().copied().eq(1..=chosen.len())
        {
            return indexed;
        }
        self.ambiguous.warn(|| {
            let reading = if is_ours { "the centres' index" } else { "a column of the points" };
            format!(
                "{}:1: column 1 counts the rows, and is read as {reading}; \
                 if it is not, give the centres with their coordinates alone",
                self.file
            )
        });
        if is_ours { indexed } else { self.columns(chosen) }
    }

    fn columns(&self, columns: &[usize]) -> Points {
        let rows = self.table.points.iter();
        Points::new(columns.len(), rows.flat_map(|row| columns.iter().map(|&it| row[it])).collect())
    }

    /// If the first column numbers the rows, returns the first number and the other columns in that
    /// order.
    fn by_index(&self) -> Option<(u32, Points)> {
        let mut rows: Vec<&[f64]> = self.table.points.iter().collect();
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let counts_from =
            |&first: &u32| rows.iter().zip(first..).all(|(row, index)| row[0] == f64::from(index));
        let first = [0, 1].into_iter().find(counts_from)?;
        let values = rows.iter().flat_map(|row| &row[1..]).copied().collect();
        Some((first, Points::new(self.table.points.dimensions() - 1, values)))
    }
}

/// Warns about clusters that got no point.
pub fn warn_of_empty(mut clusters: impl Iterator<Item = usize>) {
    if let Some(first) = clusters.next() {
        let others = match clusters.count() {
            0 => String::new(),
            more => format!(", as were {more} more"),
        };
        diagnostics::warn(format_args!("cluster {first} was empty and kept its centre{others}"));
    }
}
