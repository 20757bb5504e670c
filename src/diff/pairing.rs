//! Pairs each expected row with an actual row that agrees with it.
//!
//! With a tolerance, sorting both sides and zipping them is not enough, because rows that nearly
//! tie in one column may sort differently. So both sides are sorted together by one column, and cut
//! into groups wherever the gap is too wide for any agreeing pair. Each group is then cut by the
//! next column. That takes O(n log n), and usually leaves groups of two. A larger group gets a
//! [maximum matching](super::matching), so a pairing is found whenever one exists.

use super::judge::{Judge, RowRef};
use super::matching::add_unmatched;
use super::rows::Rows;

/// The rows of each side that have no partner, ascending.
#[derive(Default)]
pub struct Unpaired {
    pub expected: Vec<usize>,
    pub actual: Vec<usize>,
    /// The sides differ for certain, but a longer search might have paired more rows.
    pub is_overcounted: bool,
}

impl Unpaired {
    pub fn add<'a>(&mut self, rows: impl Iterator<Item = &'a RowRef<'a>>) {
        for row in rows {
            let side = if row.is_expected { &mut self.expected } else { &mut self.actual };
            side.push(row.index);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.expected.is_empty() && self.actual.is_empty()
    }
}

/// A sort key above the index of a row, so that rows are sorted as plain integers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(u128);

impl Entry {
    fn new((high, low): (u64, u32), row: usize) -> Self {
        Self(u128::from(high) << 64 | u128::from(low) << 32 | row as u128)
    }

    fn row(self) -> usize {
        self.0 as u32 as usize
    }

    fn has_key_of(self, other: Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }
}

impl Judge<'_> {
    pub fn pair(&self, expected: &Rows, actual: &Rows) -> Unpaired {
        let sides = [(expected, true), (actual, false)];
        let [own, other] = sides.map(|(rows, is_expected)| {
            (0..rows.len()).map(move |at| rows.reference(at, is_expected))
        });
        let mut unpaired = Unpaired::default();
        let is_beside = |(a, b): (RowRef, RowRef)| a.index == b.index && self.agree(&a, &b);
        if expected.len() == actual.len() && own.clone().zip(other.clone()).all(is_beside) {
            return unpaired;
        }
        let rows = Vec::from_iter(own.chain(other));
        let entry = |(at, row): (usize, &RowRef)| {
            Entry::new((self.place(row.index) as u64, row.values.len() as u32), at)
        };
        let mut entries = Vec::from_iter(rows.iter().enumerate().map(entry));
        entries.sort();
        let mut groups = Vec::new();
        for alike in entries.chunk_by_mut(|a, b| a.has_key_of(*b)) {
            groups.extend(self.unless_settled(alike, &rows, &mut unpaired).map(|it| (it, 0)));
        }
        while let Some((group, column)) = groups.pop() {
            if column == rows[group[0].row()].values.len() {
                add_unmatched(
                    &Vec::from_iter(group.iter().map(|it| rows[it.row()])),
                    self,
                    &mut unpaired,
                );
                continue;
            }
            for part in self.cut(group, &rows, column) {
                let part = self.unless_settled(part, &rows, &mut unpaired);
                groups.extend(part.map(|part| (part, column + 1)));
            }
        }
        unpaired.expected.sort_unstable();
        unpaired.actual.sort_unstable();
        unpaired
    }

    /// Sorts a group by one column, and cuts it where no two rows on either side can agree.
    fn cut<'g>(
        &self,
        group: &'g mut [Entry],
        rows: &[RowRef],
        column: usize,
    ) -> impl Iterator<Item = &'g mut [Entry]> {
        let value = move |entry: &Entry| rows[entry.row()].values[column];
        let (mut is_inexact, mut slack) = (false, 0_f64);
        for entry in group.iter_mut() {
            let own = value(entry);
            (is_inexact, slack) = (is_inexact || own.is_inexact(), slack.max(own.slack()));
            *entry = Entry::new(own.sort_key(), entry.row());
        }
        group.sort_unstable();
        let tolerance = self.tolerance;
        group.chunk_by_mut(move |a, b| {
            a.has_key_of(*b) || (is_inexact && value(a).may_reach(value(b), tolerance, slack))
        })
    }

    /// Settles a group that leaves no choice of partners, and returns any other group.
    fn unless_settled<'g>(
        &self,
        group: &'g mut [Entry],
        rows: &[RowRef],
        unpaired: &mut Unpaired,
    ) -> Option<&'g mut [Entry]> {
        let members = || group.iter().map(|entry| &rows[entry.row()]);
        match *group {
            [a, b] if self.agree(&rows[a.row()], &rows[b.row()]) => {}
            [first, _, _, ..]
                if members().any(|it| it.is_expected != rows[first.row()].is_expected) =>
            {
                return Some(group);
            }
            _ => unpaired.add(members()),
        }
        None
    }
}
