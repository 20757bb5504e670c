//! Adds a weight of either sign to a distance, without making a negative cycle out of rounding.
//!
//! In plain floats, 0.3 - 0.1 - 0.2 is below 0, so a search would go round such a cycle for ever.

/// Numbers with at most this many digits, counted from the larger one's first, are decimals.
const DIGITS: i32 = 14;

/// The largest power of ten that a float holds exactly.
const EXACT_POWER: i32 = 22;

/// Adds short decimals exactly, and rounds any other sum up.
#[inline]
pub fn signed_sum(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Knuth's TwoSum gives what the addition has lost.
    let lost = (a - (sum - (sum - a))) + (b - (sum - a));
    let are_whole = a as i64 as f64 == a && b as i64 as f64 == b;
    let decimal = if are_whole { None } else { decimal_sum(a, b) };
    decimal.unwrap_or(if lost > 0.0 { sum.next_up() } else { sum })
}

fn decimal_sum(a: f64, b: f64) -> Option<f64> {
    let places = DIGITS - a.abs().max(b.abs()).log10().ceil().clamp(-99.0, 99.0) as i32;
    let scale = 10_u128.pow(places.clamp(0, EXACT_POWER) as u32) as f64;
    let [x, y] = [a, b].map(|number| (number * scale).round());
    (places > 0 && x / scale == a && y / scale == b).then(|| (x + y) / scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn decimals_add_exactly_and_no_round_trip_gains() {
        let mut random = Random::new(3);
        for _ in 0..20_000 {
            let [x, y] = [(); 2].map(|()| random.below(2_000_000) as f64 - 1e6);
            let scale = 10_f64.powi(random.below(9) as i32);
            assert_eq!(signed_sum(x / scale, y / scale), (x + y) / scale);
            let (distance, weight) = (x / 7.0, y / 3.0 / scale);
            assert!(signed_sum(signed_sum(distance, weight), -weight) >= distance);
        }
    }
}
