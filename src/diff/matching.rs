//! A largest matching among rows that lie too close to be told apart by sorting.
//!
//! Most rows take a free partner at once. The others seek augmenting paths, in phases that each sort the
//! rows into layers and then visit each once at most (Hopcroft and Karp, 1973). The pairs that agree are
//! never listed: a [`Pool`] finds one that is still wanted (Efrat, Itai and Katz, 2001).

use super::judge::{Judge, Row};
use super::tree::{Pool, arrange};

/// The rows that are left without a partner. All are of one length.
pub fn unmatched<'a>(group: &[Row<'a>], judge: Judge) -> Vec<Row<'a>> {
    let varies = |&column: &usize| {
        group.iter().any(|row| row.values[column].order(group[0].values[column]).is_ne())
    };
    let mut columns = Vec::from_iter((0..group[0].values.len()).filter(varies));
    columns.resize(columns.len().max(1), 0);
    let by_values = |a: &Row, b: &Row| {
        a.values.iter().zip(b.values).map(|(a, b)| a.order(*b)).find(|order| order.is_ne())
    };
    let (mut left, mut actual): (Vec<Row>, Vec<Row>) = group.iter().partition(|it| it.is_expected);
    [&mut left, &mut actual].into_iter().for_each(|rows| arrange(rows, &columns, 0));
    // Rows that are all off in the same way keep their places in the tree.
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

/// The actual rows that have partners, by how many steps they are from the `starts`, unless no step
/// leads to a free one. Each has its place in the pool for an index.
fn layers<'a>(
    starts: &[Row],
    partners: &[Option<Row>],
    mut unseen: Pool<'a>,
) -> Option<Vec<Vec<Row<'a>>>> {
    let (mut layers, mut seeking, mut needed) = (Vec::new(), starts.to_vec(), None);
    while !seeking.is_empty() {
        let mut layer = Vec::new();
        for own in std::mem::take(&mut seeking) {
            while let Some(index) = unseen.take(&own) {
                match partners[index] {
                    Some(holder) => {
                        layer.push(Row { index, ..unseen.rows[index] });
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

/// Finds `start` a partner, if a row in each layer can move on to make room.
fn augment<'a>(
    start: Row<'a>,
    partners: &mut [Option<Row<'a>>],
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
