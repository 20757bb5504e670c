//! Removes the borders that psql, mysql, sqlite3, DuckDB, Spark and Markdown draw around a table.
//!
//! The rows become tab-separated. Rulers and footers become empty lines, so that every line keeps
//! its number. Text without a ruler is not rewritten, and costs nothing.

mod lines;
mod style;

use std::ops::Range;

use anyhow::{Result, bail, ensure};

pub use self::lines::is_ruler;
use self::lines::{BARS, is_footer, names_types};
use self::style::Style;
use super::dialect::{self, Dialect, TITLE_ROWS, is_comment};
use super::fields::TAB;
use super::rules::{Why, why};
use crate::io::block::{Block, Line};
use crate::io::sample::opens_block_comment;
use crate::text::Text;

/// DuckDB and Polars draw up to this many lines of types below the names.
const TYPE_LINES: usize = 2;

#[derive(Clone)]
pub struct Decoration {
    style: Style,
    /// The number of the table's first line. Earlier lines are left unchanged.
    first_line: u64,
    /// The numbers of the lines that are neither header nor data.
    dropped: Range<u64>,
    is_headed: bool,
}

/// Removes any decoration from `text`. Returns the sample, and the rule that recognised the
/// decoration. The delimiter and header that the decoration implies are added to `dialect`, and so
/// are those of a table that `table-cat` has printed.
pub fn remove(text: &mut Text, dialect: &mut Dialect) -> Result<(Block, Option<Why>)> {
    let mut sample = text.sample()?;
    if dialect.adopt_converted(text) {
        return Ok((sample, None));
    }
    if let Some(end) = block_comment_end(&sample) {
        // Blank the comment with spaces, to keep the offsets and numbers of the later lines.
        sample.bytes[..end].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        return text.skip(end).map(|()| (sample, None));
    }
    let Some(decoration) = Decoration::of(&sample) else {
        drop_footer(&mut sample)?;
        text.blocks.rewrite(drop_footer);
        return Ok((sample, None));
    };
    ensure!(
        !text.is_split(),
        "{}: only the first split of a drawn table has its ruler; \
         export it as CSV, or give one mapper the whole file, with --whole",
        text.file()
    );
    if decoration.has_columns() {
        dialect.delimiter = Some(TAB);
    }
    dialect.header = dialect.header.or(decoration.is_headed.then_some(true));
    let why = match decoration.style {
        Style::Barred { .. } => why("bars", "a ruler such as --+-- is next to a row with bars"),
        Style::Aligned { .. } => why("aligned", "a run of dashes stands below each name"),
        Style::Underlined => why("underlined", "a line of dashes stands below the first row"),
    };
    decoration.apply(text);
    Ok((text.sample()?, Some(why)))
}

/// Removes only the decoration of a table with bars, for readers that must not lose any other line.
pub fn remove_bars(text: &mut Text) -> Result<()> {
    let found = Decoration::of(&text.sample()?);
    if let Some(decoration @ Decoration { style: Style::Barred { .. }, .. }) = found {
        decoration.apply(text);
    }
    Ok(())
}

/// Returns the end of a `/* … */` comment above the table. The PANGAEA archive writes such
/// comments.
fn block_comment_end(sample: &Block) -> Option<usize> {
    let mut lines = sample.lines().skip_while(Line::is_blank).peekable();
    let opens = opens_block_comment(lines.peek()?.text);
    let close = opens.then(|| lines.find(|line| line.text.trim_ascii_end().ends_with(b"*/")))??;
    Some(close.end())
}

/// `psql -A` has no ruler, but still ends in `(2 rows)`.
fn drop_footer(block: &mut Block) -> Result<()> {
    let end = block.bytes.trim_ascii_end().len();
    if block.bytes[..end].ends_with(b" rows)") || block.bytes[..end].ends_with(b" row)") {
        let start = memchr::memrchr(b'\n', &block.bytes[..end]).map_or(0, |at| at + 1);
        if is_footer(&String::from_utf8_lossy(&block.bytes[start..end])) {
            block.bytes.drain(start..end);
        }
    }
    Ok(())
}

