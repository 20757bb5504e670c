//! An array in a packed graph's file, which is verified a block at a time as it is used.
//!
//! The array is followed by a checksum for each of its blocks. So a run pays only for the blocks
//! that it touches, however large the file is.
//!
//! An array stands in for memory, so reading it cannot return an error: a bad block ends the tool.
//! No output file has been replaced by then. The library calls [`Section::verify`] beforehand.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow, ensure};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Array;
use crate::system::{self, Mapping, OpenFile};

pub const BLOCK_BYTES: usize = 1 << 16;

/// Sections start at multiples of this, which is also the size of a checksum.
pub const WORD: usize = size_of::<u64>();

/// The remedy for any fault in a packed graph.
pub const PACK_AGAIN: &str = "copy it again, or make it again with graph-ingest --pack";

/// The file that holds the sections.
pub struct PackedFile {
    pub name: String,
    pub bytes: FileBytes,
    /// Makes the checksums differ from those of any other graph.
    pub seed: u64,
    /// The file fits in memory. Otherwise its windows are read, and do not stay resident.
    pub is_resident: bool,
}

pub enum FileBytes {
    /// A regular file, and the offset in it at which the graph starts.
    InPlace(Arc<OpenFile>, u64),
    Copied(Array<u64>),
}

/// The test that a section's values must pass, so that a file whose writer was at fault cannot send
/// an index out of bounds.
#[derive(Clone, Copy)]
pub struct ValueTest {
    /// Gets a block's bytes with up to a word of the next block, and the limit.
    pub passes: fn(&[u8], u64) -> bool,
    pub limit: u64,
}

pub struct Section {
    file: Arc<PackedFile>,
    /// The bytes of the array in the file.
    range: Range<usize>,
    test: ValueTest,
    is_block_verified: Vec<AtomicBool>,
    unverified_blocks: AtomicUsize,
    mapping: OnceLock<Mapping>,
}

/// Returns the checksum of the block that starts at `offset` in the file.
pub fn checksum(block: &[u8], seed: u64, offset: usize) -> u64 {
    xxh3_64_with_seed(block, seed.wrapping_add(offset as u64))
}

/// Returns the bytes that an array of `length` bytes takes in the file, with its checksums.
pub fn stored_length(length: usize) -> usize {
    length.next_multiple_of(WORD) + WORD * length.div_ceil(BLOCK_BYTES)
}

impl Section {
    pub fn new(file: Arc<PackedFile>, range: Range<usize>, test: ValueTest) -> Self {
        let blocks = range.len().div_ceil(BLOCK_BYTES);
        let is_block_verified = (0..blocks).map(|_| AtomicBool::new(false)).collect();
        let (unverified_blocks, mapping) = (blocks.into(), OnceLock::new());
        Self { file, range, test, is_block_verified, unverified_blocks, mapping }
    }

