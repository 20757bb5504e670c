//! Small side files of a few columns, such as sources, pairs and coordinates, in any dialect.

use std::borrow::Cow;
use std::path::Path;

use anyhow::Result;

use super::decoration;
use super::dialect::{self, Dialect, TITLE_ROWS, is_comment};
use super::fields::{Delimiter, Fields, trim};
use super::header::{default_stem, name_words};
use crate::io::block::{Block, Line};
use crate::io::number::{self, Decimal};
use crate::io::{diagnostics, source};
use crate::text::Text;

/// One row of a side file.
pub struct Entry<'a> {
    /// The whole row, trimmed: a name that stands alone may hold the delimiter.
    pub whole: &'a [u8],
    pub fields: &'a [Cow<'a, [u8]>],
    /// The words of each name in the header, if there was one.
    header: &'a [Vec<String>],
    decimal: Option<Decimal>,
}

impl Entry<'_> {
    pub fn number(&self, field: &[u8]) -> Result<f64> {
        number::written(field, self.decimal)
    }

    /// The index of the first column whose name has one of `words`.
    pub fn column(&self, words: &[&str]) -> Option<usize> {
        self.header.iter().position(|name| name.iter().any(|word| words.contains(&word.as_str())))
    }

    /// A field, which is empty if the row is too short.
    pub fn field(&self, column: usize) -> &[u8] {
        self.fields.get(column).map_or(&[], |field| field)
    }
}

/// Calls `visit` on every row; it should fail, and have no effect, on one that it cannot use.
///
/// That failure is what tells the rest from data. It is forgiven in a comment, in a row above the
/// data that `is_heading`, and in the title above that.
pub fn read(
    path: &Path,
    is_heading: impl Fn(&Entry) -> bool,
    mut visit: impl FnMut(&Entry) -> Result<()>,
) -> Result<()> {
    for source in source::open_one(path)? {
        let mut text = Text::open(source?, None, None)?;
        let mut dialect = Dialect::default();
        let (sample, _) = decoration::remove(&mut text, &mut dialect)?;
        let (delimiter, decimal) = guess(&sample, dialect);
        let mut awaits_header = dialect.header == Some(true);
        text.respect_quotes(delimiter.quoting());
        let (mut header, mut opening) = (Vec::new(), Opening::default());
        text.blocks.each_block(|block| {
            let mut fields = Fields::new();
            for row in delimiter.rows(block) {
                let split = delimiter.split(row.text, &mut fields);
                if split.is_ok() && fields.is_empty() {
                    continue;
                }
                if awaits_header && fields.len() >= widest(&sample, delimiter) {
                    (header, awaits_header) = (words_of(&fields), false);
                    opening.unexplained.clear();
                    continue;
                }
                let entry =
                    Entry { whole: trim(row.text), fields: &fields, header: &header, decimal };
                match split.and_then(|()| visit(&entry)).map_err(|it| block.error(row.offset, it)) {
                    Ok(()) => opening.end()?,
                    Err(error) if is_comment(row.text) => opening.pass_comment(row, &error),
                    Err(_)
                        if !opening.is_over
                            && (is_heading(&entry) || default_stem(&fields).is_some()) =>
                    {
                        header = words_of(&fields);
                        opening.unexplained.clear();
                    }
                    Err(error) => opening.hold(error)?,
                }
            }
            Ok(())
        })?;
        opening.end()?;
    }
    Ok(())
}

/// The rows above the first good one.
#[derive(Default)]
struct Opening {
    is_over: bool,
    /// The errors of those that are a title if a header follows.
    unexplained: Vec<anyhow::Error>,
}

impl Opening {
    fn hold(&mut self, error: anyhow::Error) -> Result<()> {
        self.unexplained.push(error);
        if self.is_over || self.unexplained.len() > TITLE_ROWS { self.end() } else { Ok(()) }
    }

    fn end(&mut self) -> Result<()> {
        self.is_over = true;
        self.unexplained.drain(..).next().map_or(Ok(()), Err)
    }

    /// Amid the data, `#name` may be meant as a name.
    fn pass_comment(&self, row: Line, error: &anyhow::Error) {
        if self.is_over && row.text.get(1).is_some_and(u8::is_ascii_alphabetic) {
            diagnostics::warn(format_args!("{error} (skipped as a comment)"));
        }
    }
}

fn words_of(names: &Fields) -> Vec<Vec<String>> {
    names.iter().map(|name| name_words(name)).collect()
}

/// The most fields in the first rows. A title has fewer.
fn widest(sample: &Block, delimiter: Delimiter) -> usize {
    let rows = dialect::rows(sample, delimiter).take(TITLE_ROWS);
    rows.map(|row| row.fields.len()).max().unwrap_or(0)
}

fn guess(sample: &Block, said: Dialect) -> (Delimiter, Option<Decimal>) {
    let delimiter =
        said.delimiter.unwrap_or_else(|| dialect::delimiter(&dialect::data_lines(sample)));
    let rows: Vec<_> = dialect::rows(sample, delimiter).take(dialect::SAMPLE_ROWS).collect();
    let cells = rows.iter().flat_map(|row| &row.fields).map(|cell| &**cell);
    (delimiter, said.decimal_in(sample, delimiter, cells))
}
