//! The way out: stdout, or a file that is either wholly replaced or left alone.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::Range;
use std::os::fd::AsFd;
use std::path::Path;

use anyhow::Result;

use super::diagnostics;
use super::replace::{Replacement, Target};
use crate::{pipeline, system};

/// Rows are formatted in runs of about this cost, which is roughly a count of fields.
pub const RUN_COST: usize = 1 << 15;

/// Where a tool's answer goes.
pub struct Output {
    name: String,
    writer: BufWriter<File>,
    replacement: Option<Replacement>,
    outlives_reader: bool,
}

/// A failed write. It is a type of its own so that a closed pipe is known by it.
#[derive(Debug)]
pub struct WriteError {
    name: String,
    cause: io::Error,
}

impl Output {
    /// Writes `path`, or stdout if there is none or it is `-`. If `write` fails, the old file
    /// stays.
    pub fn write_whole<T>(
        path: Option<&Path>,
        write: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut output = Self::create(path)?;
        let written = write(&mut output)?;
        output.finish().map(|()| written)
    }

    /// Fails now, before any long work, if it is plain that `path` cannot be written.
    pub fn check(path: &Path) -> Result<()> {
        let checked = match path.is_dir() && !super::source::is_stdin(path) {
            true => Err(io::ErrorKind::IsADirectory.into()),
            false => Target::of(path).map(drop),
        };
        Ok(checked.map_err(|cause| WriteError { name: path.display().to_string(), cause })?)
    }

    fn create(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("stdout".into(), |path| path.display().to_string());
        let opened = match path {
            Some(path) => open(path),
            None => io::stdout().as_fd().try_clone_to_owned().map(|fd| (fd.into(), None)),
        };
        let (file, replacement) =
            opened.map_err(|cause| WriteError { name: name.clone(), cause })?;
        if file.is_terminal() {
            diagnostics::end_progress();
        }
        system::widen_pipe(&file);
        Ok(Self {
            name,
            writer: BufWriter::with_capacity(1 << 16, file),
            replacement,
            outlives_reader: false,
        })
    }

    /// Has a closed pipe lose what is written, and not end the work whose status is still to come.
    pub fn outlive_reader(&mut self) {
        self.outlives_reader = true;
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self.writer.write_all(bytes) {
            Err(cause) if self.outlives_reader && cause.kind() == io::ErrorKind::BrokenPipe => {
                Ok(())
            }
            written => written.map_err(|cause| self.failed(cause)),
        }
    }

    /// Hands on what has been written, for a reader that is waiting.
    pub fn flush(&mut self) -> Result<()> {
        self.writer.flush().map_err(|cause| self.failed(cause))
    }

    /// Formats rows `0..count` in parallel and writes them in order. `cost` is a row's rough
    /// number of fields, and `format` gets a scratch value that it may reuse from run to run.
    pub fn write_runs<S: Default + Send>(
        &mut self,
        count: usize,
        cost: impl Fn(usize) -> usize + Sync,
        format: impl Fn(Range<usize>, &mut S, &mut Vec<u8>) -> Result<()> + Sync,
    ) -> Result<()> {
        let mut next = 0;
        let mut fetch = |(run, ..): &mut (Range<usize>, S, Vec<u8>)| {
            let (start, mut spent) = (next, 0);
            while next < count && spent < RUN_COST {
                spent += cost(next);
                next += 1;
            }
            diagnostics::progress(format_args!("writing row {start} of {count}"));
            *run = start..next;
            Ok(start < next)
        };
        let work = |(run, scratch, text): &mut (Range<usize>, S, Vec<u8>)| {
            text.clear();
            format(run.clone(), scratch, text)
        };
        pipeline::run(&mut fetch, &work, &mut |(.., text)| self.write(text)).map(drop)
    }

    /// As [`Output::write_runs`], a row at a time. The line end is added to each.
    pub fn write_rows(
        &mut self,
        count: usize,
        cost: impl Fn(usize) -> usize + Sync,
        format: impl Fn(usize, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        self.write_runs(count, cost, |run, (), text| {
            for row in run {
                format(row, text);
                text.push(b'\n');
            }
            Ok(())
        })
    }

    /// Writes `key ⇥ value` lines.
    pub fn write_facts(&mut self, facts: &[(&str, String)]) -> Result<()> {
        facts.iter().try_for_each(|(key, value)| self.write(format!("{key}\t{value}\n").as_bytes()))
    }

    /// Flushes, and moves the new file into place.
    fn finish(mut self) -> Result<()> {
        self.flush()?;
        let replaced = self.replacement.take().map(|new| new.finish(self.writer.get_ref()));
        replaced.unwrap_or(Ok(())).map_err(|cause| self.failed(cause))
    }

    fn failed(&self, cause: io::Error) -> anyhow::Error {
        WriteError { name: self.name.clone(), cause }.into()
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Replacement>)> {
    match Target::of(path)? {
        Target::Descriptor(number) => Ok((system::duplicate(number)?, None)),
        Target::Special => Ok((OpenOptions::new().append(true).open(path)?, None)),
        Target::File(target, old) => {
            Replacement::start(target, old.as_ref()).map(|(file, new)| (file, Some(new)))
        }
    }
}

/// Whether all that went wrong is that the reader of the output has gone.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(|it: &WriteError| it.cause.kind() == io::ErrorKind::BrokenPipe)
}

impl std::fmt::Display for WriteError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        use io::ErrorKind::{FileTooLarge, PermissionDenied, QuotaExceeded, StorageFull};
        let remedy = match self.cause.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => "free some space, or write elsewhere",
            PermissionDenied => "make the file and its directory writable, or write elsewhere",
            _ if self.cause.raw_os_error() == Some(libc::EMFILE) => crate::limits::MORE_OPEN_FILES,
            _ => "name a file in a directory that you can write to",
        };
        write!(formatter, "{}: cannot write: {}; {remedy}", self.name, self.cause)
    }
}

impl std::error::Error for WriteError {}
