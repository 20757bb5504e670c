//! The mean silhouette (Rousseeuw, 1987) of several clusterings of the same points.
//!
//! A point's silhouette is (b − a) / max(a, b). a is its mean distance to the other points of its
//! cluster, and b is its least mean distance to the points of another cluster. A point that is alone
//! in its cluster has 0. The work grows with the square of the points, so a large set is sampled, and
//! each distance serves all the clusterings.

use super::Space;
use super::metric::{Bundles, LANES};
use crate::io::diagnostics;
use crate::parallel;
use crate::random::Random;
use crate::spill::Array;

/// Up to this many points, all are used.
const SAMPLE_POINTS: usize = 10_000;

/// The number of points in one job.
const RUN: usize = 64;

pub struct Silhouettes<'a> {
    space: Space<'a>,
    /// The indices of the sampled points, ascending.
    sample: Vec<usize>,
    /// For each clustering: the cluster of each sampled point, and the size of each cluster.
    clusterings: Vec<(Vec<u32>, Vec<usize>)>,
}

impl<'a> Silhouettes<'a> {
    pub fn new(space: Space<'a>, seed: u64) -> Self {
        let mut sample: Vec<_> =
            Random::new(seed).shuffled(space.points.len()).take(SAMPLE_POINTS).collect();
        sample.sort_unstable();
        Self { space, sample, clusterings: Vec::new() }
    }

    /// Adds a clustering into `k` clusters.
    pub fn add(&mut self, k: usize, assignments: &Array<u32>) {
        let clusters: Vec<_> =
            self.sample.iter().map(|&it| assignments.window(it..it + 1)[0]).collect();
        let mut sizes = vec![0; k];
        clusters.iter().for_each(|&cluster| sizes[cluster as usize] += 1);
        self.clusterings.push((clusters, sizes));
    }

    /// Returns each clustering's mean silhouette, which is NaN if one cluster has all the points.
    pub fn means(&self) -> Vec<f64> {
        let (points, metric) =
            (self.space.measured_points().select(self.sample.iter().copied()), self.space.metric);
        let (bundles, count) = (Bundles::new(&points, metric), points.len());
        let sums_of_run = |start: usize| {
            diagnostics::progress(format_args!("the silhouette of point {start} of {count}"));
            let (mut sums, mut distances) = (vec![0.0; self.clusterings.len()], Vec::new());
            for index in start..count.min(start + RUN) {
                distances.clear();
                for bundle in 0..count.div_ceil(LANES) {
                    distances.extend(
                        bundles
                            .measures(bundle, points.get(index))
                            .map(|it| metric.dissimilarity(it)),
                    );
                }
                for (sum, (clusters, sizes)) in sums.iter_mut().zip(&self.clusterings) {
                    *sum += silhouette(clusters[index] as usize, &distances, clusters, sizes);
                }
            }
            sums
        };
        let runs = parallel::map((0..count).step_by(RUN), sums_of_run);
        let mean = |clustering: usize| {
            runs.iter().map(|sums| sums[clustering]).sum::<f64>() / count as f64
        };
        (0..self.clusterings.len()).map(mean).collect()
    }
}

/// Returns the silhouette of a point in the cluster `own`, from its distance to every point.
fn silhouette(own: usize, distances: &[f64], clusters: &[u32], sizes: &[usize]) -> f64 {
    let mut sums = vec![0.0; sizes.len()];
    clusters
        .iter()
        .zip(distances)
        .for_each(|(&cluster, distance)| sums[cluster as usize] += distance);
    let others = (0..sizes.len()).filter(|&cluster| cluster != own && sizes[cluster] > 0);
    let Some(apart) = others.map(|it| sums[it] / sizes[it] as f64).reduce(f64::min) else {
        return f64::NAN;
    };
    let within = sums[own] / (sizes[own] - 1) as f64;
    if sizes[own] == 1 || apart == within { 0.0 } else { (apart - within) / apart.max(within) }
}
