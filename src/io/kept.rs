//! Keeps blocks of text so that they can be read again.
//!
//! A block that comes unchanged from a regular file is reread from that file, and takes no memory.
//! Any other block, such as one from a pipe or a decoder, is copied to a [`Spool`].

use std::fs::{File, Metadata};
use std::io::{self, Seek};
use std::ops::Range;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::sync::Arc;

use anyhow::{Result, bail};

use crate::spill::{Array, Spool};
use crate::system::OpenFile;

/// The most files to hold open for rereading. This is well under any `ulimit -n`.
const MOST_FILES: usize = 64;

/// A place in a regular file.
#[derive(Clone)]
pub struct FilePlace {
    pub file: Arc<OpenFile>,
    pub offset: u64,
}

impl FilePlace {
    /// Returns the current position of `file`, if it is a regular file that is not also stdout.
    pub fn of(name: &str, file: &Arc<File>) -> Option<Self> {
        let opened = file.metadata().ok().filter(Metadata::is_file)?;
        let stdout = io::stdout().as_fd().try_clone_to_owned().map(File::from);
        let is_same = |other: Metadata| (other.dev(), other.ino()) == (opened.dev(), opened.ino());
        if stdout.and_then(|stdout| stdout.metadata()).is_ok_and(is_same) {
            return None;
        }
        let offset = (&**file).stream_position().ok()?;
        Some(Self {
            file: Arc::new(OpenFile::new(
                &super::diagnostics::printable(name),
                Arc::clone(file),
                opened,
            )),
            offset,
        })
    }

    pub fn advance(&mut self, bytes: usize) {
        self.offset += bytes as u64;
    }

    fn read(&self, start: usize, into: &mut [u8]) -> Result<()> {
        let outcome = self.file.read(self.offset + start as u64, into);
        if let Some(change) = self.file.change() {
            bail!("{change}");
        }
        outcome.map_err(|error| super::source::cannot_read(&self.file.name, error))
    }
}

enum Place {
    InFile(FilePlace),
    /// The block's offset in `copies`.
    Copied(usize),
}

/// Collects blocks, and finishes as a [`Kept`].
#[derive(Default)]
pub struct Keeper {
    places: Vec<Place>,
    copies: Spool<u8>,
    files: Vec<Arc<OpenFile>>,
}

impl Keeper {
    /// Keeps a block. `place` is the block's position in its file, if the bytes are unchanged
    /// there.
    pub fn keep(&mut self, bytes: &[u8], place: Option<&FilePlace>) {
        if let Some(place) = place.filter(|place| self.may_hold_open(&place.file)) {
            return self.places.push(Place::InFile(place.clone()));
        }
        self.places.push(Place::Copied(self.copies.len()));
        self.copies.extend(bytes);
    }

    fn may_hold_open(&mut self, file: &Arc<OpenFile>) -> bool {
        let is_held = self.files.last().is_some_and(|last| Arc::ptr_eq(last, file));
        if !is_held && self.files.len() < MOST_FILES {
            self.files.push(Arc::clone(file));
            return true;
        }
        is_held
    }

    /// Moves the copied blocks to disk, to free memory.
    pub fn spill(&mut self) {
        self.copies.spill();
    }

    pub fn finish(self) -> Kept {
        Kept { places: self.places, copies: self.copies.finish() }
    }
}

#[derive(Default)]
pub struct Kept {
    places: Vec<Place>,
    copies: Array<u8>,
}

impl Kept {
    /// Returns a range of a block's bytes, using `buffer` if the bytes are not in memory.
    pub fn read<'a>(
        &'a self,
        block: usize,
        range: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Result<&'a [u8]> {
        if let (Place::Copied(start), Some(all)) = (&self.places[block], self.copies.in_memory()) {
            return Ok(&all[*start..][range]);
        }
        buffer.resize(buffer.len().max(range.len()), 0);
        let bytes = &mut buffer[..range.len()];
        match &self.places[block] {
            Place::InFile(place) => place.read(range.start, bytes)?,
            Place::Copied(start) => {
                bytes.copy_from_slice(&self.copies.window(start + range.start..start + range.end));
            }
        }
        Ok(bytes)
    }
}
