//! A user's vertex program as a command.

use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches};

use super::shared::program::{Print, ProgramFlags};
use super::shell;
use crate::program::Program;

/// Makes a command of a [`Program`], which behaves as the toolkit's own steps do.
///
/// It reads every format, and takes the reading flags, `--steps`, `--converge`, `--exit-code`,
/// `--answer`, `-o` and `--phase`; and `--source` and its kin if the program has sources. So the
/// Spark driver can run it, and the other tools can read its graph.
#[derive(Clone, Copy, Debug)]
pub struct StepTool {
    name: &'static str,
    about: &'static str,
    version: Option<&'static str>,
}

impl StepTool {
    /// A tool that its messages call `name`, and whose help opens with `about`.
    pub fn new(name: &'static str, about: &'static str) -> Self {
        Self { name, about, version: None }
    }

    /// Gives it a `--version`.
    #[must_use]
    pub fn version(self, version: &'static str) -> Self {
        Self { version: Some(version), ..self }
    }

    /// Runs it on the process's arguments. Call it once, as all of `main`: it sets up the process's
    /// threads, and turns a panic into status 2.
    pub fn run<P: Program>(self, program: &P) -> ExitCode {
        let flags = Print::augment_args(ProgramFlags::<P>::augment_args(Command::new(self.name)));
        let command = shell::command(flags).about(self.about).version(self.version);
        shell::main(self.name, command, |matches, shell| {
            let print = Print::from_arg_matches(matches)?;
            ProgramFlags::from_arg_matches(matches)?.run(program, print, shell)
        })
    }
}
