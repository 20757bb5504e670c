//! Writes the CSV that the tools compose.

use anyhow::Result;

use super::formula::guarded;

pub struct CsvWriter<'a> {
    writer: csv::Writer<&'a mut Vec<u8>>,
    raw: bool,
}

impl<'a> CsvWriter<'a> {
    /// Appends the rows that `write` gives to `out`. Formulas are guarded, unless `raw` is set.
    pub fn append(
        out: &'a mut Vec<u8>,
        raw: bool,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        // A cell with `#` is quoted, so that no reader takes its row for a comment.
        let writer = csv::WriterBuilder::new().comment(Some(b'#')).from_writer(out);
        let mut csv = Self { writer, raw };
        write(&mut csv).and_then(|()| Ok(csv.writer.flush()?))
    }

    #[inline]
    pub fn cell(&mut self, cell: &[u8]) -> Result<()> {
        Ok(self.writer.write_field(if self.raw { cell.into() } else { guarded(cell) })?)
    }

    pub fn end_row(&mut self) -> Result<()> {
        Ok(self.writer.write_record(None::<&[u8]>)?)
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        cells.into_iter().try_for_each(|cell| self.cell(cell.as_ref()))?;
        self.end_row()
    }
}
