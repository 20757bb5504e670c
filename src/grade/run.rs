//! Runs a student's program on a test, within limits of time and output.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};

use super::processes::Running;
use super::test::Test;
use super::workspace::Workspace;
use super::{Grade, Outcome, Parts, too_much_output};
use crate::io::diagnostics::printable;
use crate::io::number::float_text;
use crate::io::source::cannot_read;
use crate::spill;
use crate::system::process;

/// How long the output is waited for between two looks at the program.
const TICK: Duration = Duration::from_millis(10);

/// The most bytes that are read from a pipe between two looks at the program.
const READ_BYTES: usize = 1 << 20;

/// How much of the end of stderr is kept.
const STDERR_BYTES: usize = 1 << 12;

/// The most characters of stderr in a grade's detail.
const QUOTED_CHARACTERS: usize = 200;

pub struct Runner {
    command: String,
    timeout: f64,
    environment: Vec<(OsString, OsString)>,
}

enum Ending {
    Exited(ExitStatus),
    OutOfTime,
    TooMuchOutput,
}

/// One of a program's outputs, and what has been read from it.
struct Pipe {
    /// `None` once the pipe has ended.
    file: Option<File>,
    bytes: Vec<u8>,
}

impl Runner {
    /// The programs get this process's environment, without the paths that lead to `tests`.
    pub fn new(command: String, timeout: f64, folder: &Path, tests: &[Test]) -> Self {
        let paths = tests.iter().map(|test| test.key.as_path()).chain([folder]);
        let secrets = Vec::from_iter(paths.filter_map(|path| path.canonicalize().ok()));
        let is_secret = |word: &[u8]| {
            Path::new(OsStr::from_bytes(word)).canonicalize().is_ok_and(|it| secrets.contains(&it))
        };
        let tells = |item: &[u8]| {
            is_secret(item) || item.split(|byte| b" =\"'".contains(byte)).any(is_secret)
        };
        let cleaned = |(name, value): (OsString, OsString)| {
            let items = Vec::from_iter(
                value.as_bytes().split(|&byte| byte == b':').filter(|it| !tells(it)),
            );
            let is_kept = !items.is_empty() && name != "PWD" && name != "OLDPWD";
            is_kept.then(|| (name, OsStr::from_bytes(&items.join(&b':')).to_owned()))
        };
        Self { command, timeout, environment: std::env::vars_os().filter_map(cleaned).collect() }
    }

    /// Returns what the program prints, or else its grade. An error is not the student's fault.
    pub(super) fn answer(
        &self,
        folder: &Path,
        test: &Test,
        max_output: usize,
    ) -> Result<Result<Parts, Grade>> {
        ensure!(!process::is_interrupted(), "interrupted");
        let no_room = |error| spill::no_room("a copy of the work", &error);
        let workspace = Workspace::new().map_err(no_room)?;
        match workspace.fill_from(folder) {
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded
                ) =>
            {
                return Err(no_room(error));
            }
            Err(error) => {
                return Ok(Err(
                    Outcome::Fail.because(format_args!("the folder cannot be copied: {error}"))
                ));
            }
            Ok(()) => {}
        }
        let input = match &test.input {
            Some(path) => {
                let mut original =
                    File::open(path).map_err(|error| cannot_read(path.display(), error))?;
                nameless_copy(&mut original).map_err(no_room)?.into()
            }
            None => Stdio::null(),
        };
        let (ending, [stdout, stderr]) =
            self.run(&workspace.path, input, max_output).map_err(|error| {
                anyhow!("cannot run sh: {error}; check the PATH, or lower --threads")
            })?;
        // The copy's path differs from run to run.
        let stderr =
            String::from_utf8_lossy(&stderr).replace(&*workspace.path.to_string_lossy(), ".");
        let grade = match ending {
            Ending::Exited(status) if status.success() => {
                return Ok(Ok(vec![("stdout".into(), stdout)]));
            }
            Ending::Exited(_) if fs::read_dir(folder).is_ok_and(|mut all| all.next().is_none()) => {
                Outcome::Missing.because("the folder is empty")
            }
            Ending::Exited(status) => crash(status, &stderr),
            Ending::OutOfTime => Outcome::Timeout
                .because(format_args!("still running after {} s", float_text(self.timeout))),
            Ending::TooMuchOutput => too_much_output(max_output),
        };
        Ok(Err(grade))
    }

    /// Returns how the program ended, its stdout, and the end of its stderr. The run is over when
    /// `sh` exits, even if a child of it still holds the pipes.
    fn run(
        &self,
        folder: &Path,
        input: Stdio,
        max_output: usize,
    ) -> io::Result<(Ending, [Vec<u8>; 2])> {
        let mut command = Command::new("sh");
        command
            .args(["-c", &self.command])
            .current_dir(folder)
            .env_clear()
            .envs(self.environment.clone());
        let mut running =
            Running::start(command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped()))?;
        let (mut stdout, mut stderr) =
            (Pipe::new(running.0.stdout.take())?, Pipe::new(running.0.stderr.take())?);
        let started = Instant::now();
        let ending = loop {
            let status = running.0.try_wait()?;
            let has_read = stdout.read()? | stderr.read()?;
            stderr.bytes.drain(..stderr.bytes.len().saturating_sub(STDERR_BYTES));
            if stdout.bytes.len() > max_output {
                break Ending::TooMuchOutput;
            } else if let Some(status) = status {
                break Ending::Exited(status);
            } else if started.elapsed().as_secs_f64() > self.timeout || process::is_interrupted() {
                break Ending::OutOfTime;
            } else if !has_read {
                // A program that has closed its stdout is likely to exit next.
                let wait = if stdout.file.is_some() { TICK } else { TICK / 10 };
                process::wait_for_input(
                    stdout.file.iter().chain(&stderr.file).map(File::as_fd),
                    wait,
                );
            }
        };
        Ok((ending, [stdout.bytes, stderr.bytes]))
    }
}

impl Pipe {
    fn new(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Self> {
        let file = pipe.map(|pipe| File::from(pipe.into()));
        file.iter().try_for_each(|file| process::never_block(file.as_fd()))?;
        Ok(Self { file, bytes: Vec::new() })
    }

    /// Reads what is waiting, which is never more than [`READ_BYTES`]. Returns whether there was any.
    fn read(&mut self) -> io::Result<bool> {
        let (Some(file), before) = (&mut self.file, self.bytes.len()) else { return Ok(false) };
        match file.take(READ_BYTES as u64).read_to_end(&mut self.bytes) {
            Ok(count) if count < READ_BYTES => self.file = None,
            Err(error) if error.kind() != io::ErrorKind::WouldBlock => return Err(error),
            _ => {}
        }
        Ok(self.bytes.len() > before)
    }
}

/// A program could learn the path of the original from `/proc`, and write to it.
fn nameless_copy(original: &mut File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    io::copy(original, &mut copy)?;
    copy.rewind().map(|()| copy)
}

fn crash(status: ExitStatus, stderr: &str) -> Grade {
    let mut detail = process::ending_text(status);
    if let Some(last) = stderr.lines().rfind(|line| !line.trim().is_empty()) {
        detail += &format!(": {}", String::from_iter(last.trim().chars().take(QUOTED_CHARACTERS)));
    }
    let evidence =
        stderr.lines().map(|line| printable(line.replace('\t', "    ")) + "\n").collect();
    Grade { evidence, ..Outcome::Crashed.because(detail) }
}
