//! Reads the keys of the sketch tools. A key is a whole line, or some of the line's fields.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};

use super::dialect::Dialect;
use super::fields::{self, COMMA, Delimiter, Fields, TAB};
use super::{columns, decoration};
use crate::io::block::{Block, Line, at};
use crate::io::block_reader::BlockReader;
use crate::io::decode::first_invalid;
use crate::io::diagnostics::{self, WarnOnce, quoted};
use crate::io::source::{self, Pace};
use crate::text::Text;

/// Other likely delimiters of a line that has no tab. The last is Hive's.
const OTHER_DELIMITERS: &[u8] = b",;| \x01";

/// The flags that say how to read keys.
pub struct Keys {
    /// The key's fields, by number or name. With none, the key is the line.
    pub fields: Vec<String>,
    /// The group's fields.
    pub group: Vec<String>,
    /// Nothing is guessed: the delimiter is a tab and there is no header, unless flags say
    /// otherwise.
    pub dialect: Dialect,
    pub pace: Pace,
    /// The tool prints whole rows, so it needs all columns of a Parquet table.
    pub are_rows_printed: bool,
    /// The input's name, if it is a split that lacks the start of its file.
    pub later_split: Option<String>,
}

/// Finds the keys in the rows of one input. Fields count from 0.
pub struct KeySplitter<'a> {
    /// The input's header row, which has been removed from the blocks.
    pub header: Option<&'a [u8]>,
    fields: Vec<usize>,
    group: Vec<usize>,
    delimiter: Delimiter,
    not_utf8: &'a WarnOnce,
}

impl Keys {
    /// Calls `read` on each input that is not empty.
    pub fn each_input(
        &self,
        files: &[PathBuf],
        mut read: impl FnMut(BlockReader, &KeySplitter) -> Result<()>,
    ) -> Result<()> {
        let not_utf8 = WarnOnce::default();
        let said = Dialect { header: Some(self.has_header()?), ..self.dialect };
        for source in source::open_at(files, self.pace)? {
            let (source, mut dialect) = (source?.requesting(said.sheet, None), said);
            let mut text = Text::from(BlockReader::open_raw(source, dialect.encoding)?);
            let is_converted = dialect.adopt_converted(&text);
            let delimiter = dialect.delimiter.unwrap_or(TAB);
            let has_header = dialect.header == Some(true);
            let has_fields = is_converted || !self.fields.is_empty() || !self.group.is_empty();
            if has_fields && has_header && dialect.delimiter.is_none() {
                decoration::remove_bars(&mut text)?;
            }
            if has_fields {
                text.respect_quotes(delimiter.quoting());
            }
            let sample = if has_fields || has_header { text.sample()? } else { Block::default() };
            let header = delimiter.rows(&sample).find(|row| !has_fields || !row.is_blank());
            let header = header.filter(|_| has_header);
            if has_header && header.is_none() {
                continue;
            }
            let find = |flag, wanted| find_fields(flag, wanted, delimiter, header);
            let in_file = |error| at(format_args!("{}:1", text.file()), error);
            let mut splitter = KeySplitter {
                header: header.map(|line| line.text),
                fields: find("--field", &self.fields).map_err(in_file)?,
                group: find("--group-by", &self.group).map_err(in_file)?,
                delimiter,
                not_utf8: &not_utf8,
            };
            if is_converted {
                self.fit_to_table(&mut splitter, &mut text, &sample)?;
            } else if has_fields {
                self.doubt_delimiter(&splitter, &sample);
            }
            text.skip(header.map_or(0, |line| line.end()))?;
            read(text.blocks, &splitter)?;
        }
        Ok(())
    }

    /// A row of Parquet or of a workbook is no line. Without `--field`, its key is all of its cells,
    /// joined by tabs.
    fn fit_to_table(
        &self,
        splitter: &mut KeySplitter,
        text: &mut Text,
        sample: &Block,
    ) -> Result<()> {
        let first = COMMA.rows(sample).find(|row| !row.is_blank());
        let width = first.map_or(1, |row| COMMA.width(row.text));
        if splitter.fields.is_empty() {
            splitter.fields.extend(0..width);
        }
        if !self.are_rows_printed {
            text.blocks.need_only(splitter.fields.iter().chain(&splitter.group).copied(), width)?;
        }
        Ok(())
    }

    /// Only the first split of a file has the header row.
    fn has_header(&self) -> Result<bool> {
        let Some(name) = &self.later_split else { return Ok(self.dialect.header == Some(true)) };
        ensure!(
            self.fields.iter().chain(&self.group).all(|it| it.parse::<u64>().is_ok()),
            "{name}: only the file's first split has the header; give the fields by number"
        );
        Ok(false)
    }

    fn doubt_delimiter(&self, splitter: &KeySplitter, sample: &Block) {
        let (delimiter, lines) =
            (splitter.delimiter, || sample.lines().filter(|it| !it.is_blank()));
        // With the wrong delimiter, field 1 is the whole line, and nothing else would show it.
        let only_first = splitter.fields.iter().chain(&splitter.group).all(|&field| field == 0);
        let has_other = |line: &Line| line.text.iter().any(|byte| OTHER_DELIMITERS.contains(byte));
        if only_first
            && delimiter.find(&sample.bytes).is_none()
            && (self.dialect.delimiter.is_some()
                || 2 * lines().filter(has_other).count() > lines().count())
            && let Some(line) = lines().next()
        {
            diagnostics::warn(format_args!(
                "{}: no {delimiter}, so field 1 is all of {}; give its --delimiter if it has fields",
                sample.place(line.offset),
                quoted(line.text)
            ));
        }
        if splitter.quotes_are_optional()
            && let Some(offset) = fields::first_spanning_row(sample, delimiter)
        {
            diagnostics::warn(format_args!(
                "{}: a quoted field seems to go on in the next line, which is read as a row of its \
                 own; export the file with commas, where fields may span lines",
                sample.place(offset)
            ));
        }
    }
}

