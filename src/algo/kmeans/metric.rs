//! Distance metrics. Each is defined by the plain sum over the coordinates, in f64 and in order.

use multiversion::multiversion;

use crate::points::{Points, normalize};

/// The number of distances that are summed in parallel lanes. In a single sum, each addition waits
/// for the previous one.
pub const LANES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Metric {
    Euclidean,
    Manhattan,
    /// Spherical k-means (Dhillon and Modha, 2001). Points and centres have length 1, so the Euclidean
    /// distance orders them as the cosine does.
    Cosine,
}

impl Metric {
    /// Returns the value that is compared: the Manhattan distance, or the squared Euclidean
    /// distance.
    #[inline]
    pub fn measure(self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + self.term(a - b))
    }

    #[inline(always)]
    fn term(self, difference: f64) -> f64 {
        match self {
            Self::Euclidean | Self::Cosine => difference * difference,
            Self::Manhattan => difference.abs(),
        }
    }

    #[inline]
    pub fn distance_of(self, measure: f64) -> f64 {
        if self.is_squared() { measure.sqrt() } else { measure }
    }

    /// Returns whether the measure is a sum of squares.
    #[inline]
    pub fn is_squared(self) -> bool {
        self != Self::Manhattan
    }

    /// Returns the cost of a measure, or of a sum of measures. Between points of length 1, half the
    /// squared distance is 1 minus the cosine.
    pub fn cost_of(self, measure: f64) -> f64 {
        if self == Self::Cosine { measure / 2.0 } else { measure }
    }

    /// Returns what a silhouette takes for the distance.
    #[inline]
    pub fn dissimilarity(self, measure: f64) -> f64 {
        if self == Self::Euclidean { measure.sqrt() } else { self.cost_of(measure) }
    }

    /// Returns the centre of points with this mean. Directions that cancel out have none.
    pub fn centre(self, mut mean: Vec<f64>) -> Option<Vec<f64>> {
        (self != Self::Cosine || normalize(&mut mean)).then_some(mean)
    }

    pub fn distance(self, a: &[f64], b: &[f64]) -> f64 {
        self.distance_of(self.measure(a, b))
    }
}

/// Points transposed into *bundles* of [`LANES`], for vector instructions. The last bundle is
/// padded with points at infinity.
pub struct Bundles {
    metric: Metric,
    /// For each bundle, a row for each coordinate.
    rows: Vec<[f64; LANES]>,
}

impl Bundles {
    pub fn new(points: &Points, metric: Metric) -> Self {
        let dimensions = points.dimensions();
        let mut rows = vec![[f64::INFINITY; LANES]; points.len().div_ceil(LANES) * dimensions];
        for (index, point) in points.iter().enumerate() {
            let bundle = &mut rows[index / LANES * dimensions..];
            bundle.iter_mut().zip(point).for_each(|(row, &value)| row[index % LANES] = value);
        }
        Self { metric, rows }
    }

    /// Returns the [`Metric::measure`] from `point` to each point of a bundle, bit for bit.
    #[inline]
    pub fn measures(&self, bundle: usize, point: &[f64]) -> [f64; LANES] {
        add_terms(self.metric, &self.rows[bundle * point.len()..], point)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_terms(metric: Metric, rows: &[[f64; LANES]], point: &[f64]) -> [f64; LANES] {
    let mut sums = [0.0; LANES];
    for (row, value) in rows.iter().zip(point) {
        sums.iter_mut().zip(row).for_each(|(sum, other)| *sum += metric.term(value - other));
    }
    sums
}