    /// Returns the length of the array in bytes.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.range.end - self.range.start
    }

    pub(super) fn is_resident(&self) -> bool {
        self.file.is_resident
    }

    /// Verifies every block.
    pub fn verify(&self) -> Result<()> {
        let blocks = (0..self.is_block_verified.len()).into_par_iter().with_min_len(16);
        blocks.find_map_first(|block| self.verify_block(block).err()).map_or(Ok(()), Err)
    }

    #[inline(always)]
    fn is_verified(&self) -> bool {
        self.unverified_blocks.load(Ordering::Relaxed) == 0
    }

    /// See [`Array::resident`].
    #[inline(never)]
    pub(super) fn resident<T: Pod>(&self) -> Option<&[T]> {
        self.is_resident().then(|| self.unverified())
    }

    #[inline(never)]
    pub(super) fn whole<T: Pod>(&self) -> &[T] {
        if !self.is_verified() {
            or_exit(self.verify());
        }
        self.unverified()
    }

    #[inline(always)]
    pub(super) fn slice<T: Pod>(&self, range: Range<usize>) -> &[T] {
        if !self.is_verified() {
            self.require(range.start * size_of::<T>()..range.end * size_of::<T>());
        }
        &self.unverified()[range]
    }

    /// Like [`Section::slice`], without mapping the file.
    #[inline(never)]
    pub(super) fn copy<T: Pod>(&self, range: Range<usize>) -> Vec<T> {
        let bytes = range.start * size_of::<T>()..range.end * size_of::<T>();
        assert!(bytes.end <= self.len());
        self.require(bytes.clone());
        let mut values = bytemuck::zeroed_vec(range.len());
        or_exit(self.file.read(self.range.start + bytes.start, cast_slice_mut(&mut values)));
        values
    }

    #[inline(always)]
    fn unverified<T: Pod>(&self) -> &[T] {
        cast_slice(self.mapping.get().map_or_else(|| self.bytes(), |mapping| &mapping[..]))
    }

    #[inline(never)]
    fn bytes(&self) -> &[u8] {
        match &self.file.bytes {
            FileBytes::InPlace(file, base) => self.mapping.get_or_init(|| {
                let mapping = file.map(base + self.range.start as u64, self.len());
                mapping.unwrap_or_else(|error| super::file::cannot_map(self.len(), error))
            }),
            FileBytes::Copied(words) => match words.in_memory() {
                Some(words) => &cast_slice(words)[self.range.clone()],
                None => self.mapping.get_or_init(|| words.map_bytes(self.range.clone())),
            },
        }
    }

    /// Verifies the blocks that hold a range of bytes.
    #[inline(never)]
    fn require(&self, bytes: Range<usize>) {
        for block in bytes.start / BLOCK_BYTES..bytes.end.div_ceil(BLOCK_BYTES) {
            if !self.is_block_verified[block].load(Ordering::Relaxed) {
                or_exit(self.verify_block(block));
            }
        }
    }

    #[inline(never)]
    fn verify_block(&self, block: usize) -> Result<()> {
        if self.is_block_verified[block].load(Ordering::Relaxed) {
            return Ok(());
        }
        let (file, start) = (&*self.file, block * BLOCK_BYTES);
        let (length, offset) =
            ((self.len() - start).min(BLOCK_BYTES + WORD), self.range.start + start);
        let mut words = vec![0_u64; if file.is_resident { 0 } else { length.div_ceil(WORD) }];
        let bytes = if file.is_resident {
            &self.unverified()[start..][..length]
        } else {
            file.read(offset, cast_slice_mut(&mut words))?;
            &cast_slice(&words)[..length]
        };
        let mut stored = [0; WORD];
        file.read(self.range.end.next_multiple_of(WORD) + WORD * block, &mut stored)?;
        let own = checksum(&bytes[..length.min(BLOCK_BYTES)], file.seed, offset);
        // A fuzzer cannot find checksums, and would never get past them.
        let is_intact = own.to_le_bytes() == stored || cfg!(fuzzing);
        ensure!(is_intact && (self.test.passes)(bytes, self.test.limit), file.damage(offset));
        if !self.is_block_verified[block].swap(true, Ordering::Relaxed) {
            self.unverified_blocks.fetch_sub(1, Ordering::Relaxed);
        }
        Ok(())
    }
}

impl PackedFile {
    /// Returns the error message for a bad block.
    pub fn damage(&self, offset: usize) -> String {
        system::watched_change().unwrap_or_else(|| {
            format!("{}: the packed graph is damaged after byte {offset}; {PACK_AGAIN}", self.name)
        })
    }

    /// `start` and the length of `into` must be within the file.
    fn read(&self, start: usize, into: &mut [u8]) -> Result<()> {
        match &self.bytes {
            FileBytes::InPlace(file, base) => {
                file.read(base + start as u64, into).map_err(|error| {
                    let unreadable = || anyhow!("{}: {error}; {PACK_AGAIN}", self.name);
                    file.change().map_or_else(unreadable, |change| anyhow!("{change}"))
                })
            }
            FileBytes::Copied(words) => {
                let window = words.window(start / WORD..(start + into.len()).div_ceil(WORD));
                into.copy_from_slice(&cast_slice(&window)[start % WORD..][..into.len()]);
                Ok(())
            }
        }
    }
}

#[inline]
fn or_exit(outcome: Result<()>) {
    if let Err(error) = outcome {
        system::exit_with(&error.to_string());
    }
}
