//! A scratch file in `$TMPDIR`. The file has no name, so it disappears however the process ends.
//!
//! A scratch file stands in for memory, so an I/O error ends the process, as running out of memory
//! does. No output file has been replaced by then.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::limits::MORE_OPEN_FILES;
use crate::system::{self, Mapping, UnlinkedFile};

static WRITTEN: AtomicUsize = AtomicUsize::new(0);

/// Returns the total bytes that the process has written to scratch files.
pub fn bytes_written() -> usize {
    WRITTEN.load(Ordering::Relaxed)
}

pub struct ScratchFile(UnlinkedFile);

impl ScratchFile {
    pub fn new() -> Self {
        Self(or_exit(UnlinkedFile::new()))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn append(&mut self, bytes: &[u8]) {
        or_exit(self.0.append(bytes));
        WRITTEN.fetch_add(bytes.len(), Ordering::Relaxed);
    }

    pub fn read(&self, start: usize, into: &mut [u8]) {
        or_exit(self.0.read(start, into));
    }

    pub fn map(&self, start: usize, length: usize) -> Mapping {
        self.0.map(start..start + length).unwrap_or_else(|error| cannot_map(length, error))
    }
}

pub(super) fn cannot_map(length: usize, error: io::Error) -> ! {
    let size = super::budget::size_text(length);
    system::exit_with(&format!(
        "this has to reach {size} on disk at once, but cannot map them: {error}; \
         raise ulimit -v by as much, or limit memory with --memory in its place"
    ))
}

fn or_exit<T>(outcome: io::Result<T>) -> T {
    outcome.unwrap_or_else(|error| {
        let remedy =
            "free some space there, point TMPDIR at another directory, or allow more with --memory";
        system::exit_with(&cannot_hold("what does not fit in memory", &error, remedy))
    })
}

/// The error for any other file in `$TMPDIR`, which `--memory` has no bearing on.
pub fn no_room(what: &str, error: &io::Error) -> anyhow::Error {
    let remedy = "free some space there, or point TMPDIR at another directory";
    anyhow::Error::msg(cannot_hold(what, error, remedy))
}

fn cannot_hold(what: &str, error: &io::Error, remedy: &str) -> String {
    let remedy = if error.raw_os_error() == Some(libc::EMFILE) { MORE_OPEN_FILES } else { remedy };
    let directory = std::env::temp_dir();
    format!("{}: cannot hold {what}: {error}; {remedy}", directory.to_string_lossy().escape_debug())
}
