//! Decides whether the rows are edges, adjacency lists or triples.
//!
//! Flags and headers are used first. Otherwise, a later field is a neighbour if it looks like the
//! names in the first two fields, and a repeated head suggests edges. If the rows could be either,
//! the user gets an error or a warning.

use ahash::AHashSet;

use super::body::Body;
use super::doubts::{doubt_ends, doubt_prose};
use super::edges::{EdgePlan, Konect};
use super::{grid, inline, relation};
use crate::formats::Format;
use crate::formats::roles::ends::MUCH_OVERLAP;
use crate::formats::roles::vocabulary::announce_lists;
use crate::table::cell::{self, Class, class, is_number};
use crate::table::profile::Profile;
use crate::table::rules::{Decision, Guess, Rule, SAID, Why, decide, guess, rule, sure, why};

const SAY_WHICH: &str = "say which with --from edges or --from adjacency";

pub enum ShapeVerdict {
    Edges(EdgePlan),
    /// Holds the character that joins each neighbour to its weight.
    Adjacency(Option<u8>),
    Triples,
    /// Edges, unless later rows show adjacency lists. The string is the error if later rows show
    /// neither.
    Open(EdgePlan, String),
    Ask(String),
}

type Test = fn(&Body) -> Option<Guess<ShapeVerdict>>;

const RULES: &[Rule<Test>] = &[
    rule("count-first", "the count of uniq -c is the weight of the pair after it", counted),
    rule("head-and-list", "a list follows each head, or the header announces one", listed),
    rule("grid", "the cells look like a matrix, so --from is needed", grid),
    rule("named-columns", "a header names every column", headed),
    rule("konect", "the first line is KONECT's", konect),
    rule("attributes", "a NetworkX dictionary follows the ends", attributes),
    rule("said-edges", "--from edges is given", said_edges),
    rule("joined-weights", "most neighbours are a name and a number, as in b:25", joined),
    rule("pairs", "the rows have two fields", pairs),
    rule(
        "leading-id",
        "the first column is an id, a count or a time, and the next two overlap",
        id,
    ),
    rule(
        "relation-second",
        "the second column holds a few words that are not vertices",
        relation::second,
    ),
    rule(
        "relation-first",
        "the first column holds a few words that are not vertices",
        relation::first,
    ),
    rule("said-weight", "--weight names a column", said_weight),
    rule("unlike-names", "a further column is unlike the names: fractions, times or text", unlike),
    rule("several-widths", "the rows have several widths", several_widths),
    rule(
        "relation-third",
        "the third column holds a few words that are not vertices",
        relation::third,
    ),
    rule("heads-repeat", "a head repeats, and numbers follow the ends", heads_repeat),
];

pub const REST_DECIDES: Why =
    why("three-integers", "they may be edges or lists, so the rest of the input decides");

const ONE_WIDTH: Why =
    why("one-width", "the rows may be edges or lists, so they are read as lists, with a warning");

pub fn choose(body: &Body) -> Decision<ShapeVerdict> {
    let said = match body.options.format {
        _ if body.splitting.is_counted => None,
        _ if !body.options.columns.is_empty() => sure(ShapeVerdict::Edges(EdgePlan::said())),
        Some(Format::Adjacency) => lists(body),
        Some(Format::Triples) => sure(ShapeVerdict::Triples),
        _ => None,
    };
    let decision = said.map(|guess| guess.because(SAID));
    let decision = decision.or_else(|| decide(RULES, |test| test(body)));
    decision.or_else(|| Some(open(body)?.because(REST_DECIDES))).unwrap_or_else(|| {
        let doubt = doubt_ends(body).unwrap_or_else(|| {
            format!("read as adjacency lists, but column 3 may be a label of an edge; {SAY_WHICH}")
        });
        Decision { value: ShapeVerdict::Adjacency(None), why: ONE_WIDTH, doubt: Some(doubt) }
    })
}

fn lists(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let (mark, doubt) = inline::mark(body);
    guess(ShapeVerdict::Adjacency(mark), doubt)
}

fn counted(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let plan = EdgePlan { weight: Some(0), ..EdgePlan::guessed(body, [1, 2]) };
    sure(ShapeVerdict::Edges(plan)).filter(|_| body.splitting.is_counted)
}

fn listed(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let is_announced = body.header.is_some_and(|header| announce_lists(&header.words));
    let is_list = body.splitting.list.is_some() || is_announced;
    if is_list && body.options.format.is_none() { lists(body) } else { None }
}

fn grid(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let is_said = body.options.says_edges() || Konect::of(body.sample).is_some();
    if is_said { None } else { grid::ask(body) }
}

fn headed(body: &Body) -> Option<Guess<ShapeVerdict>> {
    sure(ShapeVerdict::Edges(EdgePlan::headed(body)?))
}

fn konect(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let Konect { is_unweighted, .. } = Konect::of(body.sample)?;
    let plan = EdgePlan { weight: Some(2), is_unweighted, ..EdgePlan::said() };
    sure(ShapeVerdict::Edges(plan))
}

