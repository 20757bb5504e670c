//! Pairs each expected row with an actual row that agrees with it.
//!
//! With a tolerance, sorting both sides and zipping them is not enough, because rows that nearly
//! tie in one column may sort differently. So both sides are sorted together by one column, and cut
//! into groups wherever the gap is too wide for any agreeing pair. Each group is then cut by the
//! next column. That takes O(n log n), and usually leaves groups of two. A larger group gets a
//! [maximum matching](super::matching), so a pairing is found whenever one exists.

use super::judge::{Judge, RowRef};
use super::matching::unmatched;
use super::rows::Rows;

/// The rows of each side that have no partner, ascending.
#[derive(Default)]
pub struct Unpaired {
    pub expected: Vec<usize>,
    pub actual: Vec<usize>,
}

impl Unpaired {
    fn add(&mut self, rows: &[RowRef]) {
        for row in rows {
            let side = if row.is_expected { &mut self.expected } else { &mut self.actual };
            side.push(row.index);
        }
    }
}

impl Judge<'_> {
    pub fn pair(self, expected: &Rows, actual: &Rows) -> Unpaired {
        let side = |rows, is_expected| {
            (0..Rows::len(rows)).map(move |at| RowRef {
                values: Rows::get(rows, at),
                grouping: Rows::grouping(rows, at),
                is_expected,
                index: Rows::index(rows, at),
            })
        };
        let mut rows: Vec<RowRef> = side(expected, true).chain(side(actual, false)).collect();
        let mut unpaired = Unpaired::default();
        match self.ordered {
            true => in_order(&mut rows, self, &mut unpaired),
            false => in_any_order(&mut rows, self, &mut unpaired),
        }
        unpaired.expected.sort_unstable();
        unpaired.actual.sort_unstable();
        unpaired
    }
}

fn in_order(rows: &mut [RowRef], judge: Judge, unpaired: &mut Unpaired) {
    rows.sort_by_key(|row| row.index);
    for place in rows.chunk_by(|a, b| a.index == b.index) {
        if !matches!(place, [a, b] if judge.agree(a, b)) {
            unpaired.add(place);
        }
    }
}

fn in_any_order(rows: &mut [RowRef], judge: Judge, unpaired: &mut Unpaired) {
    rows.sort_by_key(|row| row.values.len());
    let mut groups: Vec<_> = rows
        .chunk_by_mut(|a, b| a.values.len() == b.values.len())
        .map(|group| (group, 0))
        .collect();
    while let Some((group, column)) = groups.pop() {
        if group.len() <= 2 || column == group[0].values.len() {
            if !matches!(group, [a, b] if judge.agree(a, b)) {
                unpaired.add(&unmatched(group, judge));
            }
            continue;
        }
        group.sort_by(|a, b| a.values[column].order(b.values[column]));
        let is_inexact = group.iter().any(|row| row.values[column].is_inexact());
        let slack = group.iter().map(|row| row.values[column].slack()).fold(0.0, f64::max);
        let linked = |a: &RowRef, b: &RowRef| match (a.values[column], b.values[column]) {
            (a, b) if is_inexact => a.may_reach(b, judge.tolerance, slack),
            (a, b) => a.order(b).is_eq(),
        };
        groups.extend(group.chunk_by_mut(linked).map(|part| (part, column + 1)));
    }
}
