//! Merges repeated edges: those with the same source and target.

/// How the edges with the same source and target become one edge. A missing weight is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeats {
    /// The edges stay apart.
    #[default]
    Keep,
    /// The weight is the sum of their weights.
    Sum,
    /// The weight is the lowest of their weights.
    Min,
    /// The weight is the highest of their weights.
    Max,
    /// The weight is their number.
    Count,
    /// The weight is that of the first edge.
    First,
}

impl Repeats {
    /// Returns whether the result has weights even if the input has none.
    pub(crate) fn makes_weights(self) -> bool {
        matches!(self, Self::Sum | Self::Count)
    }

    /// Merges the repeats in one neighbour list. A neighbour keeps its first position. Weights are
    /// added in the order of the list, so both directions of an undirected edge get the same sum.
    pub(crate) fn merge<N: Ord + Copy>(self, list: &mut Vec<(N, f64)>) {
        let combine = match self {
            Self::Keep => return,
            Self::Sum | Self::Count => |first, repeat| first + repeat,
            Self::Min => f64::min,
            Self::Max => f64::max,
            Self::First => |first, _| first,
        };
        if self == Self::Count {
            list.iter_mut().for_each(|edge| edge.1 = 1.0);
        }
        let mut places: Vec<_> = list.iter().map(|edge| edge.0).zip(0..).collect();
        places.sort_unstable();
        let mut is_first = vec![false; list.len()];
        for same in places.chunk_by(|a, b| a.0 == b.0) {
            let first: usize = same[0].1;
            is_first[first] = true;
            for &(_, repeat) in &same[1..] {
                list[first].1 = combine(list[first].1, list[repeat].1);
            }
        }
        let mut is_first = is_first.into_iter();
        list.retain(|_| is_first.next() == Some(true));
    }
}
