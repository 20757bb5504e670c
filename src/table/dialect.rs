//! The first steps of every guess about delimited text: the sample's rows, and their likely
//! delimiter.

use anyhow::Result;
use encoding_rs::Encoding;

use super::fields::{COMMA, Delimiter, Fields, SEMICOLON, SLASH, TAB, trim};
use super::header::Header;
use super::row::Row;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{self, quoted};
use crate::io::number::{self, Decimal};
use crate::io::quotes::closing_quote;
pub use crate::io::sample::{SAMPLE_ROWS, TITLE_ROWS};
use crate::io::source::Source;
use crate::text::Text;
use crate::text::split::InputSplit;

/// What the flags or the file say about a table. Fields that are `None` are guessed.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Dialect {
    pub encoding: Option<&'static Encoding>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    pub decimal: Option<Decimal>,
    /// The sheet, if the table is in a workbook.
    pub sheet: Option<&'static str>,
}

pub fn is_comment(line: &[u8]) -> bool {
    /// Spreadsheet error values start with `#` but are not comments.
    const ERRORS: [&[u8]; 7] =
        [b"#N/A", b"#DIV/0!", b"#VALUE!", b"#REF!", b"#NAME?", b"#NUM!", b"#NULL!"];
    matches!(line.first(), Some(b'#' | b'%')) && !ERRORS.iter().any(|error| line.starts_with(error))
}

/// Returns the non-empty rows, comments included. A row with a broken quote is skipped here, and
/// the parser reports it later.
pub fn all_rows(sample: &Block, delimiter: Delimiter) -> impl Iterator<Item = Row<'_>> {
    split_rows(sample, delimiter, move |row, fields| delimiter.split(row, fields))
}

/// Like [`all_rows`], with a custom `split`.
pub fn split_rows<'a>(
    sample: &'a Block,
    delimiter: Delimiter,
    split: impl Fn(&'a [u8], &mut Fields<'a>) -> anyhow::Result<()>,
) -> impl Iterator<Item = Row<'a>> {
    delimiter.rows(sample).filter_map(move |line| {
        let mut row = Row { line, ..Row::under(Header::NONE) };
        split(line.text, &mut row.fields).ok()?;
        (!row.fields.is_empty()).then_some(row)
    })
}

/// Returns one column's cells, skipping rows that are too short.
pub fn cells<'r>(rows: &'r [Row], column: usize) -> impl Iterator<Item = &'r [u8]> + Clone {
    rows.iter().filter_map(move |row| row.fields.get(column)).map(|cell| &**cell)
}

/// Returns whether the cells are consecutive integers.
pub fn numbers_the_rows<'c>(cells: impl Iterator<Item = &'c [u8]>) -> bool {
    let mut values = cells.map(number::small_integer);
    let Some(Some(first)) = values.next() else { return false };
    values.zip(first + 1..).all(|(value, next)| value == Some(next))
}

/// Like [`all_rows`], without comments.
pub fn rows(sample: &Block, delimiter: Delimiter) -> impl Iterator<Item = Row<'_>> {
    all_rows(sample, delimiter).filter(|row| !is_comment(row.line.text))
}

/// Returns the first lines that are not blank. Comments are left out, unless every line is a
/// comment.
pub fn data_lines(sample: &Block) -> Vec<Line<'_>> {
    data_lines_from(sample, 0)
}

/// Like [`data_lines`], from the line that starts at `offset`.
pub fn data_lines_from(sample: &Block, offset: usize) -> Vec<Line<'_>> {
    let lines = || sample.lines_from(offset).filter(|line| !line.is_blank());
    let data: Vec<_> = lines().filter(|line| !is_comment(line.text)).take(SAMPLE_ROWS).collect();
    if data.is_empty() { lines().take(SAMPLE_ROWS).collect() } else { data }
}

