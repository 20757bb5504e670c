//! A maximum bipartite matching, for rows whose values are too close to be paired by sorting.
//!
//! Both sides are arranged as k-d trees. Rows at the same position in their trees are near each
//! other, so they are tried first, and then the free rows are matched greedily. The rest look for
//! augmenting paths, in phases that visit each row at most once (Pothen and Fan, 1990). The agreeing
//! pairs are never listed. Instead, a [`Pool`] finds a partner on demand (Efrat, Itai and Katz, 2001).

use std::ops::RangeInclusive;

use super::judge::{Judge, RowRef};
use super::kd_tree::{KdTree, Pool, Query};
use super::pairing::Unpaired;

/// Once some row is certain to have no partner, the search ends after this many visits. The verdict
/// is settled by then, and only the count of agreeing rows could rise.
const MOST_VISITS: usize = 1 << 21;

struct Matching<'a> {
    judge: &'a Judge<'a>,
    /// The columns in which the rows differ. They hold numbers.
    columns: Vec<usize>,
    /// The rows, in the order of their trees.
    expected: Vec<RowRef<'a>>,
    actual: Vec<RowRef<'a>>,
    /// For each actual row, the expected row that it is matched with.
    partners: Vec<Option<u32>>,
    bounds: Vec<RangeInclusive<f64>>,
    /// Every other phase searches in the other direction, so that no row is always visited last.
    is_descending: bool,
    visits: usize,
}

/// Adds the rows that have no partner to `unpaired`. All rows must have the same length, and differ
/// only in numbers.
pub fn add_unmatched(group: &[RowRef], judge: &Judge, unpaired: &mut Unpaired) {
    let varies = |&column: &usize| {
        group.iter().any(|row| row.values[column].sort_key() != group[0].values[column].sort_key())
    };
    let mut columns = Vec::from_iter((0..group[0].values.len()).filter(varies));
    columns.resize(columns.len().max(1), 0);
    let [(expected, _), (actual, tree)] = [true, false].map(|is_expected| {
        let rows = Vec::from_iter(group.iter().filter(|row| row.is_expected == is_expected));
        let values = rows.iter().flat_map(|row| columns.iter().map(|&column| row.values[column]));
        let coordinates = values.map(|value| value.number().map_or(0.0, |number| number.value));
        let tree = KdTree::new(&Vec::from_iter(coordinates), columns.len());
        (Vec::from_iter(tree.order.iter().map(|&row| *rows[row as usize])), tree)
    });
    let (partners, (bounds, is_descending, visits)) =
        (vec![None; actual.len()], Default::default());
    let mut matching =
        Matching { judge, columns, expected, actual, partners, bounds, is_descending, visits };
    let mut seeking = matching.pair_by_position();
    let mut free = matching.pool(&tree, false);
    seeking.retain(|&own| {
        matching.take(own, &mut free).inspect(|&it| matching.partners[it] = Some(own)).is_none()
    });
    unpaired.is_overcounted |= !matching.maximize(&mut seeking, &tree, &mut free);
    let Matching { expected, actual, partners, .. } = &matching;
    unpaired.add(seeking.iter().map(|&own| &expected[own as usize]));
    unpaired.add(actual.iter().zip(partners).filter(|it| it.1.is_none()).map(|it| it.0));
}

impl Matching<'_> {
    /// Matches the agreeing rows at the same position of their trees, and returns the other expected
    /// rows. With one column this is left out, because the greedy pass then finds the most pairs.
    fn pair_by_position(&mut self) -> Vec<u32> {
        let mut seeking = Vec::from_iter(0..self.expected.len() as u32);
        seeking.retain(|&own| {
            let other = own as usize * self.actual.len() / self.expected.len();
            let fits = self.columns.len() > 1
                && self.partners.get(other) == Some(&None)
                && self.judge.agree(&self.expected[own as usize], &self.actual[other]);
            if fits {
                self.partners[other] = Some(own);
            }
            !fits
        });
        seeking
    }

    fn pool<'t>(&self, tree: &'t KdTree, are_matched: bool) -> Pool<'t> {
        Pool::new(tree, self.partners.iter().map(|it| it.is_some() == are_matched).collect())
    }

    /// Removes an actual row that agrees with an expected row from the pool.
    fn take(&mut self, own: u32, pool: &mut Pool) -> Option<usize> {
        let (row, judge) = (&self.expected[own as usize], self.judge);
        let reach = |&column: &usize| {
            row.values[column].number().map_or(0.0..=0.0, |it| it.reach(judge.tolerance))
        };
        self.bounds.clear();
        self.bounds.extend(self.columns.iter().map(reach));
        let accepts = |other: usize| judge.agree(row, &self.actual[other]);
        pool.take(&Query { bounds: &self.bounds, accepts, is_descending: self.is_descending })
    }

    /// Matches as many of the `seeking` rows as possible. Returns `false` if it stopped at
    /// [`MOST_VISITS`].
    fn maximize(&mut self, seeking: &mut Vec<u32>, tree: &KdTree, free: &mut Pool) -> bool {
        let (mut is_imperfect, mut has_grown) = (self.expected.len() != self.actual.len(), true);
        while std::mem::take(&mut has_grown) && !seeking.is_empty() && !free.is_empty() {
            let mut unvisited = self.pool(tree, true);
            self.is_descending ^= true;
            seeking.retain(|&own| {
                let gives_up = is_imperfect && self.visits > MOST_VISITS;
                let is_matched = !gives_up && self.augment(own, free, &mut unvisited);
                has_grown |= is_matched;
                // Until a search succeeds, the visited rows are all dead ends, so a failure is final.
                is_imperfect |= !has_grown;
                !is_matched
            });
            if is_imperfect && self.visits > MOST_VISITS {
                return free.is_empty();
            }
        }
        true
    }

    /// Looks for an augmenting path from `start` depth first, and applies it. Returns whether there
    /// was one.
    fn augment(&mut self, start: u32, free: &mut Pool, unvisited: &mut Pool) -> bool {
        let (mut path, mut is_new) = (Vec::<usize>::new(), false);
        loop {
            self.visits += 1;
            let own = path.last().and_then(|&given_up| self.partners[given_up]).unwrap_or(start);
            if is_new && let Some(end) = self.take(own, free) {
                path.push(end);
                let mut moving = Some(start);
                path.iter().for_each(|&it| std::mem::swap(&mut self.partners[it], &mut moving));
                return true;
            }
            let next = self.take(own, unvisited);
            is_new = next.is_some();
            if let Some(next) = next {
                path.push(next);
            } else if path.pop().is_none() {
                return false;
            }
        }
    }
}
