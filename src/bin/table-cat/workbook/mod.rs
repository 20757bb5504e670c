//! Prints one sheet of a workbook, as a spreadsheet would save it: from its first used row and
//! column, with every row that is not empty at the full width.

mod book;
mod value;

use std::fs::File;

use anyhow::{Result, anyhow, bail, ensure};
use superstep::cli::tools::table_cat::Flags;
use superstep::cli::tools::table_cat::parts::{
    Output, SHEET_CELLS, TITLE_ROWS, WORKBOOK_BYTES, named, quoted, ranges, shell_word,
};

use self::book::Book;
use crate::csv::CellStyle;

/// The cells that are not empty, row by row.
#[derive(Default)]
struct Sheet {
    cells: Vec<Cell>,
    /// Every cell's CSV.
    text: Vec<u8>,
}

struct Cell {
    row: u32,
    column: u32,
    /// The cell's bounds in [`Sheet::text`].
    text: [u32; 2],
}

pub fn print(name: &str, file: &File, flags: &Flags, output: &mut Output) -> Result<()> {
    crate::blame_panics_on(name);
    let mut book = Book::open(name, file)?;
    let Some(title) = chosen_sheet(name, &mut book, flags)? else { return Ok(()) };
    let sheet = Sheet::read(name, &mut book, &title, CellStyle::new(flags, false))?;
    let columns = sheet.cells.iter().map(|cell| cell.column as usize);
    let (Some(left), Some(right)) = (columns.clone().min(), columns.max()) else { return Ok(()) };
    let (width, rows) = (right - left + 1, || sheet.cells.chunk_by(|a, b| a.row == b.row));
    let height = sheet.cells.last().map_or(0, |last| u64::from(last.row) + 1);
    ensure!(
        height * width as u64 <= SHEET_CELLS,
        "{name}: the sheet spans {height} rows of {width} cells, over the limit of {SHEET_CELLS} \
         cells; delete any stray cells, or save it as CSV"
    );
    let texts = |row: &[Cell]| {
        let mut texts = vec![&[][..]; width];
        for &Cell { column, text: [start, end], .. } in row {
            texts[column as usize - left] = &sheet.text[start as usize..end as usize];
        }
        texts
    };
    let first_rows: Vec<_> = rows().take(TITLE_ROWS + 1).map(texts).collect();
    let (titles, chosen) =
        chosen_columns(&flags.columns, &first_rows).map_err(|error| anyhow!("{name}: {error}"))?;

    // For another tool, empty rows at the top stay, so that its errors have the sheet's row numbers.
    let (mut line, mut next_row) = (Vec::new(), flags.for_tool.as_ref().map(|_| 0));
    for row in rows().skip(titles) {
        line.clear();
        line.resize((row[0].row - next_row.unwrap_or(row[0].row)) as usize, b'\n');
        next_row = Some(row[0].row + 1);
        let texts = texts(row);
        for &column in &chosen {
            line.extend_from_slice(texts[column]);
            line.push(b',');
        }
        line.pop();
        line.push(b'\n');
        output.write(&line)?;
    }
    Ok(())
}

/// Returns the sheet that `--sheet` names, or else the only visible sheet that has any cell.
fn chosen_sheet(name: &str, book: &mut Book, flags: &Flags) -> Result<Option<String>> {
    let listed = |titles: &[String]| {
        titles.iter().map(|title| quoted(title.as_bytes())).collect::<Vec<_>>().join(", ")
    };
    if let Some(wanted) = &flags.sheet {
        let titles = book.titles();
        let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1);
        let Some(title) = named(wanted, &titles).or_else(by_number).and_then(|it| titles.get(it))
        else {
            let (wanted, titles) = (quoted(wanted.as_bytes()), listed(&titles));
            bail!("{name}: there is no sheet {wanted} among {titles}; check --sheet");
        };
        return Ok(Some(title.clone()));
    }
    let mut filled = Vec::new();
    for title in book.visible_titles() {
        let mut has_cell = false;
        book.each_cell(&title, &mut |_, _| {
            has_cell = true;
            Ok(false)
        })?;
        filled.extend(has_cell.then_some(title));
    }
    if let [first, _, ..] = &filled[..] {
        let mut example = format!("--sheet {}", shell_word(first));
        if flags.for_flag {
            example = format!("<(table-cat {example} {})", shell_word(name));
        }
        bail!("{name}: it has the sheets {}; choose one, as in {example}", listed(&filled));
    }
    Ok(filled.pop())
}

/// Returns the number of rows above the first one that has the `wanted` names, and their columns.
fn chosen_columns(wanted: &[String], first_rows: &[Vec<&[u8]>]) -> Result<(usize, Vec<usize>)> {
    let width = first_rows[0].len();
    if wanted.is_empty() {
        return Ok((0, (0..width).collect()));
    }
    let find = |row: &Vec<&[u8]>| {
        let names: Vec<_> = row.iter().map(|name| name.trim_ascii()).collect();
        Ok(ranges("--columns", wanted, &names, width)?.into_iter().flatten().collect())
    };
    let found = first_rows.iter().enumerate().find_map(|(at, row)| Some((at, find(row).ok()?)));
    let filled = |row: &&Vec<&[u8]>| row.iter().filter(|cell| !cell.is_empty()).count();
    let header = first_rows.iter().rev().max_by_key(filled).unwrap_or(&first_rows[0]);
    found.map_or_else(|| find(header).map(|columns| (0, columns)), Ok)
}

impl Sheet {
    fn read(name: &str, book: &mut Book, title: &str, style: CellStyle) -> Result<Self> {
        let mut sheet = Self::default();
        book.each_cell(title, &mut |(row, column), data| {
            let start = sheet.text.len();
            value::push(&mut sheet.text, data, style);
            ensure!(
                sheet.text.len() as u64 <= WORKBOOK_BYTES,
                "{name}: the sheet's text is over the limit of {WORKBOOK_BYTES} bytes; save it as CSV"
            );
            sheet.cells.push(Cell { row, column, text: [start as u32, sheet.text.len() as u32] });
            Ok(true)
        })?;
        sheet.cells.sort_by_key(|cell| cell.row);
        Ok(sheet)
    }
}
