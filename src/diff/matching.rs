//! A largest matching among rows that lie too close to be told apart by sorting.
//!
//! Most rows take a free partner at once. The others seek augmenting paths depth first, in phases that
//! each visit a row once at most (Pothen and Fan, 1990). The pairs that agree are never listed: a
//! [`Pool`] finds one that is still wanted.

use super::judge::{Judge, Row};
use super::tree::{Lean, Pool, arrange};
use crate::random::Random;

/// The rows that are left without a partner. All are of one length.
pub fn unmatched<'a>(group: &mut [Row<'a>], judge: Judge) -> Vec<Row<'a>> {
    let varies = |&column: &usize| {
        group.iter().any(|row| row.values[column].order(group[0].values[column]).is_ne())
    };
    let mut columns = Vec::from_iter((0..group[0].values.len()).filter(varies));
    columns.resize(columns.len().max(1), 0);
    let by_values = |a: &Row, b: &Row| {
        a.values.iter().zip(b.values).map(|(a, b)| a.order(*b)).find(|order| order.is_ne())
    };
    group.sort_by(|a, b| by_values(a, b).unwrap_or(a.index.cmp(&b.index)));
    let (mut left, mut actual): (Vec<Row>, Vec<Row>) = group.iter().partition(|it| it.is_expected);
    arrange(&mut actual, &columns, 0);

    // Along one column, taking the lowest that fits leaves the most for the later rows.
    let lean = if columns.len() == 1 { Lean::By(0) } else { Lean::Near };
    let (mut free, mut partners) = (Pool::new(&actual, &columns, judge), vec![None; actual.len()]);
    left.retain(|own| free.take(own, lean).inspect(|&it| partners[it] = Some(*own)).is_none());
    let (mut random, mut before) = (Random::new(0), usize::MAX);
    while !free.is_empty() && (1..before).contains(&left.len()) {
        before = left.len();
        let mut unseen = Pool::new(&actual, &columns, judge);
        left.retain(|&own| !augment(own, &mut partners, [&mut free, &mut unseen], &mut random));
    }
    left.extend(actual.iter().zip(partners).filter(|it| it.1.is_none()).map(|it| *it.0));
    left
}

/// Finds `start` a partner, if others can move on to make room. The path takes random turns, or it
/// would use up one corner before it left it.
fn augment<'a>(
    start: Row<'a>,
    partners: &mut [Option<Row<'a>>],
    [free, unseen]: [&mut Pool; 2],
    random: &mut Random,
) -> bool {
    let mut path: Vec<usize> = Vec::new();
    loop {
        let own = path.last().and_then(|&given_up| partners[given_up]).unwrap_or(start);
        if let Some(end) = free.take(&own, Lean::Near) {
            path.push(end);
            path.iter().fold(Some(start), |row, &it| std::mem::replace(&mut partners[it], row));
            return true;
        }
        if let Some(taken) = unseen.take(&own, Lean::By(random.next_u64())) {
            path.push(taken);
        } else if path.pop().is_none() {
            return false;
        }
    }
}
