//! Writes a tool's output: to stdout, or to a file that is replaced atomically.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::Range;
use std::os::fd::AsFd;
use std::path::Path;

use anyhow::Result;

use super::diagnostics;
use super::replace::{Replacement, Target};
use crate::error::{io_cause, io_failure};
use crate::{pipeline, system};

/// Rows are formatted in runs of about this cost, which is roughly a count of fields.
pub const RUN_COST: usize = 1 << 15;

/// Where a tool's answer goes.
pub struct Output<'a> {
    name: String,
    writer: BufWriter<Box<dyn Write + Send + 'a>>,
    replacement: Option<Replacement>,
    outlives_reader: bool,
}

impl<'a> Output<'a> {
    /// Writes to any writer, which messages call `output`.
    pub fn write_to(
        writer: impl Write + Send + 'a,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut output = Self::new("output".into(), Box::new(writer), None);
        write(&mut output).and_then(|()| output.finish())
    }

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

    /// Fails early, before any long work, if `path` clearly cannot be written.
    pub fn check(path: &Path) -> Result<()> {
        let checked = match path.is_dir() && !super::source::is_stdin(path) {
            true => Err(io::ErrorKind::IsADirectory.into()),
            false => Target::of(path).map(drop),
        };
        checked.map_err(|cause| cannot_write(path.display(), cause))
    }

    fn create(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("stdout".into(), |path| path.display().to_string());
        let opened = match path {
            Some(path) => open(path),
            None => io::stdout().as_fd().try_clone_to_owned().map(|fd| (fd.into(), None)),
        };
        let (file, replacement) = opened.map_err(|cause| cannot_write(&name, cause))?;
        if file.is_terminal() {
            diagnostics::end_progress();
        }
        system::widen_pipe(&file);
        Ok(Self::new(name, Box::new(file), replacement))
    }

    fn new(
        name: String,
        writer: Box<dyn Write + Send + 'a>,
        replacement: Option<Replacement>,
    ) -> Self {
        Self {
            name,
            writer: BufWriter::with_capacity(1 << 16, writer),
            replacement,
            outlives_reader: false,
        }
    }

    /// Ignores writes to a closed pipe, so that the tool can still finish and report its exit
    /// status.
    pub fn outlive_reader(&mut self) {
        self.outlives_reader = true;
    }

    /// Says that the content can be computed again, so that it need not reach the disk soon.
    pub fn mark_disposable(&mut self) {
        self.replacement.iter_mut().for_each(|it| it.is_disposable = true);
    }

    /// Writes all of `bytes`.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self.writer.write_all(bytes) {
            Err(cause) if self.outlives_reader && cause.kind() == io::ErrorKind::BrokenPipe => {
                Ok(())
            }
            written => written.map_err(|cause| cannot_write(&self.name, cause)),
        }
    }

    /// Flushes the buffer, for a downstream reader that is waiting.
    pub fn flush(&mut self) -> Result<()> {
        self.writer.flush().map_err(|cause| cannot_write(&self.name, cause))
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

    /// Like [`Output::write_runs`], one row at a time. A line end is added to each row.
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
        let replaced = self.replacement.take().map_or(Ok(()), Replacement::finish);
        replaced.map_err(|cause| cannot_write(&self.name, cause))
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

/// Returns whether the error is only that the reader of the output has closed the pipe.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    io_cause(error).is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
        && is_write_error(error)
}

pub fn is_write_error(error: &anyhow::Error) -> bool {
    error.is::<WriteFailure>()
}

/// Marks a failed write, and gives the name of the output.
#[derive(Debug)]
struct WriteFailure(String);

impl std::fmt::Display for WriteFailure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

fn cannot_write(name: impl std::fmt::Display, cause: io::Error) -> anyhow::Error {
    use io::ErrorKind::{FileTooLarge, PermissionDenied, QuotaExceeded, StorageFull};
    let remedy = match cause.kind() {
        StorageFull | QuotaExceeded | FileTooLarge => "free some space, or write elsewhere",
        PermissionDenied => "make the file and its directory writable, or write elsewhere",
        _ if cause.raw_os_error() == Some(libc::EMFILE) => crate::limits::MORE_OPEN_FILES,
        _ => "name a file in a directory that you can write to",
    };
    io_failure(format!("cannot write: {cause}; {remedy}"), cause)
        .context(WriteFailure(name.to_string()))
}
