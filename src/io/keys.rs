//! The keys of the sketch tools: a line's bytes, or one of its fields.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::{Result, anyhow};

use super::block::{Block, Line};
use super::diagnostics::{self, quoted};
use super::fields::{Delimiter, TAB};
use super::source;
use super::text::Text;

/// Where in a row the key stands. Fields count from 0.
pub struct Keys {
    pub field: Option<usize>,
    /// A second field that the tool reads, such as the group.
    pub other: Option<usize>,
    pub delimiter: Option<Delimiter>,
    pub header: bool,
}

impl Keys {
    /// Calls `read` on each input, with its header line, which the text then lacks.
    pub fn each_input(
        &self,
        files: &[PathBuf],
        mut read: impl FnMut(Text, Option<&[u8]>) -> Result<()>,
    ) -> Result<()> {
        for source in source::open_all(files)? {
            let mut text = Text::open_raw(source?)?;
            if !self.header && !self.has_fields() {
                read(text, None)?;
                continue;
            }
            let sample = text.sample()?;
            let first = self.delimiter().rows(&sample).next();
            if self.has_fields() {
                text.respect_quotes(self.delimiter().quoting());
                self.doubt_delimiter(&sample);
            }
            let header = first.filter(|_| self.header);
            text.skip(header.map_or(0, |line| line.end()));
            read(text, header.map(|line| line.text))?;
        }
        Ok(())
    }

    /// Calls `visit` with each row and its key. Where fields are read, an empty line is no row.
    #[inline]
    pub fn each<'a>(
        &self,
        block: &'a Block,
        mut visit: impl FnMut(Line<'a>, &[u8]) -> Result<()>,
    ) -> Result<()> {
        if !self.has_fields() {
            return block.each_line(|line| visit(line, line.text));
        }
        for row in self.delimiter().rows(block).filter(|row| !row.text.is_empty()) {
            let key = self.field.map_or(Ok(row.text.into()), |index| self.field(row.text, index));
            key.and_then(|key| visit(row, &key)).map_err(|error| block.error(row.offset, error))?;
        }
        Ok(())
    }

    /// One field, found without splitting those after it. Only CSV has quotes.
    #[inline]
    pub fn field<'a>(&self, row: &'a [u8], index: usize) -> Result<Cow<'a, [u8]>> {
        let delimiter = self.delimiter();
        let (mut field, mut rest) = (Cow::Borrowed(row), Some(row));
        for found in 0..=index {
            let text = rest.ok_or_else(|| {
                anyhow!(
                    "no field {} in a line of {found}, split at each {delimiter}; check --delimiter",
                    index + 1
                )
            })?;
            (field, rest) = match delimiter.find(text) {
                _ if delimiter.quoting().is_some() || delimiter == Delimiter::Blank => {
                    delimiter.first_field(text)?
                }
                Some((at, length)) => (text[..at].into(), Some(&text[at + length..])),
                None => (text.into(), None),
            };
        }
        Ok(field)
    }

    pub fn has_fields(&self) -> bool {
        self.field.is_some() || self.other.is_some()
    }

    fn delimiter(&self) -> Delimiter {
        self.delimiter.unwrap_or(TAB)
    }

    /// With the wrong delimiter, field 1 is the whole line, and nothing else would show it.
    fn doubt_delimiter(&self, sample: &Block) {
        let only_first = self.field.max(self.other) == Some(0);
        let has_other = |line: Line| line.text.iter().any(|byte| b",;".contains(byte));
        if self.delimiter.is_none()
            && only_first
            && !sample.bytes.contains(&b'\t')
            && sample.lines().all(has_other)
            && let Some(line) = sample.lines().next()
        {
            diagnostics::warn(format_args!(
                "{}: no tab, so field 1 is all of {}; use --delimiter if it has fields",
                sample.place(0),
                quoted(line.text)
            ));
        }
    }
}
