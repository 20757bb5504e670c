//! Many byte strings in one allocation.

use crate::system::prefetch_at;

#[derive(Clone)]
pub struct Strings {
    bytes: Vec<u8>,
    /// Where each string starts, and where the last one ends.
    bounds: Vec<usize>,
}

impl Default for Strings {
    fn default() -> Self {
        Self { bytes: Vec::new(), bounds: vec![0] }
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for Strings {
    fn from_iter<I: IntoIterator<Item = T>>(all: I) -> Self {
        let mut strings = Self::default();
        all.into_iter().for_each(|string| strings.push(string.as_ref()));
        strings
    }
}

impl Strings {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Returns the total length of the strings.
    pub fn bytes(&self) -> usize {
        self.bytes.len()
    }

    /// Returns whether any string has this byte.
    pub fn holds(&self, byte: u8) -> bool {
        memchr::memchr(byte, &self.bytes).is_some()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index]..self.bounds[index + 1]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    #[inline]
    pub fn push(&mut self, string: &[u8]) {
        self.push_with(|bytes| bytes.extend_from_slice(string));
    }

    /// Adds the string that `write` appends.
    #[inline]
    pub fn push_with<T>(&mut self, write: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let written = write(&mut self.bytes);
        self.bounds.push(self.bytes.len());
        written
    }

    pub fn append(&mut self, other: &Self) {
        let base = self.bytes.len();
        self.bytes.extend_from_slice(&other.bytes);
        self.bounds.extend(other.bounds[1..].iter().map(|bound| base + bound));
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.bounds.truncate(1);
    }

    /// Prefetches the bounds that [`Strings::get`] reads first.
    #[inline]
    pub fn prefetch_bounds(&self, index: usize) {
        prefetch_at(&self.bounds, index);
        prefetch_at(&self.bounds, index.wrapping_add(1));
    }

    /// Prefetches the first and last bytes of a string.
    #[inline]
    pub fn prefetch(&self, index: usize) {
        self.bounds[index..][..2].iter().for_each(|&end| prefetch_at(&self.bytes, end));
    }
}

/// Compares two strings. Short ones are compared as two words, which is faster than a call to
/// `memcmp`.
#[inline(always)]
pub fn are_equal(a: &[u8], b: &[u8]) -> bool {
    fn ends<const N: usize>(text: &[u8]) -> [Option<&[u8; N]>; 2] {
        [text.first_chunk(), text.last_chunk()]
    }
    a.len() == b.len()
        && match a.len() {
            2..4 => ends::<2>(a) == ends(b),
            4..8 => ends::<4>(a) == ends(b),
            8..=16 => ends::<8>(a) == ends(b),
            17..=32 => ends::<16>(a) == ends(b),
            _ => a == b,
        }
}
