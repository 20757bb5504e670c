//! Runs `table-cat` on a [`TableFile`], and reads the CSV that it prints.
//!
//! A file is passed as the child's stdin, so that a temporary copy needs no name. The child's
//! errors and warnings become this process's own, and its failure is a read error, never the end of
//! the input.

use std::fmt;
use std::io::{self, Read, Seek};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Result, anyhow};

use super::diagnostics;
use super::number::Decimal;
use super::source::Source;
use super::table_file::{Storage, TableFile};
use crate::error::io_failure;
use crate::system::{self, process};

const TOOL: &str = "table-cat";

/// Starts a line above the header, which numbers the columns that hold lists. No CSV starts so.
pub const LISTS_MARK: &str = "\0lists";

/// How a table is to be printed. Columns count from 0.
#[derive(Clone, Default)]
pub struct Request {
    pub sheet: Option<&'static str>,
    /// The mark that the reader expects in numbers.
    pub decimal: Option<Decimal>,
    /// The list columns that give a row for each item.
    pub explode: Vec<usize>,
    /// The list column that gives a column for each item.
    pub spread: Option<usize>,
    /// The printed columns that are needed, if not all are. The others are left empty.
    pub needed: Vec<usize>,
}

/// An error of `table-cat`, which names the file and the remedy already.
#[derive(Debug)]
pub struct Reported(String);

impl fmt::Display for Reported {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Reported {}

struct Conversion {
    name: String,
    child: Child,
    csv: ChildStdout,
}

impl Source {
    /// Chooses the sheet and the decimal mark, if the source is a table file.
    pub fn requesting(mut self, sheet: Option<&'static str>, decimal: Option<Decimal>) -> Self {
        if let Some(table) = &mut self.table {
            table.request = Request { sheet, decimal, ..Request::default() };
        }
        self
    }

    /// Makes a table file's CSV the source's bytes, from the start. Other sources stay as they are.
    pub fn convert(&mut self) -> Result<()> {
        let Some(table) = &self.table else { return Ok(()) };
        // An earlier child has to end first, because it shares the file's position.
        self.reader = Box::new(io::empty());
        self.reader = Box::new(Conversion::start(&self.name, table)?);
        let mut line = Vec::new();
        if self.peek(LISTS_MARK.len())? == LISTS_MARK.as_bytes() {
            while self.append(1, &mut line)? && !line.ends_with(b"\n") {}
        }
        let numbers = String::from_utf8_lossy(&line);
        let lists = numbers.split_whitespace().filter_map(|number| number.parse().ok());
        self.table.iter_mut().for_each(|table| table.lists = lists.clone().collect());
        Ok(())
    }
}

impl Conversion {
    fn start(name: &str, table: &TableFile) -> Result<Self> {
        let beside = std::env::current_exe().map(|own| own.with_file_name(TOOL));
        let mut command =
            Command::new(beside.ok().filter(|it| it.is_file()).unwrap_or(TOOL.into()));
        command.args(flags(name, table)).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut spawn = || {
            match &table.storage {
                Storage::Folder(path) => command.arg("--").arg(path).stdin(Stdio::null()),
                Storage::Parquet(file) | Storage::Workbook(file) => {
                    (&**file).rewind()?;
                    command.stdin(file.try_clone()?)
                }
            };
            command.spawn()
        };
        let mut child = spawn().map_err(|cause| cannot_start(name, table, cause))?;
        let csv = child.stdout.take().ok_or_else(|| anyhow!("internal error: no pipe"))?;
        system::widen_pipe(&csv);
        Ok(Self { name: name.to_owned(), child, csv })
    }

    /// Waits for the child, and passes on what it has said. Does nothing the second time.
    fn finish(&mut self) -> io::Result<()> {
        let mut said = Vec::new();
        self.child.stderr.take().map_or(Ok(0), |mut stderr| stderr.read_to_end(&mut said))?;
        let (status, said) = (self.child.wait()?, String::from_utf8_lossy(&said));
        let own = |line| str::strip_prefix(line, TOOL)?.strip_prefix(": ");
        if status.success() {
            let warnings = said.lines().filter_map(|line| own(line)?.strip_prefix("warning: "));
            warnings.for_each(diagnostics::warn);
            return Ok(());
        }
        let (name, last) = (&self.name, said.lines().next_back());
        let message = match last.and_then(own).filter(|message| message.starts_with(name)) {
            Some(message) => message.to_owned(),
            None => format!(
                "{name}: {TOOL} has failed ({}); run it on the file to see why",
                last.map_or_else(|| process::ending_text(status), str::to_owned)
            ),
        };
        Err(io::Error::other(Reported(message)))
    }
}

fn flags(name: &str, table: &TableFile) -> Vec<String> {
    let Request { sheet, decimal, explode, spread, needed } = &table.request;
    let numbers = |flag: &str, columns: &[usize]| {
        let numbers: Vec<_> = columns.iter().map(|column| (column + 1).to_string()).collect();
        (!columns.is_empty()).then(|| format!("--{flag}={}", numbers.join(",")))
    };
    let flags = [
        Some(format!("--for-tool={name}")),
        Some(format!("--threads={}", rayon::current_num_threads())),
        match (table.is_parquet(), table.is_for_flag) {
            (true, _) => None,
            (false, true) => Some("--for-flag".into()),
            (false, false) => sheet.map(|sheet| format!("--sheet={sheet}")),
        },
        (*decimal == Some(Decimal::Comma)).then(|| "--decimal=comma".into()),
        numbers("explode", explode),
        numbers("spread", spread.as_slice()),
        numbers("needed", needed),
    ];
    flags.into_iter().flatten().collect()
}

fn cannot_start(name: &str, table: &TableFile, cause: io::Error) -> anyhow::Error {
    let kind = if table.is_parquet() { "Parquet" } else { "a workbook" };
    let problem = match cause.kind() {
        io::ErrorKind::NotFound => "is neither beside this program nor on the PATH".to_owned(),
        _ => format!("cannot be run ({cause})"),
    };
    let remedy = "install it from Superstep's source with cargo install --locked --path ., \
                  or from its wheel, tarball or .deb";
    io_failure(
        format!("{name}: this is {kind}, which needs {TOOL}, and that {problem}; {remedy}"),
        cause,
    )
}

impl Read for Conversion {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.csv.read(buffer)? {
            0 if !buffer.is_empty() => self.finish().map(|()| 0),
            count => Ok(count),
        }
    }
}

impl Drop for Conversion {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
