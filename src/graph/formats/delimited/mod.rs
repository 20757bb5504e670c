//! Edge lists and adjacency lists in delimited text.
//!
//! Three guesses are made from the first rows, unless flags have settled them: the [`header`] or
//! [`counts`] above them, the [`splitting`] of a row into fields (by [`fit`]), and the [`shape`],
//! which says what the fields mean (by [`columns`], [`inline`] and [`content`]). Together they are
//! a [`Layout`], which [`unsplit`] looks over and [`parse`] then holds every row to.

mod columns;
mod content;
mod counts;
mod fit;
mod header;
mod inline;
mod integers;
mod parse;
mod shape;
mod splitting;
mod unsplit;
mod vocabulary;

use std::io::Cursor;

use anyhow::Result;

use self::header::Header;
use self::shape::Shape;
use self::splitting::Splitting;
use super::{Format, Input, Options};
use crate::graph::batch::Rules;
use crate::io::block::Block;
use crate::io::diagnostics;
use crate::io::number::Decimal;
use crate::io::source::{Pace, Source};
use crate::io::text::Text;
use crate::table::dialect::{self, Row, SAMPLE_ROWS, is_comment};
use crate::table::fields::TAB;

/// How the rows of one input are read.
#[derive(PartialEq)]
pub struct Layout {
    splitting: Splitting,
    shape: Shape,
    /// Where the rows start, below any title and header.
    body: usize,
    /// The header's fields, to know it where `cat` has repeated it.
    header: Vec<Vec<u8>>,
    decimal: Option<Decimal>,
    /// Whether `#` and `%` start a comment.
    comments: bool,
}

/// What a first line such as `# superstep: weighted edges` says. `graph-export` writes one when
/// the rows alone would mislead the guesses. They are tab-separated, with no header.
#[derive(Clone, Copy)]
pub struct Declaration {
    pub format: Format,
    pub weighted: bool,
}

impl Declaration {
    pub fn line(self) -> String {
        let format = if self.format == Format::Edges { "edges" } else { "adjacency" };
        format!("# superstep: {}{format}\n", if self.weighted { "weighted " } else { "" })
    }

    /// Whether a file that starts with `lines` is read as declared, and with no doubts, even
    /// without the declaration.
    pub fn goes_without_saying(self, lines: Vec<u8>) -> bool {
        let mut doubts = Vec::new();
        let guess = || {
            let mut text =
                Text::open(Source::new(String::new(), Cursor::new(lines), Pace::Batch)?, None)?;
            let sample = text.sample()?;
            let layout = Layout::guess(&sample, &Options::default(), None, &mut doubts)?;
            let is_pairs = text.is_whole_in_sample()
                && dialect::rows(&sample, TAB).all(|row| row.fields.len() == 2);
            anyhow::Ok(
                super::recognise(&sample)? == Format::Delimited
                    && (layout.splitting, layout.body) == (Splitting::at(TAB), 0)
                    && layout.shape.reads_as(self, is_pairs),
            )
        };
        guess().unwrap_or(false) && doubts.is_empty()
    }
}

pub fn declared(sample: &Block) -> Option<Declaration> {
    let all = [Format::Edges, Format::Adjacency]
        .map(|format| [false, true].map(|weighted| Declaration { format, weighted }));
    all.into_iter()
        .flatten()
        .find(|declaration| sample.bytes.starts_with(declaration.line().as_bytes()))
}

pub(super) fn read(mut input: Input, precedent: &mut Option<Format>) -> Result<()> {
    let mut doubts = Vec::new();
    let layout = Layout::guess(&input.sample, input.options, *precedent, &mut doubts)?;
    doubts.iter().for_each(diagnostics::warn);
    if input.options.is_part && layout.needs_opening(input.options, input.rules) {
        let problem = "the first lines say how to read the rest, and other parts lack them; \
                       give --columns by number, and --undirected if it applies";
        return Err(input.sample.error(0, problem));
    }
    *precedent = layout.shape.precedent().or(*precedent);
    let description = format_args!("{}, {}", layout.shape, layout.splitting);
    diagnostics::stat(&format!("format of {}", input.text.file()), description);
    input.text.skip(layout.body);
    input.text.respect_quotes(layout.splitting.delimiter.quoting());
    let parser = parse::Parser::new(&layout, input.options);
    input.in_parallel(|block, batch| parser.parse(block, batch).map(|()| 0)).map(drop)
}

