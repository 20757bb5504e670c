//! k-means by Lloyd's algorithm: each point goes to its nearest centre, and each centre moves to
//! the mean of its points.
//!
//! The assignments are exactly Lloyd's, but most distances are never computed. Each point has an
//! upper bound on the distance to its centre, and a lower bound for each of eight groups of other
//! centres, as in Yinyang k-means (Ding and others, 2015). A point is reassigned only when the
//! centres' moves make its bounds cross.
//!
//! Sums are kept for each run of points and each cluster. A sum is recomputed in order whenever a
//! point joins or leaves, so a step gives the same bits however it was reached. The state is 40
//! bytes for each point. Runs whose state does not fit in memory are reassigned from scratch in
//! every step.

mod bounds;
pub mod metric;
mod movers;
mod nearest;
mod odds;
pub mod phases;
pub mod restarts;
mod screen;
pub mod seeding;
pub mod silhouette;
pub mod sums;

use std::ops::Range;

use rayon::prelude::*;

use self::bounds::{Bounds, Moves};
use self::metric::Metric;
use self::movers::Movers;
use self::nearest::Finder;
use self::sums::Sums;
use crate::engine::Superstep;
use crate::points::Points;
use crate::points::set::PointSet;
use crate::points::spread::Standardized;
use crate::program::Outcome;
use crate::spill::{Array, Spool, budget};

/// The number of runs without stored state that each thread processes at a time.
const WAVE: usize = 4;

/// How far a centre has moved.
pub fn move_length(old: &[f64], new: &[f64], metric: Metric) -> f64 {
    // A move whose square underflows must still count as a move.
    metric.distance(old, new).max(if old == new { 0.0 } else { f64::MIN_POSITIVE })
}

/// Returns the outcome of a step whose longest move was `moved`.
pub fn outcome(moved: f64, tolerance: f64) -> Outcome {
    if moved == 0.0 {
        Outcome::Fixed
    } else if moved <= tolerance {
        Outcome::Converged
    } else {
        Outcome::Changed
    }
}

/// A run of points, with their bounds and their sums.
struct PointRun {
    bounds: Vec<Bounds>,
    sums: Sums,
    /// The run's cost, if it was asked for.
    cost: f64,
}

impl PointRun {
    fn new(length: usize, centres: &Points) -> Self {
        let sums = Sums::new(centres.len(), centres.dimensions());
        Self { bounds: vec![Bounds::UNKNOWN; length], sums, cost: 0.0 }
    }
}

/// The points, and how distances among them are measured.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    pub points: &'a PointSet,
    pub metric: Metric,
    /// If set, distances are measured between these points. Means are always of `points`.
    pub standardized: Option<&'a Standardized>,
}

impl<'a> Space<'a> {
    /// Returns the points between which distances are measured.
    pub fn measured_points(self) -> &'a PointSet {
        self.standardized.map_or(self.points, |standardized| &standardized.points)
    }

    /// Returns centres in the units in which distances are measured.
    pub fn measured(self, centres: &Points) -> Points {
        self.standardized.map_or_else(|| centres.clone(), |it| it.spread.standardize(centres))
    }
}

pub struct Lloyd<'a> {
    space: Space<'a>,
    pub centres: Points,
    measured_centres: Points,
    tolerance: f64,
    run_length: usize,
    /// The runs whose state fits in memory, which are the first ones.
    runs: Vec<PointRun>,
    /// How far each centre has moved since the bounds were last updated.
    moves: Vec<f64>,
    /// Which clusters had no point in some step.
    pub was_empty: Vec<bool>,
    /// The cost at the start and after each step, if [`Lloyd::track_costs`] has asked for them.
    pub costs: Vec<f64>,
}

impl<'a> Lloyd<'a> {
    pub fn new(space: Space<'a>, centres: Points, tolerance: f64) -> Self {
        let (clusters, run_length) = (centres.len(), (16 * centres.len()).max(2048));
        let run_bytes = run_length * size_of::<Bounds>() + 16 * clusters * centres.dimensions();
        let count = space.points.len().div_ceil(run_length);
        let kept =
            if budget::has_room(count * run_bytes) { count } else { budget::room() / run_bytes };
        let runs = space.points.runs(run_length).take(kept);
        Self {
            space,
            runs: runs.map(|points| PointRun::new(points.len(), &centres)).collect(),
            measured_centres: space.measured(&centres),
            centres,
            tolerance,
            run_length,
            moves: vec![0.0; clusters],
            was_empty: vec![false; clusters],
            costs: Vec::new(),
        }
    }

