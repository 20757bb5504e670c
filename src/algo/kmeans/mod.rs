//! k-means by Lloyd's algorithm: each point goes to its nearest centre, and each centre to its
//! points' mean.
//!
//! The assignments are exactly Lloyd's, but most are not computed. Each point holds an upper bound
//! on the distance to its centre, and a lower bound for each of eight families of the others (as in
//! Yinyang k-means; Ding and others, 2015). It is looked at again only when the centres' moves make
//! them cross. Sums are kept for each run of points and each cluster, and added up afresh, in
//! order, where a point came or went; so a step gives the same bits however it was reached. The
//! state is 40 bytes a point.

mod bounds;
pub mod nearest;
pub mod phases;
pub mod restarts;
mod screen;
pub mod seeding;
pub mod sums;

use rayon::prelude::*;

use self::bounds::{Bounds, Moves};
use self::nearest::{Finder, Metric};
use self::sums::Sums;
use crate::engine::Superstep;
use crate::points::Points;
use crate::points::spread::Standardized;
use crate::program::Outcome;

/// How far a centre has moved.
pub fn move_length(old: &[f64], new: &[f64], metric: Metric) -> f64 {
    // A move too small to square is still a move.
    metric.distance(old, new).max(if old == new { 0.0 } else { f64::MIN_POSITIVE })
}

/// Whether the centres have converged, when the furthest has moved by `moved`.
pub fn outcome(moved: f64, tolerance: f64) -> Outcome {
    if moved == 0.0 {
        Outcome::Fixed
    } else if moved <= tolerance {
        Outcome::Converged
    } else {
        Outcome::Changed
    }
}

/// A run of points: what is known of each, and their sums.
struct Run {
    bounds: Vec<Bounds>,
    sums: Sums,
}

/// The points, and how distances among them are measured.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    pub points: &'a Points,
    pub metric: Metric,
    /// If given, distances are between these. Means are always of `points`.
    pub standardized: Option<&'a Standardized>,
}

impl<'a> Space<'a> {
    /// The points as distances see them.
    pub fn measured_points(self) -> &'a Points {
        self.standardized.map_or(self.points, |standardized| &standardized.points)
    }

    /// Centres as distances see them.
    pub fn measured(self, centres: &Points) -> Points {
        self.standardized.map_or_else(|| centres.clone(), |it| it.spread.standardize(centres))
    }
}

pub struct KMeans<'a> {
    space: Space<'a>,
    pub centres: Points,
    measured_centres: Points,
    tolerance: f64,
    run_length: usize,
    runs: Vec<Run>,
    /// How far each centre has moved since the bounds were last right.
    moves: Vec<f64>,
    /// Which clusters had no point in some step.
    pub was_empty: Vec<bool>,
    /// The cost at the start and after each step, if [`KMeans::track_costs`] has asked for them.
    pub costs: Vec<f64>,
}

impl<'a> KMeans<'a> {
    pub fn new(space: Space<'a>, centres: Points, tolerance: f64) -> Self {
        let (clusters, run_length) = (centres.len(), (16 * centres.len()).max(2048));
        let run = |start: usize| Run {
            bounds: vec![Bounds::UNKNOWN; run_length.min(space.points.len() - start)],
            sums: Sums::new(clusters, centres.dimensions()),
        };
        Self {
            space,
            runs: (0..space.points.len()).step_by(run_length).map(run).collect(),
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
    pub fn assignments(&mut self) -> Vec<u32> {
        self.assign();
        self.runs.iter().flat_map(|run| &run.bounds).map(|bounds| bounds.cluster).collect()
    }

    /// Assigns the points to the present centres, and adds them up.
    pub fn sums(&mut self) -> Sums {
        self.assign();
        let mut sums = Sums::new(self.centres.len(), self.centres.dimensions());
        self.runs.iter().for_each(|run| sums.add_all(&run.sums));
        sums
    }

    /// The sum of every point's [`Metric::measure`] to its nearest centre.
    pub fn cost(&mut self) -> f64 {
        self.assign();
        let (metric, centres) = (self.space.metric, &self.measured_centres);
        let of_run = |(values, run): (&[f64], &Run)| {
            let points = values.chunks_exact(centres.dimensions()).zip(&run.bounds);
            points.map(|(point, it)| metric.measure(point, centres.get(it.cluster as usize))).sum()
        };
        let runs = self.pieces(self.space.measured_points()).zip(&self.runs);
        // The runs are added in order, so that the bits do not depend on the threads.
        runs.map(of_run).collect::<Vec<f64>>().iter().sum()
    }

    pub fn track_costs(&mut self) {
        let cost = self.cost();
        self.costs.push(cost);
    }

    /// The values of each run.
    fn pieces(&self, points: &'a Points) -> rayon::slice::Chunks<'a, f64> {
        points.values().par_chunks(self.run_length * self.centres.dimensions())
    }

    fn assign(&mut self) {
        let (clusters, dimensions) = (self.centres.len(), self.centres.dimensions());
        let finder = Finder::new(&self.measured_centres, self.space.metric);
        let moves = Moves::new(self.moves.iter_mut().map(std::mem::take));
        let pieces = self.pieces(self.space.points).zip(self.pieces(self.space.measured_points()));
        pieces.zip(&mut self.runs).with_max_len(1).for_each(|((values, measured), run)| {
            let doubtful = moves.loosen(&mut run.bounds);
            let mut is_stale = vec![false; clusters];
            finder.find_each(measured, &doubtful, |index, found| {
                let old = std::mem::replace(&mut run.bounds[index], found).cluster;
                for cluster in [old, found.cluster].into_iter().filter(|_| old != found.cluster) {
                    is_stale.get_mut(cluster as usize).into_iter().for_each(|stale| *stale = true);
                }
            });
            let clusters = run.bounds.iter().map(|bounds| bounds.cluster as usize);
            run.sums.renew(&is_stale, clusters.zip(values.chunks_exact(dimensions)));
        });
    }
}

impl Superstep for KMeans<'_> {
    fn step(&mut self) -> Outcome {
        let sums = self.sums();
        for cluster in 0..self.centres.len() {
            match sums.mean(cluster) {
                Some(mean) => self.centres.get_mut(cluster).copy_from_slice(&mean),
                None => self.was_empty[cluster] = true,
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
