//! Tells edges from adjacency lists where nothing but the rows can.
//!
//! A further field is a neighbour if it looks like the names in the first two, and a head that
//! comes again is a sign of edges. Where the rows can be either, the user is asked.

use ahash::AHashSet;
use anyhow::{Result, bail};

use super::Evidence;
use super::columns::{Columns, Weight};
use super::shape::Shape;
use crate::io::diagnostics::quoted;
use crate::io::number::is_written;
use crate::table::dialect::{Row, cells, is_comment};

const ADJACENCY: Shape = Shape::Adjacency { mark: None };
const ASK: &str = "say which with graph-ingest --from edges or --from adjacency";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class {
    Integer,
    Fraction,
    Date,
    Text,
}

fn class(field: &[u8]) -> Class {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) {
        Class::Integer
    } else if is_written(field) || field == b"NaN" || field == b"inf" {
        Class::Fraction
    } else if starts_with_a_date(field) {
        Class::Date
    } else {
        Class::Text
    }
}

fn starts_with_a_date(field: &[u8]) -> bool {
    let parts: Vec<_> = field[..field.len().min(10)].split(|byte| b"-/.".contains(byte)).collect();
    field.len() >= 8
        && parts.len() == 3
        && parts.iter().any(|part| part.len() == 4)
        && parts.iter().all(|part| part.first().is_some_and(u8::is_ascii_digit))
}

fn is_number(field: &[u8]) -> bool {
    matches!(class(field), Class::Integer | Class::Fraction)
}

/// The first rows, and the names in their first two fields.
struct Rows<'r, 'a> {
    all: &'r [Row<'a>],
    ends: AHashSet<&'r [u8]>,
    classes: AHashSet<Class>,
}

impl Rows<'_, '_> {
    fn of_width(&self, width: usize) -> usize {
        self.all.iter().filter(|row| row.fields.len() == width).count()
    }

    /// A few odd rows among many of one width are faults, not a sign of adjacency.
    fn are_of_width(&self, width: usize) -> bool {
        let (found, all) = (self.of_width(width), self.all.len());
        found == all || (all >= 20 && 20 * found >= 19 * all)
    }

    fn is_unlike_a_name(&self, field: &[u8]) -> bool {
        !self.classes.contains(&class(field))
    }

    fn has_numbers(&self, column: usize) -> bool {
        let numbers = cells(self.all, column).filter(|cell| is_number(cell)).count();
        numbers > 0 && 2 * numbers >= cells(self.all, column).count()
    }
}