impl Decoration {
    fn of(sample: &Block) -> Option<Self> {
        let lines = sample.lines().zip(1..).skip_while(|(line, _)| is_comment(line.text));
        let lines: Vec<(Line, u64)> = lines.take(2 * TITLE_ROWS).collect();
        let at = lines.iter().take(TITLE_ROWS).position(|(line, _)| is_ruler(line.text))?;
        let text = |index: usize| {
            let line = lines.get(index).filter(|(line, _)| !line.is_blank());
            line.map(|(line, _)| String::from_utf8_lossy(line.text))
        };
        let (ruler, number) = (text(at)?, lines[at].1);
        let above = at.checked_sub(1).and_then(text);
        let style = Style::of(&ruler);
        let is_top = match &style {
            Style::Barred { .. } if above.as_ref().is_some_and(|it| it.contains(BARS)) => false,
            Style::Barred { .. } if text(at + 1)?.contains(BARS) => true,
            Style::Barred { .. } => return None,
            _ => above.is_none(),
        };
        let mut found = Self { style, first_line: number, dropped: 0..0, is_headed: false };
        if is_top {
            found.find_header_in_frame(&lines[at + 1..]);
            return Some(found);
        }
        // A ruler below several rows is the line above a total, not the line below a header.
        let is_like_a_row = |line: &str| match found.style {
            Style::Barred { .. } => line.contains(BARS),
            _ => true,
        };
        if at.checked_sub(2).and_then(text).is_some_and(|line| is_like_a_row(&line)) {
            return None;
        }
        found.first_line -= 1;
        found.is_headed = match found.style {
            Style::Underlined => is_as_wide(lines[at - 1].0, &lines[at + 1..]),
            _ => !found.style.cells(&above?).iter().all(|name| name.trim().is_empty()),
        };
        found.dropped = if found.is_headed { number } else { number - 1 }..number + 1;
        Some(found)
    }

    /// The first row in a frame is a header if a ruler follows it, unless a ruler follows every
    /// row.
    fn find_header_in_frame(&mut self, lines: &[(Line, u64)]) {
        let text =
            |index: usize| lines.get(index).map(|(line, _)| String::from_utf8_lossy(line.text));
        let types = (1..=TYPE_LINES).take_while(|&at| text(at).is_some_and(|it| names_types(&it)));
        let at = 1 + types.count();
        let is_in_frame = |index: usize| {
            text(index).is_some_and(|line| match self.style {
                Style::Barred { .. } => line.contains(BARS) || is_ruler(line.as_bytes()),
                _ => !line.trim().is_empty(),
            })
        };
        let is_set_apart =
            text(at).is_some_and(|it| is_ruler(it.as_bytes())) && is_in_frame(at + 1);
        let is_grid = is_in_frame(at + 3) && text(at + 2) == text(at);
        self.is_headed = is_set_apart && !is_grid;
        if self.is_headed {
            self.dropped = lines[1].1..lines[at].1;
        }
    }

    fn has_columns(&self) -> bool {
        !matches!(self.style, Style::Underlined)
    }

    fn apply(self, text: &mut Text) {
        text.blocks.rewrite(move |block| {
            let mut plain = Vec::with_capacity(block.bytes.len());
            let mut number = block.first_line;
            block.each_line(|line| {
                self.push_line(line.text, number, &mut plain)?;
                plain.push(b'\n');
                number += 1;
                Ok(())
            })?;
            block.bytes = plain;
            Ok(())
        });
    }

    fn push_line(&self, line: &[u8], number: u64, out: &mut Vec<u8>) -> Result<()> {
        let Some(text) = str::from_utf8(line).ok().filter(|_| number >= self.first_line) else {
            out.extend_from_slice(line);
            return Ok(());
        };
        if self.dropped.contains(&number) || is_footer(text) || self.is_table_ruler(text) {
            return Ok(());
        }
        let cells = self.style.cells(text);
        let is_elided = |cell: &&str| matches!(cell.trim(), "·" | "…");
        if cells.iter().all(is_elided) || text.starts_with("only showing top") {
            bail!("rows are left out here; print the whole table, or export it as CSV");
        }
        if let [whole] = cells[..] {
            out.extend_from_slice(whole.trim_matches(' ').as_bytes());
            return Ok(());
        }
        for cell in cells.iter().map(|cell| cell.trim()) {
            match cell.contains(['\t', '|']) {
                true => out.extend(cell.replace('\t', " ").replace("\\|", "|").bytes()),
                false => out.extend_from_slice(cell.as_bytes()),
            }
            out.push(b'\t');
        }
        out.pop();
        Ok(())
    }

    /// Below the header, `| - | - |` is a data row and not a ruler.
    fn is_table_ruler(&self, line: &str) -> bool {
        is_ruler(line.as_bytes()) && (line.contains("--") || !line.contains("| -"))
    }
}

/// Returns whether an underlined line has as many fields as the row below it. A title would not.
fn is_as_wide(line: Line, below: &[(Line, u64)]) -> bool {
    let rows: Vec<_> = below.iter().map(|(line, _)| *line).filter(|it| !it.is_blank()).collect();
    let delimiter = dialect::delimiter(&rows);
    let count = |line: &Line| {
        let mut fields = Vec::new();
        delimiter.split(line.text, &mut fields).map_or(0, |()| fields.len())
    };
    count(&line) > 1 && rows.first().map(count) == Some(count(&line))
}
