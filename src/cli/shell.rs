//! Wraps every tool's run: common flags, help, threads, errors and the exit status.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow};
use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::hadoop::MapTask;
use super::shared::memory::Memory;
use super::shared::values;
use super::{help, repeats, spinner};
use crate::io::output::{Output, is_closed_pipe};
use crate::io::{diagnostics, source};
use crate::spill::{self, budget};
use crate::{limits, system};

const FAILURE: u8 = 2;

/// A tool, with the type of its flags erased.
pub struct Tool {
    /// The parts of the tool's help and manual page that are not flags.
    pub manual: Manual,
    flags: fn(Command) -> Command,
    run: fn(&ArgMatches, &Shell) -> Result<Answer>,
}

/// The parts of a manual page that clap does not provide.
pub struct Manual {
    /// The name of the binary.
    pub name: &'static str,
    /// What each example does, and its command.
    pub examples: &'static [(&'static str, &'static str)],
    /// When the exit status is 1, if it ever is.
    pub no: Option<&'static str>,
    /// Related tools.
    pub see_also: &'static [&'static str],
}

/// Implemented by a tool's flags, to run the tool.
pub(super) trait Run: Args {
    fn run(self, shell: &Shell) -> Result<Answer>;
}

/// How a run ended, if it had no error. The value is the exit status.
#[derive(Clone, Copy)]
pub(super) enum Answer {
    Yes = 0,
    No = 1,
}

impl From<bool> for Answer {
    fn from(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
}

#[derive(Args)]
pub(super) struct Shell {
    /// Write to FILE, which is replaced only on success
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,

    /// Print counts, formats and timings to stderr
    #[arg(long, global = true, help_heading = help::RUNNING)]
    stats: bool,

    /// Use N threads instead of all cores; the output is the same
    #[arg(long, value_name = "N", global = true, hide_short_help = true)]
    #[arg(value_parser = values::within(1..=limits::THREADS), help_heading = help::RUNNING)]
    threads: Option<usize>,

    /// Seed any random choice [default: 0]
    #[arg(long, value_name = "N", global = true, hide_short_help = true)]
    #[arg(help_heading = help::RUNNING)]
    seed: Option<u64>,
}

impl Shell {
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(0)
    }

    pub fn has_seed(&self) -> bool {
        self.seed.is_some()
    }

    pub fn output(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output.as_deref().is_none_or(source::is_stdin) && std::io::stdout().is_terminal()
    }

    /// Writes the tool's output, which takes effect only if `write` succeeds and no mapped input has
    /// changed. A reader that closes the pipe early ends the writing, and does not change the tool's
    /// answer.
    pub fn write(&self, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
        let checked = |output: &mut Output| {
            write(output)?;
            system::watched_change().map_or(Ok(()), |change| Err(anyhow!(change)))
        };
        let written = Output::write_whole(self.output.as_deref(), checked);
        written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
    }

    fn start(&self, memory: Option<usize>) -> Result<()> {
        budget::start(memory);
        let cores = || budget::threads(std::thread::available_parallelism().map_or(1, usize::from));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or_else(cores));
        pool.use_current_thread()
            .build_global()
            .context("cannot start threads; lower --threads")?;
        self.output.as_deref().map_or(Ok(()), Output::check)
    }
}

impl Tool {
    pub(super) const fn new<Flags: Run>(manual: Manual) -> Self {
        Self {
            manual,
            flags: Flags::augment_args,
            run: |matches, shell| Flags::from_arg_matches(matches)?.run(shell),
        }
    }

    /// Returns the clap command, from which parsing, help, the manual page and completions all
    /// derive.
    pub fn command(&self) -> Command {
        let examples = self.manual.examples.iter();
        let examples = examples.map(|(what, command)| format!("\n  # {what}\n  {command}\n"));
        command((self.flags)(Command::new(self.manual.name)))
            .version(env!("CARGO_PKG_VERSION"))
            .after_long_help(format!("Examples:{}", examples.collect::<String>()))
    }

    /// Runs the tool on the process's arguments.
    pub fn main(&self) -> ExitCode {
        main(self.manual.name, self.command(), self.run)
    }

    /// For the fuzzer: returns a function that runs the tool in this process, and reports whether
    /// it succeeded.
    #[cfg(fuzzing)]
    pub fn prepared<'a>(&self, arguments: impl Iterator<Item = &'a str>) -> impl Fn() -> bool {
        let (matches, run) = (self.command().get_matches_from(arguments), self.run);
        move || Shell::from_arg_matches(&matches).is_ok_and(|shell| run(&matches, &shell).is_ok())
    }
}

/// Adds the flags that every tool has to a tool's own flags.
pub(super) fn command(flags: Command) -> Command {
    Shell::augment_args(flags).max_term_width(100).args_override_self(true).mut_args(|flag| {
        let takes_value = flag.get_action().takes_values();
        flag.allow_negative_numbers(takes_value)
    })
}

/// Parses the process's arguments, calls `run`, and turns its result into the exit status. Running
/// out of memory or scratch space exits with status 2 from [`system::exit_with`] instead.
pub(super) fn main(
    name: &str,
    command: Command,
    run: impl FnOnce(&ArgMatches, &Shell) -> Result<Answer>,
) -> ExitCode {
    system::prepare(name);
    source::name_stdin(MapTask::reading(&[]).input_name());
    std::panic::set_hook(Box::new(|panic| {
        diagnostics::say(format_args!("internal error, please report it: {panic}"));
        std::process::exit(FAILURE.into());
    }));
    let outcome = start(name, command).and_then(|(matches, shell)| run(&matches, &shell));
    diagnostics::end_progress();
    match outcome {
        Ok(answer) => {
            if let bytes @ 1.. = spill::bytes_written() {
                diagnostics::stat("bytes written to $TMPDIR", bytes);
            }
            diagnostics::reached("done");
            ExitCode::from(answer as u8)
        }
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            match error.downcast_ref::<clap::Error>() {
                Some(usage) => diagnostics::say_lines(
                    usage.to_string().trim_start_matches("error: ").trim_end().lines(),
                ),
                None => diagnostics::say(format_args!("{error:#}")),
            }
            ExitCode::from(FAILURE)
        }
    }
}

fn start(name: &str, command: Command) -> Result<(ArgMatches, Shell)> {
    if command.get_arguments().any(|flag| flag.get_id() == "phase") {
        budget::offer_phases();
    }
    let is_short_help = std::env::args_os().any(|word| word == "-h");
    let command = if is_short_help { help::without_headings(command) } else { command };
    let matches = command.clone().try_get_matches();
    let stats = matches.as_ref().is_ok_and(|matches| matches.get_flag("stats"));
    diagnostics::start(name, stats, std::io::stderr().is_terminal().then(spinner::start));
    let matches = matches.map_err(|error| if error.use_stderr() { error } else { error.exit() })?;
    repeats::warn(command);
    let shell = Shell::from_arg_matches(&matches)?;
    shell.start(Memory::asked(&matches)).map(|()| (matches, shell))
}
