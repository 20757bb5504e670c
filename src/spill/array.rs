//! An immutable array of plain numbers, in memory, in a scratch file or in a packed graph.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::budget;
use super::file::ScratchFile;
use super::section::Section;
use crate::system::Mapping;

/// A larger window is mapped instead of read, so that it does not count against the memory budget.
const LARGE_WINDOW: usize = 1 << 20;

/// Reading across a gap of up to this many bytes is faster than making a second system call.
const GAP: usize = 1 << 12;

#[derive(Clone)]
pub struct Array<T>(Place<T>);

#[derive(Clone)]
enum Place<T> {
    Memory(Vec<T>),
    Disk(Arc<Stored>),
    Packed(Arc<Section>),
}

struct Stored {
    file: ScratchFile,
    whole: OnceLock<Mapping>,
}

/// A slice of an array.
pub enum Window<'a, T> {
    Borrowed(&'a [T]),
    Read(Vec<T>),
    Mapped(Mapping),
}

impl<T: Pod> Deref for Window<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(values) => values,
            Self::Read(values) => values,
            Self::Mapped(bytes) => cast_slice(bytes),
        }
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(values: Vec<T>) -> Self {
        Self(Place::Memory(values))
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T: Pod> Array<T> {
    pub(super) fn on_disk(file: ScratchFile) -> Self {
        Self(Place::Disk(Arc::new(Stored { file, whole: OnceLock::new() })))
    }

    pub fn packed(section: Section) -> Self {
        Self(Place::Packed(Arc::new(section)))
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Place::Memory(values) => values.len(),
            Place::Disk(stored) => stored.file.len() / size_of::<T>(),
            Place::Packed(section) => section.len() / size_of::<T>(),
        }
    }

    #[inline]
    pub fn in_memory(&self) -> Option<&[T]> {
        match &self.0 {
            Place::Memory(values) => Some(values),
            Place::Disk(_) | Place::Packed(_) => None,
        }
    }

    /// Returns the values if reading them in any order is fast. They may not have been verified, so
    /// they are only good for prefetching.
    #[inline]
    pub fn resident(&self) -> Option<&[T]> {
        match &self.0 {
            Place::Memory(values) => Some(values),
            Place::Disk(_) => None,
            Place::Packed(section) => section.resident(),
        }
    }

    /// Returns the whole array, for random access. An array on disk is mapped, and the system pages
    /// it.
    #[inline]
    pub fn whole(&self) -> &[T] {
        match &self.0 {
            Place::Memory(values) => values,
            Place::Disk(stored) => cast_slice(stored.whole()),
            Place::Packed(section) => section.whole(),
        }
    }

    /// Returns a range of [`Array::whole`]. Of a packed graph, only that range is verified.
    #[inline(always)]
    pub fn slice(&self, range: Range<usize>) -> &[T] {
        match &self.0 {
            Place::Memory(values) => &values[range],
            _ => self.mapped_slice(range),
        }
    }

    /// This is not inlined, so that the inner loops over an array in memory stay small.
    #[inline(never)]
    fn mapped_slice(&self, range: Range<usize>) -> &[T] {
        self.packed_slice(range)
    }

    /// Like [`Array::slice`], but faster if the array is in a packed graph.
    #[inline(always)]
    pub fn packed_slice(&self, range: Range<usize>) -> &[T] {
        match &self.0 {
            Place::Packed(section) => section.slice(range),
            _ => &self.whole()[range],
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> T {
        self.slice(index..index + 1)[0]
    }

    #[inline]
    pub fn window(&self, range: Range<usize>) -> Window<'_, T> {
        match &self.0 {
            Place::Memory(values) => Window::Borrowed(&values[range]),
            Place::Disk(stored) => stored.window(range),
            Place::Packed(section) if section.is_resident() => {
                Window::Borrowed(self.mapped_slice(range))
            }
            Place::Packed(section) => Window::Read(section.copy(range)),
        }
    }

    /// Returns the whole array in order, one window at a time.
    pub fn windows(&self) -> impl Iterator<Item = Window<'_, T>> + Clone {
        let (length, chunk) = (self.len(), budget::chunk_length());
        (0..length).step_by(chunk).map(move |start| self.window(start..length.min(start + chunk)))
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.windows().flat_map(|window| (0..window.len()).map(move |index| window[index]))
    }

    /// Appends the values in `ranges` to `out`. The ranges must ascend. Nearby ranges share one
    /// read.
    pub fn gather(&self, mut ranges: impl Iterator<Item = Range<usize>> + Clone, out: &mut Vec<T>) {
        if self.resident().is_some() {
            return ranges.for_each(|range| out.extend_from_slice(self.slice(range)));
        }
        while let Some(Range { start, mut end }) = ranges.clone().next() {
            let is_near = |next: &Range<usize>| {
                let is_near = next.start.saturating_sub(end) * size_of::<T>() <= GAP
                    && (next.start - start) * size_of::<T>() <= LARGE_WINDOW / 2;
                end = if is_near { next.end } else { end };
                is_near
            };
            let count = ranges.clone().take_while(is_near).count();
            let window = self.window(start..end);
            for range in ranges.by_ref().take(count) {
                out.extend_from_slice(&window[range.start - start..range.end - start]);
            }
        }
    }

    /// Returns a copy of a range.
    pub fn copy(&self, range: Range<usize>) -> Vec<T> {
        match &self.0 {
            Place::Memory(values) => values[range].to_vec(),
            Place::Disk(stored) => stored.read(range),
            Place::Packed(section) => section.copy(range),
        }
    }

    /// Returns the values. An array on disk is read into memory.
    pub fn into_vec(self) -> Vec<T> {
        match self.0 {
            Place::Memory(values) => values,
            _ => self.copy(0..self.len()),
        }
    }

    /// Maps some of the bytes of an array that is in a scratch file.
    pub(super) fn map_bytes(&self, bytes: Range<usize>) -> Mapping {
        let Place::Disk(stored) = &self.0 else { panic!("the array is in no scratch file") };
        stored.file.map(bytes.start, bytes.len())
    }

    /// Moves the array to disk, to free memory.
    pub fn spill(&mut self) {
        if let Some(values @ [_, ..]) = self.in_memory() {
            let mut file = ScratchFile::new();
            file.append(cast_slice(values));
            *self = Self::on_disk(file);
        }
    }
}