    /// Each point's cluster under the present centres.
    pub fn assignments(&mut self) -> Array<u32> {
        let mut clusters = Spool::default();
        self.assign(false, |run| {
            run.bounds.iter().for_each(|bounds| clusters.push(bounds.cluster))
        });
        clusters.finish()
    }

    /// Assigns the points to the present centres, and adds them up.
    pub fn sums(&mut self) -> Sums {
        let mut sums = Sums::new(self.centres.len(), self.centres.dimensions());
        self.assign(false, |run| sums.add_all(&run.sums));
        sums
    }

    /// The [cost](Metric::cost_of) of every point's [`Metric::measure`] to its nearest centre.
    pub fn cost(&mut self) -> f64 {
        let mut costs = Vec::new();
        self.assign(true, |run| costs.push(run.cost));
        self.space.metric.cost_of(costs.iter().sum())
    }

    pub fn track_costs(&mut self) {
        let cost = self.cost();
        self.costs.push(cost);
    }

    /// Updates every run's assignments, and calls `visit` on the runs in order, so that sums do not
    /// depend on the threads.
    fn assign(&mut self, with_cost: bool, mut visit: impl FnMut(&PointRun)) {
        let (space, centres) = (self.space, &self.measured_centres);
        let finder = Finder::new(centres, space.metric);
        let movers = Movers::new(centres, &self.moves, space.metric);
        let moves = Moves::new(self.moves.iter_mut().map(std::mem::take));
        let update = |(points, run): (&Range<usize>, &mut PointRun)| {
            let is_new = run.bounds[0].cluster == Bounds::UNKNOWN.cluster;
            let mut doubtful = moves.loosen(&mut run.bounds);
            if doubtful.is_empty() && !with_cost {
                return;
            }
            let values = space.points.window(points.clone());
            let standardized = space.standardized.map(|it| it.points.window(points.clone()));
            let measured = standardized.as_deref().unwrap_or(&values);
            if let Some(movers) = movers.as_ref().filter(|_| !is_new) {
                doubtful = movers.confirm(measured, &doubtful, &mut run.bounds);
            }
            let mut is_stale = vec![false; centres.len()];
            finder.find_each(measured, &doubtful, |index, found| {
                let old = std::mem::replace(&mut run.bounds[index], found).cluster;
                for cluster in [old, found.cluster].into_iter().filter(|_| old != found.cluster) {
                    is_stale.get_mut(cluster as usize).into_iter().for_each(|stale| *stale = true);
                }
            });
            let clusters = run.bounds.iter().map(|bounds| bounds.cluster as usize);
            run.sums
                .renew(&is_stale, clusters.clone().zip(values.chunks_exact(centres.dimensions())));
            if with_cost {
                let points = measured.chunks_exact(centres.dimensions()).zip(clusters);
                run.cost =
                    points.map(|(point, own)| space.metric.measure(point, centres.get(own))).sum();
            }
        };
        let mut wave = |points: &[Range<usize>], runs: &mut [PointRun]| {
            points.par_iter().zip(&mut *runs).with_max_len(1).for_each(update);
            runs.iter().for_each(&mut visit);
        };
        let all: Vec<_> = space.points.runs(self.run_length).collect();
        let (kept, others) = all.split_at(self.runs.len());
        wave(kept, &mut self.runs);
        for points in others.chunks(WAVE * rayon::current_num_threads()) {
            wave(
                points,
                &mut Vec::from_iter(points.iter().map(|it| PointRun::new(it.len(), centres))),
            );
        }
    }
}

impl Superstep for Lloyd<'_> {
    fn step(&mut self) -> Outcome {
        let sums = self.sums();
        for cluster in 0..self.centres.len() {
            self.was_empty[cluster] |= sums.counts[cluster] == 0;
            if let Some(centre) = sums.mean(cluster).and_then(|mean| self.space.metric.centre(mean))
            {
                self.centres.get_mut(cluster).copy_from_slice(&centre);
            }
        }
        let old = std::mem::replace(&mut self.measured_centres, self.space.measured(&self.centres));
        let pairs = old.iter().zip(self.measured_centres.iter());
        self.moves = pairs.map(|(old, new)| move_length(old, new, self.space.metric)).collect();
        let outcome = outcome(self.moves.iter().copied().fold(0.0, f64::max), self.tolerance);
        if !self.costs.is_empty() {
            self.track_costs();
        }
        outcome
    }
}
