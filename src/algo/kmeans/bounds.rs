//! Upper and lower bounds on a point's distances to the centres.
//!
//! The bounds are f32, so that they are small and fit one vector. Every operation rounds them
//! outwards.

use wide::f32x8;

/// Centres are grouped into *families* by their index modulo this. Each family has one lane of a
/// vector.
pub const FAMILIES: usize = 8;

/// A relative margin that exceeds the rounding error of any one operation.
const MARGIN: f32 = 4.0 * f32::EPSILON;

#[derive(Clone, Copy)]
pub struct Bounds {
    /// The nearest centre.
    pub cluster: u32,
    /// An upper bound on the distance to that centre.
    upper: f32,
    /// For each family, a lower bound on the distance to its other centres.
    lower: [f32; FAMILIES],
}

impl Bounds {
    pub const UNKNOWN: Self =
        Self { cluster: u32::MAX, upper: f32::INFINITY, lower: [0.0; FAMILIES] };

    #[inline(always)]
    pub fn new(cluster: u32, upper: f32, lower: f32x8) -> Self {
        let lower = lower.fast_min(f32x8::splat(f32::MAX)) * (1.0 - MARGIN) - f32::MIN_POSITIVE;
        Self { cluster, upper: above(upper), lower: lower.to_array() }
    }

    /// Returns the bounds after some centres have moved. `upper` is the new bound for the point's
    /// own centre, if that moved, and `lower` bounds the other moved centres. Returns `None` if the
    /// bounds then cross.
    #[inline]
    pub fn after(self, upper: Option<f32>, lower: f32) -> Option<Self> {
        let lower = f32x8::from(self.lower).fast_min(f32x8::splat(lower));
        Some(Self::new(self.cluster, upper.unwrap_or(self.upper), lower)).filter(|it| !it.cross())
    }

    #[inline(always)]
    fn cross(self) -> bool {
        f32x8::from(self.lower).simd_le(f32x8::splat(self.upper)).any()
    }
}

#[inline(always)]
fn above(value: f32) -> f32 {
    value * (1.0 + MARGIN) + f32::MIN_POSITIVE
}

/// How far the centres have moved.
pub struct Moves {
    each: Vec<f32>,
    /// The longest move in each family.
    furthest: f32x8,
}

impl Moves {
    pub fn new(distances: impl Iterator<Item = f64>) -> Self {
        let each: Vec<f32> = distances.map(|distance| above(distance as f32)).collect();
        let furthest =
            |family| each.iter().skip(family).step_by(FAMILIES).fold(0.0, |a, &b| b.max(a));
        Self { furthest: std::array::from_fn::<_, FAMILIES, _>(furthest).into(), each }
    }

    /// Widens each point's bounds by the moves. Bounds that would cross are left unchanged, and
    /// their indices are returned.
    pub fn loosen(&self, all: &mut [Bounds]) -> Vec<usize> {
        let (mut doubtful, mut count) = (vec![0; all.len()], 0);
        for (index, bounds) in all.iter_mut().enumerate() {
            let upper = bounds.upper + self.each.get(bounds.cluster as usize).unwrap_or(&0.0);
            let lower = f32x8::from(bounds.lower) - self.furthest;
            let loosened = Bounds::new(bounds.cluster, upper, lower);
            doubtful[count] = index;
            count += usize::from(loosened.cross());
            *bounds = std::hint::select_unpredictable(loosened.cross(), *bounds, loosened);
        }
        doubtful.truncate(count);
        doubtful
    }
}
