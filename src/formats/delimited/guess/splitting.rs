//! Chooses how to split rows into fields.
//!
//! Counting delimiters is not enough: a comma or a space may separate neighbours, or be part of a
//! name such as `Smith, John`. So the commonest delimiter is tried along with its rivals. The
//! winner is the splitting under which the rows look most like a graph.

use super::trial::{ARROW, COLON, Trial};
use crate::formats::ReadOptions;
use crate::formats::delimited::splitting::Splitting;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::shell_word;
use crate::io::number::is_plain_integer;
use crate::table::dialect::{self, SAMPLE_ROWS};
use crate::table::fields::{COMMA, Delimiter, SEMICOLON, TAB, trim};
use crate::table::row::Row;
use crate::table::rules::{Decision, Guess, Rule, SAID, Why, decide, guess, rule, sure, why};

/// A rival wins outright if more than this share of its neighbours are also heads.
const MOST: f64 = 0.5;

/// The sample of a long file has few of the heads, so there a rival needs only this many times the
/// plain share.
const LEAD: f64 = 2.0;

/// A share above this is too small to win, but large enough for a warning.
const NOTABLE: f64 = 0.2;

/// The widths to which GNU's and BSD's `uniq -c` pad a count.
const COUNT_WIDTHS: [usize; 2] = [7, 4];

type Test = fn(&Contest) -> Option<Guess<Splitting>>;

const RULES: &[Rule<Test>] = &[
    rule("uniq-counts", "each line starts with a count, padded as uniq -c does", counted),
    rule("all-integers", "this makes every name an integer", all_integers),
    rule(
        "neighbours-are-heads",
        "most neighbours then also start a row, or in a long file far more of them do",
        most_heads,
    ),
    rule("marked-heads", "each head ends in a colon or an arrow", marked_heads),
    rule(
        "comma-lists",
        "heads never repeat, and commas follow in brackets or without spaces",
        comma_lists,
    ),
    rule("tuples", "each row is in round brackets", tuples),
    rule("unsplit-rows", "the commonest delimiter leaves most rows unsplit", unsplit_rows),
];

const COMMONEST: Why = why("commonest-delimiter", "it is in the most rows");

struct Contest<'a> {
    lines: Vec<Line<'a>>,
    is_guessed: bool,
    /// The rows split at the commonest delimiter.
    plain: Trial<'a>,
    rivals: Vec<Trial<'a>>,
}

/// Returns the best splitting of the rows from offset `body` on. `in_header` is the delimiter of a header
/// with known names.
pub fn choose(
    sample: &Block,
    options: &ReadOptions,
    body: usize,
    in_header: Option<Delimiter>,
) -> Decision<Splitting> {
    let lines = dialect::data_lines_from(sample, body);
    let said = options.dialect.delimiter;
    let has_comma = |line: &Line| line.text.contains(&b',');
    let delimiter = said.unwrap_or_else(|| match dialect::delimiter(&lines) {
        // Under `user,friends`, the semicolons in `ann,bo;cy` separate a list.
        SEMICOLON if in_header == Some(COMMA) && lines.iter().all(has_comma) => COMMA,
        commonest => commonest,
    });
    let plain = Trial::new(sample, body, Splitting::at(delimiter));
    let rivals = plain.rivals(sample, options).map(|it| Trial::new(sample, body, it));
    let is_possible = |rival: &Trial| {
        let lacks_weights = || !rival.holds(b':') && !rival.holds(b'-');
        // With `--inline-weights yes`, the comma in `2,5` joins a weight, and cannot also separate
        // neighbours.
        let takes_their_mark = options.inline_weights == Some(true)
            && rival.splitting.list == Some(COMMA)
            && lacks_weights();
        !plain.rows.is_empty() && rival.rows.len() >= plain.rows.len() && !takes_their_mark
    };
    let mut rivals: Vec<_> = rivals.filter(is_possible).collect();
    // A comma list whose names still contain spaces must find more heads than splitting at spaces
    // does. Counts are compared instead of shares, because the list has fewer neighbours.
    let at_spaces = rivals.iter().find(|rival| rival.splitting == Splitting::at(Delimiter::Blank));
    let found_at_spaces = at_spaces.map_or(0, |rival| rival.found);
    rivals.retain(|rival| {
        let is_list = rival.splitting == Splitting::listing(Delimiter::Blank, COMMA);
        !(is_list && rival.holds(b' ') && found_at_spaces >= rival.found.max(1))
    });
    let contest = Contest { lines, is_guessed: said.is_none(), plain, rivals };
    let decision = decide(RULES, |test| test(&contest));
    match decision.filter(|it| it.value != contest.plain.splitting) {
        Some(decision) => decision,
        None if said.is_some() => Decision::by(SAID, contest.plain.splitting),
        None => Decision { value: contest.plain.splitting, why: COMMONEST, doubt: contest.doubt() },
    }
}

impl Contest<'_> {
    /// Returns the rival with the largest share, among those that pass `test`. A tie goes to the
    /// first.
    fn best(&self, test: impl Fn(&Trial) -> bool) -> Option<Guess<Splitting>> {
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

    /// Returns a warning if the commonest delimiter may be part of the names, as in `Earth,_Wind`.
    fn doubt(&self) -> Option<String> {
        let (plain, delimiter) = (&self.plain, self.plain.splitting.delimiter);
        let spaces =
            self.rivals.iter().find(|it| it.splitting == Splitting::at(Delimiter::Blank))?;
        let is_better = spaces.share > NOTABLE.max(LEAD * plain.share) && plain.may_cut_names();
        let flag = shell_word(&delimiter.flag().filter(|_| is_better)?);
        Some(format!(
            "split at each {delimiter}, though more names recur between spaces; \
             say which with --delimiter {flag} or --delimiter space"
        ))
    }

    /// Returns whether a rival finds more heads than the plain splitting, or the plain splitting
    /// finds none.
    fn is_ahead(&self, rival: &Trial) -> bool {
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
    // Numbers that are right-aligned in columns of that width are not counts.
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
    let plain = &contest.plain;
    let leads_far = |rival: &Trial| {
        plain.rows.len() == SAMPLE_ROWS && !rival.heads_repeat && rival.share > LEAD * plain.share
    };
    let has_most = |rival: &Trial| rival.share > MOST.max(plain.share);
    // Try lists first, because splitting `James Dean` and `Dean Martin` at spaces finds a head too.
    (contest.best(|rival| rival.is_list() && leads_far(rival))).or_else(|| {
        contest.best(|rival| has_most(rival) || (plain.may_cut_names() && leads_far(rival)))
    })
}

fn marked_heads(contest: &Contest) -> Option<Guess<Splitting>> {
    contest.best(|rival| {
        [COLON, ARROW].contains(&rival.splitting.delimiter)
            && contest.plain.have_marked_heads(rival.splitting.delimiter)
            && rival.share >= contest.plain.share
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
            && contest.is_ahead(rival)
            && 2 * plain.unsplit_rows() > plain.rows.len()
            && rival.unsplit_rows() < plain.unsplit_rows()
    })
}
