//! The sampling weights of k-means++, called *odds* here: each point's squared distance to its
//! nearest centre so far.
//!
//! A new centre lowers the odds of few points. If memory allows, a [`Screen`] of the points rules
//! out most of the others. What a seed picks depends on the order of the sums, so that order must
//! not change.

use std::ops::Range;

use super::metric::{Bundles, LANES, Metric};
use super::screen::{GROUP, PROBES, Probes, Screen, Tile};
use crate::pipeline;
use crate::points::Points;
use crate::points::set::PointSet;
use crate::spill::{Array, Spool, budget};

/// The number of points whose odds are summed together.
const RUN: usize = 4096;

/// With fewer centres than this, building a screen costs more than it saves.
const SCREENED_FROM: usize = 12;

// A bundle of candidates is screened at once.
const _: () = assert!(LANES == PROBES && RUN.is_multiple_of(GROUP));

pub struct Odds<'a> {
    points: &'a PointSet,
    metric: Metric,
    screen: Option<Screen>,
    each: Array<f64>,
    /// The running sum of the odds at the end of each run.
    running: Vec<f64>,
}

/// The effect that each of up to 32 candidates would have as a new centre.
pub struct Trial {
    /// The total odds that would remain after each candidate.
    pub left: Vec<f64>,
    /// For each point, a bit for each candidate that would lower its odds.
    lowered: Array<u32>,
}

impl<'a> Odds<'a> {
    /// Returns the odds after the `first` centre. `count` is the number of centres that will be
    /// chosen.
    pub fn new(points: &'a PointSet, metric: Metric, count: usize, first: usize) -> Self {
        let is_worth_it = metric.is_squared() && count >= SCREENED_FROM;
        let screened = is_worth_it && budget::has_room(Screen::bytes(points));
        let screen = screened.then(|| Screen::new(points));
        let mut each = Spool::default();
        each.fill(points.len(), f64::INFINITY);
        let mut odds = Self { points, metric, screen, each: each.finish(), running: Vec::new() };
        odds.lower(&points.window(first..first + 1), None);
        odds
    }

    pub fn total(&self) -> f64 {
        self.running.last().copied().unwrap_or(0.0)
    }

    /// Lowers the odds for a new centre. `tried` gives the centre's trial and its index there, if
    /// it had one.
    pub fn lower(&mut self, centre: &[f64], tried: Option<(&Trial, usize)>) {
        let (mut each, mut running, mut sum) = (Spool::default(), Vec::new(), 0.0);
        let lower = |run: Range<usize>, odds: &mut Vec<f64>| {
            odds.clear();
            odds.extend_from_slice(&self.each.window(run.clone()));
            let marks = tried.map(|(trial, number)| (trial.lowered.window(run.clone()), number));
            let values = self.points.window(run);
            for (index, (odds, point)) in
                odds.iter_mut().zip(values.chunks_exact(centre.len())).enumerate()
            {
                if marks.as_ref().is_none_or(|(marks, number)| marks[index] >> number & 1 == 1) {
                    *odds = odds.min(self.odds_at(self.metric.measure(point, centre)));
                }
            }
        };
        pipeline::each(self.points.runs(RUN), lower, |odds| {
            sum = odds.iter().fold(sum, |sum, odds| sum + odds);
            running.push(sum);
            each.extend(odds);
        });
        (self.each, self.running) = (each.finish(), running);
    }

    /// The point at which the running sum passes this `fraction` of the total.
    pub fn draw(&self, fraction: f64) -> usize {
        let total = self.total();
        let is_passed = |&sum: &f64| sum <= fraction * total && sum < total;
        let run = self.running.partition_point(is_passed);
        let (first, mut sum) = (run * RUN, run.checked_sub(1).map_or(0.0, |it| self.running[it]));
        let odds = self.each.window(first..self.points.len().min(first + RUN));
        let sums = odds.iter().map(|odds| {
            sum += odds;
            sum
        });
        first + sums.take_while(is_passed).count()
    }

    pub fn try_each(&self, candidates: &Points) -> Trial {
        let (bundles, count) = (Bundles::new(candidates, self.metric), candidates.len());
        let (mut left, mut lowered) = (vec![0.0; count], Spool::default());
        let try_on = |run: Range<usize>, (sums, marks): &mut (Vec<f64>, Vec<u32>)| {
            sums.clear();
            marks.clear();
            marks.resize(run.len(), 0);
            for bundle in 0..count.div_ceil(LANES) {
                sums.extend(self.try_bundle(run.clone(), candidates, &bundles, bundle, marks));
            }
        };
        pipeline::each(self.points.runs(RUN), try_on, |(sums, marks)| {
            left.iter_mut().zip(sums).for_each(|(left, sum)| *left += *sum);
            lowered.extend(marks);
        });
        Trial { left, lowered: lowered.finish() }
    }

    /// Sums the odds of a run that would remain after each candidate in a bundle, and marks the
    /// points that each would lower.
    fn try_bundle(
        &self,
        run: Range<usize>,
        candidates: &Points,
        bundles: &Bundles,
        bundle: usize,
        marks: &mut [u32],
    ) -> [f64; LANES] {
        let (mut probes, mut tile, mut sums) = (Probes::default(), [Tile::default()], [0.0; LANES]);
        if let Some(screen) = &self.screen {
            screen.aim(candidates.iter().skip(bundle * LANES).cycle(), &mut probes);
        }
        let (odds, values) = (self.each.window(run.clone()), self.points.window(run.clone()));
        let mut points = values.chunks_exact(candidates.dimensions()).zip(marks);
        for (group, odds) in (run.start / GROUP..).zip(odds.chunks(GROUP)) {
            let mut floors = [f32::NEG_INFINITY; GROUP];
            if let Some(screen) = &self.screen {
                screen.floors(&probes, group, &mut tile);
                floors = tile[0].iter().fold([f32::INFINITY; GROUP], |least, row| {
                    std::array::from_fn(
                        |at| if row.0[at] < least[at] { row.0[at] } else { least[at] },
                    )
                });
            }
            for ((&odds, floor), (point, mark)) in odds.iter().zip(floors).zip(&mut points) {
                let mut left = [odds; LANES];
                if f64::from(floor) < odds {
                    left = bundles.measures(bundle, point).map(|it| odds.min(self.odds_at(it)));
                    let lowers = left.iter().rfold(0, |bits, &it| bits << 1 | u32::from(it < odds));
                    *mark |= lowers << (bundle * LANES);
                }
                sums = std::array::from_fn(|lane| sums[lane] + left[lane]);
            }
        }
        sums
    }

    #[inline]
    fn odds_at(&self, measure: f64) -> f64 {
        self.metric.distance_of(measure).powi(2)
    }
}
