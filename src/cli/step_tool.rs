//! A user's vertex program as a command.

use std::borrow::Borrow;
use std::fmt::Display;
use std::process::ExitCode;
use std::str::FromStr;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::shared::program::{Print, ProgramFlags};
use super::shared::reading::LATER;
use super::shell;
use crate::error::{Error, ErrorKind};
use crate::io::diagnostics::shell_word;
use crate::program::Program;

/// Turns a [`Program`] into a command that behaves like the built-in step tools.
///
/// The command reads every format. It takes the reading flags, `--steps`, `--converge`,
/// `--exit-code`, `--answer`, `--trace`, `--graph`, `-o` and `--phase`, and the source flags if the
/// program has sources. So the Spark driver can run it, and the other tools can read its records.
#[derive(Clone, Copy, Debug)]
pub struct StepTool {
    name: &'static str,
    about: &'static str,
    version: Option<&'static str>,
    flags: &'static [Flag],
}

/// A flag that a [`StepTool`] has of its own.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    name: &'static str,
    value_name: Option<&'static str>,
    help: &'static str,
}

impl Flag {
    /// Declares `--name VALUE_NAME`.
    pub const fn value(name: &'static str, value_name: &'static str, help: &'static str) -> Self {
        Self { name, value_name: Some(value_name), help }
    }

    /// Declares `--name`, which takes no value.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self { name, value_name: None, help }
    }

    fn argument(&self) -> Arg {
        let flag = Arg::new(self.name).long(self.name).help(self.help);
        match self.value_name {
            Some(value_name) => flag.value_name(value_name),
            None => flag.action(ArgAction::SetTrue),
        }
    }
}

/// What the user gave for a [`StepTool`]'s own flags.
#[derive(Debug)]
pub struct FlagValues<'a>(&'a ArgMatches, &'a [Flag]);

impl FlagValues<'_> {
    /// Parses the value of a flag, if the flag was given.
    ///
    /// # Errors
    ///
    /// If the value cannot be parsed, or no such [`Flag::value`] was declared.
    pub fn get<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>, Error> {
        let failure = |why| Error(ErrorKind::Argument.error(format_args!("--{name}{why}")));
        let parse = |text: &String| {
            text.parse()
                .map_err(|why| failure(format!(" {}: {why}; check the value", shell_word(text))))
        };
        let text = self
            .0
            .try_get_one::<String>(name)
            .ok()
            .filter(|_| self.1.iter().any(|it| it.name == name));
        text.ok_or_else(|| failure(" is not declared with Flag::value".into()))?
            .map(parse)
            .transpose()
    }

    /// Returns whether a [`Flag::switch`] was given.
    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.0.try_get_one(name), Ok(Some(true)))
    }
}

impl StepTool {
    /// A tool that its messages call `name`, and whose help opens with `about`.
    pub fn new(name: &'static str, about: &'static str) -> Self {
        Self { name, about, version: None, flags: &[] }
    }

    /// Gives the tool a `--version`.
    #[must_use]
    pub fn version(self, version: &'static str) -> Self {
        Self { version: Some(version), ..self }
    }

    /// Gives the tool flags of its own, for [`StepTool::run_with`] to read.
    #[must_use]
    pub fn flags(self, flags: &'static [Flag]) -> Self {
        Self { flags, ..self }
    }

    /// Runs the tool on the process's arguments. Call this once, as the whole of `main`: it sets up
    /// the process's threads, and turns a panic into status 2.
    pub fn run<P: Program>(self, program: &P) -> ExitCode {
        self.main::<P, _>(|_| Ok(program))
    }

    /// Like [`StepTool::run`], with the program that `build` makes from the tool's own flags.
    ///
    /// # Panics
    ///
    /// If one of the tool's own flags has the name of a flag that every step tool has. The exceptions
    /// are `nodes`, `id`, `label`, `where`, `where-node`, `repeats`, `bipartite`, `link`, `graph`,
    /// `start`, `trace`, `sheet`, `no-combine` and `no-edges`: the tool's own flag keeps such a name, and the other becomes
    /// `--read-label` or the like.
    pub fn run_with<P: Program>(
        self,
        build: impl FnOnce(&FlagValues) -> Result<P, Error>,
    ) -> ExitCode {
        self.main::<P, _>(build)
    }

    fn main<P: Program, B: Borrow<P>>(
        self,
        build: impl FnOnce(&FlagValues) -> Result<B, Error>,
    ) -> ExitCode {
        let own = Command::new(self.name).args(self.flags.iter().map(Flag::argument));
        let flags = Print::augment_args(ProgramFlags::<P>::augment_args(own));
        let yielding = |flag: Arg| match flag.get_long() {
            Some(long)
                if flag.get_id().as_str().starts_with(LATER)
                    && self.flags.iter().any(|it| it.name == long) =>
            {
                let long = &*format!("read-{long}").leak();
                flag.long(long)
            }
            _ => flag,
        };
        let command =
            shell::command(flags.mut_args(yielding)).about(self.about).version(self.version);
        for Flag { name, .. } in self.flags {
            let uses = command
                .get_arguments()
                .filter(|it| it.get_long() == Some(name) || it.get_id() == name);
            assert!(uses.count() == 1, "--{name} is taken; give the flag another name");
        }
        shell::main(self.name, command, |matches, shell| {
            let program = build(&FlagValues(matches, self.flags)).map_err(|error| error.0)?;
            let print = Print::from_arg_matches(matches)?;
            ProgramFlags::<P>::from_arg_matches(matches)?.run(program.borrow(), print, shell)
        })
    }
}
