//! Reads a value for each of some names: from records, or from rows of `name value`.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::side_files::heads_names;
use crate::column::Role;
use crate::formats::delimited::is_tag;
use crate::formats::records::first_tag;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::escape::{checked_name, escape, unescape};
use crate::io::number::{Decimal, float, written};
use crate::io::source;
use crate::names::strings::Strings;
use crate::names::{ABSENT, Names, Vertex};
use crate::records::kind::Kinds;
use crate::records::record_set::Places;
use crate::records::syntax::Record;
use crate::table::dialect::{self, Dialect, SAMPLE_ROWS, cells, is_comment};
use crate::table::fields::{Delimiter, Fields, TAB};
use crate::table::formula::unguarded;
use crate::table::header::{self, FirstRow, RowRole};
use crate::table::row::Row;
use crate::table::{cell, decoration};
use crate::text::Text;

#[derive(Default)]
pub struct NamedValues {
    pub names: Names,
    /// Each name's value, unescaped.
    pub values: Strings,
    places: Places,
    decimal: Option<Decimal>,
}

/// What the values are, and so which column of a record has them.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    /// The third column.
    Result,
    /// The third column, which is a number.
    Score,
    /// The column that groups the vertices, which for a search is the source.
    Label,
}

impl NamedValues {
    /// A name without a value is left out. `said` is `None` for a file that a flag names.
    pub fn read(path: &Path, kinds: Kinds, wanted: Wanted, said: Option<Dialect>) -> Result<Self> {
        let open = if said.is_some() { source::open_one } else { source::open_for_flag };
        let (mut all, said) = (Self::default(), said.unwrap_or_default());
        for source in open(path)? {
            let text = said.open(source?, None)?;
            all.places.start_file(text.file());
            match first_tag(&text.start().bytes, kinds).is_some() {
                true => all.read_records(text, kinds.needing_edges(false), wanted)?,
                false => all.read_rows(text, wanted, said)?,
            }
        }
        Ok(all)
    }

    /// Returns the values as numbers, which may be infinite.
    pub fn numbers(&self) -> Result<Vec<f64>> {
        self.names.vertices().map(|row| self.number(row)).collect()
    }

    fn number(&self, row: Vertex) -> Result<f64> {
        let value = self.values.get(row as usize);
        let infinity = float(value).filter(|number| number.is_infinite());
        infinity
            .map_or_else(|| written(value, self.decimal), Ok)
            .map_err(|error| self.places.error(row, error))
    }

    /// Returns `file:line` of a row.
    pub fn place(&self, row: Vertex) -> String {
        self.places.place(row)
    }

    /// Returns the row of each vertex, or [`ABSENT`].
    pub fn rows_of<'a>(&'a self, names: &'a Names) -> impl Iterator<Item = Vertex> + 'a {
        names.iter().map(|name| self.names.find(name).unwrap_or(ABSENT))
    }

    fn add(&mut self, escaped_name: &[u8], value: &[u8], line: u64) -> Result<()> {
        ensure!(!escaped_name.is_empty(), "the row has no name; fill it in, or remove the line");
        if value.is_empty() {
            return Ok(());
        }
        let row = self.names.intern(escaped_name);
        ensure!(
            row as usize == self.values.len(),
            "{} is in {} too; keep one line for it",
            quoted(escaped_name),
            self.places.place(row)
        );
        self.values.push(value);
        self.places.push(line);
        Ok(())
    }

    fn read_records(&mut self, text: Text, kinds: Kinds, wanted: Wanted) -> Result<()> {
        text.blocks.each_block(|block| {
            block.require_whole("record")?;
            each_row(block, TAB, |line, number| {
                let record = Record::parse(line.text, kinds)?;
                let columns =
                    kinds.iter().find(|kind| record.tag.is(kind)).map_or(&[][..], |it| it.columns);
                let index = match wanted {
                    Wanted::Result | Wanted::Score => 0,
                    Wanted::Label => columns.iter().position(|it| it.1 == Role::Label).unwrap_or(0),
                };
                let Some(value) = record.state.split(|&byte| byte == b'\t').nth(1 + index) else {
                    bail!(
                        "these records hold no result; pipe them through a tool that computes one"
                    );
                };
                self.add(record.name, &unescape(value), number)
            })
        })
    }

