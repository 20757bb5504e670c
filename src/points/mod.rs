//! Points in space. [`Points`] holds a few in memory, and a [`set`] holds any number. [`read`]
//! parses them, and [`plot`] draws them.

pub mod centres;
mod columns;
pub mod kept_rows;
mod layout;
mod list_column;
pub mod plot;
mod projection;
pub mod read;
pub mod set;
pub mod spread;
pub mod write;

/// The largest coordinate. A larger one could overflow a squared distance.
pub const LARGEST: f64 = 1e150;

/// Points of equal dimension, in row-major order.
#[derive(Clone, Default)]
pub struct Points {
    dimensions: usize,
    values: Vec<f64>,
}

impl Points {
    pub fn new(dimensions: usize, values: Vec<f64>) -> Self {
        Self { dimensions, values }
    }

    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    pub fn len(&self) -> usize {
        self.values.len().checked_div(self.dimensions).unwrap_or(0)
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[f64] {
        &self.values[index * self.dimensions..][..self.dimensions]
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.values[index * self.dimensions..][..self.dimensions]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.dimensions.max(1))
    }

    pub fn mean(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.dimensions];
        self.iter()
            .for_each(|point| sums.iter_mut().zip(point).for_each(|(sum, value)| *sum += value));
        sums.into_iter().map(|sum| sum / self.len() as f64).collect()
    }
}

/// Scales a point to length 1, and returns `false` if it is 0. A point that has been scaled once
/// keeps its bits, so centres that are written and read again do not move.
pub fn normalize(point: &mut [f64]) -> bool {
    let squared_length = |point: &[f64]| point.iter().map(|value| value * value).sum::<f64>();
    if (squared_length(point) - 1.0).abs() <= (4 + point.len()) as f64 * f64::EPSILON {
        return true;
    }
    // Dividing by the largest magnitude first keeps the squares from underflowing.
    let largest = point.iter().fold(0.0, |largest, value| value.abs().max(largest));
    if largest > 0.0 {
        point.iter_mut().for_each(|value| *value /= largest);
        let length = squared_length(point).sqrt();
        point.iter_mut().for_each(|value| *value /= length);
    }
    largest > 0.0
}

/// Writes coordinates with tabs between them.
pub fn push_coordinates(out: &mut Vec<u8>, point: &[f64]) {
    for (index, &value) in point.iter().enumerate() {
        if index > 0 {
            out.push(b'\t');
        }
        crate::io::number::push_float(out, value);
    }
}