fn attributes(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let is_dictionary = |cell: &&[u8]| matches!(*cell, [b'{', b'\'' | b'"', ..] | b"{}");
    let plan = EdgePlan { has_attributes: true, ..EdgePlan::said() };
    sure(ShapeVerdict::Edges(plan)).filter(|_| body.columns[2].cells.iter().any(is_dictionary))
}

fn said_edges(body: &Body) -> Option<Guess<ShapeVerdict>> {
    sure(ShapeVerdict::Edges(EdgePlan::said()))
        .filter(|_| body.options.format == Some(Format::Edges))
}

fn joined(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let (mark, doubt) = inline::mark(body);
    guess(ShapeVerdict::Adjacency(mark), doubt).filter(|_| mark.is_some())
}

/// A lone name is a vertex of an adjacency list if another row mentions it. Otherwise the row is
/// faulty.
fn pairs(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let has_lone_vertices = body.widest == 2 && body.narrowest == 1 && body.strays().is_empty();
    if body.width != Some(2) || has_lone_vertices {
        return None;
    }
    guess(ShapeVerdict::Edges(EdgePlan::guessed(body, [0, 1])), inline::mark(body).1)
}

/// The heads of adjacency lists count up too, so the ids or a later column must also differ from
/// the names.
fn id(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let [first, second, third, ..] = &body.columns[..] else { return None };
    body.width.filter(|&width| width > 2)?;
    let classes =
        |column: &Profile| column.cells.iter().map(|it| class(it)).collect::<AHashSet<_>>();
    let names = classes(second);
    let are_unlike_the_names = classes(first).is_disjoint(&names);
    let has_other_column = body.further_columns().iter().skip(1).any(|column| {
        column.is_times() || column.cells.iter().any(|it| class(it) == Class::Fraction)
    });
    let are_alike = classes(third).is_subset(&names);
    let is_id = first.is_all(Class::Integer)
        && second.overlap(third) >= MUCH_OVERLAP
        && (are_unlike_the_names || (first.numbers_the_rows() && has_other_column));
    let is_time = first.is_times()
        && !second.cells.iter().any(|it| cell::is_timestamp(it))
        && !second.is_times()
        && (second.overlap(third) > 0.0 || !third.is_numeric());
    sure(ShapeVerdict::Edges(EdgePlan::guessed(body, [1, 2])))
        .filter(|_| (is_id || is_time) && are_alike)
}

fn said_weight(body: &Body) -> Option<Guess<ShapeVerdict>> {
    body.options.weight.as_ref().and_then(|_| sure(ShapeVerdict::Edges(EdgePlan::said())))
}

/// Edges may end in a list, such as tags, so only the columns that all rows have count as evidence.
fn unlike(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let [first, second, third, ..] = &body.columns[..] else { return None };
    let is_a_weight = |cell: &&[u8]| is_number(cell) && body.is_unlike_a_name(cell);
    let has_weights = third.is_numeric() && third.cells.iter().any(is_a_weight);
    let names_look_like_times =
        || first.cells.iter().chain(&second.cells).any(|name| cell::is_timestamp(name));
    let is_unlike = |column: &Profile| {
        let are_unlike = column.cells.iter().all(|cell| body.is_unlike_a_name(cell));
        !column.cells.is_empty() && (are_unlike || (column.is_times() && !names_look_like_times()))
    };
    if !has_weights && !body.further_columns().iter().any(is_unlike) {
        return None;
    }
    let doubt = relation::doubt_numbered(body).or_else(|| doubt_ends(body));
    guess(ShapeVerdict::Edges(EdgePlan::guessed(body, [0, 1])), doubt)
}

fn several_widths(body: &Body) -> Option<Guess<ShapeVerdict>> {
    if body.width > Some(2) {
        return None;
    }
    guess(ShapeVerdict::Adjacency(None), inline::mark(body).1.or_else(|| doubt_prose(body)))
}

fn heads_repeat(body: &Body) -> Option<Guess<ShapeVerdict>> {
    if !body.heads_repeat || !body.columns[2].is_numeric() {
        return None;
    }
    if body.width != Some(3) {
        let question = "these can be edges with further columns, or adjacency lists";
        return sure(ShapeVerdict::Ask(format!("{question}; {SAY_WHICH}")));
    }
    let doubt = relation::doubt_numbered(body).or_else(|| doubt_ends(body));
    guess(ShapeVerdict::Edges(EdgePlan::guessed(body, [0, 1])), doubt)
}

fn open(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let or_ids =
        if body.columns[0].numbers_the_rows() { ", or --columns 2,3 behind an id" } else { "" };
    let question = format!(
        "three columns of integers can be weighted edges or adjacency lists; {SAY_WHICH}{or_ids}"
    );
    let is_open = body.width == Some(3) && body.narrowest > 1 && body.columns[2].is_numeric();
    sure(ShapeVerdict::Open(EdgePlan::guessed(body, [0, 1]), question)).filter(|_| is_open)
}
