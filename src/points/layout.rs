//! Guesses how a table of points is laid out: its delimiter, title, header and width.

use anyhow::{Result, bail, ensure};

use super::columns;
use super::read::PointOptions;
use super::write::is_description;
use crate::io::block::{Block, Line, at};
use crate::io::diagnostics::{self, quoted};
use crate::io::number::{Decimal, float, is_written};
use crate::limits;
use crate::table::cell::{is_missing, is_number};
use crate::table::dialect::{self, Dialect, SAMPLE_ROWS, TITLE_ROWS, cells};
use crate::table::fields::{COMMA, Delimiter, TAB, words};
use crate::table::header::{self, FirstRow, Header, RowRole};
use crate::table::row::Row;
use crate::table::rules::{Guess, Rule, rule, sure};

pub struct PointLayout {
    pub delimiter: Delimiter,
    /// The offset of the first data row, below any title and header.
    pub body: usize,
    pub header: Vec<Vec<u8>>,
    /// The header row as it was written.
    pub header_text: Vec<u8>,
    /// The number of fields in a row.
    pub width: usize,
    pub coordinates: Vec<usize>,
    /// Set for centres whose first coordinate may be an index. Holds the coordinates that
    /// `--columns` chooses if it is not an index.
    pub unless_indexed: Option<Vec<usize>>,
    pub decimal: Option<Decimal>,
}

impl PointLayout {
    /// The layout of an input, unless it has no rows.
    pub fn guess(sample: &Block, dialect: Dialect, options: &PointOptions) -> Result<Option<Self>> {
        let start = arff_data(sample);
        let lines = dialect::data_lines_from(sample, start);
        let delimiter = dialect.delimiter.unwrap_or_else(|| delimiter(&lines));
        let rows = dialect::rows(sample, delimiter).skip_while(|row| row.line.offset < start);
        let mut rows: Vec<_> = rows.take(SAMPLE_ROWS).collect();
        let has_data =
            sample.lines().any(|line| line.text.contains(&b'"') && !dialect::is_comment(line.text));
        ensure!(
            !rows.is_empty() || !has_data,
            "{}: a quote is not closed; close it",
            sample.place(0)
        );

        let (header, above) =
            heading(sample, &rows, delimiter, dialect.header, options.are_centres);
        let (header, last) = (header.unwrap_or_default(), rows.drain(..above).next_back());
        let (header_text, header) =
            (sample.bytes[header.offset..header.end.saturating_sub(1)].to_vec(), header.names);
        rows.retain(|row| row.fields != header);

        let Some(first) = rows.first() else { return Ok(None) };
        // Empty fields at the end of the first row count if another row fills them.
        let room = delimiter.width(first.line.text);
        let widths = rows.iter().map(|row| row.fields.len()).filter(|&width| width <= room);
        let width = widths.fold(header.len().max(first.fields.len()), usize::max);
        let body = last.map_or(start, |row| row.line.end());
        let mut layout = Self {
            delimiter,
            body,
            header,
            header_text,
            width,
            coordinates: Vec::new(),
            unless_indexed: None,
            decimal: None,
        };
        let place = sample.place(first.line.offset);
        layout.coordinates =
            layout.coordinates(&rows, options, &place).map_err(|error| at(&place, error))?;
        if options.are_centres && !options.columns.is_empty() {
            layout.allow_for_index(&rows, options);
        }
        if layout.header.len() > 1 && layout.names().is_empty() {
            diagnostics::warn(format_args!(
                "{place}: {width} fields stand below {} names; check --delimiter and the decimal mark",
                layout.header.len()
            ));
        }
        let cells = layout.coordinates.iter().flat_map(|&column| cells(&rows, column));
        layout.decimal = dialect.decimal_in(sample, delimiter, cells);
        Ok(Some(layout))
    }

    /// Returns the header's name for each coordinate, or nothing if any coordinate lacks a name.
    pub fn names(&self) -> Vec<Vec<u8>> {
        let names = self.column_names();
        let all = self.coordinates.iter().map(|&column| Some(names.get(column)?.to_vec()));
        all.collect::<Option<_>>().unwrap_or_default()
    }

