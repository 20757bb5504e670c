//! An input split: the part of a file that one mapper reads.
//!
//! A file's first lines show how to read it, and only the first split has them. A split that is
//! given a copy of those lines, the *opening*, reads as one process would. A split without the
//! opening guesses from its own lines, and must then agree with the other splits or fail.

use std::path::PathBuf;

use anyhow::anyhow;

#[derive(Clone)]
pub struct InputSplit {
    pub position: SplitPosition,
    /// A copy of the file's first bytes.
    pub opening: Option<PathBuf>,
    /// The file's name, if it is known.
    pub file: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SplitPosition {
    First,
    Later,
    /// The task number is above 0, but the input may still be a whole file in a directory.
    Numbered,
}

impl InputSplit {
    pub fn lacks_opening(&self) -> bool {
        self.opening.is_none()
    }

    /// Returns whether the split has a header row. `said` is what the flags say of the file.
    pub fn header(&self, said: Option<bool>) -> Option<bool> {
        if self.position == SplitPosition::Later && self.lacks_opening() {
            Some(false)
        } else {
            said
        }
    }
}

/// Adds the likely cause to a failed guess, if the guess was made without the file's first lines.
pub fn blamed(error: anyhow::Error, split: Option<&InputSplit>) -> anyhow::Error {
    if split.is_none_or(|split| split.position == SplitPosition::First || !split.lacks_opening()) {
        return error;
    }
    anyhow!("{error:#}; this split lacks the file's first lines, so give those with --opening")
}
