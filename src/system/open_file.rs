//! An input file that is read again or mapped, and the guards against a change to it meanwhile.
//!
//! Replacing a file by a rename, as `-o` does, leaves the open file as it was. Writing into the file
//! does not, and must end in an error instead of a crash or a wrong answer.

use std::fs::{File, Metadata};
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Mapping, exit_with};

/// Every file that has been [watched](OpenFile::watch).
static WATCHED: Mutex<Vec<Arc<OpenFile>>> = Mutex::new(Vec::new());

pub struct OpenFile {
    pub name: String,
    file: Arc<File>,
    opened: Metadata,
    /// The error for a changed file. A signal handler cannot format one.
    changed: String,
}

impl OpenFile {
    pub fn new(name: &str, file: Arc<File>, opened: Metadata) -> Self {
        let changed = format!(
            "{name}: the file has changed while it was read; wait for its writer, or pipe it in"
        );
        Self { name: name.to_owned(), file, opened, changed }
    }

    pub fn handle(&self) -> Arc<File> {
        Arc::clone(&self.file)
    }

    /// Returns the length that the file had when it was opened.
    pub fn len(&self) -> u64 {
        self.opened.len()
    }

    /// Returns the error message, if the file has been written since it was opened.
    pub fn change(&self) -> Option<&str> {
        let version = |it: &Metadata| (it.len(), it.mtime(), it.mtime_nsec());
        let has_changed = |now: Metadata| version(&now) != version(&self.opened);
        self.file.metadata().is_ok_and(has_changed).then_some(&self.changed)
    }

    pub fn read(&self, start: u64, into: &mut [u8]) -> io::Result<()> {
        self.file.read_exact_at(into, start)
    }

    /// Has [`watched_change`] report a change to this file, and turns the signal for a page that is
    /// gone from its mapping into an error. Only a tool may call this.
    pub fn watch(self: &Arc<Self>) {
        WATCHED.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::clone(self));
        let handler: extern "C" fn(libc::c_int) = on_lost_page;
        // SAFETY: the handler allocates nothing, waits for no lock that a reader of a mapping holds,
        // and does not return.
        unsafe { libc::signal(libc::SIGBUS, handler as libc::sighandler_t) };
    }

    /// Maps a part of a [watched](OpenFile::watch) file.
    pub fn map(&self, start: u64, length: usize) -> io::Result<Mapping> {
        // SAFETY: another process can change the bytes, as with any mapped file. They are used only
        // as plain numbers, and as indices with a bounds check. The change is then reported.
        unsafe { memmap2::MmapOptions::new().offset(start).len(length).map(&*self.file) }
    }
}

/// Returns the error message, if a watched file has changed.
pub fn watched_change() -> Option<String> {
    let watched = WATCHED.lock().unwrap_or_else(PoisonError::into_inner);
    watched.iter().find_map(|file| file.change()).map(str::to_owned)
}

extern "C" fn on_lost_page(_: libc::c_int) {
    let watched = WATCHED.try_lock();
    let change = watched.iter().flat_map(|files| files.iter()).find_map(|file| file.change());
    exit_with(
        change.unwrap_or("a mapped file can no longer be read; check its disk, and run again"),
    )
}
