//! What is known of a point's distances to the centres, without computing them.
//!
//! The bounds are f32, to be small and to fit a vector, and every operation on them rounds
//! outwards.

use wide::f32x8;

/// Centres whose indices agree modulo this are a family, and share a lane of a vector.
pub const FAMILIES: usize = 8;

/// More than any one operation rounds by.
const MARGIN: f32 = 4.0 * f32::EPSILON;

#[derive(Clone, Copy)]
pub struct Bounds {
    /// The nearest centre.
    pub cluster: u32,
    /// At least the distance to it.
    upper: f32,
    /// For each family, at most the distance to any other centre in it.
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

    /// These bounds after some centres have moved: its own to within `upper`, if it has, and any
    /// others to beyond `lower`. There are none if they cross.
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
    /// The furthest in each family.
    furthest: f32x8,
}

impl Moves {
    pub fn new(distances: impl Iterator<Item = f64>) -> Self {
        let each: Vec<f32> = distances.map(|distance| above(distance as f32)).collect();
        let furthest =
            |family| each.iter().skip(family).step_by(FAMILIES).fold(0.0, |a, &b| b.max(a));
        Self { furthest: std::array::from_fn::<_, FAMILIES, _>(furthest).into(), each }
    }

    /// Widens the bounds, but for those that would then cross, whose indices it returns.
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
