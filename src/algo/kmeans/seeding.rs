//! Chooses the initial centres, which are always distinct points.

use ahash::AHashSet;

use super::Space;
use super::metric::Metric;
use super::odds::Odds;
use crate::io::diagnostics;
use crate::points::Points;
use crate::points::set::PointSet;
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
    space.points.select(chosen)
}

fn distinct(
    points: &PointSet,
    candidates: impl Iterator<Item = usize>,
    count: usize,
) -> Vec<usize> {
    let mut seen = AHashSet::new();
    // Adding 0 makes −0 and 0 the same bits.
    let bits = |index: usize| {
        points
            .window(index..index + 1)
            .iter()
            .map(|value| (value + 0.0).to_bits())
            .collect::<Vec<_>>()
    };
    candidates.filter(|&index| seen.insert(bits(index))).take(count).collect()
}

/// Greedy k-means++ (Arthur and Vassilvitskii, 2007): each centre is the best of a few weighted
/// draws.
fn far_apart(points: &PointSet, count: usize, metric: Metric, mut random: Random) -> Vec<usize> {
    if count > points.len() {
        return distinct(points, 0..points.len(), count);
    }
    let draws = 2 + count.ilog2() as usize * 2 / 3;
    let mut chosen = vec![random.below(points.len())];
    let mut odds = Odds::new(points, metric, count, chosen[0]);
    while chosen.len() < count {
        diagnostics::progress(format_args!("choosing centre {} of {count}", chosen.len() + 1));
        if odds.total() == 0.0 {
            return distinct(points, chosen.into_iter().chain(0..points.len()), count);
        }
        let drawn: Vec<usize> = (0..draws).map(|_| odds.draw(random.fraction())).collect();
        let candidates = points.select(drawn.iter().copied());
        let trial = odds.try_each(&candidates);
        let best = (0..draws).min_by(|&a, &b| trial.left[a].total_cmp(&trial.left[b])).unwrap_or(0);
        odds.lower(candidates.get(best), Some((&trial, best)));
        chosen.push(drawn[best]);
    }
    chosen
}
