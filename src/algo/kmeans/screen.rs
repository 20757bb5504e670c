//! Fast lower bounds, called *floors*, on the squared distances between many points and a few
//! *probes*.
//!
//! A squared distance is |x|² + |c|² − 2x·c, so the floors are an f32 matrix product, computed with
//! the processor's widest vectors. Each floor is lowered by more than any rounding error. Floors
//! only rule pairs out, so no answer depends on the processor.

use multiversion::multiversion;
use rayon::prelude::*;

use crate::points::Points;
use crate::points::set::PointSet;
use crate::system::products::{self, Kernel, TileRow};

/// A tile covers a group of `GROUP` points and `PROBES` probes.
pub const GROUP: usize = products::WIDTH;
pub const PROBES: usize = products::HEIGHT;

/// For each probe: the result of [`Screen::shift`], and its coordinates times −2.
pub type Probes = products::Factors;

/// The floors between one group of points and each probe.
pub type Tile = products::Tile;

/// The origin is the median of about this many points.
const SAMPLE: usize = 32;

/// A larger square could overflow f32. With a larger relative error, the bound on rounding no
/// longer holds.
const LARGEST: f32 = 1e36;
const LARGEST_SHARE: f32 = 0.125;

/// The many points, translated so that the origin is among them, which keeps rounding errors small.
pub struct Screen {
    origin: Vec<f64>,
    /// For each group: a row with the results of [`Screen::shift`], then one row for each
    /// coordinate.
    rows: Vec<TileRow>,
    /// Twice the largest rounding error, as a share of |x|² + |c|².
    share: f32,
    multiply: Kernel,
}

impl Screen {
    pub fn bytes(points: &PointSet) -> usize {
        points.len() * (points.dimensions() + 1) * size_of::<f32>()
    }

    pub fn new(points: &PointSet) -> Self {
        let (count, dimensions) = (points.len(), points.dimensions());
        let origin = median(&points.select((0..count).step_by(count.div_ceil(SAMPLE))));
        let share = 2.0 * (dimensions + 12) as f32 * f32::EPSILON;
        let screen = Self { origin, rows: Vec::new(), share, multiply: products::kernels()[0] };
        let fill = |shifted: &mut Vec<f32>, (group, rows): (usize, &mut [TileRow])| {
            rows[0].0.fill(f32::MAX);
            let values = points.window(group * GROUP..count.min((group + 1) * GROUP));
            for (lane, point) in values.chunks_exact(dimensions).enumerate() {
                rows[0].0[lane] = screen.shift(point, 1.0, shifted);
                rows[1..].iter_mut().zip(&*shifted).for_each(|(row, &it)| row.0[lane] = it);
            }
        };
        let mut rows = vec![TileRow::default(); count.div_ceil(GROUP) * (dimensions + 1)];
        let groups = rows.par_chunks_mut(dimensions + 1).enumerate().with_min_len(8);
        groups.for_each_init(|| vec![0.0; dimensions], fill);
        Self { rows, ..screen }
    }

    /// Loads up to [`PROBES`] points into `probes`.
    #[inline]
    pub fn aim<'a>(&self, points: impl Iterator<Item = &'a [f64]>, probes: &mut Probes) {
        let Probes { runs: factors, terms: squares } = probes;
        factors.resize(PROBES * self.origin.len(), 0.0);
        for ((point, factors), square) in
            points.zip(factors.chunks_exact_mut(self.origin.len())).zip(squares)
        {
            *square = self.shift(point, -2.0, factors);
        }
    }

    /// Fills `tiles` with the floors of the groups from `first` on. A floor may be negative.
    #[inline]
    pub fn floors(&self, probes: &Probes, first: usize, tiles: &mut [Tile]) {
        (self.multiply)(&self.rows[first * (self.origin.len() + 1)..], probes, tiles);
    }

    /// Returns how far a pair's squared distance may be above its floor. The result may be
    /// infinite.
    #[inline]
    pub fn headroom(&self, point: usize, probes: &Probes, probe: usize) -> f32 {
        let own = self.rows[point / GROUP * (self.origin.len() + 1)].0[point % GROUP];
        3.0 * (self.share * (own + probes.terms[probe]).abs() + 2.0 * self.least_error())
    }

    /// Translates and scales a point into `shifted`. Returns a lower bound on its squared norm.
    #[inline]
    fn shift(&self, point: &[f64], scale: f32, shifted: &mut [f32]) -> f32 {
        let square = shift(point, &self.origin, scale, shifted);
        if square < LARGEST && self.share <= LARGEST_SHARE {
            return square * (1.0 - self.share) - self.least_error();
        }
        shifted.fill(0.0);
        f32::NEG_INFINITY
    }

    /// Returns a bound on the error from values that underflow f32.
    #[inline]
    fn least_error(&self) -> f32 {
        (self.origin.len() + 12) as f32 * f32::MIN_POSITIVE
    }
}

/// Returns the median of each coordinate. Unlike the mean, it stays among the points if one is an
/// outlier.
fn median(points: &Points) -> Vec<f64> {
    let middle = |dimension| {
        let mut values = Vec::from_iter(points.iter().map(|point| point[dimension]));
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    };
    (0..points.dimensions()).map(middle).collect()
}

#[multiversion(targets("x86_64+avx2"))]
fn shift(point: &[f64], origin: &[f64], scale: f32, shifted: &mut [f32]) -> f32 {
    for (shifted, (value, origin)) in shifted.iter_mut().zip(point.iter().zip(origin)) {
        *shifted = (value - origin) as f32 * scale;
    }
    let ((eights, rest), mut sums) = (shifted.as_chunks::<8>(), [0.0; 8]);
    for eight in eights {
        sums = std::array::from_fn(|lane| sums[lane] + eight[lane] * eight[lane]);
    }
    let [a, b, c, d, e, f, g, h] = sums;
    let sum = ((a + e) + (c + g)) + ((b + f) + (d + h));
    rest.iter().fold(sum, |sum, value| sum + value * value) / (scale * scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algo::kmeans::metric::Metric;
    use crate::random::Random;

    #[test]
    fn each_kernel_brackets_the_plain_sum() {
        let mut random = Random::new(2);
        for round in 0..300 {
            let (dimensions, count) = (1 + random.below(70), 1 + random.below(80));
            let scale = 10_f64.powi([0, 0, 3, -20, -24, -60, 17, 19, 140][round % 9]);
            let offset = [0.0, 1e7][random.below(2)];
            let mut points = |count: usize| {
                let mut value = |_| scale * (offset + random.fraction().powi(9) * 10.0);
                Points::new(dimensions, (0..count * dimensions).map(&mut value).collect())
            };
            let (many, few) = (points(count), points(PROBES));
            let (screen, mut probes) = (Screen::new(&many.clone().into()), Probes::default());
            screen.aim(few.iter(), &mut probes);
            let mut tiles = vec![Tile::default(); count.div_ceil(GROUP)];
            for kernel in products::kernels() {
                kernel(&screen.rows, &probes, &mut tiles);
                for (point, probe) in (0..count * PROBES).map(|it| (it / PROBES, it % PROBES)) {
                    let exact = Metric::Euclidean.measure(many.get(point), few.get(probe));
                    let floor = f64::from(tiles[point / GROUP][probe].0[point % GROUP]);
                    let headroom = f64::from(screen.headroom(point, &probes, probe));
                    assert!(floor <= exact && exact - floor <= headroom, "{round}");
                    assert!(scale != 1.0 || headroom < 1.0, "{round}");
                }
            }
        }
    }
}
