//! Replaces a file atomically.
//!
//! The new file is written in the same directory and then renamed. On Linux the new file has no
//! name until it is complete, so not even `kill -9` leaves a stray file. There is no `fsync`: it
//! guards only against a power cut, and a loop would pay for it on every step.

use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::fd::RawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use crate::system;

/// Files with this prefix are hidden, so they are skipped when a directory is read as input.
const PREFIX: &str = ".superstep-";

pub struct Replacement {
    file: File,
    target: PathBuf,
    /// The new file's temporary name, on systems without unnamed files.
    hidden: Option<TempPath>,
    /// The content can be computed again, so a power cut may lose both the old and the new file.
    pub is_disposable: bool,
}

impl Replacement {
    /// Creates the new file. `old` is the metadata of the existing `target`, whose owner and
    /// permissions are kept.
    pub fn start(target: PathBuf, old: Option<&Metadata>) -> io::Result<(File, Self)> {
        // A first version gets the umask's mode. A replacement is private until it gets the old
        // file's mode.
        let (directory, mode) = (directory_of(&target), if old.is_some() { 0o600 } else { 0o666 });
        let (file, hidden) = match system::unnamed_file(directory, mode) {
            Some(file) => (file, None),
            None => {
                let named = Builder::new()
                    .prefix(PREFIX)
                    .permissions(Permissions::from_mode(mode))
                    .tempfile_in(directory)?;
                let (file, path) = named.into_parts();
                (file, Some(path))
            }
        };
        if let Some(old) = old {
            // Only root may change a file's owner. For other users the file becomes theirs, as with
            // an editor.
            let _ = fchown(&file, None, Some(old.gid()));
            let _ = fchown(&file, Some(old.uid()), None);
            file.set_permissions(old.permissions())?;
        }
        Ok((file.try_clone()?, Self { file, target, hidden, is_disposable: false }))
    }

    pub fn finish(self) -> io::Result<()> {
        let name = || {
            Builder::new()
                .prefix(PREFIX)
                .make_in(directory_of(&self.target), |path| system::give_name(&self.file, path))
        };
        let hidden = self.hidden.map_or_else(|| name().map(|named| named.into_temp_path()), Ok)?;
        // Before a rename replaces a file, ext4 starts to write the new one to disk, and the next
        // step of a loop waits for that. It does not before an exchange. Dropping `hidden` then
        // removes the old file.
        if self.is_disposable && system::exchange(&hidden, &self.target) {
            return Ok(());
        }
        Ok(hidden.persist(&self.target)?)
    }
}

/// What an output path refers to, after following links.
pub enum Target {
    /// One of this process's descriptors, such as `/dev/stdout`. Reopening the path would give it a
    /// separate file position from the shell's, which may write before and after this process.
    Descriptor(RawFd),
    /// A device, a FIFO or similar, which is written directly.
    Special,
    /// A regular file to replace, with its metadata if it exists.
    File(PathBuf, Option<Metadata>),
}

impl Target {
    /// Follows symbolic links. Fails for a write-protected file, which a rename would otherwise
    /// replace.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..40 {
            let directory = directory_of(&path).canonicalize()?;
            if directory.starts_with("/proc") || directory.starts_with("/dev/fd") {
                let is_own = Path::new("/dev/fd").canonicalize().is_ok_and(|own| own == directory);
                let number = path.file_name().and_then(|name| name.to_str()?.parse().ok());
                return Ok(number.filter(|_| is_own).map_or(Self::Special, Self::Descriptor));
            }
            let Ok(target) = fs::read_link(&path) else {
                return match fs::metadata(&path) {
                    Ok(old) if !old.is_file() => Ok(Self::Special),
                    Ok(old) => system::check_writable(&path).map(|()| Self::File(path, Some(old))),
                    Err(_) => Ok(Self::File(path, None)),
                };
            };
            path = directory.join(target);
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
