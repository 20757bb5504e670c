//! Opens a workbook with `calamine`, and visits the cells of its sheets.

use std::fs::File;
use std::io::{BufReader, Read, Seek};

use anyhow::{Result, anyhow, ensure};
use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsb, Xlsx};
use superstep::cli::tools::table_cat::parts::{WORKBOOK_BYTES, cannot_read, warn};
use zip::ZipArchive;
use zip::result::ZipResult;

use crate::damaged;

pub struct Book<'a> {
    name: &'a str,
    sheets: Sheets<BufReader<&'a File>>,
}

/// Takes a cell's row, column and value. Returns whether to go on.
type Visit<'v> = &'v mut dyn FnMut((u32, u32), &Data) -> Result<bool>;

impl<'a> Book<'a> {
    pub fn open(name: &'a str, mut file: &'a File) -> Result<Self> {
        let mut start = [0; 2];
        let read = file.rewind().and_then(|()| file.read_exact(&mut start));
        read.map_err(|error| cannot_read(name, error))?;
        let entries = if &start == b"PK" { checked_entries(name, file)? } else { Vec::new() };
        let has = |wanted: &str| entries.iter().any(|entry| entry.ends_with(wanted));
        let bytes = BufReader::new(file);
        let sheets: Result<_, calamine::Error> = match entries.is_empty() {
            true => Xls::new(bytes).map(Sheets::Xls).map_err(Into::into),
            false if has("workbook.bin") => Xlsb::new(bytes).map(Sheets::Xlsb).map_err(Into::into),
            false if has("content.xml") => Ods::new(bytes).map(Sheets::Ods).map_err(Into::into),
            false => Xlsx::new(bytes).map(Sheets::Xlsx).map_err(Into::into),
        };
        let unreadable = |cause| {
            anyhow!(
                "{name}: this is no workbook, or is damaged or encrypted ({cause}); \
                 save it again, without a password"
            )
        };
        Ok(Self { name, sheets: sheets.map_err(unreadable)? })
    }

    pub fn titles(&self) -> Vec<String> {
        self.sheets.sheet_names()
    }

    /// Returns the titles without those of hidden sheets, charts and macros.
    pub fn visible_titles(&self) -> Vec<String> {
        let sheets = self.sheets.sheets_metadata().iter();
        let shown = sheets
            .filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
        shown.map(|sheet| sheet.name.clone()).collect()
    }

    /// Visits the cells that are not empty. The newer formats are streamed, because calamine would
    /// otherwise allocate the whole rectangle around the cells.
    pub fn each_cell(&mut self, title: &str, visit: Visit) -> Result<()> {
        let name = self.name;
        let mut visit = |place, data: &Data| match data {
            Data::Empty => Ok(true),
            Data::String(text) if text.is_empty() => Ok(true),
            _ => visit(place, data),
        };
        match &mut self.sheets {
            Sheets::Xlsx(book) => {
                let mut cells =
                    book.worksheet_cells_reader(title).map_err(|it| damaged(name, it))?;
                let mut first_uncomputed = None;
                while let Some(cell) =
                    cells.next_cell_with_formula_metadata().map_err(|it| damaged(name, it))?
                {
                    if cell.formula.is_some() && cell.value == DataRef::Empty {
                        first_uncomputed.get_or_insert(u64::from(cell.pos.0) + 1);
                    }
                    if !visit(cell.pos, &cell.value.into())? {
                        return Ok(());
                    }
                }
                if let Some(row) = first_uncomputed {
                    warn(format_args!(
                        "{name}:{row}: a formula has no stored value, so its cell is empty; \
                         open the workbook in a spreadsheet, and save it"
                    ));
                }
            }
            Sheets::Xlsb(book) => {
                let mut cells =
                    book.worksheet_cells_reader(title).map_err(|it| damaged(name, it))?;
                while let Some(cell) = cells.next_cell().map_err(|it| damaged(name, it))?
                    && visit(cell.get_position(), &cell.get_value().clone().into())?
                {
                }
            }
            whole => {
                let range = whole.worksheet_range(title).map_err(|it| damaged(name, it))?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    if !visit((top + row as u32, left + column as u32), data)? {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Returns the names in a zip archive. Fails if the sizes that it declares are past the limit. `zip`
/// fails later on a file that unpacks past its declared size.
fn checked_entries(name: &str, file: &File) -> Result<Vec<String>> {
    let archive = ZipArchive::new(BufReader::new(file)).map_err(|it| damaged(name, it))?;
    // `decompressed_size` has no answer for an archive that was written as a stream.
    let sizes =
        (0..archive.len()).map(|index| Ok(u128::from(archive.by_index_data(index)?.size())));
    let size = sizes.sum::<ZipResult<u128>>().map_err(|it| damaged(name, it))?;
    ensure!(
        size <= WORKBOOK_BYTES.into(),
        "{name}: the workbook unpacks to more than the limit of {WORKBOOK_BYTES} bytes; \
         save the sheet as CSV"
    );
    Ok(archive.file_names().filter_map(|entry| Some(entry.ok()?.into_owned())).collect())
}
