//! Detects tables of numbers that look like a matrix. Read as edges, their cells would become
//! vertices called 0 and 1, so the reader stops and asks for `--from`.

use ahash::AHashSet;

use super::body::Body;
use super::edges::names_the_ends;
use super::shape::ShapeVerdict;
use crate::io::diagnostics::shell_word;
use crate::io::number::float;
use crate::table::cell::{is_missing, is_number};
use crate::table::dialect::cells;
use crate::table::header::is_all_text;
use crate::table::profile::Profile;
use crate::table::row::Row;
use crate::table::rules::{Guess, sure};

/// Two vertices called 0 and 1 have at most this many distinct edges.
const PAIRS_OF_TWO: usize = 4;

/// The rows of a table, without any top row of labels.
struct Grid<'r, 'a> {
    rows: &'r [Row<'a>],
    width: usize,
    /// The first column, which may hold labels.
    side: Profile<'r>,
}

pub fn ask(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let grid = Grid::of(body).filter(Grid::looks_like_a_matrix)?;
    let mut all = grid.cells().chain(cells(grid.rows, 0));
    let gap = all.find(|cell| !cell.is_empty() && is_missing(cell));
    let gap = gap.map(|gap| format!(" --missing {}", shell_word(&String::from_utf8_lossy(gap))));
    sure(ShapeVerdict::Ask(format!(
        "this may be a matrix; if it is, use --from matrix{}, and if not, name its format with --from",
        gap.unwrap_or_default()
    )))
}

fn is_no_edge(cell: &[u8]) -> bool {
    is_missing(cell) || float(cell) == Some(0.0)
}

impl<'r, 'a> Grid<'r, 'a> {
    fn of(body: &Body<'r, 'a>) -> Option<Self> {
        let (first, below) = body.rows.split_first()?;
        let corner = &*first.fields[0];
        let has_corner = corner.is_empty()
            || (!is_number(corner) && !is_missing(corner) && cells(below, 0).all(is_number));
        let (top, rows): (Vec<&[u8]>, _) = match body.header {
            Some(header) => (header.names.iter().map(|it| &**it).collect(), body.rows),
            None if has_corner || is_all_text(first) => {
                (first.fields.iter().map(|it| &**it).collect(), below)
            }
            None => (Vec::new(), body.rows),
        };
        let width = rows.first()?.fields.len();
        let is_even = rows.iter().all(|row| row.fields.len() == width);
        (is_even && width > 2 && rows.len() > 2 && !names_the_ends(&top)).then(|| Self {
            rows,
            width,
            side: Profile::of(rows, 0, None),
        })
    }

    /// Returns the cells after the first column.
    fn cells(&self) -> impl Iterator<Item = &'r [u8]> + Clone {
        self.rows.iter().flat_map(|row| &row.fields[1..]).map(|cell| &**cell)
    }

    fn looks_like_a_matrix(&self) -> bool {
        let (count, is_wide) = (self.rows.len(), self.width > 3);
        if !self.cells().all(|cell| is_number(cell) || is_missing(cell)) {
            return false;
        }
        let is_bit = |cell: &[u8]| cell == b"1" || is_no_edge(cell);
        let is_binary = self.cells().all(is_bit) && self.cells().any(|cell| cell == b"1");
        let pairs = || AHashSet::from_iter(self.rows.iter().map(|row| &row.fields[..2])).len();
        let may_be_few_edges = !is_wide
            && count <= PAIRS_OF_TWO
            && self.side.is_numeric()
            && !(self.side.cells.iter().all(|cell| is_bit(cell))
                && (count == self.width || pairs() < count));
        // In an edge list the second column holds the targets, and few edges would lead to vertex
        // 0.
        let is_sparse = is_wide
            && 2 * self.cells().filter(|cell| is_no_edge(cell)).count() >= self.cells().count()
            && 2 * cells(self.rows, 1).filter(|cell| is_no_edge(cell)).count() >= count;
        let has_no_loops = is_wide
            && count == self.width
            && !self.side.numbers_the_rows()
            && self.rows.iter().zip(0..).all(|(row, at)| is_no_edge(&row.fields[at]));
        (is_binary && !may_be_few_edges) || is_sparse || has_no_loops
    }
}
