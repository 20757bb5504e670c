//! The flags that tell a mapper which split of a file it has.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use crate::cli::hadoop::MapTask;
use crate::cli::help;
use crate::text::split::{InputSplit, SplitPosition};

#[derive(Args)]
pub struct SplitFlags {
    /// Tell map that its input is split N of a file, counted from 0
    ///
    /// This also keeps the order of neighbours. Under Hadoop Streaming, N comes from the
    /// environment.
    #[arg(long, value_name = "N", requires = "phase", hide_short_help = true)]
    #[arg(help_heading = help::PHASES)]
    part: Option<u64>,

    /// FILE is the start of the file that was split; map guesses the layout from it
    ///
    /// Make FILE with head -c 1000000. Every split then gets the format, delimiter, header and
    /// columns that one process would find.
    #[arg(long, value_name = "FILE", requires = "phase", hide_short_help = true)]
    #[arg(help_heading = help::PHASES)]
    opening: Option<PathBuf>,

    /// Tell map that its input is whole files, which may be of any format
    #[arg(long, requires = "phase", conflicts_with = "opening", hide_short_help = true)]
    #[arg(help_heading = help::PHASES)]
    pub whole: bool,
}

impl SplitFlags {
    /// Returns the number that orders this mapper among the others.
    pub fn number(&self, files: &[PathBuf]) -> Option<u64> {
        let MapTask { start, number, .. } = MapTask::reading(files);
        self.part.or(start).or(number)
    }

    /// Returns the input split, or `None` if the inputs are whole files.
    pub fn split(&self, files: &[PathBuf]) -> Result<Option<InputSplit>> {
        let (task, number) = (MapTask::reading(files), self.number(files));
        ensure!(
            !self.whole || !task.has_later_split(),
            "{}: the file is split, though --whole is given; \
             raise mapreduce.input.fileinputformat.split.minsize above its size",
            task.input_name()
        );
        ensure!(
            number.is_some() || self.opening.is_none(),
            "--opening needs to know which split this is; give --part"
        );
        let position = match (task.start, number) {
            (Some(0), _) | (None, Some(0)) => SplitPosition::First,
            (Some(_), _) => SplitPosition::Later,
            (None, _) => SplitPosition::Numbered,
        };
        let split = InputSplit { position, opening: self.opening.clone(), file: task.file };
        Ok((number.is_some() && !self.whole).then_some(split))
    }
}
