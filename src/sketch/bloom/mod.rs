//! Bloom filters (Bloom, 1970), in our [`native`] format and in [`hadoop`]'s.
//!
//! A key sets k of m bits. Natively the positions come from its 128-bit XXH3: the i-th is
//! low + i·high, scrambled, then scaled to m in 64 bits. Without the scrambling, keys with similar
//! halves would share all their bits, and a small filter could not reach a rate such as 1e-9.

pub mod build;
pub mod files;
mod hadoop;
mod native;

use anyhow::{anyhow, ensure};
use xxhash_rust::xxh3::xxh3_128;

use super::murmur::hadoop_murmur2;
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::system::prefetch;

/// A file format, and with it the way in which keys are hashed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FilterFormat {
    Native,
    Hadoop,
}

/// The parameters that two filters must share to be merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FilterShape {
    pub format: FilterFormat,
    pub bits: u64,
    pub hashes: u32,
}

impl FilterShape {
    /// Fails if the shape is over the limits, before anything is allocated.
    pub fn new(format: FilterFormat, bits: u64, hashes: u32) -> anyhow::Result<Self> {
        let most =
            if format == FilterFormat::Hadoop { i32::MAX as u64 } else { limits::FILTER_BITS };
        ensure!(
            (1..=most).contains(&bits),
            "{bits} bits is outside this format's limits of 1 to {most}; use fewer keys or a higher rate"
        );
        let most = limits::FILTER_HASHES;
        ensure!(
            (1..=most).contains(&hashes),
            "{hashes} hashes is outside the limits of 1 to {most}; use a higher rate"
        );
        Ok(Self { format, bits, hashes })
    }

    /// The smallest filter that holds `items` keys at a false-positive `rate`.
    pub fn for_items(format: FilterFormat, items: u64, rate: f64) -> anyhow::Result<Self> {
        ensure!(0.0 < rate && rate < 1.0, "the false-positive rate must lie between 0 and 1");
        // The optimal number of hashes, rounded.
        let hashes = (-rate.log2()).round().max(1.0);
        let per_key = bits_per_key(rate, hashes);
        // The formula is slightly optimistic for few keys, so 2k spare bits are added.
        let words = ((per_key * items.max(1) as f64 + 2.0 * hashes) / 64.0).ceil();
        Self::new(format, (words * 64.0) as u64, hashes as u32)
    }

    /// Returns the most keys that [`FilterShape::for_items`] could have chosen this shape for. Neither
    /// format stores the rate, but the number of hashes is the rate's rounded logarithm.
    fn capacity(self) -> f64 {
        let hashes = f64::from(self.hashes);
        self.bits as f64 / bits_per_key((0.5 - hashes).exp2(), hashes)
    }

    /// Appends the positions of a key's bits.
    #[inline]
    pub fn positions(self, key: &[u8], positions: &mut Vec<u64>) {
        match self.format {
            FilterFormat::Native => self.native_positions(fingerprint(key), positions),
            FilterFormat::Hadoop => positions.extend((0..self.hashes).scan(0, |hash, _| {
                *hash = hadoop_murmur2(key, *hash);
                Some(u64::from(hash.unsigned_abs()) % self.bits)
            })),
        }
    }

    #[inline]
    pub fn native_positions(self, fingerprint: u128, positions: &mut Vec<u64>) {
        let (low, high) = (fingerprint as u64, (fingerprint >> 64) as u64 | 1);
        positions.extend((0..u64::from(self.hashes)).map(|index| {
            let sum = low.wrapping_add(index.wrapping_mul(high));
            let scrambled = (sum ^ sum >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
            ((u128::from(scrambled) * u128::from(self.bits)) >> 64) as u64
        }));
    }
}

/// Solves rate = (1 − e^(−kn/m))^k for m/n.
fn bits_per_key(rate: f64, hashes: f64) -> f64 {
    -hashes / (-rate.powf(1.0 / hashes)).ln_1p()
}

fn count_ones(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let counts = words.iter().map(|&word| u64::from_le_bytes(word).count_ones());
    counts.chain(rest.iter().map(|byte| byte.count_ones())).map(u64::from).sum()
}

/// Returns the hash from which a native filter derives all of a key's positions.
#[inline]
pub fn fingerprint(key: &[u8]) -> u128 {
    xxh3_128(key)
}

/// A set that may report a key that was never added, but never misses a key that was.
///
/// ```
/// let mut seen = superstep::BloomFilter::new(1000, 0.01)?;
/// seen.insert(b"ada");
/// assert!(seen.contains(b"ada") && !seen.contains(b"bo"));
/// # Ok::<(), superstep::Error>(())
/// ```
#[derive(Clone)]
pub struct BloomFilter {
    shape: FilterShape,
    /// Bit i is bit i mod 8 of byte i / 8, as in both formats.
    bytes: Vec<u8>,
}

impl BloomFilter {
    /// An empty filter that holds `items` keys at a false-positive `rate`.
    ///
    /// # Errors
    ///
    /// If the rate is not between 0 and 1, or the filter would have over 2^38 bits.
    pub fn new(items: u64, rate: f64) -> Result<Self, Error> {
        FilterShape::for_items(FilterFormat::Native, items, rate)
            .map(Self::empty)
            .map_err(|it| ErrorKind::Argument.wrap(it))
    }

