//! The first centres. They are always distinct points.

use std::ops::Range;

use ahash::AHashSet;

use super::Space;
use super::nearest::Metric;
use crate::io::diagnostics;
use crate::pipeline;
use crate::points::Points;
use crate::points::set::PointSet;
use crate::random::Random;
use crate::spill::{Array, Spool};

/// Points whose odds are added up together. What a seed picks depends on it.
const RUN: usize = 4096;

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

/// k-means++ in its greedy form (Arthur and Vassilvitskii, 2007): of a few draws, the one that
/// brings the points nearest is taken.
fn far_apart(points: &PointSet, count: usize, metric: Metric, mut random: Random) -> Vec<usize> {
    if count > points.len() {
        return distinct(points, 0..points.len(), count);
    }
    let draws = 2 + count.ilog2() as usize * 2 / 3;
    let mut chosen = vec![random.below(points.len())];
    let mut odds = Odds { points, metric, each: None, running: Vec::new() };
    while let Some(&last) = chosen.last().filter(|_| chosen.len() < count) {
        diagnostics::progress(format_args!("choosing centre {} of {count}", chosen.len() + 1));
        let total = odds.lower(&points.window(last..last + 1));
        if total == 0.0 {
            return distinct(points, chosen.into_iter().chain(0..points.len()), count);
        }
        let drawn: Vec<usize> = (0..draws).map(|_| odds.draw(random.fraction(), total)).collect();
        let left = odds.left_by_each(&points.select(drawn.iter().copied()));
        chosen.extend((0..draws).min_by(|&a, &b| left[a].total_cmp(&left[b])).map(|it| drawn[it]));
    }
    chosen
}

/// Each point's squared distance to the nearest centre so far.
struct Odds<'a> {
    points: &'a PointSet,
    metric: Metric,
    /// None before the first centre.
    each: Option<Array<f64>>,
    /// Their running sum at the end of each run.
    running: Vec<f64>,
}

impl Odds<'_> {
    /// Shows `visit` the points of a run, each with its odds.
    #[inline]
    fn each_point(&self, run: Range<usize>, mut visit: impl FnMut(&[f64], f64)) {
        let odds = self.each.as_ref().map(|each| each.window(run.clone()));
        let odds = odds.as_deref().unwrap_or(&[f64::INFINITY; RUN]);
        let values = self.points.window(run);
        values.chunks_exact(self.points.dimensions()).zip(odds).for_each(|it| visit(it.0, *it.1));
    }

    /// Takes a new centre into account, and returns the sum of the odds.
    fn lower(&mut self, centre: &[f64]) -> f64 {
        let (mut each, mut running, mut sum) = (Spool::default(), Vec::new(), 0.0);
        let lower = |run, lowered: &mut Vec<f64>| {
            lowered.clear();
            self.each_point(run, |point, odds| {
                lowered.push(odds.min(self.metric.distance(point, centre).powi(2)));
            });
        };
        pipeline::each(self.points.runs(RUN), lower, |lowered| {
            sum = lowered.iter().fold(sum, |sum, odds| sum + odds);
            running.push(sum);
            each.extend(lowered);
        });
        (self.each, self.running) = (Some(each.finish()), running);
        sum
    }

    /// The point at which the running sum passes this `fraction` of the `total`.
    fn draw(&self, fraction: f64, total: f64) -> usize {
        let is_passed = |sum: f64| sum <= fraction * total && sum < total;
        let run = self.running.partition_point(|&sum| is_passed(sum));
        let (mut point, mut sum) =
            (run * RUN, run.checked_sub(1).map_or(0.0, |it| self.running[it]));
        self.each_point(point..self.points.len().min(point + RUN), |_, odds| {
            sum += odds;
            point += usize::from(is_passed(sum));
        });
        point
    }

    /// The sum of the odds that each of these would leave as a centre.
    fn left_by_each(&self, candidates: &Points) -> Vec<f64> {
        let mut left = vec![0.0; candidates.len()];
        let add_up = |run, sums: &mut Vec<f64>| {
            *sums = vec![0.0; candidates.len()];
            self.each_point(run, |point, odds| {
                for (sum, other) in sums.iter_mut().zip(candidates.iter()) {
                    *sum += odds.min(self.metric.distance(point, other).powi(2));
                }
            });
        };
        pipeline::each(self.points.runs(RUN), add_up, |sums| {
            left.iter_mut().zip(sums).for_each(|(left, sum)| *left += *sum);
        });
        left
    }
}
