//! Proposes flags under which more rows agree as they are.

use std::collections::BTreeSet;

use ahash::AHashSet;

use super::Change;
use crate::diff::value::{Number, Value};
use crate::diff::{Meaning, Rules, Verdict};

/// What `float`, or printing six digits, needs.
const SINGLE_PRECISION: f64 = 1e-5;

/// What may be left of a sum that should be 0.
const RESIDUES: [f64; 3] = [1e-12, 1e-9, 1e-6];

/// The flags that ask less of the same rows and columns.
pub fn propose<'a>(verdict: &Verdict, rules: &Rules<'a>) -> Vec<Change<'a>> {
    let Some(row) = verdict.first_differing_row() else { return Vec::new() };
    let (witness, mut changes) = (verdict.expected.rows.get(row), Vec::new());
    let has_partner = |is_near: &dyn Fn(Number, Number) -> bool| {
        let is_close = |(a, b): (&Value, &Value)| {
            a.agrees(*b, rules.tolerance)
                || a.number().zip(b.number()).is_some_and(|(a, b)| is_near(a, b))
        };
        verdict
            .unpaired_actual()
            .any(|other| other.len() == witness.len() && witness.iter().zip(other).all(is_close))
    };
    if !rules.rounded && verdict.shows_decimals() && has_partner(&|a, b| verdict.could_round(a, b))
    {
        changes.push(rules.changed("--rounded", "the solution is rounded", |it| it.rounded = true));
    }
    if rules.tolerance < SINGLE_PRECISION
        && has_partner(&|a, b| Value::Number(a).agrees(Value::Number(b), SINGLE_PRECISION))
    {
        let flag = format!("--tolerance {SINGLE_PRECISION:e}");
        changes.push(rules.changed(flag, "either side has only six digits", |it| {
            it.tolerance = SINGLE_PRECISION
        }));
    }
    let is_residue = |a: Number, b: Number, most: f64| {
        a.value.abs().min(b.value.abs()) < RESIDUES[0] && (a.value - b.value).abs() <= most
    };
    if let Some(most) = RESIDUES
        .into_iter()
        .find(|&most| rules.absolute < most && has_partner(&|a, b| is_residue(a, b, most)))
    {
        changes.push(rules.changed(
            format!("--absolute {most:e}"),
            "less than that is noise",
            |it| it.absolute = most,
        ));
    }
    if witness.iter().any(is_nan) {
        let of_row = |&row: &usize| {
            let values = verdict
                .expected
                .rows
                .get(row)
                .iter()
                .zip(verdict.expected.table.columns(row).of_value);
            values.filter(|(value, _)| is_nan(value)).map(|(_, column)| column + 1)
        };
        let columns: BTreeSet<_> = verdict.unpaired.expected.iter().flat_map(of_row).collect();
        let key: Vec<_> =
            rules.key.iter().cloned().chain(columns.iter().map(usize::to_string)).collect();
        let flag = format!("--key {}", key.join(","));
        changes.push(rules.changed(flag, "nan is a name", |it| it.key = key));
    }
    if let Meaning::Values = rules.meaning {
        changes.extend(other_meanings(verdict, rules, witness));
    }
    changes
}

fn is_nan(value: &Value) -> bool {
    matches!(value, Value::NotANumber)
}

/// `--sets` and `--partition`.
fn other_meanings<'a>(verdict: &Verdict, rules: &Rules<'a>, witness: &[Value]) -> Vec<Change<'a>> {
    let sorted = |values: &[Value]| {
        let mut values = values.to_vec();
        values.sort_by(|a, b| a.order(*b));
        values
    };
    let (own, mut changes) = (sorted(witness), Vec::new());
    let is_permuted = |other: &[Value]| {
        other.len() == own.len()
            && own.iter().zip(sorted(other)).all(|(a, b)| a.agrees(b, rules.tolerance))
    };
    if verdict.unpaired_actual().any(is_permuted) {
        changes.push(rules.changed("--sets", "the order within a row does not count", |it| {
            it.meaning = Meaning::Set
        }));
    }
    // Any two columns of distinct results make the same groups of one.
    let (labels, mut seen) =
        (|| verdict.expected.rows.iter().map(|row| row[row.len() - 1]), AHashSet::new());
    let are_labels =
        !labels().any(Value::is_fraction) && labels().any(|label| !seen.insert(label.spelling()));
    if are_labels && verdict.expected.table.columns(0).width == 2 {
        changes.push(rules.changed("--partition", "the last column only labels groups", |it| {
            it.meaning = Meaning::Membership
        }));
    }
    changes
}
