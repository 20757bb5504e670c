//! Finds what precedes the data rows: a header, which may be below a title or in a comment, or
//! counts.

use ahash::AHashMap;
use anyhow::{Result, bail};

use super::body::ODD_ROW_IN;
use super::counts;
use crate::formats::ReadOptions;
use crate::formats::roles::vocabulary::{self, Stem};
use crate::formats::roles::weight::is_a_measure;
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::io::number::is_written;
use crate::table::columns;
use crate::table::dialect::{self, SAMPLE_ROWS, TITLE_ROWS, is_comment};
use crate::table::fields::{COMMA, Delimiter, Fields, SEMICOLON, TAB};
use crate::table::header::{self, FirstRow, Header, RowRole, TYPICAL_ROWS, name_words};
use crate::table::row::Row;
use crate::table::rules::{Decision, Findings, Guess, Rule, SAID, Why, rule, unsure, why};

const KNOWN_NAMES: Why =
    why("known-names", "a row or a comment has names such as source and target");

const RULES: &[Rule<header::Test>] = &[rule(
    "lone-first-row",
    "only the first row is unlike the others, so it gets a warning",
    lone,
)];

#[derive(Default)]
pub struct Heading {
    pub header: Option<Header>,
    /// The offset of the first data row.
    pub body: usize,
    /// The offset of the line that the decision is about.
    pub offset: usize,
}

/// What a header's names say about the rows.
pub enum Named {
    /// The rows are edges, with this delimiter.
    Ends(Delimiter),
    /// The rows may hold lists. The header has this delimiter.
    Other(Delimiter),
}

impl Heading {
    fn of(header: Header) -> Self {
        Self { body: header.end, offset: header.offset, header: Some(header) }
    }
}

/// Finds a header by its names: well-known ones such as `source`, or those that the flags mention.
pub fn named(sample: &Block, options: &ReadOptions) -> Result<Option<(Named, Decision<Heading>)>> {
    let said = options.dialect;
    if said.header == Some(false) {
        return Ok(None);
    }
    let likely = said.delimiter.unwrap_or_else(|| dialect::delimiter(&dialect::data_lines(sample)));
    let is_rival = |&other: &Delimiter| said.delimiter.is_none() && other != likely;
    let rivals = [TAB, SEMICOLON, COMMA, Delimiter::Blank].into_iter().filter(is_rival);
    for delimiter in std::iter::once(likely).chain(rivals) {
        let Some(candidate) = Candidate::first(sample, options, delimiter) else { continue };
        // A title contains spaces too, so split at spaces only if every row then has the header's
        // width.
        if delimiter != likely && delimiter == Delimiter::Blank && !candidate.fits_every_row() {
            continue;
        }
        if !candidate.is_certain && !candidate.names_no_vertex(sample)? {
            return Ok(None);
        }
        let named =
            if candidate.ends.is_some() { Named::Ends(delimiter) } else { Named::Other(delimiter) };
        return Ok(Some((named, Decision::by(KNOWN_NAMES, Heading::of(candidate.header)))));
    }
    Ok(None)
}

/// Finds counts, or a header that differs in kind from the rows below it.
pub fn unnamed(rows: &[Row], options: &ReadOptions) -> Decision<Heading> {
    counts::find(rows, options).unwrap_or_else(|| {
        let mut judged = None;
        let (header, _) = header::find(rows, |opening, has_header| {
            if has_header {
                return RowRole::Data;
            }
            if opening.first.fields.len() == 1 {
                return RowRole::Title;
            }
            let decision = opening.is_headed(options.dialect.header, RULES);
            judged.insert((opening.first.line.offset, decision)).1.value.into()
        });
        let (offset, Decision { why, doubt, .. }) =
            judged.unwrap_or((0, Decision::by(SAID, false)));
        let value = header.map_or(Heading { offset, ..Heading::default() }, Heading::of);
        Decision { value, why, doubt }
    })
}