    fn read_rows(&mut self, mut text: Text, wanted: Wanted, mut said: Dialect) -> Result<()> {
        let (sample, _) = decoration::remove(&mut text, &mut said)?;
        let delimiter =
            said.delimiter.unwrap_or_else(|| dialect::delimiter(&dialect::data_lines(&sample)));
        let rows: Vec<_> = dialect::rows(&sample, delimiter).take(SAMPLE_ROWS).collect();
        let (_, above) = header::find(&rows, |opening, has_header| {
            if has_header { RowRole::Data } else { role(opening, said.header) }
        });
        if wanted == Wanted::Score {
            self.decimal = said.decimal_in(&sample, delimiter, cells(&rows[above..], 1));
        }
        // Our own answers have tabs, escapes and no quotes, and each name is exactly its field.
        let is_padded = |row: &Row| {
            row.line.text.ends_with(b" ") || row.line.text.windows(2).any(|it| it == b"\t ")
        };
        let is_quoted = !rows.is_empty() && rows.iter().all(|row| row.line.text.starts_with(b"\""));
        let is_ours = delimiter == TAB
            && said.delimiter.is_none()
            && !is_quoted
            && !rows.iter().any(is_padded);
        text.skip(rows[..above].last().map_or(0, |row| row.line.end()))?;
        text.respect_quotes(delimiter.quoting());
        let further = WarnOnce::default();
        text.blocks.each_block(|block| {
            let mut fields = Fields::new();
            each_row(block, delimiter, |line, number| {
                // A name may start with `#`, but a value then follows it.
                let is_named = is_tag(line.text) && delimiter.width(line.text) == 2;
                if is_comment(line.text) && !is_named {
                    return Ok(());
                }
                delimiter.split(line.text, &mut fields)?;
                let width = delimiter.width(line.text);
                ensure!(
                    fields.is_empty() || width == 2 || (width > 2 && delimiter != Delimiter::Blank),
                    "{} is not a name and a value; quote a name with spaces, or mend the line",
                    quoted(line.text)
                );
                if fields.len() > 2 {
                    further.warn(|| format!(
                        "{}: column 2 is read as the value, and later columns are not read; keep only the two that are meant",
                        block.place(line.offset)
                    ));
                }
                let mut exact = line.text.split(|&byte| byte == b'\t').map(|it| checked_name(it).map_or(it.into(), unescape));
                match (is_ours, &fields[..]) {
                    (true, [_, _, ..]) => {
                        let name = exact.next().unwrap_or_default();
                        self.add(&escape(&name), &exact.next().unwrap_or_default(), number)
                    }
                    (_, [name, value, ..]) => self.add(&escape(unguarded(name)), unguarded(value), number),
                    _ => Ok(()),
                }
            })
        })
    }
}

/// Calls `visit` on each row that is not blank, with its line number.
fn each_row<'a>(
    block: &'a Block,
    delimiter: Delimiter,
    mut visit: impl FnMut(Line<'a>, u64) -> Result<()>,
) -> Result<()> {
    let mut number = block.first_line;
    for row in delimiter.rows(block) {
        if !row.is_blank() {
            visit(row, number).map_err(|error| block.error(row.offset, error))?;
        }
        number += 1 + memchr::memchr_iter(b'\n', row.text).count() as u64;
    }
    Ok(())
}

/// A header's second field is no number, and is not a value of any row. It stands above numbers, or
/// its first field is a word such as `name`.
fn role(&FirstRow { first, below }: &FirstRow, said: Option<bool>) -> RowRole {
    let value = first.cell(1);
    if first.fields.len() == 1 && below.iter().any(|row| row.fields.len() > 1) {
        return RowRole::Title;
    }
    let is_value = cell::is_number(value)
        || cell::is_missing(value)
        || value == first.cell(0)
        || below.iter().any(|row| row.cell(0) == value || row.cell(1) == value);
    let heads_numbers =
        !below.is_empty() && cells(below, 1).all(|it| cell::is_missing(it) || cell::is_number(it));
    let is_default = header::default_stem(&first.fields).is_some_and(|stem| !stem.is_empty());
    said.unwrap_or(is_default || (!is_value && (heads_names(first) || heads_numbers))).into()
}