/// What a guess is made from, and where it notes its doubts.
struct Evidence<'a> {
    sample: &'a Block,
    options: &'a Options,
    doubts: &'a mut Vec<String>,
}

impl Evidence<'_> {
    fn doubt(&mut self, offset: usize, what: impl std::fmt::Display) {
        self.doubts.push(format!("{}: {what}", self.sample.place(offset)));
    }
}

impl Layout {
    fn guess(
        sample: &Block,
        options: &Options,
        precedent: Option<Format>,
        doubts: &mut Vec<String>,
    ) -> Result<Self> {
        let mut options = options.clone();
        if let Some(Declaration { format, weighted }) = declared(sample) {
            options.format.get_or_insert(format);
            options.delimiter.get_or_insert(TAB);
            options.header.get_or_insert(false);
            options.comments.get_or_insert(true);
            options.inline_weights.get_or_insert(weighted);
        }
        let evidence = &mut Evidence { sample, options: &options, doubts };
        let named = header::by_names(evidence)?;
        let splitting = match &named {
            Some((delimiter, header)) if header.columns.is_some() => Splitting::at(*delimiter),
            _ => fit::splitting(evidence, named.as_ref().map_or(0, |(_, header)| header.end)),
        };
        let comments = options.comments.unwrap_or_else(|| marks_comments(sample, splitting));
        let rows_from = |offset: usize| {
            let is_body = move |row: &Row| {
                row.line.offset >= offset && !(comments && is_comment(row.line.text))
            };
            splitting.rows(sample).filter(is_body)
        };
        let opening: Vec<_> = rows_from(0).take(SAMPLE_ROWS).collect();
        let counts = counts::last_row(evidence, &opening).map(|row| row.line.end());
        let header =
            named.map(|(_, header)| header).or_else(|| header::by_types(evidence, &opening));
        let body = header.as_ref().map(|header| header.end).or(counts).unwrap_or(0);
        let is_repeat =
            |row: &Row| header.as_ref().is_some_and(|header| row.fields == header.names);
        let mut rows = rows_from(body).filter(|row| !is_repeat(row));
        let first: Vec<_> = rows.by_ref().take(SAMPLE_ROWS).collect();
        let shape = shape::guess(evidence, splitting, header.as_ref(), &first, rows, precedent)?;
        if header.is_none() {
            unsplit::doubt(evidence, shape, &first);
        }
        let weights = first
            .iter()
            .filter_map(|row| row.fields.get(shape.weight_column()?))
            .map(|cell| &**cell);
        let decimal =
            options.decimal.or_else(|| dialect::decimal(sample, splitting.delimiter, weights));
        let header = header.map(|Header { names, .. }| names).unwrap_or_default();
        Ok(Self { splitting, shape, body, header, decimal, comments })
    }

    /// Whether the rows would be read otherwise without the header or comment above them.
    fn needs_opening(&self, options: &Options, rules: Rules) -> bool {
        let Shape::Edges(columns) = self.shape else { return false };
        let is_usual = (columns.source, columns.target) == (0, 1)
            && (self.header.len() <= 2 || self.shape.weight_column() == Some(2));
        let says_undirected = columns.mutual || columns.direction.is_some();
        (options.columns.is_empty() && !is_usual) || (says_undirected && !rules.undirected)
    }
}

/// Whether a line or field starts as a hashtag does: a comment mark, and no space after it.
fn is_tag(text: &[u8]) -> bool {
    is_comment(text)
        && text.get(1).is_some_and(|&next| next.is_ascii_alphanumeric() || !next.is_ascii())
}

/// Whether lines like `#rust ⇥ …` are comments. They are not if such names occur as neighbours.
fn marks_comments(sample: &Block, splitting: Splitting) -> bool {
    let rows = splitting.rows(sample).take(SAMPLE_ROWS);
    let mut data = rows.filter(|row| !is_comment(row.line.text) || is_tag(row.line.text));
    !data.any(|row| row.fields.get(1).is_some_and(|name| is_tag(name)))
}
