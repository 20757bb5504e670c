//! Recognises the lines of a drawn table that are not data: rulers, column types and footers.

use crate::table::fields::{trim, words};

pub const BARS: [char; 5] = ['|', '│', '┃', '║', '┆'];
pub const DRAWN_BARS: [char; 4] = ['│', '┃', '║', '┆'];
const DASHES: [char; 6] = ['-', '=', '─', '━', '═', '╌'];

/// Returns whether this is a line of column types, which DuckDB and Polars print below the header.
pub fn names_types(line: &str) -> bool {
    const TYPES: [&str; 10] =
        ["---", "varchar", "int32", "int64", "double", "float", "str", "i32", "i64", "f64"];
    line.starts_with(DRAWN_BARS) && line.split(DRAWN_BARS).any(|cell| TYPES.contains(&cell.trim()))
}

pub fn is_box_junction(character: char) -> bool {
    let is_drawing = ('\u{2500}'..='\u{257f}').contains(&character);
    (is_drawing || character == '+' || character == '|') && !DASHES.contains(&character)
}

pub fn is_ruler(line: &[u8]) -> bool {
    if line.iter().any(u8::is_ascii_alphanumeric) {
        return false;
    }
    let line = String::from_utf8_lossy(trim(line));
    let is_part = |it: char| DASHES.contains(&it) || is_box_junction(it) || " \t:,;".contains(it);
    let dashes = line.matches(DASHES).count();
    let has_run = line.split(|it| !DASHES.contains(&it)).any(|run| run.chars().count() >= 3);
    let has_columns = dashes >= 2 && (line.contains(is_box_junction) || line.contains("-  -"));
    line.chars().all(is_part) && !line.starts_with(DRAWN_BARS) && (has_run || has_columns)
}

/// Matches psql's `(2 rows)` in any language, mysql's `2 rows in set (0.01 sec)`, and DuckDB's `2
/// rows`.
pub fn is_footer(line: &str) -> bool {
    let bare = line.trim().trim_matches('│').trim();
    let is_bracketed = bare.starts_with('(') && bare.ends_with(')');
    if !is_bracketed && !bare.contains("row") {
        return false;
    }
    let said: Vec<_> = words(bare.trim_start_matches('(').as_bytes()).take(6).collect();
    let is_count = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
    match said[..] {
        [count, noun] | [count, noun, b"affected)"] if is_bracketed && is_count(count) => {
            noun.len() > 3 && !noun.iter().any(u8::is_ascii_digit)
        }
        [count, b"rows"]
        | [count, b"row" | b"rows", b"in", b"set" | b"set,", ..]
        | [count, b"row" | b"rows", _, b"column" | b"columns"] => is_count(count),
        _ => false,
    }
}
