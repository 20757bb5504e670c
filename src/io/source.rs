//! Opens what the command line names: files, stdin, directories and gzip.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, anyhow, bail};
use flate2::bufread::MultiGzDecoder;

use super::diagnostics;

/// One input's bytes, decompressed.
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub reader: Box<dyn Read + Send>,
}

/// The inputs that `paths` stand for, each opened when its turn comes. No path means stdin.
pub fn open_all(paths: &[PathBuf]) -> Result<impl Iterator<Item = Result<Source>> + use<>> {
    let mut files = Vec::new();
    if paths.is_empty() {
        files.push(PathBuf::from("-"));
    }
    for path in paths {
        if !is_stdin(path) && path.is_dir() {
            files.extend(parts(path).map_err(|error| cannot_read(path.display(), &error))?);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files.into_iter().map(|path| Source::open(&path)))
}

/// As [`open_all`], for a flag that names one file or directory.
pub fn open_one(path: &Path) -> Result<impl Iterator<Item = Result<Source>> + use<>> {
    open_all(&[path.to_owned()])
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A directory's files in name order, less the markers and checksums that Hadoop leaves.
fn parts(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut parts = Vec::new();
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        if !matches!(entry.file_name().as_encoded_bytes().first(), Some(b'_' | b'.')) {
            parts.push(entry.path());
        }
    }
    parts.sort();
    Ok(parts)
}

impl Source {
    fn open(path: &Path) -> Result<Self> {
        static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);
        if is_stdin(path) {
            if STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
                bail!("stdin is needed for two inputs; give one of them as a file");
            }
            if io::stdin().is_terminal() {
                diagnostics::say("waiting for input on stdin; end it with Ctrl-D, or see --help");
            }
            crate::system::widen_pipe(&io::stdin());
            return Self::new("stdin".into(), io::stdin());
        }
        let file = File::open(path).map_err(|error| cannot_read(path.display(), &error))?;
        Self::new(path.display().to_string(), file)
    }

    /// Wraps a reader, and decompresses it if it starts as gzip does.
    pub fn new(name: String, reader: impl Read + Send + 'static) -> Result<Self> {
        let mut source = Self { name, reader: Box::new(reader) };
        if source.peek(2)? == b"\x1f\x8b" {
            let compressed = BufReader::with_capacity(1 << 16, source.reader);
            source.reader = Box::new(Gzip(MultiGzDecoder::new(compressed)));
        }
        Ok(source)
    }

    /// Up to `count` of the next bytes, which are then read again.
    pub fn peek(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        self.append(count, &mut start)?;
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        // A terminal goes on after its end of input, so a short read has to be remembered.
        let rest = if start.len() < count { Box::new(io::empty()) } else { rest };
        self.reader = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }

    /// Adds the next `count` bytes to `buffer`, however a pipe portions them. Returns `false` if
    /// the input ended first.
    pub fn append(&mut self, count: usize, buffer: &mut Vec<u8>) -> Result<bool> {
        let mut filled = buffer.len();
        buffer.resize(filled + count, 0);
        while filled < buffer.len() {
            match self.reader.read(&mut buffer[filled..]) {
                Ok(0) => {
                    buffer.truncate(filled);
                    return Ok(false);
                }
                Ok(read) => filled += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(cannot_read(&self.name, &error)),
            }
        }
        Ok(true)
    }
}

/// A gzip stream whose failures say that it is the compression that is broken.
struct Gzip<R>(R);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(format!("the gzip data is cut off or damaged ({error})")),
        })
    }
}

fn cannot_read(name: impl std::fmt::Display, error: &io::Error) -> anyhow::Error {
    let remedy = match error.kind() {
        io::ErrorKind::NotFound => "check the path",
        io::ErrorKind::PermissionDenied => "check its permissions",
        io::ErrorKind::IsADirectory => "directories inside a directory are not read, so name it",
        _ => "fetch or write the file again",
    };
    anyhow!("{name}: {error}; {remedy}")
}
