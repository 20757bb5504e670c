//! A trial of one splitting on the first rows, with measures of how much the result looks like a
//! graph.

use ahash::AHashSet;

use crate::formats::delimited::declaration::Declaration;
use crate::formats::delimited::splitting::{Splitting, split_weight};
use crate::formats::{Format, ReadOptions};
use crate::io::block::Block;
use crate::io::number::{float, is_plain_integer, is_written};
use crate::table::dialect::{SAMPLE_ROWS, is_comment};
use crate::table::fields::{COMMA, Delimiter, SEMICOLON, SLASH, trim};
use crate::table::row::Row;

pub const COLON: Delimiter = Delimiter::Byte(b':');
pub const ARROW: Delimiter = Delimiter::Sign("->");

pub struct Trial<'a> {
    pub splitting: Splitting,
    pub rows: Vec<Row<'a>>,
    pub is_all_integers: bool,
    /// The number of neighbours that are also heads. `share` is that number over all neighbours.
    pub found: usize,
    pub share: f64,
    pub heads_repeat: bool,
}

impl<'a> Trial<'a> {
    pub fn new(sample: &'a Block, body: usize, splitting: Splitting) -> Self {
        let is_data = |row: &Row| row.line.offset >= body && !is_comment(row.line.text);
        let rows: Vec<_> = splitting.rows(sample).filter(is_data).take(SAMPLE_ROWS).collect();
        let heads: AHashSet<&[u8]> = rows.iter().map(|row| &*row.fields[0]).collect();
        // Skip a title or header, which would spoil the test. Those usually have no digits.
        let is_heading = |row: &&Row| !row.line.text.iter().any(u8::is_ascii_digit);
        let below = &rows[rows.iter().take(2).take_while(is_heading).count()..];
        // `2,7` is a weighted neighbour only if some row has several neighbours. Otherwise it is a
        // list.
        let are_several = splitting.list.is_none() && rows.iter().any(|row| row.fields.len() > 2);
        let marks: &[u8] = if are_several { b":-," } else { b":-" };
        let is_numbered = |row: &Row| {
            is_plain_integer(&row.fields[0])
                && neighbours(row, splitting, marks).all(is_plain_integer)
        };
        let is_head = |name: &&[u8]| {
            heads.contains(name)
                || split_weight(name, b':').is_some_and(|(bare, _)| heads.contains(bare))
        };
        let all = || rows.iter().flat_map(|row| neighbours(row, splitting, marks));
        let found = all().filter(is_head).count();
        Self {
            splitting,
            is_all_integers: !below.is_empty() && below.iter().all(is_numbered),
            found,
            share: found as f64 / all().count().max(1) as f64,
            heads_repeat: heads.len() < rows.len(),
            rows,
        }
    }

    pub fn is_list(&self) -> bool {
        self.splitting.list.is_some() && !self.heads_repeat
    }

    pub fn holds(&self, byte: u8) -> bool {
        self.rows.iter().flat_map(|row| &row.fields).any(|field| field.contains(&byte))
    }

    fn heads_hold(&self, byte: u8) -> bool {
        self.rows.iter().any(|row| row.fields[0].contains(&byte))
    }

    /// Returns whether the delimiter may be inside space-separated names. The signs are heads that
    /// contain spaces, and rows of uneven width.
    pub fn may_cut_names(&self) -> bool {
        let is_even = self.rows.iter().all(|row| row.fields.len() == self.rows[0].fields.len());
        self.heads_hold(b' ') && (!is_even || self.unsplit_rows() > 0)
    }

    /// Returns whether every row starts with a head and `mark`, like `7:1,2`, `dee: ali kia` or
    /// `dee->ali`.
    pub fn have_marked_heads(&self, mark: Delimiter) -> bool {
        self.rows.iter().all(|row| {
            let line = row.line.text;
            let Some((at, length)) = mark.find(line) else { return false };
            let head = trim(&line[..at]);
            let is_one_word =
                !head.iter().any(|byte| byte.is_ascii_whitespace() || b",;".contains(byte));
            let stands_out =
                mark == ARROW || line.get(at + length).is_none_or(u8::is_ascii_whitespace);
            is_plain_integer(head) || (is_one_word && stands_out)
        })
    }

    pub fn unsplit_rows(&self) -> usize {
        self.rows.iter().filter(|row| row.fields.len() == 1).count()
    }

    /// Returns the other splittings that are worth trying, given the result of this plain one.
    pub fn rivals(
        &self,
        sample: &Block,
        options: &ReadOptions,
    ) -> impl Iterator<Item = Splitting> + use<> {
        let delimiter = self.splitting.delimiter;
        let is_edges = options.says_edges() || options.format == Some(Format::Triples);
        let is_guessed = options.dialect.delimiter.is_none();
        let is_free = is_guessed && !matches!(delimiter, Delimiter::Sign(_));
        let said_adjacency = options.format.is_some() && Declaration::of(sample).is_none();
        let may_list = !is_edges
            && ((is_guessed && delimiter != SLASH) || said_adjacency)
            && self.rows.iter().all(|row| row.fields.len() <= 2);
        let lists_at = |byte: u8| may_list && !self.heads_hold(byte);
        let ends_heads = |mark: Delimiter| {
            let once =
                |line| mark.find(line).is_some_and(|(at, _)| mark.find(&line[at + 1..]).is_none());
            is_free
                && (self.have_marked_heads(mark) || self.rows.iter().all(|row| once(row.line.text)))
        };
        let list = if delimiter == COMMA { COMMA } else { Delimiter::Blank };
        let then = Splitting::listing;
        let rivals = [
            (lists_at(b',') && (self.holds(b',') || self.holds(b'[')), then(delimiter, COMMA)),
            (lists_at(b';') && self.holds(b';'), then(delimiter, SEMICOLON)),
            (lists_at(b' ') && self.holds(b' '), then(delimiter, Delimiter::Blank)),
            (ends_heads(COLON), then(COLON, list)),
            (ends_heads(ARROW), then(ARROW, list)),
            (ends_heads(COLON) && delimiter == COMMA, then(COLON, Delimiter::Blank)),
            (ends_heads(COLON) && delimiter == SEMICOLON, then(COLON, SEMICOLON)),
            (is_free && self.holds(b' '), Splitting::at(Delimiter::Blank)),
            (
                is_free && !is_edges && delimiter == COMMA && self.heads_hold(b' '),
                then(Delimiter::Blank, COMMA),
            ),
            (is_free && self.holds(b'(') && self.holds(b')'), Splitting::at(Delimiter::Tuple)),
        ];
        rivals.into_iter().filter_map(|(is_possible, splitting)| is_possible.then_some(splitting))
    }
}

/// Returns the fields of a row that would be neighbours, without any weight after an integer name.
fn neighbours<'r>(
    row: &'r Row,
    splitting: Splitting,
    marks: &[u8],
) -> impl Iterator<Item = &'r [u8]> {
    let is_fraction =
        |field: &[u8]| !is_plain_integer(field) && (float(field).is_some() || is_written(field));
    let is_weight = move |index: usize, field: &[u8]| {
        index >= 2 && splitting.list.is_none() && is_fraction(field)
    };
    let fields =
        row.fields.iter().enumerate().skip(1).take_while(|(_, field)| !field.starts_with(b"{"));
    fields.filter(move |(index, field)| !is_weight(*index, field)).map(|(_, field)| {
        let bare = marks.iter().find_map(|&mark| split_weight(field, mark));
        bare.map(|(name, _)| name).filter(|name| is_plain_integer(name)).unwrap_or(field)
    })
}
