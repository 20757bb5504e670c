//! Opens what the command line names: files, stdin and directories.

use std::fs::{self, File};
use std::io::{self, Cursor, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow, bail};

use super::conversion::Reported;
use super::kept::FilePlace;
use super::table_file::{self, Storage, TableFile};
use super::{archive, compression, diagnostics};
use crate::error::io_failure;
use crate::limits::MORE_OPEN_FILES;

/// The most bytes that a peek at a live input reads. More than one line makes for better guesses.
const LIVE_PEEK_BYTES: usize = 1 << 18;

static STDIN_NAME: OnceLock<String> = OnceLock::new();

/// Sets the name of stdin in messages.
pub fn name_stdin(name: String) {
    STDIN_NAME.get_or_init(|| name);
}

/// How long a reader waits for a pipe.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// Waits for all of the requested bytes, so that results do not depend on how the pipe is
    /// buffered.
    Batch,
    /// Waits only for a whole line, as a reader of `tail -f` must.
    Live,
}

/// One input's bytes, decompressed.
pub struct Source {
    /// The input's name in messages.
    pub name: String,
    pub reader: Box<dyn Read + Send>,
    pub pace: Pace,
    /// The position of the first byte, if the input is a regular file that needs no decoding.
    pub in_file: Option<FilePlace>,
    /// Set for Parquet and workbooks, which have no bytes until they are [converted](Source::convert).
    pub table: Option<TableFile>,
}

/// Inputs, which are opened lazily and in order.
pub type Sources = Box<dyn ExactSizeIterator<Item = Result<Source>>>;

/// Opens the files that `paths` stand for. No path means stdin.
pub fn open_all(paths: &[PathBuf]) -> Result<Sources> {
    open_at(paths, Pace::Batch)
}

/// Like [`open_all`], at a given pace.
pub fn open_at(paths: &[PathBuf], pace: Pace) -> Result<Sources> {
    let mut files = Vec::new();
    if paths.is_empty() {
        files.push((PathBuf::from("-"), false));
    }
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            files.push((path.clone(), false));
        } else if table_file::is_parquet_folder(path)? {
            files.push((path.clone(), true));
        } else {
            warn_if_unfinished(path);
            files.extend(parts(path)?.into_iter().map(|part| (part, false)));
        }
    }
    let open = move |(path, is_parquet_folder): (PathBuf, bool)| match is_parquet_folder {
        true => Ok(Source::of_table(path.display().to_string(), Storage::Folder(path))),
        false => Source::open(&path, pace),
    };
    Ok(Box::new(files.into_iter().map(open)))
}

/// Like [`open_all`], for one file or directory.
pub fn open_one(path: &Path) -> Result<Sources> {
    open_all(&[path.to_owned()])
}

