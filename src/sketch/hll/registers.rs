//! HyperLogLog's registers, laid out as postgresql-hll's, and the estimate from them.
//!
//! The estimator is the improved raw one of Ertl (2017), "New cardinality estimation algorithms for
//! HyperLogLog sketches". It corrects for empty and for full registers inside one formula, so it
//! needs no switch from linear counting and has no hump. Its standard error is 1.04/√m.

/// How many registers there are, and how wide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SketchShape {
    pub precision: u8,
    pub register_bits: u8,
}

impl SketchShape {
    pub fn registers(self) -> usize {
        1 << self.precision
    }

    /// The largest value that a hash can put in a register.
    pub fn largest(self) -> u8 {
        (u8::MAX >> (8 - self.register_bits)).min(64 - self.precision)
    }

    /// Returns a hash's register and value. The low bits pick the register, and the value is the
    /// position of the lowest 1 in the remaining bits.
    #[inline]
    pub fn place(self, hash: u64) -> (usize, u8) {
        let rest = hash >> self.precision;
        let value = if rest == 0 { 0 } else { rest.trailing_zeros() as u8 + 1 };
        (hash as usize & (self.registers() - 1), value.min(self.largest()))
    }

    /// A hash that [`SketchShape::place`] sends to this register, with this value from 1 to the largest.
    pub fn hash_of(self, index: usize, value: u8) -> u64 {
        index as u64 | 1 << (self.precision + value - 1)
    }

    #[inline]
    pub fn insert(self, registers: &mut [u8], hash: u64) {
        let (index, value) = self.place(hash);
        registers[index] = registers[index].max(value);
    }

    #[inline]
    pub fn unite(registers: &mut [u8], others: &[u8]) {
        registers.iter_mut().zip(others).for_each(|(own, &other)| *own = other.max(*own));
    }

    pub fn estimate(self, registers: &[u8]) -> f64 {
        // Four tallies are kept because equal neighbours are common, and each increment would wait
        // for the last.
        let mut tallies = [[0; 64]; 4];
        for four in registers.as_chunks::<4>().0 {
            tallies
                .iter_mut()
                .zip(four)
                .for_each(|(tally, &value)| tally[usize::from(value % 64)] += 1);
        }
        self.estimate_from(std::array::from_fn(|value| {
            tallies.iter().map(|tally| tally[value]).sum()
        }))
    }

    /// The estimate from the number of registers that hold each value.
    pub fn estimate_from(self, mut tally: [u32; 64]) -> f64 {
        let (m, full) = (self.registers() as f64, usize::from(self.largest()));
        // If every register is full the estimate is infinite, so return the largest finite
        // estimate.
        if f64::from(tally[full]) == m {
            tally[full] -= 1;
            tally[full - 1] += 1;
        }
        let mut z = m * tau(1.0 - f64::from(tally[full]) / m);
        for &count in tally[1..full].iter().rev() {
            z = 0.5 * (z + f64::from(count));
        }
        z += m * sigma(f64::from(tally[0]) / m);
        // The formula's bias with few registers runs from 0.5/m while they are empty to 1.08/m.
        let bias = 1.0 + (1.079 - 0.579 * f64::from(tally[0]) / m) / m;
        m * m / (2.0 * std::f64::consts::LN_2 * z * bias)
    }
}

impl std::fmt::Display for SketchShape {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "precision {} and {}-bit registers", self.precision, self.register_bits)
    }
}

fn sigma(mut x: f64) -> f64 {
    if x == 1.0 {
        return f64::INFINITY;
    }
    let (mut y, mut z) = (1.0, x);
    loop {
        x *= x;
        let next = z + x * y;
        if next == z {
            return z;
        }
        (y, z) = (2.0 * y, next);
    }
}

fn tau(mut x: f64) -> f64 {
    if x == 0.0 || x == 1.0 {
        return 0.0;
    }
    let (mut y, mut z) = (1.0, 1.0 - x);
    loop {
        (x, y) = (x.sqrt(), 0.5 * y);
        let next = z - (1.0 - x) * (1.0 - x) * y;
        if next == z {
            return z / 3.0;
        }
        z = next;
    }
}