    /// Adds a key.
    pub fn insert(&mut self, key: &[u8]) {
        let mut positions = Vec::new();
        self.shape.positions(key, &mut positions);
        self.set(&positions);
    }

    /// Whether the key may have been added.
    pub fn contains(&self, key: &[u8]) -> bool {
        let mut positions = Vec::new();
        self.shape.positions(key, &mut positions);
        self.has(&positions)
    }

    /// Adds all of `other`'s keys.
    ///
    /// # Errors
    ///
    /// If the two differ in size, number of hashes or format.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.require_shape(other.shape).map_err(|it| ErrorKind::Argument.wrap(it))?;
        self.unite(0, &other.bytes);
        Ok(())
    }

    pub(crate) fn empty(shape: FilterShape) -> Self {
        Self { shape, bytes: vec![0; shape.bits.div_ceil(8) as usize] }
    }

    pub(crate) fn shape(&self) -> FilterShape {
        self.shape
    }

    /// Sets many keys' bits at once, which lets the cache misses overlap.
    pub(crate) fn set(&mut self, positions: &[u64]) {
        for (index, &position) in positions.iter().enumerate() {
            if let Some(&ahead) = positions.get(index + 32) {
                prefetch(&self.bytes[(ahead / 8) as usize]);
            }
            self.bytes[(position / 8) as usize] |= 1 << (position % 8);
        }
    }

    #[inline]
    pub(crate) fn has(&self, positions: &[u64]) -> bool {
        positions
            .iter()
            .fold(1, |all, &position| all & self.bytes[(position / 8) as usize] >> (position % 8))
            == 1
    }

    pub(crate) fn set_positions(&self) -> impl Iterator<Item = u64> {
        let used = (0..).step_by(8).zip(&self.bytes).filter(|(_, byte)| **byte != 0);
        used.flat_map(|(start, byte)| {
            (0..8).filter(move |bit| byte >> bit & 1 == 1).map(move |bit| start + bit)
        })
    }

    pub(crate) fn load(&self) -> Load {
        Load::new(count_ones(&self.bytes), self.shape)
    }

    fn unite(&mut self, start: usize, bytes: &[u8]) {
        self.bytes[start..].iter_mut().zip(bytes).for_each(|(own, other)| *own |= other);
    }

    fn require_shape(&self, shape: FilterShape) -> anyhow::Result<()> {
        let describe = |it: FilterShape| {
            format!("{} bits and {} hashes ({:?})", it.bits, it.hashes, it.format).to_lowercase()
        };
        (shape == self.shape).then_some(()).ok_or_else(|| {
            anyhow!(
                "a filter of {} cannot join one of {}; build all with the same --items, --fp-rate and --format",
                describe(shape),
                describe(self.shape)
            )
        })
    }
}

/// How full a filter is.
pub struct Load {
    pub set_bits: u64,
    /// The estimated number of distinct keys; infinite if every bit is set.
    pub items: f64,
    /// The chance that a key that was not added passes.
    pub rate: f64,
}

impl Load {
    fn new(set_bits: u64, shape: FilterShape) -> Self {
        let (bits, hashes) = (shape.bits as f64, f64::from(shape.hashes));
        let fill = set_bits as f64 / bits;
        Self {
            set_bits,
            items: (-bits / hashes * (-fill).ln_1p()).round(),
            rate: fill.powf(hashes),
        }
    }

    /// Whether there are more keys than `items`, by more than the estimate's own error.
    pub fn exceeds(&self, items: f64) -> bool {
        self.items > items + items.sqrt()
    }
}

impl std::fmt::Debug for BloomFilter {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "BloomFilter({} bits, {} hashes)", self.shape.bits, self.shape.hashes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Even positions are what make the rate hold, and they can be checked without the memory.
    #[test]
    fn positions_are_even_beyond_32_bits() {
        let shape = FilterShape::new(FilterFormat::Native, 5 << 33, 7).unwrap();
        let mut positions = Vec::new();
        (0..20_000u32).for_each(|key| shape.positions(&key.to_le_bytes(), &mut positions));
        for part in [|position: u64| position >> 32, |position: u64| position % 10] {
            let mut counts = [0; 10];
            positions.iter().for_each(|&position| counts[part(position) as usize] += 1);
            assert!(counts.iter().all(|count| (13_500..14_500).contains(count)), "{counts:?}");
        }
    }
}
