//! An adjacency matrix: a non-zero cell is an edge from its row to its column. The matrix may be
//! oblong. The graph is weighted if some cell is neither 0 nor 1.
//!
//! The columns, the rows or both may have [`labels`]. Those may be numbers, so only the whole table
//! shows where they are, and the first row and column are kept as text until the end.

mod cells;
pub mod labels;
pub mod write;

use anyhow::{Result, ensure};

pub use self::cells::{Cells, weight_in};
use self::labels::{Labels, Margins, TELLING_DIAGONAL};
use super::{Format, Input, ReadOptions, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::number::{float, is_written};
use crate::table::cell::is_missing;
use crate::table::dialect::{self, SAMPLE_ROWS, is_comment};
use crate::table::fields::{Delimiter, Fields, TAB};
use crate::table::header::{self, FirstRow, RowRole, default_stem};
use crate::table::row::Row;
use crate::table::rules::{Guess, guess};

/// The number of lines that are examined to recognise a matrix.
const TELLING_ROWS: usize = 8;

/// The prefixes of the numbers that name the rows and the columns, where those are different vertices.
pub const SIDES: [&str; 2] = ["row:", "column:"];

struct Matrix<'a> {
    options: &'a ReadOptions,
    delimiter: Delimiter,
    top: Labels,
    /// The first field of each row below the top. `cells` has the other fields of those rows.
    side: Labels,
    cells: Cells<'a>,
    /// The number of fields in those rows.
    width: Option<usize>,
    /// The last field of each of those rows is empty.
    has_empty_end: bool,
}

pub const SYNTAX: Syntax = Syntax { may_be_drawn: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let Input { mut text, sample, options, findings, sink, .. } = input;
    let delimiter =
        options.dialect.delimiter.unwrap_or_else(|| delimiter(&dialect::data_lines(&sample)));
    let rows: Vec<_> = dialect::rows(&sample, delimiter).take(SAMPLE_ROWS).collect();
    let widest = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
    let (_, titles) = header::find(&rows, |FirstRow { first, .. }, _| {
        let is_title = first.fields.len() + 1 < widest && !is_cell(&first.fields[0]);
        if is_title { RowRole::Title } else { RowRole::Data }
    });
    let Some(top) = rows.get(titles) else { return Ok(()) };
    let cells = rows.iter().skip(1).flat_map(|row| row.fields.iter().skip(1)).map(|cell| &**cell);
    let mut table = Matrix {
        options,
        delimiter,
        top: top.fields.iter().map(|field| field.to_vec()).collect(),
        side: Vec::new(),
        cells: Cells::new(options, options.dialect.decimal_in(&sample, delimiter, cells)),
        width: None,
        has_empty_end: true,
    };
    table.top.resize(delimiter.width(top.line.text), Vec::new());
    text.skip(top.line.end())?;
    text.respect_quotes(delimiter.quoting());
    text.blocks.each_block(|block| {
        let mut rows = delimiter.rows(block).filter(|row| !is_comment(row.text));
        rows.try_for_each(|row| table.add(row.text).map_err(|error| block.error(row.offset, error)))
    })?;
    let (batch, doubt) = table.finish().map_err(|error| sample.error(top.line.offset, error))?;
    findings.doubt(&sample.place(top.line.offset), doubt);
    sink(&batch)
}