/// `first` are the first rows, and `further` the rest of the sample.
pub fn shape<'a>(
    evidence: &mut Evidence,
    first: &[Row<'a>],
    further: impl Iterator<Item = Row<'a>>,
) -> Result<Shape> {
    let Some(widest) = first.iter().map(|row| row.fields.len()).max() else { return Ok(ADJACENCY) };
    let ends: AHashSet<&[u8]> = cells(first, 0).chain(cells(first, 1)).collect();
    let rows = Rows { all: first, classes: ends.iter().map(|name| class(name)).collect(), ends };
    let edges = |weight, widest| Ok(Shape::Edges(Columns::leading(weight, widest)));

    // A name alone is a vertex of an adjacency list if another row names it, and else a stray.
    let neighbours: AHashSet<&[u8]> =
        first.iter().flat_map(|row| &row.fields[1..]).map(|field| &**field).collect();
    let is_stray = |row: &&Row| matches!(&row.fields[..], [only] if !neighbours.contains(&**only));
    let strays: Vec<&Row> = first.iter().filter(is_stray).collect();
    if rows.are_of_width(2) && (widest > 2 || rows.of_width(1) == 0 || !strays.is_empty()) {
        return edges(Weight::None, 2);
    }
    doubt_prose(evidence, &strays, &neighbours);
    let weighted = edges(
        Weight::Required(2),
        if rows.are_of_width(3) || widest == 3 { 3 } else { usize::MAX },
    );
    if rows.has_numbers(2)
        && cells(first, 2).any(|cell| is_number(cell) && rows.is_unlike_a_name(cell))
    {
        return weighted;
    }
    let width = (3..=widest).find(|&width| rows.are_of_width(width));
    // Edges may end in a list, such as tags, and then only the fields that all rows have can tell.
    let narrowest = first.iter().map(|row| row.fields.len()).min().unwrap_or(0);
    let further_columns = 2..width.unwrap_or(narrowest);
    if further_columns
        .clone()
        .any(|column| cells(first, column).all(|cell| rows.is_unlike_a_name(cell)))
    {
        return match (
            rows.has_numbers(2),
            further_columns.skip(1).any(|column| rows.has_numbers(column)),
        ) {
            (true, _) => weighted,
            (false, false) => edges(Weight::None, usize::MAX),
            (false, true) => bail!(
                "these are edges with several further columns; \
                 name the weight, if any, with graph-ingest --columns 1,2,N"
            ),
        };
    }
    let Some(width) = width else { return Ok(ADJACENCY) };
    let mut heads = AHashSet::new();
    let heads_repeat = first.iter().any(|row| !heads.insert(row.fields[0].clone()))
        || further.map(|mut row| row.fields.swap_remove(0)).any(|head| !heads.insert(head));
    if are_weighted_edges(evidence, &rows, width, heads_repeat)? { weighted } else { Ok(ADJACENCY) }
}

/// For rows of one `width`, all of whose fields could be names.
fn are_weighted_edges(
    evidence: &mut Evidence,
    rows: &Rows,
    width: usize,
    heads_repeat: bool,
) -> Result<bool> {
    let count = rows.all.len();
    if count == width
        && rows.all.iter().flat_map(|row| &row.fields).all(|field| matches!(&**field, b"0" | b"1"))
    {
        bail!(
            "this may be a matrix, which is never guessed; say what it is with graph-ingest --from"
        );
    }
    if rows.has_numbers(2) {
        return match (width, heads_repeat) {
            (3, true) => Ok(true),
            (3, false) if rows.of_width(1) == 0 => {
                bail!("three columns of integers can be weighted edges or adjacency lists; {ASK}")
            }
            (_, true) => {
                bail!("these can be edges with further columns, or adjacency lists; {ASK}")
            }
            (_, false) => Ok(false),
        };
    }
    let thirds: AHashSet<&[u8]> = cells(rows.all, 2).collect();
    let are_labels = thirds.is_disjoint(&rows.ends)
        && (thirds.len() < cells(rows.all, 2).count() || count >= 20);
    if are_labels && heads_repeat {
        bail!("the third column can be a label or a neighbour; {ASK}");
    }
    if are_labels && 2 * thirds.len() <= count && count > 2 {
        let what = "the third column is read as a neighbour; if it is a label, use graph-ingest --from edges";
        evidence.doubt(rows.all[0].line.offset, what);
    }
    Ok(false)
}

/// A name alone on a line that is unlike all the neighbours may be a title or a total.
fn doubt_prose(evidence: &mut Evidence, strays: &[&Row], neighbours: &AHashSet<&[u8]>) {
    let have_spaces = neighbours.iter().any(|name| name.contains(&b' '));
    let are_numbers = neighbours.len() > 2 && neighbours.iter().all(|name| is_number(name));
    let is_prose = |row: &&&Row| {
        let (name, text) = (&row.fields[0], row.line.text);
        let is_unlike = (name.contains(&b' ') && !have_spaces) || (are_numbers && !is_number(name));
        is_unlike && !is_comment(text) && !text.starts_with(b"\"")
    };
    if let Some(row) = strays.iter().find(is_prose) {
        let name = quoted(&row.fields[0]);
        let what =
            format!("{name} is read as one vertex; if it is not, mend the line or start it with #");
        evidence.doubt(row.line.offset, what);
    }
}
