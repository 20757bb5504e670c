//! A maximum bipartite matching, for rows whose values are too close to be paired by sorting.
//!
//! Most rows are matched greedily. The rest look for augmenting paths, in phases that layer the
//! rows and visit each at most once (Hopcroft and Karp, 1973). The agreeing pairs are never listed.
//! Instead, a [`Pool`] finds an unused partner on demand (Efrat, Itai and Katz, 2001).

use super::judge::{Judge, RowRef};
use super::kd_tree::{Pool, arrange};

/// Returns the rows that a maximum matching leaves without a partner. All rows must have the same
/// length.
pub fn unmatched<'a>(group: &[RowRef<'a>], judge: Judge) -> Vec<RowRef<'a>> {
    let varies = |&column: &usize| {
        group.iter().any(|row| row.values[column].order(group[0].values[column]).is_ne())
    };
    let mut columns = Vec::from_iter((0..group[0].values.len()).filter(varies));
    columns.resize(columns.len().max(1), 0);
    let by_values = |a: &RowRef, b: &RowRef| {
        a.values.iter().zip(b.values).map(|(a, b)| a.order(*b)).find(|order| order.is_ne())
    };
    let (mut left, mut actual): (Vec<RowRef>, Vec<RowRef>) =
        group.iter().partition(|it| it.is_expected);
    [&mut left, &mut actual].into_iter().for_each(|rows| arrange(rows, &columns, 0));
    // If every row is off in the same way, both trees have the same order and no search is needed.
    if left.len() == actual.len() && left.iter().zip(&actual).all(|(a, b)| judge.agree(a, b)) {
        return Vec::new();
    }
    left.sort_by(|a, b| by_values(a, b).unwrap_or(a.index.cmp(&b.index)));

    let (mut free, mut partners) = (Pool::new(&actual, &columns, judge), vec![None; actual.len()]);
    left.retain(|own| free.take(own).inspect(|&it| partners[it] = Some(*own)).is_none());
    while !free.is_empty()
        && let Some(mut layers) = layers(&left, &partners, Pool::new(&actual, &columns, judge))
    {
        layers.iter_mut().for_each(|layer| arrange(layer, &columns, 0));
        let mut pools = Vec::from_iter(layers.iter().map(|it| Pool::new(it, &columns, judge)));
        left.retain(|&own| !augment(own, &mut partners, &mut free, &mut pools));
    }
    left.extend(actual.iter().zip(partners).filter(|it| it.1.is_none()).map(|it| *it.0));
    left
}

/// Returns the matched actual rows in layers, by their distance from `starts` along alternating
/// paths. Returns `None` if no path reaches a free row. Each row's `index` is its position in the
/// pool.
fn layers<'a>(
    starts: &[RowRef],
    partners: &[Option<RowRef>],
    mut unseen: Pool<'a>,
) -> Option<Vec<Vec<RowRef<'a>>>> {
    let (mut layers, mut seeking, mut needed) = (Vec::new(), starts.to_vec(), None);
    while !seeking.is_empty() {
        let mut layer = Vec::new();
        for own in std::mem::take(&mut seeking) {
            while let Some(index) = unseen.take(&own) {
                match partners[index] {
                    Some(holder) => {
                        layer.push(RowRef { index, ..unseen.rows[index] });
                        seeking.push(holder);
                    }
                    None => needed = Some(layers.len()),
                }
            }
        }
        layers.push(layer);
    }
    layers.truncate(needed?);
    Some(layers)
}

/// Looks for an augmenting path from `start` through the layers, and applies it. Returns whether
/// there was one.
fn augment<'a>(
    start: RowRef<'a>,
    partners: &mut [Option<RowRef<'a>>],
    free: &mut Pool,
    layers: &mut [Pool],
) -> bool {
    let (mut path, mut is_new) = (Vec::<usize>::new(), true);
    loop {
        let own = path.last().and_then(|&given_up| partners[given_up]).unwrap_or(start);
        if is_new && let Some(end) = free.take(&own) {
            path.push(end);
            let mut moving = Some(start);
            path.iter().for_each(|&it| std::mem::swap(&mut partners[it], &mut moving));
            return true;
        }
        let next = layers.get_mut(path.len()).and_then(|it| Some(it.rows[it.take(&own)?].index));
        is_new = next.is_some();
        if let Some(next) = next {
            path.push(next);
        } else if path.pop().is_none() {
            return false;
        }
    }
}
