//! An append-only array that moves to disk when the memory budget is used up.

use bytemuck::{Pod, cast_slice};

use super::file::ScratchFile;
use super::{Array, budget};

pub struct Spool<T> {
    /// The earlier values, once memory has run out.
    file: Option<ScratchFile>,
    /// The values that are not in the file.
    tail: Vec<T>,
}

impl<T> Default for Spool<T> {
    fn default() -> Self {
        Self { file: None, tail: Vec::new() }
    }
}

impl<T: Pod> Spool<T> {
    /// Returns a spool that writes to disk from the start.
    pub fn on_disk() -> Self {
        Self { file: Some(ScratchFile::new()), tail: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.file.as_ref().map_or(0, |file| file.len() / size_of::<T>()) + self.tail.len()
    }

    /// Returns the buffer of latest values. The caller may append at most `count` values to the
    /// buffer.
    #[inline]
    pub fn tail(&mut self, count: usize) -> &mut Vec<T> {
        if self.tail.len() + count > self.tail.capacity() {
            self.make_room(count);
        }
        &mut self.tail
    }

    #[inline]
    pub fn push(&mut self, value: T) {
        self.tail(1).push(value);
    }

    pub fn extend(&mut self, values: &[T]) {
        if values.len() < budget::chunk_length() {
            return self.tail(values.len()).extend_from_slice(values);
        }
        if self.file.is_none() && self.grow(values.len()) {
            return self.tail.extend_from_slice(values);
        }
        self.flush().append(cast_slice(values));
    }

    /// Appends `value` until the spool has `length` values.
    pub fn fill(&mut self, length: usize, value: T) {
        while let count @ 1.. = length.saturating_sub(self.len()).min(budget::chunk_length()) {
            self.tail(count).extend(std::iter::repeat_n(value, count));
        }
    }

    /// Moves the values to disk, to free memory.
    pub fn spill(&mut self) {
        if !self.tail.is_empty() {
            self.flush();
        }
    }

    pub fn finish(mut self) -> Array<T> {
        if self.file.is_some() {
            self.flush();
        }
        self.tail.shrink_to_fit();
        self.file.map_or_else(|| self.tail.into(), Array::on_disk)
    }

    fn make_room(&mut self, count: usize) {
        if self.file.is_some() || !self.grow(count) {
            self.flush();
            self.tail.reserve(count.max(budget::chunk_length()));
        }
    }

    /// Makes room in memory for `count` more values. Returns `false` if the budget does not allow
    /// that.
    fn grow(&mut self, count: usize) -> bool {
        let (length, capacity) = (self.tail.len(), self.tail.capacity());
        if length + count <= capacity {
            return true;
        }
        // Several spools grow at once, and their pages count as used only when filled. Asking for
        // twice the growth leaves room for the other spools.
        let more = count.max(length / 2).max(4);
        let has_room = budget::has_room(2 * more * size_of::<T>());
        if has_room {
            self.tail.reserve_exact(more);
        }
        has_room
    }

    fn flush(&mut self) -> &mut ScratchFile {
        let is_first = self.file.is_none();
        let file = self.file.get_or_insert_with(ScratchFile::new);
        file.append(cast_slice(&self.tail));
        self.tail.clear();
        if is_first {
            self.tail.shrink_to_fit();
        }
        file
    }
}
