//! All the lines of one file, or of a directory of part files.

use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::{GradingRules, Meaning};
use crate::io::diagnostics::printable;
use crate::io::source::{self, Source};
use crate::names::strings::Strings;
use crate::table::decoration;
use crate::text::Text;

pub struct Sheet {
    pub name: String,
    pub lines: Strings,
    /// Each file, and the number of lines before it.
    files: Vec<(Arc<str>, usize)>,
}

impl Sheet {
    pub fn read(path: &Path, rules: &GradingRules) -> Result<Self> {
        let name = if source::is_stdin(path) { "stdin".into() } else { path.display().to_string() };
        Self::new(name, &mut source::open_one(path)?, rules)
    }

    pub fn new(
        name: String,
        parts: &mut dyn Iterator<Item = Result<Source>>,
        rules: &GradingRules,
    ) -> Result<Self> {
        let mut sheet = Self { name, lines: Strings::default(), files: Vec::new() };
        for source in parts {
            let mut text = Text::open(source?.requesting(rules.sheet, rules.decimal), None, None)?;
            if !matches!(rules.meaning, Meaning::Text) {
                decoration::remove_bars(&mut text)?;
            }
            sheet.files.push((text.file().into(), sheet.lines.len()));
            text.blocks.each_block(|block| {
                block.lines().for_each(|line| sheet.lines.push(line.text));
                Ok(())
            })?;
        }
        Ok(sheet)
    }

    /// The index of the file that holds a line.
    pub fn file_of(&self, line: usize) -> usize {
        self.files.partition_point(|(_, before)| *before <= line) - 1
    }

    /// `file:line`, as errors have it.
    pub fn place(&self, line: usize) -> String {
        let (file, before) = &self.files[self.file_of(line)];
        format!("{}:{}", printable(file), line - before + 1)
    }

    /// Returns the line number, prefixed by the part's file name if there are several parts.
    pub fn short_place(&self, line: usize) -> String {
        let place = self.place(line);
        let start = if self.files.len() > 1 { '/' } else { ':' };
        place.rsplit(start).next().unwrap_or(&place).to_owned()
    }
}
