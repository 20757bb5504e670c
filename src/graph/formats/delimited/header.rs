//! Finds a header: by its names, or by being unlike the rows below it.

use ahash::AHashMap;
use anyhow::{Result, bail};

use super::Evidence;
use super::vocabulary::{self, announce_lists, named_ends, numbered_ends};
use crate::io::diagnostics::quoted;
use crate::io::number::is_written;
use crate::table::dialect::{self, Row, SAMPLE_ROWS, TITLE_ROWS, cells, is_comment, name_words};
use crate::table::fields::{COMMA, Delimiter, Fields, SEMICOLON, TAB};

pub struct Header {
    pub names: Vec<Vec<u8>>,
    words: Vec<Vec<String>>,
    /// Where its line starts and ends.
    pub offset: usize,
    pub end: usize,
    /// The source's and the target's, if the names tell.
    pub columns: Option<[usize; 2]>,
    /// The names announce a list of neighbours.
    pub heads_lists: bool,
}

impl Header {
    fn of(row: &Row) -> Self {
        let names: Vec<_> = row.fields.iter().map(|name| name.to_vec()).collect();
        let words: Vec<_> = names.iter().map(|name| name_words(name)).collect();
        Self {
            offset: row.line.offset,
            end: row.line.end(),
            columns: named_ends(&words).or_else(|| numbered_ends(&words)),
            heads_lists: announce_lists(&words),
            names,
            words,
        }
    }

    pub fn weight(&self) -> Option<usize> {
        vocabulary::weight(&self.words)
    }

    /// Whether the names say what the columns hold.
    fn is_telling(&self) -> bool {
        (self.columns.is_some() || self.heads_lists) && !self.names.iter().any(|it| is_written(it))
    }

    /// Whether some `columns` are given by name, and all of those are here.
    fn has_all_named(&self, columns: &[String]) -> bool {
        let mut named = columns.iter().filter(|column| column.parse::<usize>().is_err()).peekable();
        named.peek().is_some()
            && named
                .all(|it| self.names.iter().any(|name| name.eq_ignore_ascii_case(it.as_bytes())))
    }

    /// Gephi's column that says `Directed` or `Undirected`.
    pub fn direction(&self) -> Option<usize> {
        self.names.iter().position(|name| name.eq_ignore_ascii_case(b"type"))
    }
}

/// A header that is known by its names, and the delimiter under which it has them.
pub fn by_names(evidence: &Evidence) -> Result<Option<(Delimiter, Header)>> {
    let (sample, options) = (evidence.sample, evidence.options);
    if options.header == Some(false) {
        return Ok(None);
    }
    let likely =
        options.delimiter.unwrap_or_else(|| dialect::delimiter(&dialect::data_lines(sample)));
    let others = [TAB, SEMICOLON, COMMA].into_iter().filter(|_| options.delimiter.is_none());
    for delimiter in std::iter::once(likely).chain(others) {
        let Some(Candidate { header, is_certain, below }) = candidate(evidence, delimiter) else {
            continue;
        };
        let is_header = is_certain || stands_apart(evidence, &header, &below)?;
        return Ok(is_header.then_some((delimiter, header)));
    }
    Ok(None)
}

/// A row with the names of a header.
struct Candidate<'a> {
    header: Header,
    /// It cannot be data, as it is in a comment or the flags speak of it.
    is_certain: bool,
    below: Vec<Row<'a>>,
}

/// The first such row, if only comments and a title stand above it.
fn candidate<'a>(evidence: &Evidence<'a>, delimiter: Delimiter) -> Option<Candidate<'a>> {
    let (options, mut titles) = (evidence.options, 0);
    let mut rows = dialect::all_rows(evidence.sample, delimiter).take(SAMPLE_ROWS);
    while let Some(mut row) = rows.next().filter(|_| titles < TITLE_ROWS) {
        let commented = is_comment(row.line.text);
        if commented && delimiter.split(&row.line.text[1..], &mut row.fields).is_err() {
            continue;
        }
        let header = Header::of(&row);
        let is_asked = header.has_all_named(&options.columns);
        if is_asked || header.is_telling() {
            let below: Vec<_> = rows
                .filter(|row| !is_comment(row.line.text) && row.fields != header.names)
                .collect();
            // Prose may name the ends too, but then the rows do not match it.
            let fits = below.first().is_some_and(|row| row.fields.len() == header.names.len());
            let is_certain = is_asked || commented || options.header == Some(true);
            return (fits || !commented).then_some(Candidate { header, is_certain, below });
        }
        if !commented && is_data(&row.fields, delimiter) {
            break;
        }
        titles += usize::from(!commented);
    }
    None
}

