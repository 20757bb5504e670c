//! A maximum bipartite matching, for rows whose values are too close to be paired by sorting.
//!
//! Both sides are arranged as k-d trees, which find a row's partners on demand, so the agreeing
//! pairs are never listed. Rows at the same position in their trees are near each other, so they are
//! tried first. The free rows are then matched greedily.
//!
//! The rest is the push-relabel method (Goldberg and Kennedy, 1995). An actual row's label is a lower
//! bound on its distance from a free actual row, along alternating paths. An expected row takes the
//! partner with the lowest label, whose former partner then looks for another.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::judge::{Judge, RowRef};
use super::kd_tree::{HIDDEN, KdTree};
use super::pairing::Unpaired;
use super::value::{Number, Value};

/// Once some row is certain to have no partner, the search ends after this many visits. The verdict
/// is settled by then, and only the count of agreeing rows could rise.
const MOST_VISITS: usize = 1 << 20;

/// The rows of one side, in the order of their tree.
struct Side<'a> {
    rows: Vec<RowRef<'a>>,
    /// A copy of the rows' values, so that rows that are near in the tree are near in memory.
    values: Vec<Value>,
    tree: KdTree,
    /// Each column in which the rows differ, and this side's largest slack in it.
    columns: Vec<(usize, f64)>,
    bounds: Vec<RangeInclusive<f64>>,
}

struct Matching<'a> {
    judge: &'a Judge<'a>,
    expected: Side<'a>,
    actual: Side<'a>,
    /// For each actual row, the expected row that it is matched with.
    partners: Vec<Option<usize>>,
}

/// Adds the rows that have no partner to `unpaired`. All rows must have the same length, and differ
/// only in numbers.
pub fn add_unmatched(group: &[RowRef], judge: &Judge, unpaired: &mut Unpaired) {
    let varies = |&column: &usize| {
        group.iter().any(|row| row.values[column].sort_key() != group[0].values[column].sort_key())
    };
    let mut columns = Vec::from_iter((0..group[0].values.len()).filter(varies));
    columns.resize(columns.len().max(1), 0);
    let [expected, actual] = [true, false].map(|is_expected| {
        Side::new(group.iter().filter(|row| row.is_expected == is_expected), &columns)
    });
    let mut matching =
        Matching { judge, partners: vec![None; actual.rows.len()], expected, actual };
    let mut seeking = VecDeque::from_iter(0..matching.expected.rows.len());
    // With one column, the greedy pass alone finds the most pairs.
    if columns.len() > 1 {
        seeking.retain(|&own| !matching.pair_by_position(own));
    }
    matching.actual.tree.set_labels(matching.partners.iter().map(|it| it.map_or(0, |_| HIDDEN)));
    seeking.retain(|&own| !matching.pair_greedily(own));
    unpaired.is_overcounted |= !matching.maximize(seeking);
    let Matching { expected, actual, partners, .. } = &matching;
    unpaired.add(
        expected.rows.iter().zip(matching.inverse()).filter(|it| it.1.is_none()).map(|it| it.0),
    );
    unpaired.add(actual.rows.iter().zip(partners).filter(|it| it.1.is_none()).map(|it| it.0));
}

impl<'a> Side<'a> {
    fn new(rows: impl Iterator<Item = &'a RowRef<'a>>, columns: &[usize]) -> Self {
        let rows = Vec::from_iter(rows);
        let values = rows.iter().flat_map(|row| columns.iter().map(|&column| row.values[column]));
        let coordinates = values.map(|value| value.number().map_or(0.0, |number| number.value));
        let tree = KdTree::new(&Vec::from_iter(coordinates), columns.len());
        let slack =
            |column: usize| rows.iter().map(|row| row.values[column].slack()).fold(0.0, f64::max);
        let columns = columns.iter().map(|&column| (column, slack(column))).collect();
        let rows = Vec::from_iter(tree.order.iter().map(|&row| *rows[row as usize]));
        let values = rows.iter().flat_map(|row| row.values).copied().collect();
        Self { rows, values, tree, columns, bounds: Vec::new() }
    }

