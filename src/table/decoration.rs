//! Takes off what psql, mysql, sqlite3, DuckDB, Spark and Markdown draw around a table.
//!
//! The rows become tab-separated, and rulers and footers become empty lines, so that every line
//! keeps its number. Text without a ruler is not rewritten, and costs nothing.

use std::ops::Range;

use anyhow::{Result, bail};

use super::dialect::{self, Dialect, TITLE_ROWS, is_comment};
use super::fields::{TAB, trim, words};
use super::rules::{Why, why};
use crate::io::block::{Block, Line};
use crate::io::text::Text;

const BARS: [char; 5] = ['|', '│', '┃', '║', '┆'];
const DRAWN_BARS: [char; 4] = ['│', '┃', '║', '┆'];
const DASHES: [char; 6] = ['-', '=', '─', '━', '═', '╌'];

/// DuckDB and Polars draw up to this many lines of types below the names.
const TYPE_LINES: usize = 2;

#[derive(Clone)]
enum Style {
    /// `a | b` below `--+--`. `joints` are where the ruler has them, in characters.
    Barred { joints: Vec<usize>, is_framed: bool },
    /// Columns as wide as the runs of `---  ---`.
    Aligned { spans: Vec<Range<usize>> },
    /// Rows with a delimiter of their own, below a line of dashes.
    Underlined,
}

#[derive(Clone)]
pub struct Decoration {
    style: Style,
    /// The number of the table's first line. Those above it are left alone.
    first_line: u64,
    /// The numbers of lines that are neither names nor data.
    dropped: Range<u64>,
    is_headed: bool,
}

/// Returns the first lines of a table without any decoration, and what there was of that. What it
/// shows of the table is added to `dialect`.
pub fn remove(text: &mut Text, dialect: &mut Dialect) -> Result<(Block, Option<Why>)> {
    let mut sample = text.sample()?;
    let Some(decoration) = Decoration::of(&sample) else {
        drop_footer(&mut sample)?;
        text.rewrite(drop_footer);
        return Ok((sample, None));
    };
    if decoration.has_columns() {
        dialect.delimiter = Some(TAB);
    }
    dialect.header = dialect.header.or(decoration.is_headed.then_some(true));
    let why = match decoration.style {
        Style::Barred { .. } => why("bars", "a ruler with joints stands beside a row with bars"),
        Style::Aligned { .. } => why("aligned", "a run of dashes stands below each name"),
        Style::Underlined => why("underlined", "a line of dashes stands below the first row"),
    };
    decoration.apply(text);
    Ok((text.sample()?, Some(why)))
}

/// Removes only bars and their rulers, for readers to which no other line may be lost.
pub fn remove_bars(text: &mut Text) -> Result<()> {
    let found = Decoration::of(&text.sample()?);
    if let Some(decoration @ Decoration { style: Style::Barred { .. }, .. }) = found {
        decoration.apply(text);
    }
    Ok(())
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
        let style = style(&ruler);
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
        // Below several rows, a ruler is the line above a total.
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
            _ => !found.cells(&above?).iter().all(|name| name.trim().is_empty()),
        };
        found.dropped = if found.is_headed { number } else { number - 1 }..number + 1;
        Some(found)
    }

    /// The first row of a frame is a header if a ruler sets it apart, and not every other row too.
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
        text.rewrite(move |block| {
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
        if self.dropped.contains(&number) || is_footer(text) || self.is_own_ruler(text) {
            return Ok(());
        }
        let cells = self.cells(text);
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

    /// Below the header, `| - | - |` is a row.
    fn is_own_ruler(&self, line: &str) -> bool {
        is_ruler(line.as_bytes()) && (line.contains("--") || !line.contains("| -"))
    }

    fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        match &self.style {
            Style::Barred { joints, is_framed } if line.contains(BARS) => {
                between_bars(line, joints, *is_framed)
            }
            Style::Aligned { spans } => within_spans(line, spans),
            _ => vec![line],
        }
    }
}

/// Whether this is one of the lines that DuckDB and Polars draw below the names.
fn names_types(line: &str) -> bool {
    const TYPES: [&str; 10] =
        ["---", "varchar", "int32", "int64", "double", "float", "str", "i32", "i64", "f64"];
    line.starts_with(DRAWN_BARS) && line.split(DRAWN_BARS).any(|cell| TYPES.contains(&cell.trim()))
}

fn is_joint(character: char) -> bool {
    let is_drawing = ('\u{2500}'..='\u{257f}').contains(&character);
    (is_drawing || character == '+' || character == '|') && !DASHES.contains(&character)
}