/// Whether a row above a supposed header is too much like data to be a title.
fn is_data(fields: &Fields, delimiter: Delimiter) -> bool {
    match delimiter {
        Delimiter::Blank => fields.len() > 1 && fields.iter().all(|field| is_written(field)),
        _ => {
            fields.len() > 2
                || (fields.len() == 2 && !fields[0].contains(&b' ') && !fields[0].ends_with(b":"))
        }
    }
}

/// Whether the names are no vertices. `node1 node2` is as often an edge as a header.
fn stands_apart(evidence: &Evidence, header: &Header, below: &[Row]) -> Result<bool> {
    let ends = header.columns.unwrap_or([0, 1]);
    let mut vertices =
        below.iter().flat_map(|row| ends.iter().filter_map(|&end| row.fields.get(end)));
    if named_ends(&header.words).is_none() && !header.heads_lists {
        let stem = &header.words[ends[0]][0];
        return Ok(
            !below.is_empty() && !vertices.any(|name| name_words(name).first() == Some(stem))
        );
    }
    match vertices.find(|name| ends.iter().any(|&end| header.names[end] == ***name)) {
        Some(name) if header.names.len() == 2 || header.weight().is_none() => bail!(
            "{}: this may be a header, but {} is also a vertex; say which with graph-ingest --header or --no-header",
            evidence.sample.place(header.offset),
            quoted(name)
        ),
        _ => Ok(true),
    }
}

/// A header that `--header` announces, or that is unlike the rows below it.
pub fn by_types(evidence: &mut Evidence, rows: &[Row]) -> Option<Header> {
    let titles = rows.iter().take(TITLE_ROWS).take_while(|row| row.fields.len() == 1).count();
    let (first, below) = rows.get(titles..).and_then(<[_]>::split_first)?;
    if let Some(announced) = evidence.options.header {
        return announced.then(|| Header::of(first));
    }
    let is_text =
        |field: &[u8]| !field.first().is_some_and(u8::is_ascii_digit) && !is_written(field);
    if below.is_empty() || first.fields.len() < 2 || !first.fields.iter().all(|it| is_text(it)) {
        return None;
    }
    let is_numeric =
        |column| cells(below, column).filter(|cell| is_written(cell)).count() == below.len();
    if is_numeric(0) && is_numeric(1) {
        let is_name =
            |name: &[u8]| name.len() > 1 || b"uvijxyw".contains(name.first().unwrap_or(&b'u'));
        if below.len() < 3 && !first.fields.iter().all(|name| is_name(name)) {
            evidence.doubt(
                first.line.offset,
                "taken as a header; if it is data, use graph-ingest --no-header",
            );
        }
        return Some(Header::of(first));
    }
    let mut mentions: AHashMap<&[u8], usize> = AHashMap::new();
    below
        .iter()
        .flat_map(|row| &row.fields)
        .for_each(|name| *mentions.entry(name).or_default() += 1);
    if first.fields.iter().any(|name| mentions.contains_key(&**name)) {
        return None;
    }
    if (0..first.fields.len()).any(is_numeric) {
        return Some(Header::of(first));
    }
    // Text above text may be an edge like any other, but seldom the only one that touches no other.
    let touches = |row: &Row| row.fields.iter().any(|name| mentions[&**name] > 1);
    let has_digit = |name: &[u8]| name.iter().any(u8::is_ascii_digit);
    let lacks_their_digits =
        !has_digit(first.line.text) && mentions.keys().all(|name| has_digit(name));
    if below.len() >= 5 && (lacks_their_digits || below.iter().all(touches)) {
        let row = quoted(first.line.text);
        let what = format!(
            "{row} is read as data; say whether it is with graph-ingest --header or --no-header"
        );
        evidence.doubt(first.line.offset, what);
    }
    None
}
