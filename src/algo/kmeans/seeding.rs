//! The first centres. They are always distinct points.

use ahash::AHashSet;
use rayon::prelude::*;

use super::Space;
use super::nearest::Metric;
use crate::points::Points;
use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Init {
    PlusPlus,
    First,
    Random,
}

/// The seeds of the restarts that follow a run with `seed`.
pub fn further_seeds(seed: u64) -> impl Iterator<Item = u64> {
    let mut random = Random::new(seed);
    std::iter::repeat_with(move || random.next_u64())
}

/// `count` centres, or fewer if there are no more distinct points.
pub fn choose(space: Space, count: usize, init: Init, seed: u64) -> Points {
    let (points, random) = (space.measured_points(), Random::new(seed));
    let chosen = match init {
        Init::PlusPlus => far_apart(points, count, space.metric, random),
        Init::First => distinct(points, 0..points.len(), count),
        Init::Random => distinct(points, random.shuffled(points.len()), count),
    };
    Points::new(
        points.dimensions(),
        chosen.into_iter().flat_map(|index| space.points.get(index)).copied().collect(),
    )
}

fn distinct(points: &Points, candidates: impl Iterator<Item = usize>, count: usize) -> Vec<usize> {
    let mut seen = AHashSet::new();
    // Adding 0 makes −0 and 0 the same bits.
    let bits =
        |index| points.get(index).iter().map(|value| (value + 0.0).to_bits()).collect::<Vec<_>>();
    candidates.filter(|&index| seen.insert(bits(index))).take(count).collect()
}

/// k-means++ in its greedy form (Arthur and Vassilvitskii, 2007): of a few draws, the one that
/// brings the points nearest is taken.
fn far_apart(points: &Points, count: usize, metric: Metric, mut random: Random) -> Vec<usize> {
    const RUN: usize = 4096;
    if count > points.len() {
        return distinct(points, 0..points.len(), count);
    }
    let draws = 2 + count.ilog2() as usize * 2 / 3;
    let square = |a: usize, b: usize| metric.distance(points.get(a), points.get(b)).powi(2);
    let mut chosen = vec![random.below(points.len())];
    let mut odds = vec![f64::INFINITY; points.len()];
    while let Some(&last) = chosen.last().filter(|_| chosen.len() < count) {
        odds.par_iter_mut()
            .enumerate()
            .with_min_len(RUN)
            .for_each(|(index, odds)| *odds = odds.min(square(index, last)));
        let running: Vec<f64> = odds
            .iter()
            .scan(0.0, |sum, odds| {
                *sum += odds;
                Some(*sum)
            })
            .collect();
        let total = running[running.len() - 1];
        if total == 0.0 {
            return distinct(points, chosen.into_iter().chain(0..points.len()), count);
        }
        let draw = |_| {
            let lot = random.fraction() * total;
            running.partition_point(|&sum| sum <= lot && sum < total)
        };
        let drawn: Vec<usize> = (0..draws).map(draw).collect();
        let remaining = |(run, odds): (usize, &[f64])| {
            let mut sums = vec![0.0; draws];
            for (index, odds) in (run * RUN..).zip(odds) {
                sums.iter_mut()
                    .zip(&drawn)
                    .for_each(|(sum, &other)| *sum += odds.min(square(index, other)));
            }
            sums
        };
        let sums: Vec<_> = odds.par_chunks(RUN).enumerate().map(remaining).collect();
        let left = |draw: usize| sums.iter().map(|run| run[draw]).sum::<f64>();
        chosen.extend(
            (0..draws).min_by(|&a, &b| left(a).total_cmp(&left(b))).map(|best| drawn[best]),
        );
    }
    chosen
}
