//! Chooses how rows fall into fields.
//!
//! Counting delimiters is not enough: a comma may separate neighbours or stand in `Smith, John`,
//! and so may a space. So the commonest delimiter is tried beside its rivals, and the reading wins
//! under which the rows look most like a graph.

use ahash::AHashSet;

use crate::graph::formats::delimited::declaration::Declaration;
use crate::graph::formats::delimited::splitting::{Splitting, split_weight};
use crate::graph::formats::{Format, Options};
use crate::io::block::{Block, Line};
use crate::io::number::{float, is_plain_integer, is_written};
use crate::table::dialect::{self, Row, SAMPLE_ROWS, is_comment};
use crate::table::fields::{COMMA, Delimiter, SEMICOLON, SLASH, TAB, trim};
use crate::table::rules::{Decision, Guess, Rule, SAID, Why, decide, guess, rule, sure, why};

const COLON: Delimiter = Delimiter::Byte(b':');
const ARROW: Delimiter = Delimiter::Sign("->");

/// The share of neighbours that must also head a row, for a rival to win by that alone.
const MOST: f64 = 0.5;

/// The first rows of a large file know few of its heads. There, a list has only to find this many
/// times more of them.
const LONG_LIST_LEAD: f64 = 2.0;

/// The widths to which GNU's and BSD's `uniq -c` pad a count.
const COUNT_WIDTHS: [usize; 2] = [7, 4];

type Test = fn(&Contest) -> Option<Guess<Splitting>>;

const RULES: &[Rule<Test>] = &[
    rule("uniq-counts", "each line starts with a count, padded as uniq -c does", counted),
    rule("all-integers", "this makes every name an integer", all_integers),
    rule("neighbours-are-heads", "this makes the most neighbours also head a row", most_heads),
    rule("marked-heads", "each head ends in a colon or an arrow", marked_heads),
    rule("long-lists", "in a long file, lists find far more heads", long_lists),
    rule(
        "comma-lists",
        "heads never repeat, and commas follow in brackets or without spaces",
        comma_lists,
    ),
    rule("tuples", "each row is in round brackets", tuples),
    rule("unsplit-rows", "the commonest delimiter leaves most rows in one piece", unsplit_rows),
];

const COMMONEST: Why = why("commonest-delimiter", "it is in the most rows");

struct Contest<'a> {
    lines: Vec<Line<'a>>,
    is_guessed: bool,
    /// Split at the commonest delimiter.
    plain: Reading<'a>,
    rivals: Vec<Reading<'a>>,
}

/// The first rows under one splitting.
struct Reading<'a> {
    splitting: Splitting,
    rows: Vec<Row<'a>>,
    is_all_integers: bool,
    /// The share of neighbours that also head a row.
    share: f64,
    heads_repeat: bool,
}

/// The best splitting of the rows from `body` on.
pub fn choose(sample: &Block, options: &Options, body: usize) -> Decision<Splitting> {
    let mut lines = dialect::data_lines(sample);
    lines.retain(|line| line.offset >= body);
    let said = options.dialect.delimiter;
    let delimiter = said.unwrap_or_else(|| dialect::delimiter(&lines));
    let plain = Reading::new(sample, body, Splitting::at(delimiter));
    let rivals = plain.rivals(sample, options).map(|it| Reading::new(sample, body, it));
    let is_possible = |rival: &Reading| {
        let lacks_weights = || !rival.holds(b':') && !rival.holds(b'-');
        // The commas of `2,5` are spoken for if the neighbours are said to have weights.
        let takes_their_mark = options.inline_weights == Some(true)
            && rival.splitting.list == Some(COMMA)
            && lacks_weights();
        !plain.rows.is_empty() && rival.rows.len() >= plain.rows.len() && !takes_their_mark
    };
    let rivals = rivals.filter(is_possible).collect();
    let contest = Contest { lines, is_guessed: said.is_none(), plain, rivals };
    let decision = decide(RULES, |test| test(&contest));
    match decision.filter(|it| it.value != contest.plain.splitting) {
        Some(decision) => decision,
        None => Decision::by(said.map_or(COMMONEST, |_| SAID), contest.plain.splitting),
    }
}