/// Like [`open_one`], for a table that a flag names. `--sheet` is not meant for such a table.
pub fn open_for_flag(path: &Path) -> Result<Sources> {
    let mark = |mut source: Source| {
        source.table.iter_mut().for_each(|table| table.is_for_flag = true);
        source
    };
    Ok(Box::new(open_one(path)?.map(move |source| source.map(mark))))
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Returns a directory's files in name order, without Hadoop's marker and checksum files.
pub(super) fn parts(directory: &Path) -> Result<Vec<PathBuf>> {
    let (mut parts, failure) = (Vec::new(), |error| cannot_read(directory.display(), error));
    for entry in fs::read_dir(directory).map_err(failure)? {
        let entry = entry.map_err(failure)?;
        if !matches!(entry.file_name().as_encoded_bytes().first(), Some(b'_' | b'.')) {
            parts.push(entry.path());
        }
    }
    parts.sort();
    Ok(parts)
}

/// Warns if a directory is the output of a Hadoop or Spark job that has not ended.
pub fn warn_if_unfinished(directory: &Path) {
    if directory.join("_temporary").exists() && !directory.join("_SUCCESS").exists() {
        diagnostics::warn(format_args!(
            "{}: it has _temporary and no _SUCCESS, so parts may be missing; \
             wait for the job that writes it, or run that job again",
            directory.display()
        ));
    }
}

impl Source {
    pub fn open(path: &Path, pace: Pace) -> Result<Self> {
        static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
        if is_stdin(path) {
            if STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
                bail!("stdin is needed for two inputs; give one of them as a file");
            }
            if io::stdin().is_terminal() {
                diagnostics::say("waiting for input on stdin; end it with Ctrl-D, or see --help");
            }
            crate::system::widen_pipe(&io::stdin());
            let file = io::stdin().as_fd().try_clone_to_owned().map(|it| Arc::new(it.into()));
            let in_file = file.ok().and_then(|file| FilePlace::of("stdin", &file));
            let name = STDIN_NAME.get_or_init(|| "stdin".into()).clone();
            return Self { pace, in_file, ..Self::of_text(name, io::stdin()) }.unpacked();
        }
        let file = File::open(path).map_err(|error| cannot_read(path.display(), error))?;
        let (name, file) = (path.display().to_string(), Arc::new(file));
        let in_file = FilePlace::of(&name, &file);
        Self { pace, in_file, ..Self::of_text(name, file) }.unpacked()
    }

    /// Wraps a reader, and decompresses it if need be.
    pub fn new(name: String, reader: impl Read + Send + 'static, pace: Pace) -> Result<Self> {
        Self { pace, ..Self::of_text(name, reader) }.unpacked()
    }

    /// Wraps a reader whose bytes are taken as they are.
    pub fn of_text(name: String, reader: impl Read + Send + 'static) -> Self {
        Self { name, reader: Box::new(reader), pace: Pace::Batch, in_file: None, table: None }
    }

    fn unpacked(self) -> Result<Self> {
        table_file::recognised(compression::decompressed(archive::unzipped(self)?)?)
    }

    /// Returns the bytes as a whole file, for a format that has its directory at its end. Anything
    /// but a regular file is copied to a temporary one.
    pub(super) fn seekable(&mut self) -> Result<Arc<File>> {
        if let Some(place) = self.in_file.as_ref().filter(|place| place.offset == 0) {
            return Ok(place.file.handle());
        }
        let name = self.name.clone();
        let no_copy =
            |error| anyhow!("{name}: cannot copy it to $TMPDIR ({error}); give it as a plain file");
        let (mut copy, mut chunk) = (tempfile::tempfile().map_err(no_copy)?, Vec::new());
        loop {
            let goes_on = self.read_behind(0, 1 << 18, &mut chunk, Pace::Batch)?;
            copy.write_all(&chunk).map_err(no_copy)?;
            if !goes_on {
                return Ok(Arc::new(copy));
            }
        }
    }

    /// Returns up to `count` of the next bytes, without consuming them.
    pub fn peek(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut held = Vec::new();
        let goes_on = match self.pace {
            Pace::Batch => self.append(count, &mut held)?,
            Pace::Live => self.read_behind(0, LIVE_PEEK_BYTES, &mut held, Pace::Live)?,
        };
        let start = held[..count.min(held.len())].to_vec();
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        // A terminal can be read again after Ctrl-D, so the end of input must be remembered.
        let rest = if goes_on { rest } else { Box::new(io::empty()) };
        self.reader = Box::new(Cursor::new(held).chain(rest));
        Ok(start)
    }

    /// Appends exactly `count` bytes to `buffer`. Returns `false` if the input ended first.
    pub fn append(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<bool> {
        self.read_behind(buffer.len(), count, buffer, Pace::Batch)
    }

    /// Like [`Source::append`], but reads to `buffer[filled..]`, overwriting any old bytes to avoid
    /// clearing them. At a live pace, reading stops early once a line has ended.
    pub fn read_behind(
        &mut self,
        mut filled: usize,
        count: usize,
        buffer: &mut Vec<u8>,
        pace: Pace,
    ) -> Result<bool> {
        let is_enough = |read: &[u8]| pace == Pace::Live && read.contains(&b'\n');
        buffer.resize(filled + count, 0);
        while filled < buffer.len() {
            match self.reader.read(&mut buffer[filled..]) {
                Ok(read) if read == 0 || is_enough(&buffer[filled..filled + read]) => {
                    buffer.truncate(filled + read);
                    return Ok(read > 0);
                }
                Ok(read) => filled += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(cannot_read(&self.name, error)),
            }
        }
        Ok(true)
    }
}

/// Returns the error for a failed read of the input called `name`.
pub fn cannot_read(name: impl std::fmt::Display, error: io::Error) -> anyhow::Error {
    let message = match error.get_ref().is_some_and(|inner| inner.is::<Reported>()) {
        true => error.to_string(),
        false => format!("{name}: {}", with_remedy(&error)),
    };
    io_failure(message, error)
}

/// Formats a read error with its remedy.
fn with_remedy(error: &io::Error) -> String {
    let remedy = match (error.kind(), error.raw_os_error()) {
        (io::ErrorKind::PermissionDenied, _) => "check its permissions",
        (io::ErrorKind::IsADirectory, _) => {
            "directories inside a directory are not read, so name it"
        }
        (io::ErrorKind::OutOfMemory, None) => "decompress it with its own program, and pipe it in",
        (_, Some(libc::EMFILE | libc::ENFILE)) => MORE_OPEN_FILES,
        (_, None | Some(libc::EIO)) => "fetch or write the file again",
        _ => "check the path",
    };
    format!("{error}; {remedy}")
}

/// Returns a file's name without its directory, its extension and any compression extension.
pub fn stem(path: &str) -> &str {
    let bare = compression::EXTENSIONS.iter().find_map(|ending| path.strip_suffix(ending));
    Path::new(bare.unwrap_or(path)).file_stem().and_then(|stem| stem.to_str()).unwrap_or(path)
}

/// Returns a file name's extension in lower case, ignoring any compression extension.
pub fn extension(name: &str) -> Option<String> {
    let name = name.to_lowercase();
    let bare = compression::EXTENSIONS.iter().find_map(|ending| name.strip_suffix(ending));
    bare.unwrap_or(&name).rsplit_once('.').map(|(_, extension)| extension.to_owned())
}