    fn row(&self, at: usize) -> RowRef<'_> {
        let width = self.rows[at].values.len();
        RowRef { values: &self.values[at * width..][..width], ..self.rows[at] }
    }

    /// Returns the row with the lowest label among those that agree with a row of the other side.
    fn find(&mut self, other: &RowRef, judge: &Judge) -> Option<usize> {
        let reach = |&(column, slack): &(usize, f64)| {
            let reach = |number: Number| number.reach(judge.tolerance, slack);
            other.values[column].number().map_or(0.0..=0.0, reach)
        };
        self.bounds.clear();
        self.bounds.extend(self.columns.iter().map(reach));
        self.tree.find(&self.bounds, |row| judge.agree(other, &self.row(row)))
    }

    /// Like [`Side::find`], and hides the row from later searches.
    fn take(&mut self, other: &RowRef, judge: &Judge) -> Option<usize> {
        self.find(other, judge).inspect(|&row| self.tree.set_label(row, HIDDEN))
    }
}

impl Matching<'_> {
    fn pair_by_position(&mut self, own: usize) -> bool {
        let other = own * self.actual.rows.len() / self.expected.rows.len();
        let fits = self.partners.get(other) == Some(&None)
            && self.judge.agree(&self.expected.row(own), &self.actual.row(other));
        if fits {
            self.partners[other] = Some(own);
        }
        fits
    }

    fn pair_greedily(&mut self, own: usize) -> bool {
        let other = self.actual.take(&self.expected.row(own), self.judge);
        other.inspect(|&other| self.partners[other] = Some(own)).is_some()
    }

    /// Returns each expected row's partner.
    fn inverse(&self) -> Vec<Option<usize>> {
        let mut inverse = vec![None; self.expected.rows.len()];
        for (other, own) in self.partners.iter().enumerate() {
            own.iter().for_each(|&own| inverse[own] = Some(other));
        }
        inverse
    }

    /// Matches as many of the `seeking` rows as possible. Returns `false` if it stopped at
    /// [`MOST_VISITS`].
    fn maximize(&mut self, mut seeking: VecDeque<usize>) -> bool {
        let count = self.actual.rows.len();
        let (mut is_imperfect, mut visits) = (count != self.expected.rows.len(), 0);
        while !seeking.is_empty() && self.partners.contains(&None) {
            if is_imperfect && visits > MOST_VISITS {
                return false;
            }
            visits += self.relabel();
            // The labels fall behind the distances, so they are renewed after this many pushes.
            for _ in 0..count.max(seeking.len()) {
                let Some(own) = seeking.pop_front() else { break };
                let Some(other) = self.actual.find(&self.expected.row(own), self.judge) else {
                    is_imperfect = true;
                    continue;
                };
                seeking.extend(self.partners[other].replace(own));
                self.actual.tree.set_label(other, self.actual.tree.label(other) + 1);
                visits += 1;
            }
        }
        true
    }

    /// Sets each label to the true distance, by a breadth-first search from the free actual rows.
    /// Returns the number of rows that it reached.
    fn relabel(&mut self) -> usize {
        let inverse = self.inverse();
        self.expected.tree.set_labels(inverse.iter().map(|it| it.map_or(HIDDEN, |_| 0)));
        let mut labels = Vec::from_iter(self.partners.iter().map(|it| it.map_or(0, |_| HIDDEN)));
        let (mut layer, mut reached) =
            (Vec::from_iter((0..labels.len()).filter(|&it| labels[it] == 0)), 0);
        while !layer.is_empty() {
            // Rows that are near each other are then searched for one after the other.
            layer.sort_unstable();
            reached += layer.len();
            for other in std::mem::take(&mut layer) {
                while let Some(own) = self.expected.take(&self.actual.row(other), self.judge) {
                    let given_up = inverse[own].expect("only matched rows are in the tree");
                    labels[given_up] = labels[other] + 1;
                    layer.push(given_up);
                }
            }
        }
        self.actual.tree.set_labels(labels.into_iter());
        reached
    }
}
