//! Projects points to a plane: their own coordinates if there are at most two, and otherwise the
//! first two principal components.

use super::Points;
use crate::random::Random;

pub struct Projection {
    origin: Vec<f64>,
    axes: [Vec<f64>; 2],
    /// The share of the variance along each axis, if they are principal components.
    pub explained: Option<[f64; 2]>,
}

impl Projection {
    pub fn new(points: &Points) -> Self {
        let dimensions = points.dimensions();
        if dimensions <= 2 {
            let unit = |axis| (0..dimensions).map(|index| f64::from(index == axis)).collect();
            return Self {
                origin: vec![0.0; dimensions],
                axes: [unit(0), unit(1)],
                explained: None,
            };
        }
        let origin = points.mean();
        let centre =
            |point: &[f64]| point.iter().zip(&origin).map(|(value, mean)| value - mean).collect();
        let mut rest: Vec<Vec<f64>> = points.iter().map(centre).collect();
        let variance =
            |points: &[Vec<f64>]| points.iter().map(|point| dot(point, point)).sum::<f64>();
        let total = variance(&rest).max(f64::MIN_POSITIVE);
        let [(first, first_share), (second, second_share)] = [(); 2].map(|()| {
            let (axis, before) = (principal_axis(&rest, dimensions), variance(&rest));
            for point in &mut rest {
                let along = dot(point, &axis);
                add_multiple(point, -along, &axis);
            }
            (axis, (before - variance(&rest)).max(0.0) / total)
        });
        Self { origin, axes: [first, second], explained: Some([first_share, second_share]) }
    }

    pub fn apply(&self, point: &[f64]) -> [f64; 2] {
        self.axes.each_ref().map(|axis| dot(point, axis) - dot(&self.origin, axis))
    }
}

/// The direction of greatest variance, by power iteration; zero if there is no variance.
fn principal_axis(points: &[Vec<f64>], dimensions: usize) -> Vec<f64> {
    let mut random = Random::new(0);
    let mut axis: Vec<f64> = (0..dimensions).map(|_| random.fraction() + 0.5).collect();
    for _ in 0..100 {
        let mut next = vec![0.0; dimensions];
        points.iter().for_each(|point| add_multiple(&mut next, dot(point, &axis), point));
        let length =
            next.iter().fold(0.0, |length: f64, value| length.hypot(*value)).max(f64::MIN_POSITIVE);
        axis = next.into_iter().map(|value| value / length).collect();
    }
    axis
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}
