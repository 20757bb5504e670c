//! A new file that takes the place of a path once it is whole.
//!
//! It is written in the same directory, and renamed. On Linux it has no name until then, so not
//! even `kill -9` leaves a stray file. There is no `fsync`: a loop would pay for it on every step
//! (the benchmark's `loop` shows how much), and it guards only against a power cut.

use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::fd::RawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use crate::system;

/// Directories pass over such files when they are read as input.
const PREFIX: &str = ".superstep-";

pub struct Replacement {
    file: File,
    target: PathBuf,
    /// The new file's name, where the system needs it to have one.
    hidden: Option<TempPath>,
}

impl Replacement {
    /// `old` describes the file that `target` is now, whose owner and permissions are kept.
    pub fn start(target: PathBuf, old: Option<&Metadata>) -> io::Result<(File, Self)> {
        // A new file gets what the umask leaves. Another is private until it has the old one's
        // mode.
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
            // Only root may give a file away; for others it becomes theirs, as with any editor.
            let _ = fchown(&file, None, Some(old.gid()));
            let _ = fchown(&file, Some(old.uid()), None);
            file.set_permissions(old.permissions())?;
        }
        Ok((file.try_clone()?, Self { file, target, hidden }))
    }

    pub fn finish(self) -> io::Result<()> {
        let name = || {
            Builder::new()
                .prefix(PREFIX)
                .make_in(directory_of(&self.target), |path| system::give_name(&self.file, path))
        };
        let hidden = self.hidden.map_or_else(|| name().map(|named| named.into_temp_path()), Ok)?;
        Ok(hidden.persist(&self.target)?)
    }
}

/// What a path to write finally names.
pub enum Target {
    /// One of this process's descriptors, as `/dev/stdout` is. Opening it anew would give it a
    /// position of its own, apart from that of the shell which writes before and after us.
    Descriptor(RawFd),
    /// A device, a FIFO or the like, which is written through.
    Special,
    /// A file to replace, and what it is now if it exists.
    File(PathBuf, Option<Metadata>),
}

impl Target {
    /// Follows symbolic links. Fails for a file that may not be written, which a rename would
    /// replace all the same.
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