/// Records the decision and its equivalent flag in `findings`, and returns the heading.
pub fn noted(decision: Decision<Heading>, sample: &Block, findings: &mut Findings) -> Heading {
    let Decision { value: heading, why, doubt } = decision;
    let place = sample.place(heading.offset);
    findings.doubt(&place, doubt);
    let line = format!("line {}", place.rsplit(':').next().unwrap_or_default());
    let (verdict, flag) = match (&heading.header, heading.body) {
        (Some(header), _) if is_comment(&sample.bytes[header.offset..]) => (line, None),
        (Some(_), _) => (line, Some("--header")),
        (None, 0) => ("none".into(), Some("--no-header")),
        (None, _) => (format!("counts in {line}"), None),
    };
    findings.note("header", verdict, why);
    findings.flags.extend(flag.map(str::to_owned));
    heading
}

/// A row whose names suggest a header.
struct Candidate<'a> {
    header: Header,
    ends: Option<[usize; 2]>,
    /// The row cannot be data, because it is in a comment or the flags refer to it.
    is_certain: bool,
    below: Vec<Row<'a>>,
}

impl<'a> Candidate<'a> {
    /// Returns the first candidate, if only comments and a title precede it.
    fn first(sample: &'a Block, options: &ReadOptions, delimiter: Delimiter) -> Option<Self> {
        let (mut rows, mut titles) = (dialect::all_rows(sample, delimiter).zip(0..).peekable(), 0);
        while let Some((mut row, at)) = rows.next().filter(|_| titles < TITLE_ROWS) {
            let is_commented = is_comment(row.line.text);
            // Deep in a long run of comments, only the last comment can be a header.
            let is_buried = at >= SAMPLE_ROWS
                && rows.peek().is_some_and(|(next, _)| is_comment(next.line.text));
            if is_commented
                && (is_buried || delimiter.split(&row.line.text[1..], &mut row.fields).is_err())
            {
                continue;
            }
            let header = Header::of(&row);
            let ends = ends(&header.words, is_commented);
            let is_asked = has_all_named(&header, options);
            // A row of dependencies may hold one or a list, so those names do not settle the fields.
            let may_head_lists = vocabulary::announce_lists(&header.words)
                || vocabulary::dependency_ends(&header.words).is_some();
            let is_telling = (ends.is_some() || may_head_lists)
                && !header.names.iter().any(|name| is_written(name));
            if is_asked || is_telling {
                let is_below = |row: &Row| {
                    row.line.offset >= header.end
                        && !is_comment(row.line.text)
                        && row.fields != header.names
                };
                let mut below = dialect::all_rows(sample, delimiter).filter(is_below).peekable();
                // A prose comment may mention `from` and `to` too, but then its width differs from
                // the rows'.
                let fits = below.peek().is_some_and(|it| it.fields.len() == header.names.len());
                if fits || !is_commented {
                    let is_certain = is_asked || is_commented || options.dialect.header.is_some();
                    let below = below.take(SAMPLE_ROWS).collect();
                    return Some(Self { header, ends, is_certain, below });
                }
            }
            if !is_commented && is_data(&row.fields, delimiter) {
                break;
            }
            titles += usize::from(!is_commented);
        }
        None
    }

    fn fits_every_row(&self) -> bool {
        self.below.iter().all(|row| row.fields.len() == self.header.names.len())
    }

    /// Returns whether the names are not vertices. `node1 node2` is an edge as often as it is a
    /// header.
    fn names_no_vertex(&self, sample: &Block) -> Result<bool> {
        let (names, ends) = (&self.header.names, self.ends.unwrap_or([0, 1]));
        let mut vertices =
            self.below.iter().flat_map(|row| ends.iter().filter_map(|&end| row.fields.get(end)));
        if self.ends.is_some() && vocabulary::named_ends(&self.header.words).is_none() {
            let stems = ends.map(|end| self.header.words[end].first());
            let is_alike = |name: &[u8]| stems.contains(&name_words(name).first());
            return Ok(!self.below.is_empty() && !vertices.any(|name| is_alike(name)));
        }
        let names_a_weight = self.header.words.iter().any(|name| is_a_measure(name));
        match vertices.find(|name| ends.iter().any(|&end| names[end] == ***name)) {
            Some(name) if !names_a_weight => bail!(
                "{}: this may be a header, but {} is also a vertex; \
                 say which with --header or --no-header",
                sample.place(self.header.offset),
                quoted(name)
            ),
            _ => Ok(true),
        }
    }
}

