//! The cells of a matrix that are edges, however the matrix is written.

use anyhow::{Result, anyhow, bail};

use super::labels::Labels;
use crate::formats::ReadOptions;
use crate::ingest::batch::Batch;
use crate::io::diagnostics::{quoted, shell_word};
use crate::io::number::{Decimal, float, written};
use crate::spill::budget;
use crate::table::cell::is_missing;

/// The memory for one edge while the matrix is read and passed on.
const EDGE_BYTES: usize = 48;

const ROWS_BETWEEN_CHECKS: usize = 64;

/// The labels that pandas, R and spreadsheets give to a row of totals.
const TOTALS: [&str; 4] = ["all", "sum", "total", "grand total"];

/// The index of a field in its row, and the weight.
type Edge = (usize, f64);

pub struct Cells<'a> {
    options: &'a ReadOptions,
    decimal: Option<Decimal>,
    pub rows: Vec<Vec<Edge>>,
    edge_count: usize,
}

/// Returns a cell's weight. There is no edge for 0, infinity, an empty cell and those of `--missing`.
pub fn weight_in(
    cell: &[u8],
    decimal: Option<Decimal>,
    options: &ReadOptions,
) -> Result<Option<f64>> {
    let is_said = options.missing.iter().any(|text| text.as_bytes() == cell);
    if cell.is_empty() || is_said || float(cell) == Some(f64::INFINITY) {
        return Ok(None);
    }
    let weight = written(cell, decimal).map_err(|error| match is_missing(cell) {
        true => anyhow!(
            "{} is no number; if it means no edge, use --missing {}",
            quoted(cell),
            shell_word(&String::from_utf8_lossy(cell))
        ),
        false => error,
    })?;
    Ok(Some(weight).filter(|&weight| weight != 0.0))
}

impl<'a> Cells<'a> {
    pub fn new(options: &'a ReadOptions, decimal: Option<Decimal>) -> Self {
        Self { options, decimal, rows: Vec::new(), edge_count: 0 }
    }

    /// Returns the edges in `fields[from..]`.
    pub fn edges_in(&self, fields: &[impl AsRef<[u8]>], from: usize) -> Result<Vec<Edge>> {
        let edge = |(index, cell): (usize, &_)| {
            let weight = weight_in(AsRef::as_ref(cell), self.decimal, self.options);
            weight.map(|weight| Some((index, weight?))).transpose()
        };
        fields.iter().enumerate().skip(from).filter_map(edge).collect()
    }

    /// Adds a row of `width` fields. Fails if the matrix will not fit in memory.
    pub fn push(&mut self, edges: Vec<Edge>, width: usize) -> Result<()> {
        self.edge_count += edges.len();
        self.rows.push(edges);
        let (rows, bytes) = (self.rows.len(), self.edge_count * EDGE_BYTES);
        if rows.is_multiple_of(ROWS_BETWEEN_CHECKS) && !budget::allows(bytes) {
            let (all, remedy) = (bytes / rows * width.max(rows), "save it as a list of edges");
            bail!(budget::shortage(all, "the edges of a matrix", remedy));
        }
        Ok(())
    }

    pub fn are_bits(&self) -> bool {
        self.rows.iter().flatten().all(|&(_, weight)| weight == 1.0)
    }

    /// Returns a warning if the last row is called a total, and is the sum of the others.
    pub fn doubt_totals(&self, names: &Labels) -> Option<String> {
        let (label, (last, others)) = (names.last()?, self.rows.split_last()?);
        let sum = |rows: &[Vec<Edge>]| rows.iter().flatten().map(|edge| edge.1).sum::<f64>();
        let total = sum(std::slice::from_ref(last));
        let is_total = TOTALS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(label))
            && (total - sum(others)).abs() < total.abs() / 100.0;
        let remedy = "if so, remove that row and any column of totals";
        is_total.then(|| format!("the row {} may hold totals; {remedy}", quoted(label)))
    }

    /// Returns the batch of all vertices and edges. `first` is the index of a row's first field that
    /// is not a label.
    pub fn batch(&self, [rows, columns]: &[Labels; 2], first: usize) -> Result<Batch> {
        let (mut batch, is_weighted) = (Batch::default(), !self.are_bits());
        batch.reset(self.options.rules);
        for (name, edges) in rows.iter().zip(&self.rows) {
            batch.head(name)?;
            for &(field, weight) in edges {
                batch.target(&columns[field - first], is_weighted.then_some(weight), false)?;
            }
        }
        columns.iter().try_for_each(|name| batch.head(name)).map(|()| batch)
    }
}
