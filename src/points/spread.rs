//! How far each column's values spread, and points in units of that.

use rayon::prelude::*;

use super::Points;
use crate::io::diagnostics::{self, quoted};

/// A column decides the clusters alone if its deviation is over this many times that of all the
/// others together. The body mass of penguins, in grams beside millimetres, has over fifty.
const OUTWEIGHS: f64 = 10.0;

/// Most tables are seen to be balanced from this many of their rows.
const SAMPLE_ROWS: usize = 2000;

/// Each column's mean, and its standard deviation over n.
pub struct Spread {
    means: Vec<f64>,
    deviations: Vec<f64>,
}

impl Spread {
    fn of<'a>(points: impl Iterator<Item = &'a [f64]> + Clone) -> Self {
        let count = points.clone().count() as f64;
        // Measured from the first point, a constant column has a deviation of exactly 0.
        let first = points.clone().next().unwrap_or_default();
        let fold = |step: &dyn Fn(f64, f64, usize) -> f64| {
            let mut all = vec![0.0; first.len()];
            for point in points.clone() {
                for (column, held) in all.iter_mut().enumerate() {
                    *held = step(*held, point[column] - first[column], column);
                }
            }
            all
        };
        let offsets = fold(&|sum, value, _| sum + value / count);
        // In units of the column's reach, no square underflows or overflows.
        let reaches = fold(&|reach, value, _| reach.max(value.abs()).max(f64::MIN_POSITIVE));
        let squares =
            fold(&|sum, value, column| sum + ((value - offsets[column]) / reaches[column]).powi(2));
        let deviation = |(square, reach): (&f64, f64)| (square / count).sqrt() * reach;
        Self {
            means: first.iter().zip(offsets).map(|(first, offset)| first + offset).collect(),
            deviations: squares.iter().zip(reaches).map(deviation).collect(),
        }
    }

    /// Points of the same columns, in deviations from the mean. A constant column keeps its unit.
    pub fn standardize(&self, points: &Points) -> Points {
        let mut scaled = points.clone();
        scaled.values.par_chunks_mut(points.dimensions.max(1)).with_min_len(1 << 10).for_each(
            |point| {
                for ((value, mean), &deviation) in
                    point.iter_mut().zip(&self.means).zip(&self.deviations)
                {
                    *value = (*value - mean) / if deviation > 0.0 { deviation } else { 1.0 };
                }
            },
        );
        scaled
    }

    /// The column that outweighs all the others that vary, and by how many times.
    fn dominant(&self) -> Option<(usize, f64)> {
        let columns = || self.deviations.iter().copied().enumerate();
        let (widest, deviation) = columns().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let others = columns().filter(|it| it.0 != widest).fold(0.0, |all, it| it.1.hypot(all));
        (others > 0.0 && deviation > OUTWEIGHS * others).then(|| (widest, deviation / others))
    }
}

/// A table's points in units of their columns' deviations.
pub struct Standardized {
    pub spread: Spread,
    pub points: Points,
}

impl Standardized {
    pub fn new(points: &Points) -> Self {
        let spread = Spread::of(points.iter());
        Self { points: spread.standardize(points), spread }
    }
}

/// Warns if one coordinate, as a rule for its unit, leaves the others no say in any distance.
pub fn warn_of_dominant(points: &Points, names: &[Vec<u8>]) {
    let sample = points.iter().step_by(1 + points.len() / SAMPLE_ROWS);
    let confirmed =
        Spread::of(sample).dominant().and_then(|_| Spread::of(points.iter()).dominant());
    if let Some((column, times)) = confirmed {
        let name = names.get(column).map_or((column + 1).to_string(), |name| quoted(name));
        diagnostics::warn(format_args!(
            "coordinate {name} spreads {times:.0} times as far as all others together, so it alone \
             decides the clusters; use --standardize, or --no-standardize if that is meant"
        ));
    }
}
