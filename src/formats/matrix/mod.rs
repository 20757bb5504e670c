//! An adjacency matrix: a non-zero cell is an edge from its row to its column.
//!
//! The columns, the rows or both may have labels. Without labels, the vertices are 1 to n. Labels
//! may be numbers, so only the table's size shows where they are, and the first row and column are
//! kept as text until the end. The graph is weighted if some cell is neither 0 nor 1.
//!
//! A matrix that is not square is bipartite (two-mode), and then no row may have a column's label.

pub mod write;

use ahash::AHashSet;
use anyhow::{Result, anyhow, bail, ensure};

use super::{Format, Input, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{quoted, shell_word};
use crate::io::number::{Decimal, float, is_written, written};
use crate::spill::budget;
use crate::table::cell::is_missing;
use crate::table::dialect::{self, SAMPLE_ROWS, is_comment};
use crate::table::fields::{Delimiter, Fields, TAB};
use crate::table::header::{self, FirstRow, RowRole, default_stem};
use crate::table::row::Row;
use crate::table::rules::{Guess, guess};

/// The number of lines that are examined to recognise a matrix.
const TELLING_ROWS: usize = 8;

/// This many zeros on the diagonal are unlikely to be chance.
const TELLING_DIAGONAL: usize = 4;

/// The memory for one edge while the matrix is read and passed on.
const EDGE_BYTES: usize = 48;

const ROWS_BETWEEN_CHECKS: usize = 64;

type Labels = Vec<Vec<u8>>;

struct Matrix {
    delimiter: Delimiter,
    decimal: Option<Decimal>,
    /// Extra spellings of "no edge", from `--missing`.
    missing: Vec<String>,
    top: Labels,
    /// The first field of each row below the top. `edges` has the other fields of those rows, by
    /// field index.
    side: Labels,
    edges: Vec<Vec<(usize, f64)>>,
    /// The number of fields in those rows.
    width: Option<usize>,
    edge_count: usize,
}

pub const SYNTAX: Syntax = Syntax { may_be_drawn: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let Input { mut text, sample, options, sink, .. } = input;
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
        delimiter,
        decimal: options.dialect.decimal_in(&sample, delimiter, cells),
        top: top.fields.iter().map(|field| field.to_vec()).collect(),
        missing: options.missing.clone(),
        side: Vec::new(),
        edges: Vec::new(),
        width: None,
        edge_count: 0,
    };
    table.top.resize(delimiter.width(top.line.text), Vec::new());
    text.skip(top.line.end())?;
    text.respect_quotes(delimiter.quoting());
    text.blocks.each_block(|block| {
        let mut rows = delimiter.rows(block).filter(|row| !is_comment(row.text));
        rows.try_for_each(|row| table.add(row.text).map_err(|error| block.error(row.offset, error)))
    })?;
    let mut batch = Batch::default();
    batch.reset(options.rules);
    table
        .fill(options.dialect.header, &mut batch)
        .map_err(|error| sample.error(top.line.offset, error))?;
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

impl Matrix {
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
        self.side.push(first.to_vec());
        let edges = self.edges_in(&fields, 1)?;
        self.edge_count += edges.len();
        self.edges.push(edges);
        let (rows, bytes) = (self.edges.len(), self.edge_count * EDGE_BYTES);
        if rows.is_multiple_of(ROWS_BETWEEN_CHECKS) && !budget::allows(bytes) {
            let (all, remedy) = (bytes / rows * width.max(rows), "save it as a list of edges");
            bail!(budget::shortage(all, "the edges of a matrix", remedy));
        }
        Ok(())
    }

    /// Returns the edges in `cells[from..]`, by field index. An empty cell or infinity also means
    /// no edge.
    fn edges_in(&self, cells: &[impl AsRef<[u8]>], from: usize) -> Result<Vec<(usize, f64)>> {
        let cells = cells.iter().map(AsRef::as_ref).enumerate().skip(from);
        let is_no_edge = |cell: &[u8]| {
            cell.is_empty()
                || float(cell) == Some(f64::INFINITY)
                || self.missing.iter().any(|text| text.as_bytes() == cell)
        };
        let weight = |cell| {
            written(cell, self.decimal).map_err(|error| match is_missing(cell) {
                true => anyhow!(
                    "{} is no number; if it means no edge, use --missing {}",
                    quoted(cell),
                    shell_word(&String::from_utf8_lossy(cell))
                ),
                false => error,
            })
        };
        let filled = cells.filter(|(_, cell)| !is_no_edge(cell));
        let edges = filled.map(|(field, cell)| Ok((field, weight(cell)?)));
        edges.filter(|edge| !matches!(edge, Ok((_, 0.0)))).collect()
    }

    /// Returns whether the top row holds labels, and whether the first column does.
    fn labelling(&self, header: Option<bool>) -> Result<[bool; 2]> {
        let (rows, width) = (self.side.len() + 1, self.width.unwrap_or(self.top.len()));
        let names_the_rows = || {
            self.top[1..].iter().collect::<AHashSet<_>>().len() == self.side.len()
                && self.top[1..] == self.side
        };
        let has_both = || {
            self.top.len() < width
                || !self.top.iter().all(|cell| is_cell(cell))
                || (self.top[0].is_empty() && names_the_rows())
        };
        let headed = header.unwrap_or_else(|| rows > width || (rows == width && has_both()));
        let size = rows - usize::from(headed);
        let shortest_top = if headed { size } else { width };
        if ![size, size + 1].contains(&width) || !(shortest_top..=width).contains(&self.top.len()) {
            bail!(
                "the matrix has {rows} rows of {width} fields, under one of {}; make it square",
                self.top.len()
            );
        }
        Ok([headed, width > size])
    }

    fn fill(mut self, header: Option<bool>, batch: &mut Batch) -> Result<()> {
        if header != Some(false) && self.has_two_modes() {
            let columns = &self.top[self.top.len() + 1 - self.width.unwrap_or(1)..];
            self.send(&self.side, columns, 1, batch)?;
            return columns.iter().try_for_each(|label| batch.head(label));
        }
        let [headed, labelled] = self.labelling(header)?;
        if !headed {
            self.edges.insert(0, self.edges_in(&self.top, 1)?);
            self.side.insert(0, self.top[0].clone());
        }
        let size = self.side.len();
        if !labelled {
            for row in 0..size {
                let first = self.edges_in(&self.side[row..=row], 0)?;
                self.edges[row].splice(..0, first);
            }
        }
        let numbers: Labels = (1..=size).map(|number| number.to_string().into_bytes()).collect();
        let above = headed.then(|| &self.top[self.top.len() - size..]);
        let rows = if labelled { &self.side } else { above.unwrap_or(&numbers) };
        // R names the columns `V1` or `X1` where the rows are named `1`.
        let are_own = |above: &&[Vec<u8>]| {
            default_stem(above).is_none_or(<[u8]>::is_empty) || rows.contains(&above[0])
        };
        let columns = above.filter(are_own).unwrap_or(rows);
        let mut unmatched: AHashSet<_> = rows.iter().collect();
        if let Some(label) = columns.iter().find(|label| !unmatched.remove(label)) {
            let (label, remedy) = (quoted(label), "give each row the label of one column");
            match rows.iter().find(|row| !columns.contains(row)) {
                Some(row) => bail!(
                    "the column {label} has no row, and the row {} no column; {remedy}",
                    quoted(row)
                ),
                None => bail!("the label {label} is repeated; {remedy}"),
            }
        }
        self.send(rows, columns, usize::from(labelled), batch)
    }

    /// Returns whether the matrix is bipartite. A square matrix never counts, because its row
    /// labels may be other spellings of the column labels.
    fn has_two_modes(&self) -> bool {
        let columns: AHashSet<_> = self.top.iter().collect();
        let has_side = self.top[0].is_empty() || !self.side.iter().any(|label| is_cell(label));
        self.width.is_some_and(|width| {
            [width - 1, width].contains(&self.top.len()) && self.side.len() != width - 1
        }) && has_side
            && !self.top[1..].iter().any(|label| is_cell(label))
            && !self.side.iter().any(|label| columns.contains(label))
    }

    /// Adds the edges to `batch`. `first` is the index of a row's first cell that is not a label.
    fn send(
        &self,
        rows: &[Vec<u8>],
        columns: &[Vec<u8>],
        first: usize,
        batch: &mut Batch,
    ) -> Result<()> {
        let weighted = self.edges.iter().flatten().any(|edge| edge.1 != 1.0);
        for (label, edges) in rows.iter().zip(&self.edges) {
            batch.head(label)?;
            for &(field, weight) in edges {
                batch.target(&columns[field - first], weighted.then_some(weight), false)?;
            }
        }
        Ok(())
    }
}
