//! Chooses the weight column.

use anyhow::{Result, ensure};

use super::RoleChooser;
use crate::formats::Format;
use crate::table::cell::{is_number, is_year};
use crate::table::profile::Profile;
use crate::table::rules::{
    Decision, Guess, Rule, SAID, Why, decide, guess, rule, sure, unsure, why,
};

const CHOOSE: &str = "to choose, use --weight COLUMN or --weight none";

const WEIGHT: &[&str] = &["weight", "gewicht"];

/// `COSTS` match as any word of a name, as in `edge_cost`. `LONE_COSTS` match only as the whole
/// name.
const COSTS: &[&str] = &["cost", "distance"];
const LONE_COSTS: &[&str] = &["dist", "length", "value", "w", "wt", "count", "strength", "score"];

#[rustfmt::skip]
const MEASURES: &[&str] = &[
    "amount", "capacity", "confidence", "correlation", "delay", "dist", "duration", "fare", "flow",
    "freq", "frequency", "hours", "km", "latency", "len", "length", "meters", "metres", "miles",
    "mins", "minutes", "poids", "peso", "price", "probability", "rating", "score", "seconds", "similarity",
    "volume", "weights",
];

/// Words that make a `time` a duration instead of a timestamp.
const SPANS: &[&str] =
    &["travel", "flow", "transfer", "run", "running", "journey", "flight", "air"];

/// Words in the name of a numeric column that is not a measurement.
#[rustfmt::skip]
const NO_MEASURES: &[&str] = &[
    "arrival", "at", "category", "class", "code", "created", "date", "day", "departure", "directed",
    "direction", "end", "episode", "group", "kind", "label", "lat", "latitude", "layer",
    "line", "lng", "lon", "longitude", "month", "osmid", "port", "route", "season", "since", "start",
    "timeset", "timestamp", "ts", "type", "version", "year", "zone",
];

/// This many years, or this many consecutive numbers, are unlikely to be chance.
const TELLING_YEARS: usize = 3;
const TELLING_RUN: usize = 20;

struct Choice<'r, 'a> {
    /// The columns other than the ends.
    others: Vec<&'r Profile<'a>>,
    /// The columns among `others` that could be the weight.
    candidates: Vec<&'r Profile<'a>>,
    /// The column after the ends.
    next: Option<usize>,
    customary: Option<usize>,
    /// With `--from edges`, an unnamed weight must directly follow the ends.
    are_said_to_be_edges: bool,
}

type Test = fn(&Choice) -> Option<Guess<Option<usize>>>;

const RULES: &[Rule<Test>] = &[
    rule("called-weight", "it is called weight", called_weight),
    rule("customary-weight", "the format has its weight there", customary),
    rule("next-column", "it has no name, and holds the numbers that follow the ends", next_column),
    rule("likeliest-name", "no other column has as likely a name", likeliest),
    rule("tied-names", "several columns have equally likely names", tied),
];

const NO_WEIGHT: Why = why("no-weight", "no column could be the weight");

pub fn choose(table: &RoleChooser, ends: &[usize]) -> Result<Decision<Option<usize>>> {
    let options = table.options;
    if table.options.rules.no_weights {
        return Ok(Decision::by(SAID, None));
    }
    if let Some(wanted) = &options.weight {
        let (column, width) = (table.find("--weight", wanted)?, table.columns.len());
        let is_empty = table.columns.iter().all(|column| column.cells.is_empty());
        ensure!(column < width || is_empty, "there is no column {wanted}; check --weight");
        ensure!(!ends.contains(&column), "--weight {wanted} is an end; give --columns too");
        return Ok(Decision::by(SAID, Some(column)));
    }
    if !options.columns.is_empty() {
        let column = options.columns.get(2).map(|wanted| table.find("--columns", wanted));
        return Ok(Decision::by(SAID, column.transpose()?));
    }
    let others: Vec<_> = table.columns.iter().filter(|it| !ends.contains(&it.index)).collect();
    let is_row_id = |column: &Profile| {
        ends.iter().any(|&end| column.index < end)
            && !names_a_measure(column)
            && column.is_ascending()
    };
    let choice = Choice {
        candidates: others
            .iter()
            .copied()
            .filter(|it| is_candidate(it) && !is_row_id(it))
            .collect(),
        others,
        next: ends.iter().max().map(|last| last + 1),
        customary: table.customary,
        are_said_to_be_edges: options.format == Some(Format::Edges),
    };
    Ok(decide(RULES, |test| test(&choice)).unwrap_or(Decision::by(NO_WEIGHT, None)))
}

pub fn names_a_measure(column: &Profile) -> bool {
    is_a_measure(&column.words)
}

/// Returns whether a column's name is that of a weight, a cost or another measurement.
pub fn is_a_measure(words: &[String]) -> bool {
    words.iter().any(|word| [WEIGHT, COSTS, MEASURES].iter().any(|it| it.contains(&word.as_str())))
        || matches!(words, [only] if LONE_COSTS.contains(&only.as_str()))
}

/// Returns whether a column could be the weight, judging by its name and its values.
pub fn is_candidate(column: &Profile) -> bool {
    if names_a_measure(column) && !column.is_named_an_id() {
        return column.cells.iter().any(|cell| is_number(cell));
    }
    may_measure(column) && !is_mostly_zero_or_one(column)
}

