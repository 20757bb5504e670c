//! The headings that group flags by purpose in `--help` and the man pages. `-h` has room for none.

use clap::{Arg, Command};

pub const STEPS: &str = "Steps";
pub const PHASES: &str = "Map and reduce";
pub const FILE: &str = "Reading the file";
pub const EDGES: &str = "Reading edges";
pub const VERTICES: &str = "Reading vertices";
pub const RUNNING: &str = "Running";

pub fn without_headings(command: Command) -> Command {
    command.mut_args(|flag| flag.help_heading(None)).mut_subcommands(without_headings)
}

/// Shows a flag in `-h` if its long name is among the `commonest`.
pub fn shown_among(commonest: &[&str], flag: Arg) -> Arg {
    let is_shown = flag.get_long().is_some_and(|long| commonest.contains(&long));
    if is_shown { flag.hide_short_help(false) } else { flag }
}
