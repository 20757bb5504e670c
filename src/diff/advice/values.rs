//! Proposes the flags that ask less of the same rows and columns.

use std::collections::BTreeSet;

use ahash::AHashSet;

use super::witnesses::{NOISE, SINGLE_PRECISION, Witnesses};
use super::{Proposal, propose};
use crate::diff::value::Value;
use crate::diff::{GradingRules, Meaning, Side, Verdict};
use crate::io::diagnostics::{printable, shell_word};

/// `--same`.
pub fn placeholders(verdict: &Verdict, witnesses: &Witnesses) -> Vec<Proposal> {
    let may_agree =
        |(&a, &b): (&Value, &Value)| witnesses.are_close(a, b) || witnesses.are_placeholders(a, b);
    let mut list = Vec::new();
    for (_, own) in &witnesses.rows {
        let fits =
            |other: &&[Value]| own.len() == other.len() && own.iter().zip(*other).all(may_agree);
        let Some(other) = witnesses.others().map(|it| it.1).find(fits) else { return Vec::new() };
        for (&a, &b) in own.iter().zip(other).filter(|&(&a, &b)| !witnesses.are_close(a, b)) {
            for text in [a, b].map(|it| printable(String::from_utf8_lossy(witnesses.text(it)))) {
                list.extend((!list.contains(&text)).then_some(text));
            }
        }
    }
    let (list, mut same) = (list.join(","), verdict.rules.same.clone());
    let (flag, condition) = (format!("--same {}", shell_word(&list)), "those values mean the same");
    Vec::from_iter(
        same.add(&list).ok().map(|()| propose(verdict, &flag, condition, |it| it.same = same)),
    )
}

pub fn leniency(verdict: &Verdict, witnesses: &Witnesses) -> Vec<Proposal> {
    let (Verdict { rules, expected, .. }, mut proposals) = (verdict, Vec::new());
    let mut add = |is_likely: bool, flag: &str, condition, change: &dyn Fn(&mut GradingRules)| {
        proposals.extend(is_likely.then(|| propose(verdict, flag, condition, change)));
    };
    let is_near = witnesses.all_have(|own, other| {
        own.len() == other.len() && own.iter().zip(other).all(|(&a, &b)| witnesses.are_close(a, b))
    });
    let mut numbers = expected.rows.iter().flatten().filter_map(|it| it.number());
    let is_rounded =
        is_near && !rules.rounded && numbers.any(|it| !it.is_integer && it.value.is_finite());
    add(is_rounded, "--rounded", "the solution is rounded", &|it| it.rounded = true);
    if let Some(places) = witnesses.places.filter(|_| is_near && rules.places.is_none()) {
        let flag = format!("--places {places}");
        add(true, &flag, "the answer may be rounded", &|it| it.places = Some(places));
    }
    add(
        is_near && rules.tolerance() < SINGLE_PRECISION,
        &format!("--tolerance {SINGLE_PRECISION:e}"),
        "either side has only six digits",
        &|it| it.tolerance = Some(SINGLE_PRECISION),
    );
    let flag = format!("--absolute {NOISE:e}");
    add(is_near && rules.absolute < NOISE, &flag, "less than that is noise", &|it| {
        it.absolute = NOISE
    });
    if witnesses.rows.is_empty() || matches!(rules.meaning, Meaning::Tokens) {
        return proposals;
    }
    let key = key_with_nan(verdict);
    add(key != rules.key, &format!("--key {}", key.join(",")), "nan is a name", &|it| {
        it.key.clone_from(&key)
    });
    if let Meaning::Values = rules.meaning {
        let is_reordered = witnesses.all_have(|own, other| {
            own.len() == other.len() && witnesses.have_the_same_values(own, other)
        });
        let condition = "the order within a row does not count";
        add(is_reordered, "--sets", condition, &|it| it.meaning = Meaning::Set);
        let condition = "the last column only labels groups";
        let has_labels = rules.same.is_empty() && has_labels(expected);
        add(has_labels, "--partition", condition, &|it| it.meaning = Meaning::Membership);
    }
    proposals
}

/// Any two columns of distinct results would make the same groups, of one member each.
fn has_labels(Side { rows, table }: &Side) -> bool {
    let (labels, mut seen) = (|| rows.iter().map(|row| row[row.len() - 1]), AHashSet::new());
    table.columns(0).width == 2
        && !labels().any(Value::is_fraction)
        && labels().any(|it| !seen.insert(it.spelling()))
}

/// Returns the columns of `--key`, plus those in which a differing row has `nan`.
fn key_with_nan(verdict: &Verdict) -> Vec<String> {
    let (Side { rows, table }, mut columns) = (&verdict.expected, BTreeSet::new());
    for &row in &verdict.unpaired.expected {
        let nans = rows.get(row).iter().enumerate().filter(|(_, it)| it.spelling().is_none());
        columns.extend(nans.map(|(index, _)| table.columns(row).of_value[index] + 1));
    }
    verdict.rules.key.iter().cloned().chain(columns.iter().map(usize::to_string)).collect()
}
