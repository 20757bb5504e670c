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
mod screen;
pub mod seeding;

use rayon::prelude::*;

use self::bounds::{Bounds, Moves};
use self::nearest::{Finder, Metric};
use super::{Outcome, Superstep};
use crate::points::Points;

/// The number and the sum of each cluster's points.
#[derive(Clone)]
pub struct Sums {
    pub counts: Vec<u64>,
    pub totals: Points,
}

impl Sums {
    pub fn new(clusters: usize, dimensions: usize) -> Self {
        Self {
            counts: vec![0; clusters],
            totals: Points::new(dimensions, vec![0.0; clusters * dimensions]),
        }
    }

    #[inline]
    pub fn add(&mut self, cluster: usize, count: u64, total: &[f64]) {
        self.counts[cluster] += count;
        self.totals.get_mut(cluster).iter_mut().zip(total).for_each(|(sum, value)| *sum += value);
    }

    pub fn add_all(&mut self, other: &Self) {
        for (cluster, total) in other.totals.iter().enumerate() {
            self.add(cluster, other.counts[cluster], total);
        }
    }

    /// Moves a centre to its cluster's mean; that of an empty one stays. Returns how far it went.
    pub fn move_centre(&self, cluster: usize, centre: &mut [f64], metric: Metric) -> f64 {
        let (old, count) = (centre.to_vec(), self.counts[cluster]);
        if count > 0 {
            centre
                .iter_mut()
                .zip(self.totals.get(cluster))
                .for_each(|(mean, sum)| *mean = sum / count as f64);
        }
        // A move too small to square is still a move.
        metric.distance(&old, centre).max(if old == centre { 0.0 } else { f64::MIN_POSITIVE })
    }

    fn clear(&mut self, cluster: usize) {
        self.counts[cluster] = 0;
        self.totals.get_mut(cluster).fill(0.0);
    }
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

pub struct KMeans<'a> {
    points: &'a Points,
    pub centres: Points,
    metric: Metric,
    tolerance: f64,
    run_length: usize,
    runs: Vec<Run>,
    /// How far each centre has moved since the bounds were last right.
    moves: Vec<f64>,
    /// Which clusters had no point in some step.
    pub was_empty: Vec<bool>,
}

impl<'a> KMeans<'a> {
    pub fn new(points: &'a Points, centres: Points, metric: Metric, tolerance: f64) -> Self {
        let (clusters, run_length) = (centres.len(), (16 * centres.len()).max(2048));
        let run = |start: usize| Run {
            bounds: vec![Bounds::UNKNOWN; run_length.min(points.len() - start)],
            sums: Sums::new(clusters, centres.dimensions()),
        };
        let runs = (0..points.len()).step_by(run_length).map(run).collect();
        let (moves, was_empty) = (vec![0.0; clusters], vec![false; clusters]);
        Self { points, centres, metric, tolerance, run_length, runs, moves, was_empty }
    }

    /// Each point's cluster under the present centres.
    pub fn assignments(&mut self) -> Vec<u32> {
        self.sums();
        self.runs.iter().flat_map(|run| &run.bounds).map(|bounds| bounds.cluster).collect()
    }

    /// Assigns the points to the present centres, and adds them up.
    pub fn sums(&mut self) -> Sums {
        let (clusters, dimensions) = (self.centres.len(), self.centres.dimensions());
        let finder = Finder::new(&self.centres, self.metric);
        let moves = Moves::new(self.moves.iter_mut().map(std::mem::take));
        let pieces = self.points.values().par_chunks(self.run_length * dimensions);
        pieces.zip(&mut self.runs).with_max_len(1).for_each(|(values, run)| {
            let doubtful = moves.loosen(&mut run.bounds);
            let mut is_stale = vec![false; clusters];
            finder.find_each(values, &doubtful, |index, found| {
                let old = std::mem::replace(&mut run.bounds[index], found).cluster;
                for cluster in [old, found.cluster].into_iter().filter(|_| old != found.cluster) {
                    is_stale.get_mut(cluster as usize).into_iter().for_each(|stale| *stale = true);
                }
            });
            (0..clusters)
                .filter(|&cluster| is_stale[cluster])
                .for_each(|cluster| run.sums.clear(cluster));
            for (bounds, point) in run.bounds.iter().zip(values.chunks_exact(dimensions)) {
                if is_stale[bounds.cluster as usize] {
                    run.sums.add(bounds.cluster as usize, 1, point);
                }
            }
        });
        let mut sums = Sums::new(clusters, dimensions);
        self.runs.iter().for_each(|run| sums.add_all(&run.sums));
        sums
    }
}

impl Superstep for KMeans<'_> {
    fn step(&mut self) -> Outcome {
        let sums = self.sums();
        for cluster in 0..self.centres.len() {
            self.moves[cluster] =
                sums.move_centre(cluster, self.centres.get_mut(cluster), self.metric);
            self.was_empty[cluster] |= sums.counts[cluster] == 0;
        }
        outcome(self.moves.iter().copied().fold(0.0, f64::max), self.tolerance)
    }
}
