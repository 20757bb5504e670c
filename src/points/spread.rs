//! How far each column's values spread, and points in units of that.

use super::Points;
use super::columns::are_long_ids;
use super::set::PointSet;
use crate::io::diagnostics::{self, quoted};
use crate::pipeline;
use crate::spill::Spool;
use crate::table::header::names_an_id;

/// A column decides the clusters alone if its deviation is over this many times that of all the
/// others together. The body mass of penguins, in grams beside millimetres, has over fifty.
const OUTWEIGHS: f64 = 10.0;

/// Values that differ by less than this share of their size differ by rounding, even if they were
/// saved with 15 digits.
const ROUNDING: f64 = 1e-14;

/// Most tables are seen to be balanced from this many of their rows.
const SAMPLE_ROWS: usize = 2000;

/// Each column's mean, and its standard deviation over n. That of a constant column is 0.
pub struct Spread {
    means: Vec<f64>,
    deviations: Vec<f64>,
}

impl Spread {
    fn of(points: &PointSet) -> Self {
        let count = points.len() as f64;
        // Measured from the first point, a constant column has a deviation of exactly 0.
        let first = points.window(0..points.len().min(1));
        let fold = |step: &dyn Fn(f64, f64, usize) -> f64| {
            let mut all = vec![0.0; first.len()];
            points.for_each(|point| {
                for (column, held) in all.iter_mut().enumerate() {
                    *held = step(*held, point[column] - first[column], column);
                }
            });
            all
        };
        let offsets = fold(&|sum, value, _| sum + value / count);
        // In units of the column's reach, no square underflows or overflows.
        let reaches = fold(&|reach, value, _| reach.max(value.abs()).max(f64::MIN_POSITIVE));
        let squares =
            fold(&|sum, value, column| sum + ((value - offsets[column]) / reaches[column]).powi(2));
        let deviation = |((square, reach), first): ((&f64, f64), &f64)| {
            if reach <= ROUNDING * first.abs() { 0.0 } else { (square / count).sqrt() * reach }
        };
        Self {
            means: first.iter().zip(offsets).map(|(first, offset)| first + offset).collect(),
            deviations: squares.iter().zip(reaches).zip(first.iter()).map(deviation).collect(),
        }
    }

    /// Points of the same columns, in deviations from the mean. A constant column keeps its unit.
    pub fn standardize(&self, points: &Points) -> Points {
        let mut scaled = points.clone();
        self.scale(&mut scaled.values);
        scaled
    }

    fn scale(&self, values: &mut [f64]) {
        for point in values.chunks_mut(self.means.len().max(1)) {
            for ((value, mean), &deviation) in
                point.iter_mut().zip(&self.means).zip(&self.deviations)
            {
                *value = (*value - mean) / if deviation > 0.0 { deviation } else { 1.0 };
            }
        }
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
    pub points: PointSet,
}

impl Standardized {
    pub fn new(points: &PointSet) -> Self {
        let (spread, mut scaled) = (Spread::of(points), Spool::default());
        let scale = |piece, values: &mut Vec<f64>| {
            points.window(piece)[..].clone_into(values);
            spread.scale(values);
        };
        pipeline::each(points.pieces(), scale, |values| scaled.extend(values));
        Self { points: PointSet { dimensions: points.dimensions, values: scaled.finish() }, spread }
    }
}

/// Warns if one coordinate, as a rule for its unit, leaves the others no say in any distance.
pub fn warn_of_dominant(points: &PointSet, names: &[Vec<u8>]) {
    let sample = || points.select((0..points.len()).step_by(1 + points.len() / SAMPLE_ROWS));
    let confirmed =
        Spread::of(&sample().into()).dominant().and_then(|_| Spread::of(points).dominant());
    let Some((column, times)) = confirmed else { return };
    let sample = sample();
    let values = sample.values.iter().copied().skip(column).step_by(points.dimensions);
    let remedy = match are_long_ids(values) || names.get(column).is_some_and(|it| names_an_id(it)) {
        true => "if it is an id, leave it out with --columns",
        false => {
            "use --standardize, or --no-standardize if that is meant, or leave an id out with --columns"
        }
    };
    let name = names.get(column).map_or((column + 1).to_string(), |name| quoted(name));
    diagnostics::warn(format_args!(
        "coordinate {name} spreads {times:.0} times as far as all others together, so it alone \
         decides the clusters; {remedy}"
    ));
}
