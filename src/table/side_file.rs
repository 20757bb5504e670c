//! Small files of a few columns, such as sources, pairs and coordinates, in any dialect.

use std::path::Path;

use anyhow::Result;

use super::decoration;
use super::dialect::{self, Dialect, SAMPLE_ROWS, TITLE_ROWS, is_comment};
use super::header::{self, RowRole};
use super::row::Row;
use crate::io::{diagnostics, source};
use crate::text::Text;

/// Calls `visit` on every row below the header. `classify` is as for [`header::find`].
///
/// A line that starts with `#` or `%` is a comment if `visit` fails on it, and otherwise data. So
/// `visit` must have no effect when it fails.
pub fn read(
    path: &Path,
    classify: &dyn Fn(&Row, bool) -> RowRole,
    visit: &mut dyn FnMut(&Row) -> Result<()>,
) -> Result<()> {
    for source in source::open_for_flag(path)? {
        let (mut text, mut said) = (Text::open(source?, None, None)?, Dialect::default());
        let (sample, _) = decoration::remove(&mut text, &mut said)?;
        let delimiter =
            said.delimiter.unwrap_or_else(|| dialect::delimiter(&dialect::data_lines(&sample)));
        let rows: Vec<_> = dialect::rows(&sample, delimiter).take(SAMPLE_ROWS).collect();
        let cells = rows.iter().flat_map(|row| &row.fields).map(|cell| &**cell);
        let decimal = said.decimal_in(&sample, delimiter, cells);
        let widest = rows.iter().take(TITLE_ROWS).map(|row| row.fields.len()).max().unwrap_or(0);

        let first_rows = dialect::all_rows(&sample, delimiter).map(|row| Row { decimal, ..row });
        let is_row = |row: &Row| !is_comment(row.line.text) || classify(row, true) == RowRole::Data;
        let first_rows: Vec<_> = first_rows.filter(is_row).take(TITLE_ROWS + 1).collect();
        let (header, _) = header::find(&first_rows, |opening, has_header| match said.header {
            // The table is drawn with a ruler below its header.
            Some(true) if has_header => RowRole::Data,
            Some(true) if opening.first.fields.len() < widest => RowRole::Title,
            Some(true) => RowRole::Header,
            _ => classify(opening.first, has_header),
        });
        let (header, mut has_data) = (header.unwrap_or_default(), false);
        text.skip(header.end)?;
        text.respect_quotes(delimiter.quoting());
        text.blocks.each_block(|block| {
            let mut row = Row { decimal, ..Row::under(&header) };
            for line in delimiter.rows(block) {
                row.line = line;
                let split = delimiter.split(line.text, &mut row.fields);
                if split.is_ok() && row.fields.is_empty() {
                    continue;
                }
                match split.and_then(|()| visit(&row)).map_err(|it| block.error(line.offset, it)) {
                    Ok(()) => has_data = true,
                    Err(error) if !is_comment(line.text) => return Err(error),
                    // Among the data, `#name` may be meant as a name.
                    Err(error)
                        if has_data && line.text.get(1).is_some_and(u8::is_ascii_alphabetic) =>
                    {
                        diagnostics::warn(format_args!("{error} (skipped as a comment)"));
                    }
                    Err(_) => {}
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// Parses each row with `parse` and passes the result to `take`. Above the data, a row that fails
/// to parse is the header if `is_header` says so, and otherwise a title.
pub fn parse<T>(
    path: &Path,
    is_header: impl Fn(&Row) -> bool,
    parse: impl Fn(&Row) -> Result<T>,
    mut take: impl FnMut(T),
) -> Result<()> {
    let classify = |row: &Row, _| match parse(row) {
        Ok(_) => RowRole::Data,
        Err(_) if is_header(row) || header::default_stem(&row.fields).is_some() => RowRole::Header,
        Err(_) => RowRole::Title,
    };
    read(path, &classify, &mut |row| parse(row).map(&mut take))
}
