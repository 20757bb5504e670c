//! Detects a column that names a relation, as in `aspirin treats headache`. Such a column has few
//! distinct values, which do not occur in the other two columns.

use super::body::Body;
use super::doubts::doubt_ends;
use super::edges::EdgePlan;
use super::shape::ShapeVerdict;
use crate::formats::roles::ends::MUCH_OVERLAP;
use crate::io::source;
use crate::table::cell::{Class, class};
use crate::table::profile::Profile;
use crate::table::rules::{Guess, guess, sure, unsure};

/// The largest share of relations that may also be subjects or objects, as they are in a schema.
const SHARE_AS_NAMES: f64 = 0.05;

/// With this many rows, a column's values are not disjoint from the others' by chance.
const MANY_ROWS: usize = 20;

/// In all-numeric triples, there are at least this many names for each relation.
const FEWER_THAN_NAMES: usize = 4;

/// Numbers of this many digits are ids, as in WordNet, and not weights.
const ID_DIGITS: usize = 6;

/// The interactions of Cytoscape's SIF.
const SIF_TYPES: [&[u8]; 4] = [b"pp", b"pd", b"pr", b"rc"];

fn is_apart(relation: &Profile, ends: [&Profile; 2]) -> bool {
    !relation.is_numeric() && ends.iter().all(|end| relation.share_in(end) <= SHARE_AS_NAMES)
}

pub fn second(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let [subject, relation, object, fourth, ..] = &body.columns[..] else { return None };
    let has_pairs = body.rows.iter().any(|row| row.fields.len() == 2);
    if has_pairs || object.cells.is_empty() {
        return None;
    }
    let is_sif = source::extension(&body.sample.file).as_deref() == Some("sif");
    if !is_sif && !is_apart(relation, [subject, object]) {
        return None;
    }
    // A date or a confidence may follow the object.
    let is_unlike_the_object = |cell: &&[u8]| class(cell) != class(object.cells[0]);
    let is_no_object = fourth.is_times() || fourth.cells.iter().all(is_unlike_the_object);
    let verdict = match body.width > Some(3) && is_no_object {
        true => ShapeVerdict::Edges(EdgePlan::guessed(body, [0, 2])),
        false => ShapeVerdict::Triples,
    };
    let are_subjects = object.share_in(subject) >= MUCH_OVERLAP;
    let is_known = relation.values.iter().all(|value| SIF_TYPES.contains(value));
    if is_sif || is_known {
        return sure(verdict);
    }
    if object.is_numeric() || object.is_times() {
        let are_ids = |column: &Profile| column.cells.iter().all(|it| it.len() >= ID_DIGITS);
        let are_fewer = relation.has_repeats() && relation.values.len() < object.values.len();
        let are_names = [subject, object].iter().all(|column| column.is_all(Class::Integer))
            && (are_subjects || (are_ids(subject) && are_ids(object) && !object.is_times()));
        return sure(verdict).filter(|_| are_fewer && are_names);
    }
    if are_subjects && relation.has_repeats() {
        return sure(verdict);
    }
    if relation.has_few_values() && relation.values.len() <= object.values.len() {
        let doubt = "column 2 is read as a relation, and column 3 as the target; \
                     say which with --from triples, edges or adjacency";
        let is_shown = object.share_in(subject) > 0.0 || body.rows.len() >= MANY_ROWS;
        return guess(verdict, (!is_shown).then(|| doubt.into()));
    }
    let doubt = "column 2 is read as a neighbour, but may be a relation; \
                 say which with --from triples or --from adjacency";
    let is_a_chain = are_subjects && body.width == Some(3);
    unsure(ShapeVerdict::Adjacency(None), doubt).filter(|_| is_a_chain)
}

pub fn first(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let [relation, subject, object, ..] = &body.columns[..] else { return None };
    let is_relation = body.width >= Some(3)
        && is_apart(relation, [subject, object])
        && relation.has_few_values()
        && relation.values.len() < subject.values.len()
        && subject.overlap(object) >= MUCH_OVERLAP;
    // Among numbers, these may also be a user, an item and a rating.
    let doubt = "column 1 is read as a relation; say which with --columns 2,3, --from edges or --from adjacency";
    let doubt = (object.is_numeric() || body.rows.len() < 3).then(|| doubt.into());
    guess(ShapeVerdict::Edges(EdgePlan::guessed(body, [1, 2])), doubt).filter(|_| is_relation)
}

pub fn third(body: &Body) -> Option<Guess<ShapeVerdict>> {
    let [subject, object, relation, ..] = &body.columns[..] else { return None };
    if !is_apart(relation, [subject, object]) {
        return None;
    }
    let are_many = body.rows.len() >= MANY_ROWS;
    if (body.heads_repeat && relation.has_repeats()) || (are_many && relation.has_few_values()) {
        return sure(
            doubt_ends(body)
                .map_or(ShapeVerdict::Edges(EdgePlan::guessed(body, [0, 1])), ShapeVerdict::Ask),
        );
    }
    let question =
        "column 3 can be a label or a neighbour; say which with --from edges or --from adjacency";
    sure(ShapeVerdict::Ask(question.into())).filter(|_| body.heads_repeat && are_many)
}

/// Returns a warning if the supposed weights may be the objects of numbered triples. The signs are
/// few distinct targets, and weights that are as varied and as long as the sources. If the targets
/// are words, it is enough that most weights differ.
pub fn doubt_numbered(body: &Body) -> Option<String> {
    let [subject, relation, object, ..] = &body.columns[..] else { return None };
    let longest = |column: &Profile| column.cells.iter().map(|cell| cell.len()).max();
    let are_fewer =
        |names: &Profile| FEWER_THAN_NAMES * relation.values.len() <= names.values.len();
    let may_be = body.rows.len() >= MANY_ROWS
        && relation.values.len() > 1
        && [subject, object].iter().all(|it| it.is_all(Class::Integer) && are_fewer(it))
        && (longest(subject) == longest(object)
            || (!relation.is_numeric() && 2 * object.values.len() > body.rows.len()));
    let doubt = "column 3 is read as the weight, but may be the object of a relation; \
                 say which with --from edges or --from triples";
    may_be.then(|| doubt.into())
}
