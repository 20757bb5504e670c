//! `--partition`: rows of `name label` agree if they make the same groups.

use std::cmp::Reverse;

use ahash::{AHashMap, AHashSet};
use anyhow::{Result, bail};

use super::Side;
use super::judge::Judge;
use super::pairing::Unpaired;
use super::value::{EXACT_INTEGERS, Spelling, Value};
use crate::io::diagnostics::quoted;

/// One word of a name. Integers compare by value, and other words by spelling.
#[derive(PartialEq, Eq, Hash)]
enum Word {
    Integer(i64),
    Spelled(Option<Spelling>),
}

/// The label is a row's last field, and is text.
struct Member {
    name: Vec<Word>,
    label: Vec<Option<Spelling>>,
}

impl Member {
    fn read(side: &Side, row: usize, are_names_text: bool) -> Option<Self> {
        let columns = side.table.columns(row);
        let has_tabs = side.table.text(row).contains(&b'\t');
        let in_name = columns.of_value.iter().filter(|&&column| column + 1 < columns.width).count();
        let (name, label) = side.rows.get(row).split_at(in_name);
        let word = |value: &Value| match value.number().map(|number| number.value) {
            Some(it) if !are_names_text && it.fract() == 0.0 && it.abs() < EXACT_INTEGERS => {
                Word::Integer(it as i64)
            }
            _ => Word::Spelled(value.spelling()),
        };
        // In a tab-separated row, the name must be a single field.
        let is_member = !name.is_empty() && !label.is_empty() && (columns.width == 2 || !has_tabs);
        is_member.then(|| Self {
            name: name.iter().map(word).collect(),
            label: label.iter().map(|it| it.spelling()).collect(),
        })
    }
}

/// Matches each expected group with the free actual group that overlaps it most. Rows outside the
/// matched overlaps differ, so no row differs exactly when the partitions are equal.
pub fn compare(expected: &Side, actual: &Side, judge: &Judge) -> Result<Unpaired> {
    let are_names_text =
        expected.rows.iter().any(|row| row[0].number().is_some_and(|it| it.is_name));
    let mut members = AHashMap::new();
    for row in 0..expected.rows.len() {
        let place = || expected.table.place(row);
        let text = || quoted(expected.table.text(row));
        let Some(Member { name, label }) = Member::read(expected, row, are_names_text) else {
            bail!(
                "{}: {} is not a name and a label; choose those with --expected-columns",
                place(),
                text()
            );
        };
        let has_nan = label.contains(&None) || name.contains(&Word::Spelled(None));
        if !has_nan && members.insert(name, (row, label)).is_some() {
            bail!(
                "{}: the name in {} has a row above; if the label comes first, use --expected-columns 2,1",
                place(),
                text()
            );
        }
    }
    let mut overlaps = AHashMap::<_, Vec<(usize, usize)>>::new();
    for row in 0..actual.rows.len() {
        if let Some(Member { name, label }) = Member::read(actual, row, are_names_text)
            && let Some((own, expected_label)) = members.remove(&name)
            && judge.place(own) == judge.place(row)
        {
            overlaps.entry((expected_label, label)).or_default().push((own, row));
        }
    }
    let mut overlaps: Vec<_> = overlaps.iter().collect();
    overlaps.sort_unstable_by_key(|(_, rows)| (Reverse(rows.len()), rows[0]));
    let (mut expected_taken, mut actual_taken) = (AHashSet::new(), AHashSet::new());
    let [mut expected_agrees, mut actual_agrees] =
        [expected, actual].map(|side| vec![false; side.rows.len()]);
    for ((expected_label, label), rows) in overlaps {
        if !actual_taken.contains(label) && expected_taken.insert(expected_label) {
            actual_taken.insert(label);
            for &(own, other) in rows {
                expected_agrees[own] = true;
                actual_agrees[other] = true;
            }
        }
    }
    let differing = |agrees: Vec<bool>| (0..agrees.len()).filter(|&row| !agrees[row]).collect();
    let [expected, actual] = [expected_agrees, actual_agrees].map(differing);
    Ok(Unpaired { expected, actual, is_overcounted: false })
}
