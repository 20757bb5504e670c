//! The nearest centre of a point.
//!
//! The answer is defined by the plain sum over the coordinates in f64, a tie going to the first
//! centre. With many centres, a [`Screen`] finds most answers sooner.

use super::bounds::{Bounds, FAMILIES};
use super::screen::{Scratch, Screen};
use crate::points::Points;
use crate::system::prefetch;

/// With fewer centres than this, the plain sum is as fast.
const SCREENED_FROM: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Metric {
    Euclidean,
    Manhattan,
}

impl Metric {
    /// What is compared: the distance, or for the Euclidean one its square.
    #[inline]
    pub fn measure(self, a: &[f64], b: &[f64]) -> f64 {
        let differences = a.iter().zip(b).map(|(a, b)| a - b);
        match self {
            Self::Euclidean => {
                differences.fold(0.0, |sum, difference| sum + difference * difference)
            }
            Self::Manhattan => differences.fold(0.0, |sum, difference| sum + difference.abs()),
        }
    }

    fn distance_of(self, measure: f64) -> f64 {
        if self == Self::Euclidean { measure.sqrt() } else { measure }
    }

    pub fn distance(self, a: &[f64], b: &[f64]) -> f64 {
        self.distance_of(self.measure(a, b))
    }
}

pub struct Finder<'a> {
    centres: &'a Points,
    metric: Metric,
    screen: Option<Screen>,
}

impl<'a> Finder<'a> {
    pub fn new(centres: &'a Points, metric: Metric) -> Self {
        let screened = metric == Metric::Euclidean && centres.len() >= SCREENED_FROM;
        Self { centres, metric, screen: screened.then(|| Screen::new(centres)) }
    }

    /// Calls `found` for each of the points of `values` that `indices` names.
    pub fn find_each(
        &self,
        values: &[f64],
        indices: &[usize],
        mut found: impl FnMut(usize, Bounds),
    ) {
        let dimensions = self.centres.dimensions();
        let point = |index: usize| &values[index * dimensions..][..dimensions];
        let mut scratch = Scratch::default();
        for (turn, &index) in indices.iter().enumerate() {
            if let Some(&ahead) = indices.get(turn + 4) {
                point(ahead).iter().step_by(8).take(16).for_each(prefetch);
            }
            let screened =
                self.screen.as_ref().and_then(|it| it.nearest(point(index), &mut scratch));
            found(index, screened.unwrap_or_else(|| self.plain(point(index))));
        }
    }

    fn plain(&self, point: &[f64]) -> Bounds {
        let (mut cluster, mut best, mut others) = (0, f64::INFINITY, [f64::INFINITY; FAMILIES]);
        for (index, centre) in self.centres.iter().enumerate() {
            let mut other = (index, self.metric.measure(point, centre));
            if other.1 < best {
                (other, (cluster, best)) = ((cluster, best), other);
            }
            others[other.0 % FAMILIES] = other.1.min(others[other.0 % FAMILIES]);
        }
        let distance = |measure| self.metric.distance_of(measure) as f32;
        Bounds::new(cluster as u32, distance(best), others.map(distance).into())
    }
}