    /// Puts the coordinate with the index `order[i]` in place `i`.
    pub fn reorder(&mut self, order: &[usize]) {
        self.coordinates = order.iter().map(|&index| self.coordinates[index]).collect();
    }

    /// Returns the name of each column. R writes row names in a first column that has no header.
    fn column_names(&self) -> Vec<&[u8]> {
        let unnamed =
            (!self.header.is_empty() && self.header.len() + 1 == self.width).then_some(&b""[..]);
        unnamed.into_iter().chain(self.header.iter().map(Vec::as_slice)).collect()
    }

    fn coordinates(&self, rows: &[Row], options: &PointOptions, place: &str) -> Result<Vec<usize>> {
        let (most, names) = (limits::DIMENSIONS, self.column_names());
        ensure!(self.width <= most, "over the limit of {most} columns; check the line ends");
        let numeric = columns::numeric(rows, self.width);
        match columns::chosen(&options.columns, &names, self.width) {
            _ if options.columns.is_empty() => {}
            Ok(chosen) if options.are_centres && is_description(&self.header, chosen.len()) => {}
            Ok(chosen) if chosen.len() < numeric.len() => return Ok(chosen),
            // Centres that this tool wrote have only the chosen columns.
            _ if options.are_centres => {}
            chosen => return chosen,
        }
        if numeric.is_empty() {
            bail!("{} has no column of numbers; check --delimiter", quoted(rows[0].line.text));
        }
        if !options.are_centres {
            self.doubt_columns(rows, &numeric, place);
        }
        Ok(numeric)
    }

    /// The numbers in `--columns` refer to the points' columns. Centres with exactly one extra
    /// column may instead start with an index. Only the whole file can show that, so all columns
    /// are read.
    fn allow_for_index(&mut self, rows: &[Row], options: &PointOptions) {
        let numeric = columns::numeric(rows, self.width);
        let is_by_name = columns::chosen(&options.columns, &[], self.width).is_err();
        let is_full = |&column: &usize| {
            rows.iter().all(|row| row.fields.get(column).is_some_and(|cell| is_number(cell)))
        };
        if !is_by_name && numeric.len() == self.coordinates.len() + 1 && numeric.iter().all(is_full)
        {
            let place = |column| numeric.binary_search(column).ok();
            self.unless_indexed = self.coordinates.iter().map(place).collect();
            if self.unless_indexed.is_some() {
                self.coordinates = numeric;
            }
        }
    }

    /// Warns of coordinates that may be labels, and of labels that may be coordinates.
    fn doubt_columns(&self, rows: &[Row], numeric: &[usize], place: &str) {
        let names = self.column_names();
        for column in 0..self.width {
            let doubt = if numeric.binary_search(&column).is_ok() {
                let is_id = columns::looks_like_an_id(rows, names.get(column).copied(), column);
                (is_id && numeric.len() > 1).then(|| {
                    "looks like an id, but is used as a coordinate; choose others with --columns".into()
                })
            } else {
                columns::number_with_symbol(rows, column).map(|cell| {
                    format!(
                        "is a label, as {} is no plain number; mend it, or give --columns",
                        quoted(cell)
                    )
                })
            };
            if let Some(doubt) = doubt {
                diagnostics::warn(format_args!("{place}: column {} {doubt}", column + 1));
            }
        }
    }
}

/// Returns the offset of the rows in Weka's ARFF, below the declarations. Returns 0 for any other
/// file.
fn arff_data(sample: &Block) -> usize {
    let is_mark = |line: &Line| line.text.trim_ascii().eq_ignore_ascii_case(b"@data");
    let declarations =
        sample.lines().filter(|line| !line.is_blank() && !dialect::is_comment(line.text));
    declarations
        .take_while(|line| line.text.trim_ascii().starts_with(b"@"))
        .find(is_mark)
        .map_or(0, |line| line.end())
}