impl Contest<'_> {
    /// The first rival that passes a test, among those with the largest share.
    fn best(&self, test: impl Fn(&Reading) -> bool) -> Option<Guess<Splitting>> {
        let passing = self.rivals.iter().filter(|rival| test(rival));
        let best =
            passing.reduce(|best, next| if next.share > best.share { next } else { best })?;
        let splits_names = self.plain.splitting.delimiter == TAB
            && best.splitting == Splitting::at(Delimiter::Blank)
            && !best.is_all_integers;
        let doubt = "the lines hold tabs, but are split at spaces too; \
                     if names hold spaces, use --delimiter tab";
        guess(best.splitting, splits_names.then(|| doubt.into()))
    }

    /// Whether a rival finds more heads than the plain reading, or that finds none.
    fn is_ahead(&self, rival: &Reading) -> bool {
        rival.share > self.plain.share || self.plain.share == 0.0
    }
}

fn counted(contest: &Contest) -> Option<Guess<Splitting>> {
    let lines = &contest.lines;
    let is_counted = |line: &Line, width: usize| {
        line.text.split_at_checked(width).is_some_and(|(count, rest)| {
            is_plain_integer(count.trim_ascii_start()) && matches!(rest, [b' ', (b'!'..), ..])
        })
    };
    let width =
        COUNT_WIDTHS.into_iter().find(|&it| lines.iter().all(|line| is_counted(line, it)))?;
    let rests: Vec<_> =
        lines.iter().map(|line| Line { text: &line.text[width + 1..], ..*line }).collect();
    let delimiter = dialect::delimiter(&rests);
    // Numbers that fill columns of that width are merely aligned.
    let is_aligned = rests.iter().all(|rest| rest.text.get(width) == Some(&b' '));
    let is_padded = lines.iter().any(|line| line.text.starts_with(b"  "));
    let are_pairs = rests.iter().all(|rest| delimiter.width(rest.text) == 2);
    let splitting =
        Splitting { is_counted: true, ..Splitting::listing(Delimiter::Blank, delimiter) };
    sure(splitting).filter(|_| contest.is_guessed && is_padded && are_pairs && !is_aligned)
}

fn all_integers(contest: &Contest) -> Option<Guess<Splitting>> {
    let mut all = std::iter::once(&contest.plain).chain(&contest.rivals);
    sure(all.find(|reading| reading.is_all_integers)?.splitting)
}

fn most_heads(contest: &Contest) -> Option<Guess<Splitting>> {
    contest.best(|rival| rival.share > MOST && rival.share > contest.plain.share)
}

fn marked_heads(contest: &Contest) -> Option<Guess<Splitting>> {
    contest.best(|rival| {
        [COLON, ARROW].contains(&rival.splitting.delimiter)
            && contest.plain.have_marked_heads(rival.splitting.delimiter)
            && rival.share >= contest.plain.share
    })
}

fn long_lists(contest: &Contest) -> Option<Guess<Splitting>> {
    let plain = &contest.plain;
    contest.best(|rival| {
        rival.is_list()
            && plain.rows.len() == SAMPLE_ROWS
            && rival.share > LONG_LIST_LEAD * plain.share
    })
}

fn comma_lists(contest: &Contest) -> Option<Guess<Splitting>> {
    let plain = &contest.plain;
    let is_bracketed =
        |row: &Row| matches!(row.fields.last().map(|it| &**it), Some([b'[', .., b']']));
    contest.best(|rival| {
        rival.is_list()
            && rival.splitting == Splitting::listing(plain.splitting.delimiter, COMMA)
            && (!plain.holds(b' ') || plain.rows.iter().all(is_bracketed))
            && rival.share >= plain.share
    })
}

fn tuples(contest: &Contest) -> Option<Guess<Splitting>> {
    let is_enclosed =
        |row: &Row| matches!(trim(row.line.text), [b'(', .., b')'] | [b'(', .., b')', b',']);
    contest.best(|rival| {
        rival.splitting.delimiter == Delimiter::Tuple
            && rival.rows.iter().all(is_enclosed)
            && contest.is_ahead(rival)
    })
}

fn unsplit_rows(contest: &Contest) -> Option<Guess<Splitting>> {
    let plain = &contest.plain;
    contest.best(|rival| {
        rival.splitting.list.is_none()
            && plain.share == 0.0
            && 2 * plain.unsplit_rows() > plain.rows.len()
            && rival.unsplit_rows() < plain.unsplit_rows()
    })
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
        Self {
            splitting,
            is_all_integers: !below.is_empty() && below.iter().all(is_numbered),
            share: all().filter(is_head).count() as f64 / all().count().max(1) as f64,
            heads_repeat: heads.len() < rows.len(),
            rows,
        }
    }

    fn is_list(&self) -> bool {
        self.splitting.list.is_some() && !self.heads_repeat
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
    fn rivals(&self, sample: &Block, options: &Options) -> impl Iterator<Item = Splitting> + use<> {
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
