//! Finds the nearest centre of a point under the [`Metric`]. A tie goes to the first centre.
//!
//! With many centres, a [`Screen`] usually rules out all but one. Exact distances are computed only
//! if several remain.

use wide::f32x8;

use super::bounds::{Bounds, FAMILIES};
use super::metric::{Bundles, LANES, Metric};
use super::screen::{GROUP, PROBES, Probes, Screen, Tile};
use crate::points::Points;
use crate::system::prefetch;

/// With fewer centres than this, the plain sum is as fast.
const SCREENED_FROM: usize = 8;

// Each lane of a bundle must correspond to one family.
const _: () = assert!(LANES == FAMILIES);

pub struct Finder<'a> {
    centres: &'a Points,
    metric: Metric,
    bundles: Bundles,
    screen: Option<Screen>,
}

impl<'a> Finder<'a> {
    pub fn new(centres: &'a Points, metric: Metric) -> Self {
        let screened = metric.is_squared() && centres.len() >= SCREENED_FROM;
        let screen = screened.then(|| Screen::new(&centres.clone().into()));
        Self { centres, metric, bundles: Bundles::new(centres, metric), screen }
    }

    /// Calls `found` with the index and the new bounds of each point in `indices`.
    pub fn find_each(
        &self,
        values: &[f64],
        indices: &[usize],
        mut found: impl FnMut(usize, Bounds),
    ) {
        let dimensions = self.centres.dimensions();
        let point = |&index: &usize| &values[index * dimensions..][..dimensions];
        let Some(screen) = &self.screen else {
            return indices.iter().for_each(|it| found(*it, self.measured(point(it), |_| None)));
        };
        let mut tiles = vec![Tile::default(); self.centres.len().div_ceil(GROUP)];
        let mut probes = Probes::default();
        for (turn, few) in indices.chunks(PROBES).enumerate() {
            screen.aim(few.iter().map(point), &mut probes);
            screen.floors(&probes, 0, &mut tiles);
            for (probe, index) in few.iter().enumerate() {
                if let Some(ahead) = indices.get((turn + 1) * PROBES + probe) {
                    point(ahead).iter().step_by(8).take(16).for_each(prefetch);
                }
                let (cluster, floor, others) = lowest(&tiles, probe);
                let ceiling = floor + screen.headroom(cluster, &probes, probe);
                let is_beyond = |floors: &f32x8| floors.simd_gt(f32x8::splat(ceiling)).all();
                let bounds = if is_beyond(&others) {
                    Bounds::new(cluster as u32, ceiling.sqrt(), others.sqrt())
                } else {
                    let floors = |bundle| Some(floors_of(&tiles, probe, bundle)).filter(is_beyond);
                    self.measured(point(index), floors)
                };
                found(*index, bounds);
            }
        }
    }

    /// Computes exact distances to each bundle, except bundles for which `ruled_out` returns lower
    /// bounds.
    #[inline]
    fn measured(&self, point: &[f64], ruled_out: impl Fn(usize) -> Option<f32x8>) -> Bounds {
        let (mut cluster, mut best, mut others) = (0, f64::INFINITY, [f64::INFINITY; FAMILIES]);
        for bundle in 0..self.centres.len().div_ceil(LANES) {
            let measures = match ruled_out(bundle) {
                Some(floors) => floors.to_array().map(f64::from),
                None => self.bundles.measures(bundle, point),
            };
            for mut other in (bundle * LANES..self.centres.len()).zip(measures) {
                if other.1 < best {
                    (other, (cluster, best)) = ((cluster, best), other);
                }
                others[other.0 % FAMILIES] = other.1.min(others[other.0 % FAMILIES]);
            }
        }
        let distance = |measure| self.metric.distance_of(measure) as f32;
        Bounds::new(cluster as u32, distance(best), others.map(distance).into())
    }
}

#[inline]
fn floors_of(tiles: &[Tile], probe: usize, bundle: usize) -> f32x8 {
    let first = bundle * LANES;
    tiles[first / GROUP][probe].0.as_chunks().0[first % GROUP / LANES].into()
}

/// Returns the centre with the least lower bound, that bound, and the least bound of the other
/// centres in each family.
#[inline]
fn lowest(tiles: &[Tile], probe: usize) -> (usize, f32, f32x8) {
    let [mut best, mut second] = [f32x8::splat(f32::INFINITY); 2];
    for tile in tiles {
        for floors in tile[probe].0.as_chunks().0.iter().map(|&it| f32x8::from_array(it)) {
            second = second.fast_min(best.fast_max(floors));
            best = best.fast_min(floors);
        }
    }
    let lesser = |a: f32, b: f32| if a < b { a } else { b };
    let [a, b, c, d, e, f, g, h] = best.to_array();
    let lowest = lesser(lesser(lesser(a, e), lesser(c, g)), lesser(lesser(b, f), lesser(d, h)));
    let is_lowest = best.simd_eq(f32x8::splat(lowest));
    let family = is_lowest.to_bitmask().trailing_zeros() as usize % FAMILIES;
    let in_group = |(group, tile): (usize, &Tile)| {
        let hit =
            |place| usize::from(tile[probe].0[place + family] == lowest) * (group * GROUP + place);
        (0..GROUP).step_by(FAMILIES).map(hit).fold(0, usize::max)
    };
    let cluster = family + tiles.iter().enumerate().map(in_group).fold(0, usize::max);
    let is_tied = is_lowest.to_bitmask().count_ones() > 1;
    (cluster, lowest, if is_tied { best } else { is_lowest.select(second, best) })
}
