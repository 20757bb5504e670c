//! Chooses how rows fall into fields.
//!
//! Counting delimiters is not enough: a comma may separate neighbours or stand in `Smith, John`,
//! and so may a space. The reading that wins is the one under which the rows look most like a
//! graph: all names are integers, or else most neighbours also head a row.

use ahash::AHashSet;

use super::inline::split_weight;
use super::splitting::Splitting;
use super::{Evidence, Format, declared};
use crate::io::block::Block;
use crate::io::number::{float, is_plain_integer, is_written};
use crate::table::dialect::{self, Row, SAMPLE_ROWS, is_comment};
use crate::table::fields::{COMMA, Delimiter, SEMICOLON, SLASH, TAB, trim};

const COLON: Delimiter = Delimiter::Byte(b':');
const ARROW: Delimiter = Delimiter::Sign("->");

/// The score of a reading under which all names are integers.
const CERTAIN: f64 = 2.0;

/// The first rows under one splitting.
struct Reading<'a> {
    splitting: Splitting,
    rows: Vec<Row<'a>>,
    /// The share of neighbours that also head a row, or [`CERTAIN`].
    score: f64,
    heads_repeat: bool,
}

/// The best splitting of the rows from `body` on.
pub fn splitting(evidence: &mut Evidence, body: usize) -> Splitting {
    let mut lines = dialect::data_lines(evidence.sample);
    lines.retain(|line| line.offset >= body);
    let delimiter = evidence.options.delimiter.unwrap_or_else(|| dialect::delimiter(&lines));
    let plain = Reading::new(evidence.sample, body, Splitting::at(delimiter));
    if plain.rows.is_empty() {
        return plain.splitting;
    }
    let mut best: Option<Reading> = None;
    for splitting in plain.rivals(evidence) {
        let rival = Reading::new(evidence.sample, body, splitting);
        if rival.rows.len() >= plain.rows.len() && rival.beats(&plain, best.as_ref()) {
            best = Some(rival);
        }
    }
    let Some(best) = best else { return plain.splitting };
    if delimiter == TAB && best.splitting == Splitting::at(Delimiter::Blank) && best.score < CERTAIN
    {
        let what = "the lines hold tabs, but are split at spaces too; \
                    if names hold spaces, use graph-ingest --delimiter tab";
        evidence.doubt(best.rows[0].line.offset, what);
    }
    best.splitting
}

impl<'a> Reading<'a> {
    fn new(sample: &'a Block, body: usize, splitting: Splitting) -> Self {
        let is_data = |row: &Row| row.line.offset >= body && !is_comment(row.line.text);
        let rows: Vec<_> = splitting.rows(sample).filter(is_data).take(SAMPLE_ROWS).collect();
        let heads: AHashSet<&[u8]> = rows.iter().map(|row| &*row.fields[0]).collect();
        // A title or header would spoil the count, and has no digits as a rule.
        let is_heading = |row: &&Row| !row.line.text.iter().any(u8::is_ascii_digit);
        let below = &rows[rows.iter().take(2).take_while(is_heading).count()..];
        // Only where a row has several fields is `2,7` a weighted neighbour, and not a list.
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
        let score = match !below.is_empty() && below.iter().all(is_numbered) {
            true => CERTAIN,
            false => all().filter(is_head).count() as f64 / all().count().max(1) as f64,
        };
        let heads_repeat = heads.len() < rows.len();
        Self { splitting, rows, score, heads_repeat }
    }

    fn holds(&self, byte: u8) -> bool {
        self.rows.iter().flat_map(|row| &row.fields).any(|field| field.contains(&byte))
    }

    fn heads_hold(&self, byte: u8) -> bool {
        self.rows.iter().any(|row| row.fields[0].contains(&byte))
    }

    /// Whether every row starts as `7:1,2`, `dee: ali kia` or `dee->ali` does.
    fn have_marked_heads(&self, mark: Delimiter) -> bool {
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

    fn unsplit_rows(&self) -> usize {
        self.rows.iter().filter(|row| row.fields.len() == 1).count()
    }

    /// The other splittings that this plain one leaves room for.
    fn rivals(&self, evidence: &Evidence) -> impl Iterator<Item = Splitting> + use<> {
        let (options, delimiter) = (evidence.options, self.splitting.delimiter);
        let is_edges = options.format == Some(Format::Edges) || !options.columns.is_empty();
        let is_guessed = options.delimiter.is_none();
        let is_free = is_guessed && !matches!(delimiter, Delimiter::Sign(_));
        let said_adjacency = options.format.is_some() && declared(evidence.sample).is_none();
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
        let then = |delimiter, list| Splitting { delimiter, list: Some(list) };
        let rivals = [
            (lists_at(b',') && (self.holds(b',') || self.holds(b'[')), then(delimiter, COMMA)),
            (lists_at(b';') && self.holds(b';'), then(delimiter, SEMICOLON)),
            (lists_at(b' ') && self.holds(b' '), then(delimiter, Delimiter::Blank)),
            (ends_heads(COLON), then(COLON, list)),
            (ends_heads(ARROW), then(ARROW, list)),
            (is_free && self.holds(b' '), Splitting::at(Delimiter::Blank)),
            (
                is_free && !is_edges && delimiter == COMMA && self.heads_hold(b' '),
                then(Delimiter::Blank, COMMA),
            ),
            (is_free && self.holds(b'(') && self.holds(b')'), Splitting::at(Delimiter::Tuple)),
        ];
        rivals.into_iter().filter_map(|(is_possible, splitting)| is_possible.then_some(splitting))
    }

    /// Whether this reading is better than the `plain` one, and than the `best` other so far.
    fn beats(&self, plain: &Self, best: Option<&Self>) -> bool {
        let best_score = best.unwrap_or(plain).score;
        let is_list = self.splitting.list.is_some() && !self.heads_repeat;
        // The first rows of a large file know few of its heads, so there any sign has to do.
        let is_likely_list =
            is_list && plain.rows.len() == SAMPLE_ROWS && 4.0 * plain.score < self.score;
        let splits_more = self.splitting.list.is_none()
            && plain.score == 0.0
            && 2 * plain.unsplit_rows() > plain.rows.len()
            && self.unsplit_rows() < plain.unsplit_rows();
        let is_enclosed =
            |row: &Row| matches!(trim(row.line.text), [b'(', .., b')'] | [b'(', .., b')', b',']);
        let are_tuples =
            self.splitting.delimiter == Delimiter::Tuple && self.rows.iter().all(is_enclosed);
        let convinces = self.score > 0.5 || is_likely_list || splits_more || are_tuples;
        let leads = self.score > best_score || (best.is_none() && best_score == 0.0);

        // These two spellings need only be no worse: `7 ⇥ a,b,c` and `7: a b c`.
        let is_tight_list = is_list
            && self.splitting == Splitting { list: Some(COMMA), ..plain.splitting }
            && !plain.holds(b' ')
            && self.score >= plain.score;
        let has_head_mark = [COLON, ARROW].contains(&self.splitting.delimiter)
            && plain.have_marked_heads(self.splitting.delimiter)
            && self.score >= best_score
            && plain.score < CERTAIN;
        (convinces && leads) || is_tight_list || has_head_mark
    }
}

/// The fields of a row that would be neighbours, less any weight behind an integer.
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