pub fn is_ruler(line: &[u8]) -> bool {
    if line.iter().any(u8::is_ascii_alphanumeric) {
        return false;
    }
    let line = String::from_utf8_lossy(trim(line));
    let is_part = |it: char| DASHES.contains(&it) || is_joint(it) || " \t:,;".contains(it);
    let dashes = line.matches(DASHES).count();
    let has_run = line.split(|it| !DASHES.contains(&it)).any(|run| run.chars().count() >= 3);
    let has_columns = dashes >= 2 && (line.contains(is_joint) || line.contains("-  -"));
    line.chars().all(is_part) && !line.starts_with(DRAWN_BARS) && (has_run || has_columns)
}

/// `(2 rows)` in any language, mysql's `2 rows in set (0.01 sec)`, or DuckDB's `2 rows`.
fn is_footer(line: &str) -> bool {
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

fn style(ruler: &str) -> Style {
    let characters: Vec<char> = ruler.trim_end().chars().collect();
    let joints: Vec<_> = (0..characters.len()).filter(|&at| is_joint(characters[at])).collect();
    if !joints.is_empty() {
        return Style::Barred { joints, is_framed: ruler.trim_start().starts_with(is_joint) };
    }
    let (mut spans, mut start) = (Vec::new(), 0);
    for run in characters.chunk_by(|a, b| (*a == ' ') == (*b == ' ')) {
        if run[0] != ' ' {
            spans.push(start..start + run.len());
        }
        start += run.len();
    }
    let is_aligned = spans.len() > 1 && !ruler.contains(['\t', ',', ';']);
    if is_aligned { Style::Aligned { spans } } else { Style::Underlined }
}

/// Whether an underlined line falls into as many fields as the row below it, as no title would.
fn is_as_wide(line: Line, below: &[(Line, u64)]) -> bool {
    let rows: Vec<_> = below.iter().map(|(line, _)| *line).filter(|it| !it.is_blank()).collect();
    let delimiter = dialect::delimiter(&rows);
    let count = |line: &Line| {
        let mut fields = Vec::new();
        delimiter.split(line.text, &mut fields).map_or(0, |()| fields.len())
    };
    count(&line) > 1 && rows.first().map(count) == Some(count(&line))
}

/// A bar inside a cell is escaped in Markdown, and elsewhere stands where the ruler has no joint.
fn between_bars<'a>(line: &'a str, joints: &[usize], is_framed: bool) -> Vec<&'a str> {
    let marks = if line.starts_with(DRAWN_BARS) { &DRAWN_BARS[..] } else { &['|'] };
    let all = line.char_indices().enumerate().filter(|(_, (_, it))| marks.contains(it));
    let mut bars: Vec<_> = all.map(|(place, (at, bar))| (place, at..at + bar.len_utf8())).collect();
    let is_at_a_joint = |place: &usize| joints.binary_search(place).is_ok();
    if bars.iter().filter(|(place, _)| is_at_a_joint(place)).count() == joints.len() {
        bars.retain(|(place, _)| is_at_a_joint(place));
    } else {
        bars.retain(|(_, bar)| !line[..bar.start].ends_with('\\'));
    }
    let starts = std::iter::once(0).chain(bars.iter().map(|(_, bar)| bar.end));
    let ends = bars.iter().map(|(_, bar)| bar.start).chain([line.len()]);
    let mut cells: Vec<_> = starts.zip(ends).map(|(start, end)| &line[start..end]).collect();
    let columns = if is_framed { joints.len() - 1 } else { joints.len() + 1 };
    if cells.len() > columns && cells[0].trim().is_empty() {
        cells.remove(0);
    }
    if cells.len() > columns {
        cells.pop_if(|last| last.trim().is_empty());
    }
    cells
}

/// Wide characters push the columns out of line, and then it is two spaces that part them.
fn within_spans<'a>(line: &'a str, spans: &[Range<usize>]) -> Vec<&'a str> {
    let spaced: Vec<_> = line.split("  ").filter(|it| !it.trim().is_empty()).collect();
    if spaced.len() == spans.len() {
        return spaced;
    }
    let offsets: Vec<usize> = line.char_indices().map(|(at, _)| at).collect();
    let offset = |place: usize| offsets.get(place).copied().unwrap_or(line.len());
    let part = |start, end| &line[offset(start)..offset(end)];
    if !spans.windows(2).all(|pair| part(pair[0].end, pair[1].start).trim().is_empty()) {
        return line.split_whitespace().collect();
    }
    let ends = spans.iter().skip(1).map(|next| next.start).chain([usize::MAX]);
    let starts = std::iter::once(0).chain(ends.clone());
    starts.zip(ends).map(|(start, end)| part(start, end)).collect()
}
