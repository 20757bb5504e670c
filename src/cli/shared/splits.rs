//! The flags that tell a mapper which split of a file it has.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use crate::cli::hadoop::MapTask;
use crate::text::split::{InputSplit, Position};

#[derive(Args)]
pub struct SplitFlags {
    /// Tell map that its input is split N of a file, from 0
    ///
    /// This also keeps the order of neighbours. Under Hadoop Streaming, the environment says it.
    #[arg(long, value_name = "N", requires = "phase", hide_short_help = true)]
    part: Option<u64>,

    /// Have map read its split as the file that starts with FILE is read
    ///
    /// Make FILE with head -c 1000000. Every split then has the format, delimiter, header and
    /// columns that one process would find.
    #[arg(long, value_name = "FILE", requires = "phase", hide_short_help = true)]
    opening: Option<PathBuf>,

    /// Tell map that its input is whole files, which may be of any format
    #[arg(long, requires = "phase", conflicts_with = "opening", hide_short_help = true)]
    pub whole: bool,
}

impl SplitFlags {
    /// What orders the mappers of these inputs.
    pub fn number(&self, files: &[PathBuf]) -> Option<u64> {
        let MapTask { start, number, .. } = MapTask::reading(files);
        self.part.or(start).or(number)
    }

    /// The split that the inputs are, unless they are whole.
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
            (Some(0), _) | (None, Some(0)) => Position::First,
            (Some(_), _) => Position::Later,
            (None, _) => Position::Numbered,
        };
        let split = InputSplit { position, opening: self.opening.clone(), file: task.file };
        Ok((number.is_some() && !self.whole).then_some(split))
    }
}
