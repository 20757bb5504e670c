//! A shortcut for late steps, in which few centres move. A point's bounds still hold for the
//! centres at rest, so the point is screened only against the moved centres. That usually confirms
//! its cluster.

use wide::f32x8;

use super::bounds::Bounds;
use super::metric::Metric;
use super::screen::{GROUP, PROBES, Probes, Screen, Tile};
use crate::points::Points;
use crate::points::set::PointSet;

/// With fewer centres at rest than this, screening all centres is as fast.
const RESTING: usize = 2 * GROUP;

pub struct Movers {
    /// The indices of the moved centres, ascending.
    clusters: Vec<usize>,
    dimensions: usize,
    screen: Screen,
}

impl Movers {
    /// Returns the centres that have moved, or `None` if too many have moved for the shortcut to
    /// help.
    pub fn new(centres: &Points, moves: &[f64], metric: Metric) -> Option<Self> {
        let clusters = Vec::from_iter((0..moves.len()).filter(|&cluster| moves[cluster] > 0.0));
        let resting = moves.len() - clusters.len();
        if !metric.is_squared() || clusters.is_empty() || resting < RESTING.max(moves.len() / 3) {
            return None;
        }
        let moved = PointSet::from(centres.clone()).select(clusters.iter().copied());
        Some(Self {
            clusters,
            dimensions: centres.dimensions(),
            screen: Screen::new(&moved.into()),
        })
    }

    /// Renews the bounds of the `doubtful` points that keep their cluster. Returns the other
    /// doubtful points.
    pub fn confirm(&self, values: &[f64], doubtful: &[usize], all: &mut [Bounds]) -> Vec<usize> {
        let Self { clusters, dimensions, screen } = self;
        let (mut probes, mut others) = (Probes::default(), Vec::new());
        let mut tiles = vec![Tile::default(); clusters.len().div_ceil(GROUP)];
        for few in doubtful.chunks(PROBES) {
            screen.aim(few.iter().map(|it| &values[it * dimensions..][..*dimensions]), &mut probes);
            screen.floors(&probes, 0, &mut tiles);
            for (probe, &index) in few.iter().enumerate() {
                let own = clusters.binary_search(&(all[index].cluster as usize)).ok();
                let ceiling = own.map(|own| {
                    let floor = &mut tiles[own / GROUP][probe].0[own % GROUP];
                    std::mem::replace(floor, f32::INFINITY) + screen.headroom(own, &probes, probe)
                });
                // A distance too large for f32 has no finite upper bound.
                let upper = ceiling.map(|ceiling| ceiling.sqrt().min(f32::INFINITY));
                match all[index].after(upper, least(&tiles, probe).sqrt()) {
                    Some(bounds) => all[index] = bounds,
                    None => others.push(index),
                }
            }
        }
        others
    }
}

/// Returns the least of a probe's lower bounds, but at least 0.
#[inline]
fn least(tiles: &[Tile], probe: usize) -> f32 {
    let eights = tiles.iter().flat_map(|tile| tile[probe].0.as_chunks().0);
    let least = eights.fold(f32x8::splat(f32::INFINITY), |least, &it| least.fast_min(it.into()));
    least.to_array().into_iter().fold(f32::INFINITY, f32::min).max(0.0)
}