/// Guesses the delimiter: the candidate that occurs in the most lines. A tie goes to the earlier
/// candidate, which is less likely to occur inside a field. Tab and semicolon need only half of the
/// best count.
pub fn delimiter(lines: &[Line]) -> Delimiter {
    const CANDIDATES: [Delimiter; 8] = [
        TAB,
        SEMICOLON,
        Delimiter::Sign(" -> "),
        Delimiter::Sign(" => "),
        Delimiter::Sign(" -- "),
        SLASH,
        Delimiter::Byte(b'|'),
        COMMA,
    ];
    let lines: Vec<_> = lines.iter().map(|line| masked(line.text)).collect();
    let counts = CANDIDATES.map(|it| lines.iter().filter(|line| splits(it, line)).count());
    let most = counts.into_iter().max().unwrap_or(0);
    let holds = |&(candidate, count): &(Delimiter, usize)| match candidate {
        TAB | SEMICOLON => count > 0 && 2 * count >= most,
        _ => count > 0 && count == most,
    };
    let found = CANDIDATES.into_iter().zip(counts).find(holds).map(|(found, _)| found);
    // `::` also occurs inside names, so it counts only if no other delimiter does. Byte 1 is Hive's
    // delimiter.
    let is_the_only = |rare: &Delimiter| {
        let has_no_other = |line: &&Vec<u8>| rare.find(line).is_some() && !line.contains(&b' ');
        2 * lines.iter().filter(has_no_other).count() > lines.len()
    };
    let rare = || [Delimiter::Sign("::"), Delimiter::Byte(1)].into_iter().find(is_the_only);
    found.or_else(rare).unwrap_or(Delimiter::Blank)
}

/// Returns the line with each quoted field, and any final `{…}` of attributes, replaced by one
/// letter.
fn masked(line: &[u8]) -> Vec<u8> {
    let borders = |byte: &u8| b",;| \t".contains(byte);
    let mut masked = Vec::new();
    let mut rest = trim(line);
    while let Some(&byte) = rest.first() {
        let enclosed = match byte {
            _ if !masked.last().is_none_or(borders) => None,
            b'"' => closing_quote(rest).filter(|close| rest.get(close + 1).is_none_or(borders)),
            b'{' if rest.ends_with(b"}") && !masked.is_empty() => Some(rest.len() - 1),
            _ => None,
        };
        masked.push(if enclosed.is_some() { b'x' } else { byte });
        rest = &rest[enclosed.unwrap_or(0) + 1..];
    }
    masked
}

/// Returns whether `delimiter` occurs in a masked line, other than as padding beside another
/// delimiter.
fn splits(delimiter: Delimiter, line: &[u8]) -> bool {
    let Some((at, length)) = delimiter.find(line) else { return false };
    let beside = [trim(&line[..at]).last(), trim(&line[at + length..]).first()];
    delimiter != TAB || !beside.iter().any(|byte| matches!(byte, Some(b',' | b';')))
}

impl Dialect {
    /// Opens an input, which is a whole file unless `split` is given.
    pub fn open(&self, source: Source, split: Option<&InputSplit>) -> Result<Text> {
        Text::open(source.requesting(self.sheet, self.decimal), self.encoding, split)
    }

    /// If `text` is what `table-cat` prints, takes on that dialect and returns `true`.
    pub fn adopt_converted(&mut self, text: &Text) -> bool {
        let Some(table) = text.blocks.table() else { return false };
        self.delimiter = Some(COMMA);
        self.header = table.is_parquet().then_some(true).or(self.header);
        true
    }

    /// Guesses the decimal mark from `cells`, and returns any warning. If the cells are ambiguous
    /// and the delimiter is a semicolon, a comma is taken as the decimal mark and a point gets a
    /// warning.
    pub fn decimal<'a>(
        &self,
        delimiter: Delimiter,
        cells: impl Iterator<Item = &'a [u8]> + Clone,
    ) -> (Option<Decimal>, Option<String>) {
        let evident = self.decimal.or_else(|| number::evident_decimal(cells.clone()));
        if evident.is_some() || delimiter != SEMICOLON {
            return (evident, None);
        }
        let holding =
            |mark: u8| cells.clone().find(|cell| cell.contains(&mark) && number::is_written(cell));
        if holding(b',').is_some() {
            return (Some(Decimal::Comma), None);
        }
        let remedy = "if it is thousands, use --decimal comma";
        (
            None,
            holding(b'.').map(|cell| format!("{} is read as a fraction; {remedy}", quoted(cell))),
        )
    }

    /// Like [`Dialect::decimal`], but prints the warning.
    pub fn decimal_in<'a>(
        &self,
        sample: &Block,
        delimiter: Delimiter,
        cells: impl Iterator<Item = &'a [u8]> + Clone,
    ) -> Option<Decimal> {
        let (decimal, doubt) = self.decimal(delimiter, cells);
        if let Some(doubt) = doubt {
            diagnostics::warn(format_args!("{}: {doubt}", sample.file));
        }
        decimal
    }
}
