//! A file of centres, and how its columns meet the points'.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::Points;
use super::read::{self, Options, Table, matching};
use crate::io::{diagnostics, source};

pub struct Centres {
    file: String,
    table: Table,
}

impl Centres {
    /// The file may be our own output or be written as the points are, so of their `options` only
    /// those apply that cannot spoil the first.
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        let (encoding, columns) = (options.encoding, options.columns.clone());
        let options = Options { encoding, columns, are_centres: true, ..Options::default() };
        let (table, file) =
            (read::table(source::open_one(path)?, &options)?, path.display().to_string());
        ensure!(
            !table.points.is_empty(),
            "{file}: there are no centres; list one a line, or use -k"
        );
        Ok(Self { file, table })
    }

    /// The centres with the coordinates of `points`: matched by name if both have a header, and in
    /// the order of a further first column that numbers them.
    pub fn fitted_to(&self, points: &Table) -> Result<Points> {
        let (centres, wanted) = (&self.table.points, points.points.dimensions());
        if let Some(order) = matching(&self.table.names, &points.names) {
            let values =
                centres.iter().flat_map(|centre| order.iter().map(|&column| centre[column]));
            return Ok(Points::new(wanted, values.collect()));
        }
        if centres.dimensions() == wanted || points.points.is_empty() {
            return Ok(centres.clone());
        }
        let mut rows: Vec<&[f64]> = centres.iter().collect();
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let counts_from =
            |first: u32| rows.iter().zip(first..).all(|(row, index)| row[0] == f64::from(index));
        if centres.dimensions() != wanted + 1 || !(counts_from(0) || counts_from(1)) {
            bail!(
                "{}:1: the centres have {} coordinates, and the points {wanted}; \
                 mend them, or choose the points' with --columns",
                self.file,
                centres.dimensions()
            );
        }
        Ok(Points::new(wanted, rows.iter().flat_map(|row| &row[1..]).copied().collect()))
    }
}

/// Says which clusters had no point, if any had none.
pub fn warn_of_empty(mut clusters: impl Iterator<Item = usize>) {
    if let Some(first) = clusters.next() {
        let others = match clusters.count() {
            0 => String::new(),
            more => format!(", as were {more} more"),
        };
        diagnostics::warn(format_args!("cluster {first} was empty and kept its centre{others}"));
    }
}
