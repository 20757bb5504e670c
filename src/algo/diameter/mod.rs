//! The distribution of distances, which is estimated or counted.

pub mod exact;
pub mod hyperanf;

/// The number of ordered pairs at distance 1, 2 and so on.
pub struct Distances(pub Vec<f64>);

impl Distances {
    pub fn pairs(&self) -> f64 {
        self.0.iter().sum()
    }

    /// Returns the mean distance over the pairs that have a path, or 0 if there are none.
    pub fn mean(&self) -> f64 {
        let total: f64 =
            self.0.iter().zip(1u32..).map(|(pairs, hops)| pairs * f64::from(hops)).sum();
        if total > 0.0 { total / self.pairs() } else { 0.0 }
    }

    /// The distance within which 90% of those pairs lie, interpolated between whole hops.
    pub fn effective_diameter(&self) -> f64 {
        let mut missing = 0.9 * self.pairs();
        for (&pairs, below) in self.0.iter().zip(0u32..) {
            if pairs >= missing && pairs > 0.0 {
                return f64::from(below) + missing / pairs;
            }
            missing -= pairs;
        }
        0.0
    }
}
