//! Pairs each expected row with an actual one that agrees with it.
//!
//! With a tolerance, sorting both sides and zipping them is not enough: rows that nearly tie in one
//! column may sort differently. So all rows are sorted by a column together, and cut into groups
//! wherever two neighbours are too far apart for any pair to span the gap; then each group by the
//! next column. That takes O(n log n), and leaves groups of two as a rule. What is left of a larger
//! group is matched by augmenting paths, so a pairing is found whenever there is one.

use super::Rules;
use super::rows::{Dictionary, Rows};
use super::value::Value;

/// The rows of each side that have no partner, ascending.
#[derive(Default)]
pub struct Unpaired {
    pub expected: Vec<usize>,
    pub actual: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Row<'a> {
    values: &'a [Value],
    grouping: u32,
    is_expected: bool,
    index: usize,
}

/// Says which rows agree.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    ordered: bool,
    tolerance: f64,
    dictionary: &'a Dictionary,
}

impl<'a> Judge<'a> {
    pub fn new(rules: &Rules, dictionary: &'a Dictionary) -> Self {
        Self { ordered: rules.ordered, tolerance: rules.tolerance, dictionary }
    }

    pub fn pair(self, expected: &Rows, actual: &Rows) -> Unpaired {
        let side = |rows, is_expected| {
            (0..Rows::len(rows)).map(move |at| Row {
                values: Rows::get(rows, at),
                grouping: Rows::grouping(rows, at),
                is_expected,
                index: Rows::index(rows, at),
            })
        };
        let mut rows: Vec<Row> = side(expected, true).chain(side(actual, false)).collect();
        let mut unpaired = Unpaired::default();
        match self.ordered {
            true => in_order(&mut rows, self, &mut unpaired),
            false => in_any_order(&mut rows, self, &mut unpaired),
        }
        unpaired.expected.sort_unstable();
        unpaired.actual.sort_unstable();
        unpaired
    }

    fn agree(self, a: &Row, b: &Row) -> bool {
        let grouping = |row: &Row| self.dictionary.grouping(row.grouping);
        a.is_expected != b.is_expected
            && a.values.len() == b.values.len()
            && a.values.iter().zip(b.values).all(|(a, b)| a.agrees(*b, self.tolerance))
            && (a.grouping == b.grouping || grouping(a).agrees(grouping(b)))
    }
}

fn in_order(rows: &mut [Row], judge: Judge, unpaired: &mut Unpaired) {
    rows.sort_by_key(|row| row.index);
    for place in rows.chunk_by(|a, b| a.index == b.index) {
        if !matches!(place, [a, b] if judge.agree(a, b)) {
            for row in place {
                let side =
                    if row.is_expected { &mut unpaired.expected } else { &mut unpaired.actual };
                side.push(row.index);
            }
        }
    }
}

fn in_any_order(rows: &mut [Row], judge: Judge, unpaired: &mut Unpaired) {
    rows.sort_by_key(|row| row.values.len());
    let mut groups: Vec<_> = rows
        .chunk_by_mut(|a, b| a.values.len() == b.values.len())
        .map(|group| (group, 0))
        .collect();
    while let Some((group, column)) = groups.pop() {
        if group.len() <= 2 || column == group[0].values.len() {
            pair_up(group, judge, unpaired);
            continue;
        }
        group.sort_by(|a, b| a.values[column].order(b.values[column]));
        let is_inexact = group.iter().any(|row| row.values[column].is_inexact());
        let slack = group.iter().map(|row| row.values[column].slack()).fold(0.0, f64::max);
        let linked = |a: &Row, b: &Row| match (a.values[column], b.values[column]) {
            (a, b) if is_inexact => a.may_reach(b, judge.tolerance, slack),
            (a, b) => a.order(b).is_eq(),
        };
        groups.extend(group.chunk_by_mut(linked).map(|part| (part, column + 1)));
    }
}

/// A largest matching within a group of rows of one length.
fn pair_up(group: &mut [Row], judge: Judge, unpaired: &mut Unpaired) {
    if matches!(group, [a, b] if judge.agree(a, b)) {
        return;
    }
    // Sorted by the first column in which they differ, a row's candidates lie side by side.
    let varies = |&column: &usize| {
        group.iter().any(|row| row.values[column].order(group[0].values[column]).is_ne())
    };
    let lead = (0..group[0].values.len()).find(varies).unwrap_or(0);
    let by_values = |a: &Row, b: &Row| {
        a.values.iter().zip(b.values).map(|(a, b)| a.order(*b)).find(|order| order.is_ne())
    };
    group.sort_by(|a, b| by_values(a, b).unwrap_or(a.index.cmp(&b.index)));
    let (expected, actual): (Vec<Row>, Vec<Row>) = group.iter().partition(|row| row.is_expected);
    let window = |row: &Row| {
        let (own, at) = (row.values[lead], |other: &Row| other.values[lead]);
        let is_near = |other: &Row| at(other).may_reach(own, judge.tolerance, own.slack());
        let start = actual.partition_point(|other| at(other).order(own).is_lt() && !is_near(other));
        start..actual.partition_point(|other| at(other).order(own).is_le() || is_near(other))
    };
    let fits = |own: usize, other: usize| judge.agree(&expected[own], &actual[other]);

    let mut partner: Vec<Option<usize>> = vec![None; actual.len()];
    let mut first_free = 0;
    let mut left_over = Vec::new();
    for (own, row) in expected.iter().enumerate() {
        let window = window(row);
        match (window.start.max(first_free)..window.end)
            .find(|&other| partner[other].is_none() && fits(own, other))
        {
            Some(other) => partner[other] = Some(own),
            None => left_over.push(own),
        }
        first_free += partner[first_free..].iter().take_while(|it| it.is_some()).count();
    }
    // A search that fails leaves its marks, since those rows can lead nowhere next time either.
    let mut came_from: Vec<Option<(usize, Option<usize>)>> = vec![None; actual.len()];
    let mut free = actual.len() + left_over.len() - expected.len();
    for start in left_over {
        // Each entry is an expected row, and the actual one that it would give up.
        let (mut queue, mut end) = (std::collections::VecDeque::from([(start, None)]), None);
        while let Some((own, given_up)) = queue.pop_front().filter(|_| free > 0 && end.is_none()) {
            for other in window(&expected[own]) {
                if came_from[other].is_none() && fits(own, other) {
                    came_from[other] = Some((own, given_up));
                    match partner[other] {
                        Some(holder) => queue.push_back((holder, Some(other))),
                        None => end = Some(other),
                    }
                }
            }
        }
        if end.is_none() {
            unpaired.expected.push(expected[start].index);
            continue;
        }
        while let Some((other, (own, given_up))) =
            end.and_then(|other| Some((other, came_from[other]?)))
        {
            (partner[other], end) = (Some(own), given_up);
        }
        came_from.fill(None);
        free -= 1;
    }
    unpaired.actual.extend(
        actual
            .iter()
            .zip(partner)
            .filter(|(_, partner)| partner.is_none())
            .map(|(row, _)| row.index),
    );
}