/// Returns the source and target columns. A comment cannot be data, so looser names are accepted
/// there.
fn ends(words: &[Vec<String>], is_commented: bool) -> Option<[usize; 2]> {
    vocabulary::named_ends(words)
        .or_else(|| {
            let is_of_vertices =
                |&[source, _]: &[usize; 2]| is_commented || vocabulary::has_a_noun(&words[source]);
            let loosely = || vocabulary::numbered_ends(words, Stem::Any).filter(is_of_vertices);
            vocabulary::numbered_ends(words, Stem::Noun).or_else(loosely)
        })
        .or_else(|| vocabulary::paired_ends(words).next())
        .or_else(|| {
            matches!(words, [_, _, last] if is_commented && is_a_measure(last)).then_some([0, 1])
        })
}

/// Returns whether the flags refer to columns by name, and the header has all of those names.
fn has_all_named(header: &Header, options: &ReadOptions) -> bool {
    let all = options.columns.iter().chain(&options.weight);
    let mut named = all.filter(|column| column.parse::<usize>().is_err()).peekable();
    named.peek().is_some() && named.all(|wanted| columns::one("", wanted, &header.names).is_ok())
}

/// Returns whether a row above a possible header looks too much like data to be a title.
fn is_data(fields: &Fields, delimiter: Delimiter) -> bool {
    match delimiter {
        Delimiter::Blank => fields.len() > 1 && fields.iter().all(|field| is_written(field)),
        _ => {
            fields.len() > 2
                || (fields.len() == 2 && !fields[0].contains(&b' ') && !fields[0].ends_with(b":"))
        }
    }
}

/// Warns about a first row of text that may be a header. The row could be an edge, but it is rarely
/// the only edge that shares no vertex with another.
fn lone(opening: &FirstRow) -> Option<Guess<bool>> {
    let FirstRow { first, below } = *opening;
    if below.is_empty() || !header::is_all_text(first) || opening.recurs() {
        return None;
    }
    let Header { words, .. } = Header::of(first);
    let names_a_column = |name: &Vec<String>| {
        vocabulary::names_a_column(name) || (name.len() == 1 && is_a_measure(name))
    };
    // Matches `drug1,drug2`, unless the names below are numbered in the same way.
    let numbers_the_ends = vocabulary::numbered_ends(&words, Stem::Any).is_some_and(|[end, _]| {
        let is_alike = |name: &[u8]| name_words(name).first() == words[end].first();
        words[end][0].len() > 2 && !below.iter().flat_map(|row| &row.fields).any(|it| is_alike(it))
    });
    if numbers_the_ends || words.iter().any(names_a_column) {
        return unsure(false, opening.doubt());
    }
    let mut mentions: AHashMap<&[u8], usize> = AHashMap::new();
    for name in below.iter().flat_map(|row| &row.fields) {
        *mentions.entry(name).or_default() += 1;
    }
    let touches = |row: &Row| row.fields.iter().any(|name| mentions[&**name] > 1);
    let only_it_lacks = |test: fn(&[u8]) -> bool| {
        !first.fields.iter().any(|name| test(name)) && mentions.keys().all(|name| test(name))
    };
    let is_lone = below.iter().filter(|row| !touches(row)).count()
        <= usize::from(below.len() >= ODD_ROW_IN)
        || only_it_lacks(|name| name.iter().any(u8::is_ascii_digit))
        || only_it_lacks(|name| name.len() > 1);
    if is_lone && below.len() >= TYPICAL_ROWS { unsure(false, opening.doubt()) } else { None }
}
