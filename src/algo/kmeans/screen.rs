//! Seeks a point's nearest centre in f32, with whatever vector instructions the processor has.
//!
//! Each centre scores |c|² − 2x·c, which is the squared distance less |x|². The lowest is trusted
//! only if it leads by more than rounding can explain, so no answer depends on the processor.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;
use wide::f32x8;

use super::bounds::{Bounds, FAMILIES};
use crate::points::Points;

/// Centres that are scored at once: eight vectors of eight.
const LANES: usize = 64;

/// The centres, moved so that their mean is the origin, which keeps rounding small.
pub struct Screen {
    origin: Vec<f64>,
    /// For each group of centres: a row of their |c|², then a row of −2c for each coordinate.
    rows: Vec<Row>,
    longest: f32,
}

/// A vector load that straddles two cache lines costs two.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([f32; LANES]);

/// One thread's buffers.
#[derive(Default)]
pub struct Scratch {
    shifted: Vec<f32>,
    scores: Vec<Row>,
}

impl Screen {
    pub fn new(centres: &Points) -> Self {
        let (origin, height) = (centres.mean(), centres.dimensions() + 1);
        let mut rows = vec![Row([0.0; LANES]); centres.len().div_ceil(LANES) * height];
        rows.iter_mut().step_by(height).for_each(|squares| squares.0.fill(f32::INFINITY));
        let mut longest = 0.0_f64;
        for (index, centre) in centres.iter().enumerate() {
            let (group, lane) = (&mut rows[index / LANES * height..][..height], index % LANES);
            let shifted = centre.iter().zip(&origin).map(|(value, origin)| value - origin);
            let square: f64 = shifted.clone().map(|value| value * value).sum();
            longest = longest.max(square.sqrt());
            group[0].0[lane] = square as f32;
            group[1..]
                .iter_mut()
                .zip(shifted)
                .for_each(|(row, value)| row.0[lane] = (-2.0 * value) as f32);
        }
        Self { origin, rows, longest: longest as f32 }
    }

    /// The point's bounds, unless it is too close to call.
    #[inline]
    pub fn nearest(&self, point: &[f64], scratch: &mut Scratch) -> Option<Bounds> {
        scratch.shifted.resize(point.len(), 0.0);
        scratch.scores.resize(self.rows.len() / (point.len() + 1), Row([0.0; LANES]));
        score(self, point, &mut scratch.shifted, &mut scratch.scores);
        let (eights, rest) = scratch.shifted.as_chunks();
        let squares = eights
            .iter()
            .map(|&it| f32x8::from_array(it))
            .fold(f32x8::ZERO, |sum, it| sum + it * it);
        let square = rest.iter().fold(squares.reduce_add(), |sum, value| sum + value * value);
        // No term exceeds `reach`, and each of the operations on it rounds by half an epsilon at
        // most.
        let reach = (square.sqrt() + self.longest).powi(2);
        let error = (point.len() + 12) as f32 * (f32::EPSILON * reach + f32::MIN_POSITIVE);

        let (cluster, lowest, others) = lowest(&scratch.scores);
        let (near, far) = (lowest + square + error, others + (square - error));
        let leads = far.simd_gt(f32x8::splat(near)).all() && reach < 1e37;
        leads.then(|| Bounds::new(cluster, near.sqrt(), far.sqrt()))
    }
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn score(screen: &Screen, point: &[f64], shifted: &mut [f32], scores: &mut [Row]) {
    for (shifted, (value, origin)) in shifted.iter_mut().zip(point.iter().zip(&screen.origin)) {
        *shifted = (value - origin) as f32;
    }
    let can_fuse = target_cfg_f!(target_feature = "fma");
    for (group, scores) in screen.rows.chunks(point.len() + 1).zip(scores) {
        let Row(mut sums) = group[0];
        for (Row(factors), &value) in group[1..].iter().zip(&*shifted) {
            for (sum, factor) in sums.iter_mut().zip(factors) {
                *sum = if can_fuse { factor.mul_add(value, *sum) } else { *sum + factor * value };
            }
        }
        *scores = Row(sums);
    }
}

/// The centre with the lowest score, that score, and the lowest of the others in each family.
#[inline]
fn lowest(scores: &[Row]) -> (u32, f32, f32x8) {
    let [mut best, mut second] = [f32x8::splat(f32::INFINITY); 2];
    let vectors = scores.iter().flat_map(|row| row.0.as_chunks().0);
    vectors.map(|&scores| f32x8::from_array(scores)).for_each(|scores| {
        second = second.fast_min(best.fast_max(scores));
        best = best.fast_min(scores);
    });
    let lesser = |a: f32, b: f32| if a < b { a } else { b };
    let [a, b, c, d, e, f, g, h] = best.to_array();
    let lowest = lesser(lesser(lesser(a, e), lesser(c, g)), lesser(lesser(b, f), lesser(d, h)));
    let is_lowest = best.simd_eq(f32x8::splat(lowest));
    let family = is_lowest.to_bitmask().trailing_zeros() as usize % FAMILIES;
    // If two scores are lowest, the sum is wrong, but then neither leads.
    let in_group = |(group, row): (usize, &Row)| -> usize {
        let hit = |place| {
            usize::from(row.0[place * FAMILIES + family] == lowest)
                * (group * LANES + place * FAMILIES)
        };
        (0..LANES / FAMILIES).map(hit).sum()
    };
    let cluster = family + scores.iter().enumerate().map(in_group).sum::<usize>();
    let is_tied = is_lowest.to_bitmask().count_ones() > 1;
    (cluster as u32, lowest, if is_tied { best } else { is_lowest.select(second, best) })
}