fn may_measure(column: &Profile) -> bool {
    let is_an_index = column.is_named_an_id() || looks_like_an_index(column).is_some();
    is_quantity(column) && !column.has_word(NO_MEASURES) && !is_an_index
}

fn is_mostly_zero_or_one(column: &Profile) -> bool {
    let zeros = column.cells.iter().filter(|&&cell| cell == b"0").count();
    let is_yes_or_no = zeros > 0 && column.is_nearly_all(|cell| matches!(cell, b"0" | b"1"));
    is_yes_or_no || 2 * zeros > column.cells.len()
}

fn is_quantity(column: &Profile) -> bool {
    column.is_numeric() && !column.is_times()
}

fn looks_like_an_index(column: &Profile) -> Option<&'static str> {
    if column.cells.len() >= TELLING_YEARS && column.is_nearly_all(is_year) {
        Some("years")
    } else if column.cells.len() >= TELLING_RUN && column.numbers_the_rows() {
        Some("the numbers of the rows")
    } else {
        None
    }
}

impl Choice<'_, '_> {
    /// Chooses a column, with a warning if another column could be the weight.
    fn take(&self, column: &Profile) -> Option<Guess<Option<usize>>> {
        let rivals = self.candidates.iter().filter(|other| other.index != column.index);
        let rival = rivals.min_by_key(|rival| !names_a_measure(rival));
        let doubt = rival.map(|rival| {
            let (taken, rival) = (column.title(), rival.title());
            format!("the weight is {taken}, and not {rival}; {CHOOSE}")
        });
        guess(Some(column.index), doubt)
    }

    /// Returns the columns with the likeliest names for a weight. In order, those are a cost,
    /// measurements, a time, and any other candidate. A column of mostly zeros and ones comes last.
    fn likeliest(&self) -> Vec<&Profile<'_>> {
        let among_others =
            COSTS.iter().find_map(|&word| self.find_named(|it| it.has_word(&[word])));
        let alone = || LONE_COSTS.iter().find_map(|&word| self.find_named(|it| it.words == [word]));
        let called = |words| self.candidates.iter().copied().filter(move |it| it.has_word(words));
        let is_sparse = |column: &&Profile| {
            !column.is_anonymous
                && may_measure(column)
                && is_mostly_zero_or_one(column)
                && !column.has_word(&["stops"])
        };
        let sparse: Vec<_> = self.others.iter().copied().filter(is_sparse).collect();
        let ranks = [
            among_others.or_else(alone).into_iter().collect(),
            called(MEASURES).collect(),
            called(&["time", "traveltime"]).take(1).collect(),
            self.candidates.clone(),
            if sparse.len() == 1 { sparse } else { Vec::new() },
        ];
        ranks.into_iter().find(|rank| !rank.is_empty()).unwrap_or_default()
    }

    /// Returns a column whose name is conclusive, even if few of its cells are numbers or there are
    /// no rows.
    fn find_named(&self, is_named: impl Fn(&Profile) -> bool) -> Option<&Profile<'_>> {
        let is_empty = self.others.iter().all(|column| column.cells.is_empty());
        let can_weigh = |column: &Profile| is_empty || column.cells.iter().any(|it| is_number(it));
        self.others.iter().copied().find(|column| is_named(column) && can_weigh(column))
    }
}

fn called_weight(choice: &Choice) -> Option<Guess<Option<usize>>> {
    if let Some(column) = choice.others.iter().find(|column| column.words == ["weight"]) {
        return sure(Some(column.index));
    }
    let column = choice.find_named(|column| column.has_word(WEIGHT))?;
    let is_the_only = choice.candidates.iter().filter(|it| it.has_word(WEIGHT)).count() < 2;
    if is_the_only { sure(Some(column.index)) } else { choice.take(column) }
}

fn customary(choice: &Choice) -> Option<Guess<Option<usize>>> {
    let index = choice.customary?;
    match choice.others.iter().find(|column| column.index == index) {
        Some(column) if !column.is_anonymous => choice.take(column),
        _ => sure(Some(index)),
    }
}

fn next_column(choice: &Choice) -> Option<Guess<Option<usize>>> {
    let column =
        choice.others.iter().find(|it| Some(it.index) == choice.next && it.is_anonymous)?;
    if !column.cells.is_empty() && !is_quantity(column) {
        return None;
    }
    let Some(values) = looks_like_an_index(column) else { return choice.take(column) };
    let title = column.title();
    unsure(
        Some(column.index),
        format!("{title} is read as the weight, but may be {values}; {CHOOSE}"),
    )
}

fn likeliest(choice: &Choice) -> Option<Guess<Option<usize>>> {
    let [only] = choice.likeliest()[..] else { return None };
    let is_a_span =
        only.has_word(&["traveltime"]) || (only.has_word(&["time"]) && only.has_word(SPANS));
    let title = only.title();
    if names_a_measure(only) || is_a_span || choice.candidates.len() > 1 {
        choice.take(only)
    } else if only.is_anonymous && choice.are_said_to_be_edges {
        unsure(None, format!("no weight is read, but it could be {title}; {CHOOSE}"))
    } else {
        unsure(Some(only.index), format!("{title} is read as the weight; {CHOOSE}"))
    }
}

fn tied(choice: &Choice) -> Option<Guess<Option<usize>>> {
    let [first, second] = choice.likeliest().first_chunk()?.map(Profile::title);
    unsure(None, format!("no weight is read, as it could be {first} or {second}; {CHOOSE}"))
}
