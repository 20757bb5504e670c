//! Reads a Parquet list column as the coordinates, by having `table-cat` print a column for each
//! item.

use anyhow::{Result, bail};

use super::columns;
use super::read::PointOptions;
use crate::io::block::Block;
use crate::io::diagnostics::{quoted, shell_word};
use crate::table::dialect::{self, SAMPLE_ROWS, cells};
use crate::table::fields::COMMA;
use crate::text::Text;

/// Spreads the list that `--columns` names, or else the only list of numbers. If there is such a
/// list, updates the `sample`, and returns options whose columns are those of the wider table.
pub fn spread(
    text: &mut Text,
    sample: &mut Block,
    options: &PointOptions,
) -> Result<Option<PointOptions>> {
    let lists = text.blocks.list_columns();
    if lists.is_empty() {
        return Ok(None);
    }
    let rows: Vec<_> = dialect::rows(sample, COMMA).take(SAMPLE_ROWS).collect();
    let Some((header, rows)) = rows.split_first() else { return Ok(None) };
    let names: Vec<&[u8]> = header.fields.iter().map(|name| &**name).collect();
    let has_numbers = |&column: &usize| {
        cells(rows, column).any(|cell| matches!(cell, [b'[', b'-' | b'0'..=b'9', ..]))
    };
    let chosen = match options.columns.is_empty() {
        true => lists.iter().copied().filter(has_numbers).collect(),
        // A name that is not found is reported with the layout.
        false => columns::chosen(&options.columns, &names, names.len()).unwrap_or_default(),
    };
    let list = match Vec::from_iter(chosen.iter().filter(|column| lists.contains(column)))[..] {
        [] => return Ok(None),
        [&only] => only,
        [&first, &second, ..] => bail!(
            "{}: both {} and {} hold lists; choose one, as in --columns {}",
            sample.place(0),
            quoted(names[first]),
            quoted(names[second]),
            shell_word(&String::from_utf8_lossy(names[first]))
        ),
    };
    let width = names.len();
    text.blocks.convert_again(|request| request.spread = Some(list))?;
    *sample = text.sample()?;
    let added = COMMA.width(COMMA.row_at(sample, 0).text).saturating_sub(width);
    let range = |column: usize| {
        let [first, last] = [column > list, column >= list]
            .map(|is_moved| column + 1 + if is_moved { added } else { 0 });
        format!("{first}-{last}")
    };
    Ok(Some(PointOptions { columns: chosen.into_iter().map(range).collect(), ..options.clone() }))
}
