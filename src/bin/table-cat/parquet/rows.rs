//! Decodes some columns of a Parquet file, a batch of rows at a time.

use std::ops::Range;

use anyhow::{Result, ensure};
use parquet::column::reader::ColumnReader;
use parquet::file::metadata::RowGroupMetaData;
use parquet::file::reader::FileReader;

use super::batch::Batch;
use super::part::Part;
use super::schema::Leaf;
use crate::damaged;

/// A batch holds about this many bytes of values.
const BATCH_BYTES: u64 = 1 << 18;

/// A row group with at most this many bytes of values is small.
const SMALL_GROUP_BYTES: u64 = 1 << 25;

pub struct Rows<'a> {
    part: &'a Part,
    leaves: Vec<&'a Leaf>,
    /// The row groups that have not been opened.
    groups: Range<usize>,
    columns: Vec<ColumnReader>,
    left_in_group: u64,
    batch_rows: u64,
    rows_before: u64,
}

impl<'a> Rows<'a> {
    pub fn new(part: &'a Part, leaves: Vec<&'a Leaf>) -> Self {
        let (columns, left_in_group, batch_rows, rows_before) = Default::default();
        let groups = 0..part.reader.num_row_groups();
        Self { part, leaves, groups, columns, left_in_group, batch_rows, rows_before }
    }

    /// Hands the next row group to a reader of its own, if the group is small. The first group is not
    /// handed on, because another tool may be waiting for just its first rows.
    pub fn split_off_small_group(&mut self) -> Option<Self> {
        let index = self.groups.clone().next().filter(|&it| it > 0 && self.left_in_group == 0)?;
        let group = self.part.reader.metadata().row_group(index);
        let rows =
            group.num_rows().try_into().ok().filter(|_| self.bytes(group) <= SMALL_GROUP_BYTES)?;
        let (groups, rows_before) = (index..index + 1, self.rows_before);
        (self.groups.start, self.rows_before) = (groups.end, rows_before.saturating_add(rows));
        Some(Self { groups, rows_before, ..Self::new(self.part, self.leaves.clone()) })
    }

    /// Fills the batch with the next rows. Returns `false` at the end.
    pub fn read(&mut self, batch: &mut Batch) -> Result<bool> {
        self.try_read(batch).map_err(|error| damaged(&self.part.name, error))
    }

    fn try_read(&mut self, batch: &mut Batch) -> Result<bool> {
        while self.left_in_group == 0 {
            let Some(index) = self.groups.next() else { return Ok(false) };
            self.open_group(index)?;
        }
        (batch.rows_before, batch.rows) =
            (self.rows_before, self.batch_rows.min(self.left_in_group));
        self.left_in_group -= batch.rows;
        self.rows_before += batch.rows;
        batch.columns.resize_with(self.columns.len(), Default::default);
        for (column, reader) in batch.columns.iter_mut().zip(&mut self.columns) {
            let found = column.read(reader, batch.rows as usize)?;
            ensure!(found as u64 == batch.rows, "a column has too few rows");
        }
        Ok(true)
    }

    fn open_group(&mut self, index: usize) -> Result<()> {
        let group = self.part.reader.get_row_group(index)?;
        self.left_in_group = group.metadata().num_rows().try_into()?;
        let readers = self.leaves.iter().map(|leaf| group.get_column_reader(leaf.index));
        self.columns = readers.collect::<Result<_, _>>()?;
        let row_bytes = self.bytes(group.metadata()) / self.left_in_group.max(1);
        self.batch_rows = (BATCH_BYTES / row_bytes.max(8)).max(1);
        Ok(())
    }

    /// Estimates the size of a row group's decoded values. Strings in a dictionary count at their
    /// full length only if the writer has noted it.
    fn bytes(&self, group: &RowGroupMetaData) -> u64 {
        let sizes = self.leaves.iter().map(|leaf| group.column(leaf.index)).map(|chunk| {
            let strings = chunk.unencoded_byte_array_data_bytes().unwrap_or(0);
            chunk.num_values().saturating_mul(8).max(chunk.uncompressed_size()).max(strings) as u64
        });
        sizes.fold(group.num_rows() as u64, u64::saturating_add)
    }
}
