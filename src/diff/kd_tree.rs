//! A k-d tree of rows (Bentley, 1975), from which rows that agree with a query are removed one at a
//! time.
//!
//! The tree is implicit in the order of the rows. The middle row of a range splits that range by
//! one column, and each level uses the next column.

use std::ops::Range;

use super::judge::{Judge, RowRef};

/// Arranges the rows as a tree. `columns` lists the columns in which the rows differ, and must not
/// be empty.
pub fn arrange(rows: &mut [RowRef], columns: &[usize], depth: usize) {
    if rows.len() > 1 {
        let column = columns[depth % columns.len()];
        let order = |a: &RowRef, b: &RowRef| {
            a.values[column].order(b.values[column]).then(a.index.cmp(&b.index))
        };
        let (low, _, high) = rows.select_nth_unstable_by(rows.len() / 2, order);
        arrange(low, columns, depth + 1);
        arrange(high, columns, depth + 1);
    }
}

/// The rows of a tree that have not been taken.
pub struct Pool<'a> {
    pub rows: &'a [RowRef<'a>],
    columns: &'a [usize],
    judge: Judge<'a>,
    /// For each row: whether the row is taken, and how many rows of its subtree are.
    taken: Vec<(bool, usize)>,
}

impl<'a> Pool<'a> {
    pub fn new(rows: &'a [RowRef], columns: &'a [usize], judge: Judge<'a>) -> Self {
        Self { rows, columns, judge, taken: vec![(false, 0); rows.len()] }
    }

    pub fn is_empty(&self) -> bool {
        self.is_used_up(&(0..self.rows.len()))
    }

    /// Takes a row that agrees with `own`, and returns its index.
    pub fn take(&mut self, own: &RowRef) -> Option<usize> {
        self.take_from(0..self.rows.len(), 0, own)
    }

    fn is_used_up(&self, stretch: &Range<usize>) -> bool {
        stretch.is_empty() || self.taken[stretch.start.midpoint(stretch.end)].1 == stretch.len()
    }

    fn take_from(&mut self, stretch: Range<usize>, depth: usize, own: &RowRef) -> Option<usize> {
        if self.is_used_up(&stretch) {
            return None;
        }
        let (middle, column) =
            (stretch.start.midpoint(stretch.end), self.columns[depth % self.columns.len()]);
        let (value, border) = (own.values[column], self.rows[middle].values[column]);
        let (is_above, is_near) =
            (value.order(border).is_gt(), self.judge.may_reach(border, value));
        // Search the near side first, except in the first column. Queries ascend in that column, so
        // taking the lowest match leaves the most for later queries.
        let high_first = is_above && !(is_near && column == self.columns[0]);
        let mut sides = [stretch.start..middle, middle + 1..stretch.end];
        sides.rotate_left(high_first.into());
        let [first, second] = sides;
        let mut found = self.take_from(first, depth + 1, own);
        if found.is_none() && is_near {
            let fits = !self.taken[middle].0 && self.judge.agree(own, &self.rows[middle]);
            self.taken[middle].0 |= fits;
            found = if fits { Some(middle) } else { self.take_from(second, depth + 1, own) };
        }
        self.taken[middle].1 += usize::from(found.is_some());
        found
    }
}