fn find_fields(
    flag: &str,
    wanted: &[String],
    delimiter: Delimiter,
    header: Option<Line>,
) -> Result<Vec<usize>> {
    let mut names = Fields::new();
    if let Some(header) = header.filter(|_| !wanted.is_empty()) {
        // A header that cannot be split gives no names, but is still skipped.
        let _ = delimiter.split(header.text, &mut names);
    }
    let find = |wanted: &String| {
        columns::one(flag, wanted, &names).map_err(|error| match &names[..] {
            [whole] if whole.iter().any(|byte| OTHER_DELIMITERS.contains(byte)) => anyhow!(
                "the header {} has no {delimiter}, so there is no field {}; give its --delimiter",
                quoted(whole),
                quoted(wanted.as_bytes())
            ),
            _ => error,
        })
    };
    wanted.iter().map(find).collect()
}

impl KeySplitter<'_> {
    /// Calls `visit` with each row and its key. Empty lines are skipped if fields were asked for.
    #[inline]
    pub fn each<'a>(
        &self,
        block: &'a Block,
        mut visit: impl FnMut(Line<'a>, &[u8]) -> Result<()>,
    ) -> Result<()> {
        self.doubt_encoding(block);
        if !self.has_fields() {
            return block.each_line(|line| visit(line, line.text));
        }
        for row in self.delimiter.rows(block).filter(|row| !row.text.is_empty()) {
            let visited = self.key(row.text).and_then(|key| visit(row, &key));
            visited.map_err(|error| block.error(row.offset, error))?;
        }
        Ok(())
    }

    pub fn has_fields(&self) -> bool {
        !self.fields.is_empty() || self.has_group()
    }

    pub fn has_group(&self) -> bool {
        !self.group.is_empty()
    }

    /// Writes the fields of a row's group, converted by `spell` and separated by tabs.
    #[inline]
    pub fn push_group(
        &self,
        out: &mut Vec<u8>,
        row: &[u8],
        spell: impl Fn(&[u8]) -> Cow<[u8]>,
    ) -> Result<()> {
        self.join(out, row, &self.group, spell)
    }

    /// Returns a quoted key with its quotes left on. The first release did not remove quotes with
    /// this delimiter, so filters that it built hold keys in this form.
    #[inline]
    pub fn key_with_quotes<'a>(&self, row: &'a [u8]) -> Option<&'a [u8]> {
        match self.fields[..] {
            [index] if self.quotes_are_optional() => {
                let field = row.split(|&byte| self.delimiter.separates(byte)).nth(index);
                field.filter(|field| field.trim_ascii_start().starts_with(b"\""))
            }
            _ => None,
        }
    }

    /// Warns once about a key that is not UTF-8. Keys are bytes, so such a key differs from the
    /// same text in UTF-8.
    pub fn doubt_encoding(&self, block: &Block) {
        if block.is_plain || self.not_utf8.is_given() || first_invalid(&block.bytes).is_none() {
            return;
        }
        let is_invalid = |row: &Line| {
            let mut text = self.key(row.text).unwrap_or_default().into_owned();
            self.push_group(&mut text, row.text, |field| field.into()).is_ok()
                && first_invalid(&text).is_some()
        };
        let mut rows = if self.has_fields() { self.delimiter } else { TAB }.rows(block);
        if let Some(row) = rows.find(is_invalid) {
            self.not_utf8.warn(|| {
                format!(
                    "{}: the key is not UTF-8, so it will not match the same text in UTF-8; \
                     to decode it, use --encoding",
                    block.place(row.offset)
                )
            });
        }
    }

    /// Whether this is a delimiter such as `|`, which some files quote and others do not.
    fn quotes_are_optional(&self) -> bool {
        matches!(self.delimiter, Delimiter::Byte(_))
            && self.delimiter != TAB
            && self.delimiter.quoting().is_none()
    }

    #[inline]
    fn key<'a>(&self, row: &'a [u8]) -> Result<Cow<'a, [u8]>> {
        match self.fields[..] {
            [] => Ok(row.into()),
            [index] => self.field(row, index),
            _ => {
                let mut key = Vec::with_capacity(row.len());
                self.join(&mut key, row, &self.fields, |field| field.into()).map(|()| key.into())
            }
        }
    }

    #[inline]
    fn join(
        &self,
        out: &mut Vec<u8>,
        row: &[u8],
        indices: &[usize],
        spell: impl Fn(&[u8]) -> Cow<[u8]>,
    ) -> Result<()> {
        for (place, &index) in indices.iter().enumerate() {
            if place > 0 {
                out.push(b'\t');
            }
            out.extend_from_slice(&spell(&self.field(row, index)?));
        }
        Ok(())
    }

    /// Returns one field, without splitting the rest of the row. With tabs, quotes are ordinary
    /// characters.
    #[inline]
    fn field<'a>(&self, row: &'a [u8], index: usize) -> Result<Cow<'a, [u8]>> {
        let delimiter = self.delimiter;
        let (mut field, mut rest) = (Cow::Borrowed(row), Some(row));
        for found in 0..=index {
            let text = rest.ok_or_else(|| {
                anyhow!(
                    "no field {} in a line of {found}, split at each {delimiter}; check --delimiter",
                    index + 1
                )
            })?;
            (field, rest) = match delimiter {
                TAB => match TAB.find(text) {
                    Some((at, length)) => (text[..at].into(), Some(&text[at + length..])),
                    None => (text.into(), None),
                },
                _ => delimiter.first_field(text)?,
            };
        }
        Ok(field)
    }
}
