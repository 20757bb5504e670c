//! How far two partitions, or two rankings, of the same items agree. Each measure takes n log n
//! time, and has the value that scikit-learn or SciPy gives. A measure that is undefined is NaN.

/// Returns the adjusted Rand index (Hubert and Arabie, 1985) and the mutual information over the
/// mean of the two entropies. Each item is the pair of its two group numbers.
pub fn of_partitions(mut items: Vec<[u32; 2]>) -> [f64; 2] {
    let count = items.len();
    items.sort_unstable_by_key(|item| item[1]);
    let second = run_lengths(&items, |a, b| a[1] == b[1]);
    items.sort_unstable();
    let first = run_lengths(&items, |a, b| a[0] == b[0]);
    let both = run_lengths(&items, |a, b| a == b);
    if count == 0 {
        return [f64::NAN; 2];
    }
    if both.len() == first.len() && both.len() == second.len() {
        return [1.0; 2];
    }
    let [all, in_both, in_first, in_second] = [&[count][..], &both, &first, &second].map(pairs);
    let by_chance = in_first * in_second;
    let rand = (2 * (all * in_both - by_chance)) as f64
        / (all * (in_first + in_second) - 2 * by_chance) as f64;
    let entropy = |sizes: &[usize]| -> f64 {
        sizes.iter().map(|&size| size as f64 / count as f64).map(|share| -share * share.ln()).sum()
    };
    let apart = entropy(&first) + entropy(&second);
    // One group says nothing about the other partition, whatever the sums round to.
    let shared = if first.len().min(second.len()) == 1 { 0.0 } else { apart - entropy(&both) };
    [rand, (2.0 * shared / apart).max(0.0)]
}

/// Returns Spearman's ρ and Kendall's τ-b. Each item is the pair of its two scores, which are not
/// NaN.
pub fn of_rankings(items: &[[f64; 2]]) -> [f64; 2] {
    let [first, second] = [0, 1].map(|side| places(items.iter().map(|item| item[side])));
    [spearman(&first, &second), kendall(&first, &second)]
}

/// The places that an item shares with those of equal score, counted from 0 for the highest score.
pub type Places = std::ops::Range<usize>;

pub fn places(scores: impl Iterator<Item = f64>) -> Vec<Places> {
    let mut sorted: Vec<(f64, usize)> = scores.map(|score| score + 0.0).zip(0..).collect();
    sorted.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut places, mut start) = (vec![0..0; sorted.len()], 0);
    for tied in sorted.chunk_by(|a, b| a.0 == b.0) {
        tied.iter().for_each(|&(_, item)| places[item] = start..start + tied.len());
        start += tied.len();
    }
    places
}

/// Pearson's correlation of the ranks, where tied items have the mean of their places.
fn spearman(first: &[Places], second: &[Places]) -> f64 {
    // Twice the distance from the middle place, which is an integer.
    let centred = |places: &Places| (places.start + places.end) as i128 - first.len() as i128;
    let sum = |a: &[Places], b: &[Places]| {
        a.iter().zip(b).map(|(a, b)| centred(a) * centred(b)).sum::<i128>() as f64
    };
    sum(first, second) / (sum(first, first) * sum(second, second)).sqrt()
}

/// Knight's method (1966): in the order of the first ranking, the discordant pairs are the
/// inversions of the second. A Fenwick tree counts them.
fn kendall(first: &[Places], second: &[Places]) -> f64 {
    let mut items: Vec<[usize; 2]> =
        first.iter().zip(second).map(|(a, b)| [a.start, b.start]).collect();
    items.sort_unstable();
    let (mut tree, mut discordant) = (vec![0; items.len() + 1], 0);
    for (earlier, &[_, place]) in items.iter().enumerate() {
        let (mut at, mut not_later) = (place + 1, 0);
        while at > 0 {
            not_later += tree[at];
            at &= at - 1;
        }
        discordant += (earlier - not_later) as i128;
        at = place + 1;
        while at < tree.len() {
            tree[at] += 1;
            at += 1 << at.trailing_zeros();
        }
    }
    let all = pairs(&[items.len()]);
    let tied = |places: &[Places]| places.iter().map(|it| it.len() as i128 - 1).sum::<i128>() / 2;
    let (untied_first, untied_second) = (all - tied(first), all - tied(second));
    let untied_both =
        untied_first + untied_second - all + pairs(&run_lengths(&items, |a, b| a == b));
    (untied_both - 2 * discordant) as f64 / (untied_first as f64 * untied_second as f64).sqrt()
}

fn run_lengths<T>(items: &[T], are_equal: impl FnMut(&T, &T) -> bool) -> Vec<usize> {
    items.chunk_by(are_equal).map(<[T]>::len).collect()
}

/// Returns the number of pairs within groups of these sizes.
fn pairs(sizes: &[usize]) -> i128 {
    sizes.iter().map(|&size| size as i128 * (size as i128 - 1) / 2).sum()
}
