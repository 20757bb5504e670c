//! The sums of each cluster's points, and their means.
//!
//! A sum is two floats: the total, and the rounding error of that total (Knuth's two-sum). With a
//! single float, the mean of many nanosecond timestamps is off by more than they differ, and points
//! then change cluster for ever.

use multiversion::multiversion;

use crate::points::Points;

pub struct Sums {
    pub counts: Vec<u64>,
    totals: Points,
    remainders: Points,
}

impl Sums {
    pub fn new(clusters: usize, dimensions: usize) -> Self {
        let zeros = Points::new(dimensions, vec![0.0; clusters * dimensions]);
        Self { counts: vec![0; clusters], totals: zeros.clone(), remainders: zeros }
    }

    /// The two parts of a cluster's sum.
    pub fn parts(&self, cluster: usize) -> [&[f64]; 2] {
        [self.totals.get(cluster), self.remainders.get(cluster)]
    }

    /// Adds `count` points by the [`Sums::parts`] of their sum.
    pub fn add_parts(&mut self, cluster: usize, count: u64, parts: [&[f64]; 2]) {
        self.counts[cluster] += count;
        for part in parts {
            add(self.totals.get_mut(cluster), self.remainders.get_mut(cluster), part);
        }
    }

    pub fn add_all(&mut self, other: &Self) {
        for (cluster, &count) in other.counts.iter().enumerate().filter(|it| *it.1 > 0) {
            self.add_parts(cluster, count, other.parts(cluster));
        }
    }

    /// Recomputes the sums of the stale clusters. `points` yields every point with its cluster.
    pub fn renew<'a>(
        &mut self,
        is_stale: &[bool],
        points: impl Iterator<Item = (usize, &'a [f64])>,
    ) {
        for cluster in (0..is_stale.len()).filter(|&cluster| is_stale[cluster]) {
            self.counts[cluster] = 0;
            self.totals.get_mut(cluster).fill(0.0);
            self.remainders.get_mut(cluster).fill(0.0);
        }
        add_points(self, points.filter(|&(cluster, _)| is_stale[cluster]));
    }

    /// The mean of a cluster's points, unless it has none.
    pub fn mean(&self, cluster: usize) -> Option<Vec<f64>> {
        let (count, [totals, remainders]) = (self.counts[cluster] as f64, self.parts(cluster));
        let divide = |(&total, &remainder): (&f64, &f64)| {
            let quotient = total / count;
            quotient + (quotient.mul_add(-count, total) + remainder) / count
        };
        (count > 0.0).then(|| totals.iter().zip(remainders).map(divide).collect())
    }
}

/// Each coordinate is summed separately, so the result does not depend on the vector width.
#[multiversion(targets("x86_64+avx2"))]
fn add_points<'a, P: Iterator<Item = (usize, &'a [f64])>>(sums: &mut Sums, points: P) {
    for (cluster, point) in points {
        sums.counts[cluster] += 1;
        add(sums.totals.get_mut(cluster), sums.remainders.get_mut(cluster), point);
    }
}

#[inline(always)]
fn add(totals: &mut [f64], remainders: &mut [f64], values: &[f64]) {
    for ((total, remainder), value) in totals.iter_mut().zip(remainders).zip(values) {
        let sum = *total + value;
        let added = sum - *total;
        *remainder += (*total - (sum - added)) + (value - added);
        *total = sum;
    }
}
