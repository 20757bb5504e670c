//! Guesses a node table's delimiter, and finds its header below any title.

use std::borrow::Cow;

use ahash::AHashMap;

use crate::formats::roles::vocabulary;
use crate::io::block::{Block, Line};
use crate::table::columns;
use crate::table::dialect::{
    self, Dialect, SAMPLE_ROWS, TITLE_ROWS, cells, is_comment, numbers_the_rows,
};
use crate::table::fields::{COMMA, Delimiter, SEMICOLON, TAB};
use crate::table::header::{Header, is_all_text, name_words, names_an_id};
use crate::table::row::Row;

pub struct NodeLayout {
    pub delimiter: Delimiter,
    /// Empty if the flags say that there is none.
    pub header: Header,
    /// A name for each column, which is empty if the header has none.
    pub names: Vec<Vec<u8>>,
}

impl NodeLayout {
    /// `id` is the name that the column of ids is expected to have.
    pub fn guess(sample: &Block, said: Dialect, id: &str) -> Self {
        let lines = dialect::data_lines(sample);
        let is_used = |delimiter: &Delimiter| lines.iter().any(|it| delimiter.width(it.text) > 1);
        let delimiter = said.delimiter.filter(is_used).unwrap_or_else(|| delimiter(&lines, id));
        let rows: Vec<_> = dialect::rows(sample, delimiter).take(SAMPLE_ROWS).collect();
        if said.header == Some(false) {
            let width = rows.iter().map(|row| row.fields.len()).max().unwrap_or(0);
            return Self { delimiter, header: Header::default(), names: vec![Vec::new(); width] };
        }
        let (width, _) = usual_width(rows.iter().map(|row| delimiter.width(row.line.text)));
        let has_row_names = |index: usize| lacks_row_names(&rows[index], &rows[index + 1..]);
        let is_header = |&index: &usize| {
            has_row_names(index) || !is_title(&rows[index..], delimiter, width, id)
        };
        let Some(index) =
            (0..rows.len().min(TITLE_ROWS + 1)).find(is_header).or((!rows.is_empty()).then_some(0))
        else {
            let header = in_comment(sample, delimiter, id, None).unwrap_or_default();
            return Self { delimiter, names: header.names.clone(), header };
        };
        let header = in_comment(sample, delimiter, id, Some(&rows[index]))
            .unwrap_or_else(|| Header::of(&rows[index]));
        let mut names = header.names.clone();
        if header.offset == rows[index].line.offset && has_row_names(index) {
            names.insert(0, Vec::new());
        }
        // A header that ends in delimiters has columns without names, if the rows fill them.
        let filled = rows[index + 1..].iter().map(|row| row.fields.len()).max().unwrap_or(0);
        names.resize(
            names.len().max(filled.min(delimiter.width(rows[index].line.text))),
            Vec::new(),
        );
        Self { delimiter, header, names }
    }

    /// Returns the column called `id`, or else the first. pandas and R write an unnamed column of
    /// row numbers, which yields to a column after it that is named like an id.
    pub fn default_id(&self) -> usize {
        let follows_index = matches!(&self.names[..], [first, second, ..]
            if first.is_empty() && !second.is_empty() && names_an_id(second));
        columns::named("id", &self.names).unwrap_or(usize::from(follows_index))
    }
}

