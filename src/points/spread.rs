//! Measures the spread of each column, and standardises points by it.

use std::path::Path;

use anyhow::{Result, ensure};

use super::Points;
use super::columns::are_long_ids;
use super::kept_rows::KeptRows;
use super::read::{PointOptions, matching};
use super::set::{PointInput, PointSet};
use crate::io::diagnostics::{self, quoted};
use crate::io::source;
use crate::pipeline;
use crate::spill::Spool;
use crate::table::header::names_an_id;

/// A column dominates the clustering if its deviation is over this many times that of all others
/// together. In the Palmer penguins data, body mass in grams beside lengths in millimetres has a
/// ratio of over fifty.
const OUTWEIGHS: f64 = 10.0;

/// A relative difference below this is rounding error, even in values that were saved with 15
/// digits.
const ROUNDING: f64 = 1e-14;

/// A sample of this many rows is enough to show that most tables have no dominant column.
const SAMPLE_ROWS: usize = 2000;

/// Each column's mean and population standard deviation. A constant column has a deviation of 0.
pub struct Spread {
    means: Vec<f64>,
    deviations: Vec<f64>,
}

impl Spread {
    pub fn of(points: &PointSet) -> Self {
        let count = points.len() as f64;
        // Values are measured from the first point, so that a constant column has a deviation of
        // exactly 0.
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
        // Dividing by the column's largest magnitude keeps the squares from underflowing or
        // overflowing.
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

    /// Returns points as z-scores. A constant column is centred but not scaled.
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

    /// Returns the column that dominates the others, and the ratio of its deviation to theirs.
    fn dominant(&self) -> Option<(usize, f64)> {
        let columns = || self.deviations.iter().copied().enumerate();
        let (widest, deviation) = columns().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let others = columns().filter(|it| it.0 != widest).fold(0.0, |all, it| it.1.hypot(all));
        (others > 0.0 && deviation > OUTWEIGHS * others).then(|| (widest, deviation / others))
    }
}

/// The spread of the points in another file, for `--standardize-by`.
pub struct Scale {
    file: String,
    spread: Spread,
    /// The names of the coordinates, if the file has a header.
    pub names: Vec<Vec<u8>>,
}

impl Scale {
    pub fn read(path: &Path, options: &PointOptions) -> Result<Self> {
        let options = PointOptions { kept_rows: KeptRows::None, ..options.clone() };
        let (table, file) =
            (PointInput::read(source::open_for_flag(path)?, &options)?, path.display().to_string());
        ensure!(
            table.points.len() > 0,
            "{file}: there are no points to take a scale from; check the file"
        );
        Ok(Self { file, spread: Spread::of(&table.points), names: table.start.names })
    }

    /// Returns the spread, unless the `input` has other coordinates.
    pub fn fitted_to(self, input: &PointInput) -> Result<Spread> {
        let (own, found) = (self.spread.means.len(), input.points.dimensions());
        let have_names = !self.names.is_empty() && !input.start.names.is_empty();
        let fits =
            own == found && (!have_names || matching(&input.start.names, &self.names).is_some());
        let listed = |names: &[Vec<u8>], count: usize| match have_names {
            true => names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", "),
            false => count.to_string(),
        };
        ensure!(
            fits || input.points.len() == 0,
            "{}: the coordinates are {}, but the input's are {}; name them alike, or choose with --columns",
            self.file,
            listed(&self.names, own),
            listed(&input.start.names, found)
        );
        Ok(self.spread)
    }
}

/// A table's points as z-scores.
pub struct Standardized {
    pub spread: Spread,
    pub points: PointSet,
}

impl Standardized {
    pub fn new(points: &PointSet, spread: Spread) -> Self {
        let mut scaled = Spool::default();
        let scale = |chunk, values: &mut Vec<f64>| {
            points.window(chunk)[..].clone_into(values);
            spread.scale(values);
        };
        pipeline::each(points.chunks(), scale, |values| scaled.extend(values));
        Self { points: PointSet { dimensions: points.dimensions, values: scaled.finish() }, spread }
    }
}

/// Warns if one coordinate dominates every distance, which is usually a matter of units.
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