/// Recognises a matrix by a top row of labels above rows of numbers.
pub fn by_labels(sample: &Block) -> Option<Guess<Format>> {
    let lines = sample.lines().filter(|line| !line.is_blank() && !is_comment(line.text));
    let delimiter = delimiter(&lines.take(TELLING_ROWS).collect::<Vec<_>>());
    let rows: Vec<_> = dialect::rows(sample, delimiter).take(TELLING_ROWS).collect();
    let (top, below @ [first, ..]) = rows.split_first()? else { return None };
    let size = delimiter.width(first.line.text) - 1;
    let Some(corner @ (0 | 1)) = top.fields.len().checked_sub(size) else { return None };
    let (labels, has_corner) = (&top.fields[corner..], top.fields[0].is_empty());
    let mut cells = below.iter().flat_map(|row| &row.fields[1..]);
    let are_labels = has_corner || !labels.iter().any(|label| is_cell(label));
    // Empty cells alone are not evidence, because adjacency lists may be padded with them.
    let has_numbers = cells.clone().any(|cell| is_written(cell));
    if !are_labels || !has_numbers || !cells.clone().all(|cell| is_cell(cell) || is_missing(cell)) {
        return None;
    }
    let shared = below.iter().filter(|row| labels.contains(&row.fields[0])).count();
    let has_side = !below.iter().any(|row| is_cell(&row.fields[0]));
    // A few mismatched labels are typos in a matrix, not evidence of adjacency lists.
    let has_the_same_labels = shared == below.len() || (has_side && 2 * shared >= below.len());
    let is_zero = |(row, at): (&Row, usize)| {
        row.fields.get(at).is_none_or(|it| it.is_empty() || float(it) == Some(0.0))
    };
    let has_no_loops = corner == 1
        && (TELLING_DIAGONAL..=size + 1).contains(&below.len())
        && below.iter().zip(usize::from(has_corner || has_side)..).all(is_zero);
    let is_two_mode =
        has_corner && size > 2 && has_side && cells.all(|cell| matches!(&**cell, b"0" | b"1"));
    // pandas gives a list of two or three edges the same numeric labels.
    let doubt = (size <= 3 && default_stem(labels) == Some(b""))
        .then(|| "read as a matrix; say whether it is with --from matrix or --from edges".into());
    let is_a_matrix = match below.len() {
        1 => has_corner && size == 1 && shared == 1,
        rows => (has_the_same_labels && rows <= size) || has_no_loops || is_two_mode,
    };
    guess(Format::Matrix, doubt).filter(|_| is_a_matrix)
}

/// Guesses the delimiter. An empty corner cell before a tab means tabs, whatever the labels
/// contain.
fn delimiter(lines: &[Line]) -> Delimiter {
    let has_corner = lines.first().is_some_and(|top| top.text.starts_with(b"\t"))
        && lines.iter().skip(1).all(|line| line.text.trim_ascii().contains(&b'\t'));
    if has_corner { TAB } else { dialect::delimiter(lines) }
}

fn is_cell(text: &[u8]) -> bool {
    text.is_empty() || is_written(text) || float(text).is_some()
}

impl Matrix<'_> {
    fn add(&mut self, row: &[u8]) -> Result<()> {
        let mut fields = Fields::new();
        self.delimiter.split(row, &mut fields)?;
        let Some(first) = fields.first() else { return Ok(()) };
        let found = self.delimiter.width(row).max(fields.len());
        let width = *self.width.get_or_insert(found);
        ensure!(
            found == width,
            "the row has {found} fields where others have {width}; complete it"
        );
        self.has_empty_end &= fields.len() < width;
        self.side.push(first.to_vec());
        self.cells.push(self.cells.edges_in(&fields, 1)?, width)
    }

    /// Returns the graph, and any warning about its labels.
    fn finish(self) -> Result<(Batch, Option<String>)> {
        let Self { options, mut top, mut side, mut cells, .. } = self;
        let width = self.width.unwrap_or(top.len());
        let (are_cells_bits, missing) = (cells.are_bits(), &options.missing);
        let margins = Margins { top: &top, side: &side, width, are_cells_bits, missing };
        let [has_top, has_side] = margins.labelling(options.dialect.header)?;
        let (first, height) = (usize::from(has_side), side.len() + usize::from(!has_top));
        let mut size = [height, width - first];
        // A delimiter at the end of every line starts no column, unless a square needs one.
        let has_empty_end = self.has_empty_end && top.last().is_some_and(Vec::is_empty);
        if has_empty_end && (has_top || size[0] != size[1]) && size[1] > 1 {
            top.pop();
            size[1] -= 1;
        }
        if !has_top {
            cells.rows.insert(0, cells.edges_in(&top, 1)?);
            side.insert(0, top[0].clone());
        }
        for row in (0..height).filter(|_| !has_side) {
            let first = cells.edges_in(&side[row..=row], 0)?;
            cells.rows[row].splice(..0, first);
        }
        let labels =
            [has_side.then_some(side), has_top.then(|| top.split_off(top.len() - size[1]))];
        let names = labels::names(labels, size, options.bipartite)?;
        let has_loops =
            cells.rows.iter().zip(first..).any(|(row, at)| row.iter().any(|it| it.0 == at));
        let doubt = labels::doubt_square(&names, has_loops)?.or(cells.doubt_totals(&names[0]));
        Ok((cells.batch(&names, first)?, doubt))
    }
}
