//! Finds the title and header that `--header` removes.
//!
//! Either file may lack a header, so a first row is never dropped without a check. A header is one
//! row of names, which may be below a title. A row that could be data is neither.

use super::fields;
use super::table::Table;
use super::tokens::{self, Token, starts_with_number, words};
use super::value::is_number;
use crate::io::diagnostics::quoted;
use crate::table::dialect::{SAMPLE_ROWS, TITLE_ROWS};
use crate::table::fields::trim;

/// Removes the title and the header from each table, and returns each table's column names. A
/// table's `doubt` is set if its header could be data.
pub fn remove(tables: &mut [Table; 2]) -> [Vec<Vec<u8>>; 2] {
    let mut heights = tables.each_ref().map(height);
    // If the files start with the same rows, the header ends at the first difference.
    let is_shared = |&row: &usize| trim(tables[0].text(row)) == trim(tables[1].text(row));
    let shared = (0..heights[0].min(heights[1])).take_while(is_shared).count();
    if shared > 0 {
        heights = [shared; 2];
    }
    let mut bodies = [0, 1].map(|side| body(&tables[side], heights[side]));
    for side in [0, 1].into_iter().filter(|_| shared == 0) {
        let is_data = |row| {
            let last = last_word(&tables[side], row);
            (0..2).any(|other| bodies[other].iter().any(|&row| ends_in(&tables[other], row, &last)))
        };
        if (0..heights[side]).any(is_data) {
            heights[side] = 0;
            bodies[side] = body(&tables[side], 0);
        }
    }
    let names_of = |side: usize| {
        let row = heights[side].checked_sub(1)?;
        Some(
            tables[side].tokens(row, |it| words(it).map(|it| it.text.to_vec()).collect::<Vec<_>>()),
        )
    };
    let are_alike = names_of(0) == names_of(1);
    [0, 1].map(|side| {
        let table = &mut tables[side];
        if let Some(row) = heights[side].checked_sub(1).filter(|_| !are_alike) {
            table.doubt = doubt(table, row, &bodies[side]);
        }
        let names = |fields: &[&[Token]]| fields.iter().map(|field| tokens::text(field)).collect();
        let header = heights[side].checked_sub(1).map(|row| table.fields(row, names));
        table.lines = bodies[side].iter().map(|&row| table.lines[row]).collect();
        header.unwrap_or_default()
    })
}

/// Returns a warning if most `body` rows have no number, because only numbers distinguish data from
/// a header.
fn doubt(table: &Table, header: usize, body: &[usize]) -> Option<String> {
    let rows = &body[..body.len().min(SAMPLE_ROWS)];
    (2 * rows.iter().filter(|&&row| has_no_number(table, row)).count() > rows.len()).then(|| {
        format!(
            "{}: {} is left out as a header, but could be data; in place of --header, say which \
             lines to leave out: --skip 0,1 for the answer's first, or --skip 1,1 for both",
            table.place(header),
            quoted(trim(table.text(header)))
        )
    })
}

fn has_no_number(table: &Table, row: usize) -> bool {
    table.tokens(row, |tokens| !words(tokens).any(|word| is_number(word.text)))
}

/// Returns the number of leading rows that look like a title and a header.
fn height(table: &Table) -> usize {
    let is_text = |word: &Token| !is_number(word.text);
    let may_be_title = |&row: &usize| {
        table.tokens(row, |tokens| {
            words(tokens).take(1).chain(words(tokens).next_back()).all(is_text)
        }) && table.file(row) == table.file(0)
    };
    let text_rows = (0..table.len().min(TITLE_ROWS + 2)).take_while(may_be_title).count();
    // If all rows are text, only the first can count as a header.
    let is_all_text = text_rows == table.len() || text_rows > TITLE_ROWS + 1;
    let above = if is_all_text { usize::from(table.len() > 1) } else { text_rows };
    if above == 0 {
        return 0;
    }
    let layout = |row: usize| {
        table.tokens(row, |tokens| {
            let (fields, separator) = fields::split(tokens);
            (fields.len(), Some(separator).filter(|_| fields.len() > 1))
        })
    };
    let is_set_apart =
        |row: usize| trim(table.text(row)).ends_with(b":") || table.has_blank_below(row);
    // If the data rows start with numbers, a row that starts with text is not data.
    let are_numbered =
        [above, table.len() - 1].iter().all(|&row| table.tokens(row, starts_with_number));
    // Otherwise a second text row may be data below the header, unless the row above it is marked
    // as a title.
    let is_below_title = |row: usize| row == 0 || is_set_apart(row - 1);
    let names = (0..above)
        .filter(|&row| are_numbered || (is_below_title(row) && has_no_number(table, row)));
    let alike = names.clone().find(|&row| layout(row) == layout(above) && !is_set_apart(row));
    // If the data rows start with text, a lone word may be a key with an empty list, so wider rows
    // are preferred.
    let header = alike
        .or_else(|| names.clone().find(|&row| layout(row).0 > 1 && !is_set_apart(row)))
        .or_else(|| names.clone().find(|&row| are_numbered || is_set_apart(row)));
    header.map_or(0, |row| row + 1)
}

/// Returns the rows below the first `height`, without the copies of those rows that start later
/// files.
fn body(table: &Table, height: usize) -> Vec<usize> {
    let rows: Vec<_> = (0..table.len()).collect();
    let below = |rows: &[usize]| {
        let is_headed = (0..height)
            .all(|at| rows.get(at).is_some_and(|&row| table.text(row) == table.text(at)));
        rows[if is_headed { height } else { 0 }..].to_vec()
    };
    rows.chunk_by(|&a, &b| table.file(a) == table.file(b)).flat_map(below).collect()
}

fn last_word(table: &Table, row: usize) -> Vec<u8> {
    table.tokens(row, |tokens| words(tokens).next_back().map_or(Vec::new(), |it| it.text.to_vec()))
}

/// Returns whether a row ends in `word`. A word that ends a data row, such as `unreachable`, is not
/// a column name.
fn ends_in(table: &Table, row: usize, word: &[u8]) -> bool {
    memchr::memmem::find(table.text(row), word).is_some() && last_word(table, row) == word
}