impl Stored {
    #[inline(never)]
    fn whole(&self) -> &[u8] {
        self.whole.get_or_init(|| self.file.map(0, self.file.len()))
    }

    #[inline(never)]
    fn window<T: Pod>(&self, range: Range<usize>) -> Window<'_, T> {
        let [start, length] = [range.start, range.len()].map(|count| count * size_of::<T>());
        assert!(start + length <= self.file.len());
        if length > LARGE_WINDOW {
            return Window::Mapped(self.file.map(start, length));
        }
        Window::Read(self.read(range))
    }

    fn read<T: Pod>(&self, range: Range<usize>) -> Vec<T> {
        let mut values = bytemuck::zeroed_vec(range.len());
        self.file.read(range.start * size_of::<T>(), cast_slice_mut(&mut values));
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn an_array_on_disk_reads_as_its_values() {
        let values: Vec<u32> = (0..600_000).collect();
        let (mut array, mut random) = (Array::from(values.clone()), Random::new(3));
        array.spill();
        assert!(array.in_memory().is_none() && array.whole() == values);
        assert!(array.windows().flat_map(|window| window.to_vec()).eq(values.iter().copied()));
        for longest in [2, 40, 3000, 400_000] {
            let (mut ranges, mut end) = (Vec::new(), 0);
            while end < values.len() {
                let start = values.len().min(end + random.below(longest));
                end = values.len().min(start + random.below(longest));
                ranges.push(start..end);
            }
            let mut gathered = Vec::new();
            array.gather(ranges.iter().cloned(), &mut gathered);
            assert!(gathered.iter().eq(ranges.into_iter().flat_map(|range| &values[range])));
        }
        assert!(*array.window(3..500_000) == values[3..500_000]);
    }
}
