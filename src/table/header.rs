//! Finds a table's title and header row, and splits column names into words.

use super::cell::{is_missing, is_number};
use super::dialect::{TITLE_ROWS, cells};
use super::row::Row;
use super::rules::{Decision, Guess, Rule, SAID, Why, decide, rule, sure, unsure, why};
use crate::io::diagnostics::quoted;
use crate::io::number::{is_plain_integer, is_written};

/// A text row above fewer rows of numbers than this may be data.
const CONVINCING_ROWS: usize = 3;

/// A row that differs from fewer rows than this may differ by chance.
pub const TYPICAL_ROWS: usize = 5;

/// The prefixes of the default column names in R, Spark, DuckDB, Polars and Excel.
const DEFAULT_STEMS: [&[u8]; 8] =
    [b"V", b"X", b"Var", b"_c", b"column", b"column_", b"Column", b"Column "];

#[derive(Clone, Default)]
pub struct Header {
    pub names: Vec<Vec<u8>>,
    /// The [words](name_words) of each name.
    pub words: Vec<Vec<String>>,
    /// Where the header row starts and ends in the sample.
    pub offset: usize,
    pub end: usize,
}

impl Header {
    pub const NONE: &Self = &Self { names: Vec::new(), words: Vec::new(), offset: 0, end: 0 };

    pub fn new<'a>(names: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let names: Vec<_> = names.into_iter().map(<[u8]>::to_vec).collect();
        Self {
            words: names.iter().map(|name| name_words(name)).collect(),
            names,
            offset: 0,
            end: 0,
        }
    }

    pub fn of(row: &Row) -> Self {
        Self {
            offset: row.line.offset,
            end: row.line.end(),
            ..Self::new(row.fields.iter().map(|it| &**it))
        }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Returns the first column whose name has one of `words`.
    pub fn column(&self, words: &[&str]) -> Option<usize> {
        self.words.iter().position(|name| name.iter().any(|word| words.contains(&word.as_str())))
    }
}

/// The role of one of a table's first rows.
#[derive(Clone, Copy, PartialEq)]
pub enum RowRole {
    Title,
    Header,
    Data,
}

impl From<bool> for RowRole {
    fn from(is_header: bool) -> Self {
        if is_header { Self::Header } else { Self::Data }
    }
}

/// Finds the title and the header among a table's first `rows`. Returns the header, and the number
/// of rows above the data. Of several header rows, the last has the names.
///
/// `classify` is a reader's own test. It is given each row in turn, and whether a header was found
/// above that row.
pub fn find(
    rows: &[Row],
    mut classify: impl FnMut(&FirstRow, bool) -> RowRole,
) -> (Option<Header>, usize) {
    let mut header = None;
    for (index, first) in rows.iter().enumerate() {
        match classify(&FirstRow { first, below: &rows[index + 1..] }, header.is_some()) {
            RowRole::Title if index < TITLE_ROWS => {}
            RowRole::Header if index <= TITLE_ROWS => header = Some(Header::of(first)),
            _ => return (header, index),
        }
    }
    (header, rows.len())
}

/// A row that may be a header, and the rows below it.
pub struct FirstRow<'r, 'a> {
    pub first: &'r Row<'a>,
    pub below: &'r [Row<'a>],
}

/// A rule's test of whether the first row is a header.
pub type Test = fn(&FirstRow) -> Option<Guess<bool>>;

const RULES: &[Rule<Test>] = &[
    rule(
        "default-names",
        "the names are a program's defaults, such as V1,V2 or 0,1",
        default_names,
    ),
    rule("text-above-numbers", "text stands above a column of numbers", text_above_numbers),
];

const FIRST_ROW: Why = why("first-row-is-data", "nothing sets the first row apart");

impl FirstRow<'_, '_> {
    /// Decides whether the first row is a header. A reader's `own` rules are tried after the common
    /// rules.
    pub fn is_headed(&self, said: Option<bool>, own: &[Rule<Test>]) -> Decision<bool> {
        said.map(|said| Decision::by(SAID, said))
            .or_else(|| decide(RULES, |test| test(self)))
            .or_else(|| decide(own, |test| test(self)))
            .unwrap_or(Decision::by(FIRST_ROW, false))
    }

    /// Returns whether a cell of the first row also occurs as a value below. Copies of the row do
    /// not count.
    pub fn recurs(&self) -> bool {
        let names: ahash::AHashSet<_> =
            self.first.fields.iter().filter(|it| !it.is_empty()).collect();
        self.others().flat_map(|row| &row.fields).any(|cell| names.contains(cell))
    }

    /// Returns the warning for a first row that is read as data but might be a header.
    pub fn doubt(&self) -> String {
        let row = quoted(self.first.line.text);
        format!("{row} is read as data; say whether it is with --header or --no-header")
    }

    fn others(&self) -> impl Iterator<Item = &Row<'_>> {
        self.below.iter().filter(|row| row.fields != self.first.fields)
    }
}

