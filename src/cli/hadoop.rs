//! What Hadoop Streaming's environment says about a mapper's stdin. The Spark driver sets it too.

use std::path::PathBuf;

use crate::io::source;

#[derive(Default)]
pub struct MapTask {
    pub file: Option<String>,
    /// The offset of the input split in that file.
    pub start: Option<u64>,
    /// Tasks are numbered by the size of their splits, so this does not show which split is first.
    pub number: Option<u64>,
}

impl MapTask {
    /// Returns the task that reads `files`. Nothing is known unless they are stdin.
    pub fn reading(files: &[PathBuf]) -> Self {
        if !files.iter().all(|path| source::is_stdin(path)) {
            return Self::default();
        }
        let text = |name| Some(std::env::var_os(name)?.to_string_lossy().into_owned());
        let number = |name| text(name)?.parse().ok();
        Self {
            file: text("mapreduce_map_input_file"),
            start: number("mapreduce_map_input_start"),
            number: number("mapreduce_task_partition"),
        }
    }

    pub fn has_later_split(&self) -> bool {
        self.start > Some(0)
    }

    /// Returns what messages call the input. Line numbers count from the start of the split.
    pub fn input_name(&self) -> String {
        let file = self.file.as_deref().unwrap_or("stdin");
        match self.start {
            Some(start @ 1..) => format!("{file} (from byte {start})"),
            _ => file.to_owned(),
        }
    }
}