/// Returns the delimiter that sets `id` apart in one of the first lines, or else splits the most
/// lines evenly. The commonest delimiter may be one inside a column of lists, which the header lacks.
fn delimiter(lines: &[Line], id: &str) -> Delimiter {
    let evenness = |delimiter: &Delimiter| {
        let widths = lines.iter().map(|line| delimiter.width(line.text));
        usual_width(widths.filter(|&width| width > 1)).1
    };
    let merit = |delimiter: &Delimiter| {
        let has_id = |line: &Line| {
            let mut fields = Vec::new();
            delimiter.split(line.text, &mut fields).is_ok()
                && fields.len() > 1
                && columns::named(id, &fields).is_some()
        };
        let split = lines.iter().filter(|line| delimiter.width(line.text) > 1).count();
        (lines.iter().take(TITLE_ROWS).any(has_id), split + evenness(delimiter))
    };
    let likely = dialect::delimiter(lines);
    let best = [COMMA, SEMICOLON, TAB, likely].into_iter().max_by_key(merit).unwrap_or(likely);
    // In a table of one column, spaces and commas are parts of the names.
    let is_one_column = lines.first().is_some_and(|first| {
        best.width(first.text) == 1
            && (best == Delimiter::Blank || 2 * evenness(&best) < lines.len())
    });
    let is_titled =
        lines.len() > 2 && evenness(&best) == lines.len() - 1 && !names_a_column(lines[0].text);
    if is_one_column && !is_titled { TAB } else { best }
}

fn names_a_column(text: &[u8]) -> bool {
    names_an_id(text) || vocabulary::names_a_column(&name_words(text))
}

/// Returns the commonest width, and the number of rows that have it.
fn usual_width(widths: impl Iterator<Item = usize>) -> (usize, usize) {
    let mut counts = AHashMap::<usize, usize>::new();
    widths.for_each(|width| *counts.entry(width).or_default() += 1);
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).unwrap_or_default()
}

/// Returns whether the first of the `rows` is a title, above a table of `width` columns.
fn is_title(rows: &[Row], delimiter: Delimiter, width: usize, id: &str) -> bool {
    let Row { fields, line, .. } = &rows[0];
    if columns::named(id, fields).is_some() && fields.len() > 1 {
        return false;
    }
    let is_prose = fields[0].ends_with(b":") || fields[0].contains(&b' ');
    match delimiter {
        _ if rows.len() == 1 => false,
        Delimiter::Blank => fields.len() != width,
        // A spreadsheet pads a title with empty cells.
        _ => {
            let filled = |row: &Row| row.fields.iter().filter(|cell| !cell.is_empty()).count();
            let fullest = rows.iter().take(TITLE_ROWS).map(filled).max().unwrap_or(0);
            let is_sparse = 2 * filled(&rows[0]) <= fullest && !fields[0].is_empty();
            let is_narrow = delimiter.width(line.text) < width && (is_prose || fields.len() == 1);
            let is_above_header =
                columns::named(id, &rows[1].fields) == Some(0) && is_all_text(&rows[1]);
            is_sparse || is_narrow || is_above_header
        }
    }
}

/// Detects R's header, which has no name for the first column. That column holds row names.
fn lacks_row_names(header: &Row, below: &[Row]) -> bool {
    let is_quoted = |row: &Row| row.line.text.starts_with(b"\"");
    !below.is_empty()
        && below.iter().all(|row| row.fields.len() == header.fields.len() + 1)
        && (numbers_the_rows(cells(below, 0))
            || (is_quoted(header)
                && below.iter().all(is_quoted)
                && header.fields.len() > 1
                && columns::named("id", &below[0].fields).is_none()))
}

/// Returns the header in a comment such as `# id,name`, if that is just above the `first` row.
fn in_comment(
    sample: &Block,
    delimiter: Delimiter,
    id: &str,
    first: Option<&Row>,
) -> Option<Header> {
    let is_above = |line: &Line| first.is_none_or(|row| line.offset < row.line.offset);
    let line = sample.lines().take_while(is_above).last().filter(|line| is_comment(line.text))?;
    let mut row = Row { line, ..Row::under(Header::NONE) };
    delimiter.split(line.text[1..].trim_ascii_start(), &mut row.fields).ok()?;
    let names_ids = |fields: &[Cow<[u8]>]| {
        columns::named(id, fields).is_some()
            || fields.first().is_some_and(|it| !it.is_empty() && names_a_column(it))
    };
    let fits = first.is_none_or(|first| {
        delimiter.width(first.line.text) == row.fields.len() && !names_ids(&first.fields)
    });
    (fits && names_ids(&row.fields)).then(|| Header::of(&row))
}
