//! A temporary copy of a student's folder, in which one test runs.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use super::processes;

pub struct Workspace {
    /// A real path.
    pub path: PathBuf,
}

impl Workspace {
    pub fn new() -> io::Result<Self> {
        let parent = std::env::temp_dir().canonicalize()?;
        Ok(Self {
            path: tempfile::Builder::new().prefix("solution-grade-").tempdir_in(parent)?.keep(),
        })
    }

    /// Copies the folder at the real path `root`. Pipes, devices, and links that lead out of the
    /// folder are left out.
    pub fn fill_from(&self, root: &Path) -> io::Result<()> {
        let mut folders = vec![PathBuf::new()];
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(root.join(&folder))? {
                let (entry, depth) = (entry?, folder.components().count());
                let (kind, inner) = (entry.file_type()?, folder.join(entry.file_name()));
                let (original, copy) = (entry.path(), self.path.join(&inner));
                if kind.is_dir() && original != self.path {
                    fs::create_dir(copy)?;
                    folders.push(inner);
                } else if kind.is_file() {
                    processes::between_starts(|| copy_file(&original, &copy))?;
                } else if kind.is_symlink()
                    && let Ok(real) = original.canonicalize()
                    && let Ok(target) = real.strip_prefix(root)
                {
                    // An absolute link would lead back to the original.
                    symlink(Path::new(&format!("./{}", "../".repeat(depth))).join(target), copy)?;
                }
            }
        }
        Ok(())
    }
}

/// The copy keeps its time, for `make`.
fn copy_file(original: &Path, copy: &Path) -> io::Result<()> {
    let (mut from, mut to) = (File::open(original)?, File::create_new(copy)?);
    let metadata = from.metadata()?;
    io::copy(&mut from, &mut to)?;
    to.set_modified(metadata.modified()?)?;
    to.set_permissions(Permissions::from_mode(metadata.permissions().mode() & 0o777 | 0o600))
}

impl Drop for Workspace {
    /// The program may have taken the permissions of some folders away.
    fn drop(&mut self) {
        let mut folders =
            Vec::from_iter(fs::remove_dir_all(&self.path).err().map(|_| self.path.clone()));
        while let Some(folder) = folders.pop() {
            let _ = fs::set_permissions(&folder, Permissions::from_mode(0o700));
            let entries = fs::read_dir(folder).into_iter().flatten().flatten();
            folders.extend(
                entries.filter(|it| it.file_type().is_ok_and(|it| it.is_dir())).map(|it| it.path()),
            );
        }
        let _ = fs::remove_dir_all(&self.path);
    }
}
