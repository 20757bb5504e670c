//! `--memory`, which every graph tool and `kmeans-step` take.

use clap::{ArgMatches, Args};

use crate::cli::help;
use crate::spill::budget;

#[derive(Args)]
pub struct Memory {
    /// Keep about SIZE in memory, such as 500M or 8G, and the rest on disk in $TMPDIR
    ///
    /// The default is what the machine, the cgroup and ulimit allow. The output is the same.
    #[arg(long, value_name = "SIZE", value_parser = budget::parse_size)]
    #[arg(global = true, hide_short_help = true, help_heading = help::RUNNING)]
    memory: Option<usize>,
}

impl Memory {
    /// The size that was asked for, if the tool has the flag.
    pub fn asked(matches: &ArgMatches) -> Option<usize> {
        matches.try_get_one("memory").ok().flatten().copied()
    }
}