fn default_names(opening: &FirstRow) -> Option<Guess<bool>> {
    let FirstRow { first, below } = *opening;
    let has_index = first.fields[0].is_empty();
    let names = &first.fields[usize::from(has_index)..];
    let stem = default_stem(names).filter(|_| !below.is_empty())?;
    if !stem.is_empty() {
        let is_alike = |cell: &[u8]| cell.strip_prefix(stem).is_some_and(is_plain_integer);
        let has_alike = opening.others().flat_map(|row| &row.fields).any(|cell| is_alike(cell));
        return if has_alike { None } else { sure(true) };
    }
    // pandas names its columns 0, 1, 2, but a row of data may have the same values.
    let lacks_integers = |column| {
        let mut cells = opening.others().filter_map(|row| row.fields.get(column));
        !cells.any(|cell: &std::borrow::Cow<[u8]>| is_plain_integer(cell))
    };
    let is_text = |column| !cells(below, column).any(is_number);
    let has_commas = first.line.text.contains(&b',');
    let are_many_fractions = has_commas
        && names.len() > 2
        && below.len() >= TYPICAL_ROWS
        && (0..names.len()).all(lacks_integers);
    if has_index || are_many_fractions || (is_text(0) && is_text(1)) {
        return sure(true);
    }
    let enough = if has_commas { CONVINCING_ROWS } else { TYPICAL_ROWS };
    let is_odd = below.len() >= enough
        && below.iter().all(|row| row.fields.len() == names.len())
        && (0..names.len()).any(lacks_integers);
    if is_odd { unsure(false, opening.doubt()) } else { None }
}

/// Returns the common prefix of default names such as `V1,V2,V3`. The prefix of `0,1,2` is empty.
pub fn default_stem(names: &[impl AsRef<[u8]>]) -> Option<&'static [u8]> {
    let count_from = |stem: &[u8], start: usize| {
        let is_next = |(name, number): (&_, usize)| {
            AsRef::<[u8]>::as_ref(name).strip_prefix(stem) == Some(number.to_string().as_bytes())
        };
        names.len() > 1 && names.iter().zip(start..).all(is_next)
    };
    let named = DEFAULT_STEMS.into_iter().find(|stem| count_from(stem, 0) || count_from(stem, 1));
    named.or(count_from(b"", 0).then_some(b""))
}

/// Whether no field of a row is a number, or starts like one.
pub fn is_all_text(row: &Row) -> bool {
    let is_text = |name: &[u8]| !name.first().is_some_and(u8::is_ascii_digit) && !is_written(name);
    row.fields.iter().all(|name| is_text(name))
}

fn text_above_numbers(opening: &FirstRow) -> Option<Guess<bool>> {
    let FirstRow { first, below } = *opening;
    if first.fields.len() < 2 || !is_all_text(first) {
        return None;
    }
    let is_numeric = |column: usize| {
        let all = opening.others().map(|row| row.fields.get(column).map_or(&[][..], |cell| cell));
        let mut present = all.filter(|cell| !is_missing(cell)).peekable();
        !is_missing(&first.fields[column]) && present.peek().is_some() && present.all(is_written)
    };
    if is_numeric(0) && is_numeric(1) {
        let is_name =
            |name: &[u8]| name.len() > 1 || name.iter().all(|it| b"uvijxyzw".contains(it));
        if below.len() < CONVINCING_ROWS && !first.fields.iter().all(|name| is_name(name)) {
            return unsure(true, "taken as a header; if it is data, use --no-header");
        }
        return sure(true);
    }
    let is_full = |column: usize| cells(below, column).count() * 2 > below.len();
    let has_numbers = (0..first.fields.len()).any(|column| is_numeric(column) && is_full(column));
    if has_numbers && !opening.recurs() { sure(true) } else { None }
}

/// Splits a column name into lower-case words, so that `FromNodeId` and `from_node id` are equal.
/// The type in Neo4j's and Gremlin's `cost:int` is dropped, and `a:START_ID(Person)` becomes `start
/// id`.
pub fn name_words(name: &[u8]) -> Vec<String> {
    const TYPES: [&str; 6] = ["int", "long", "float", "double", "short", "string"];
    let name = String::from_utf8_lossy(name);
    let name = match name.rsplit_once(':') {
        Some((bare, kind)) if TYPES.contains(&kind.to_lowercase().as_str()) => bare,
        Some((_, role)) if role.starts_with("START_ID") => "start id",
        Some((_, role)) if role.starts_with("END_ID") => "end id",
        _ => &name,
    };
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        if (previous.is_lowercase() && character.is_uppercase())
            || previous.is_numeric() != character.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(if character.is_alphanumeric() { character } else { ' ' });
        previous = character;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// Whether a column's name says that it numbers or identifies the rows.
pub fn names_an_id(name: &[u8]) -> bool {
    let words = name_words(name);
    let is = |word: Option<&String>, list: &[&str]| {
        word.is_some_and(|word| list.contains(&word.as_str()))
    };
    words.is_empty()
        || is(words.last(), &["id", "key", "uid", "uuid", "guid", "suid", "eid", "fid", "oid"])
        || is(words.first(), &["id", "unnamed"])
        || name.starts_with(b"__index_level_")
        || (words.len() == 1 && is(words.first(), &["index", "idx", "row", "no", "nr"]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::block::Block;
    use crate::table::dialect;
    use crate::table::fields::COMMA;

    fn heading(text: &str) -> (Option<usize>, usize) {
        let sample = Block { bytes: text.into(), ..Block::default() };
        let rows: Vec<_> = dialect::rows(&sample, COMMA).collect();
        let (header, above) = find(&rows, |opening, _| match opening.first.fields.len() {
            1 => RowRole::Title,
            _ => is_all_text(opening.first).into(),
        });
        (header.and_then(|header| header.column(&["km"])), above)
    }

    #[test]
    fn the_last_header_row_below_a_short_title_has_the_names() {
        assert_eq!(heading("1,2\nkm,x\n"), (None, 0));
        assert_eq!(heading("Roads\nkm,x\nid,lengthKm\n1,2\n"), (Some(1), 3));
        assert_eq!(heading(&("title\n".repeat(TITLE_ROWS + 1) + "km,x\n")), (None, TITLE_ROWS));
    }
}