fn delimiter(lines: &[Line]) -> Delimiter {
    let body = &lines[TITLE_ROWS.min(lines.len() / 2)..];
    let all = |test: fn(&[u8]) -> bool| {
        !body.is_empty() && body.iter().all(|line| test(line.text.trim_ascii()))
    };
    match dialect::delimiter(lines) {
        _ if all(ends_in_a_tuple) => Delimiter::Tuple,
        TAB if all(is_key_and_list) => Delimiter::Tuple,
        // The commas are decimal marks, or some of the tabs have become spaces.
        COMMA if all(is_spaced_numbers) => Delimiter::Blank,
        TAB if all(is_spaced_numbers) && !all(has_no_spaced_field) => Delimiter::Blank,
        found => found,
    }
}

/// Matches lines such as `(1.5, 2)` and `a [1 2],`.
fn ends_in_a_tuple(line: &[u8]) -> bool {
    let Some(open) = line.iter().position(|byte| b"([".contains(byte)) else { return false };
    let tuple = &line[open..];
    matches!(tuple.last(), Some(b')' | b']' | b','))
        && Delimiter::Tuple.first_field(tuple).is_ok_and(|(first, _)| float(&first).is_some())
        && tuple.iter().any(|byte| b", ".contains(byte))
        && !tuple.contains(&b';')
}

/// Matches lines such as `7 ⇥ 1.5,2.5`, which Hadoop jobs write.
fn is_key_and_list(line: &[u8]) -> bool {
    let is_list = |list: &[u8]| {
        list.split(|&byte| byte == b',').all(|cell| float(cell.trim_ascii()).is_some())
    };
    let second = line.split(|&byte| byte == b'\t').nth(1);
    second.is_some_and(|list| list.contains(&b',') && !is_written(list) && is_list(list))
}

fn is_spaced_numbers(line: &[u8]) -> bool {
    let is_whole =
        |word: &[u8]| is_written(word) && !word.starts_with(b",") && !word.ends_with(b",");
    words(line).count() > 1 && words(line).all(is_whole)
}

fn has_no_spaced_field(line: &[u8]) -> bool {
    line.split(|&byte| byte == b'\t').all(|field| words(field).count() <= 1)
}

const HEADER_RULES: &[Rule<header::Test>] =
    &[rule("no-number", "a row without a number cannot be a point", has_no_number)];

/// Returns the header, and the number of rows above the points. A title is text that does not match
/// the table's columns. A second header row may hold the units.
fn heading(
    sample: &Block,
    rows: &[Row],
    delimiter: Delimiter,
    said: Option<bool>,
    are_centres: bool,
) -> (Option<Header>, usize) {
    let typical = [rows.get(rows.len() / 2), rows.last()].into_iter().flatten();
    let typical = typical.map(|row| row.fields.len()).max().unwrap_or(0);
    let is_title = |row: &Row| match &row.fields[..] {
        [only] => !is_number(only),
        [first, .., last] if delimiter == Delimiter::Blank => {
            row.fields.len() != typical && !is_number(first) && !is_number(last)
        }
        _ => false,
    };
    header::find(rows, |opening, has_header| {
        if has_header {
            return (said.is_none()
                && !opening.below.is_empty()
                && has_no_number(opening).is_some())
            .into();
        }
        if typical > 1 && is_title(opening.first) {
            return RowRole::Title;
        }
        let decision = opening.is_headed(said, HEADER_RULES);
        let verdict = if decision.value { "yes" } else { "no" };
        diagnostics::stat("header", format_args!("{verdict} ({})", decision.why.name));
        // Centres that this tool wrote may start with any numbers.
        if let Some(doubt) = decision.doubt.filter(|_| !decision.value && !are_centres) {
            diagnostics::warn(format_args!("{}: {doubt}", sample.place(opening.first.line.offset)));
        }
        decision.value.into()
    })
}

fn has_no_number(&FirstRow { first, below }: &FirstRow) -> Option<Guess<bool>> {
    let has_number = |row: &Row| row.fields.iter().any(|cell| is_number(cell));
    let has_text = first.fields.iter().any(|cell| !is_missing(cell));
    let heads_points =
        if below.is_empty() { first.fields.len() > 1 } else { below.iter().any(has_number) };
    if has_text && !has_number(first) && heads_points { sure(true) } else { None }
}
