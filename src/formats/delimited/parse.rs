//! Parses rows according to their layout, and refuses rows that contradict the layout.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use super::integers::{integer_edge, integer_edges, integer_list};
use super::layout::{EdgeLayout, Layout, Shape};
use super::splitting::{Splitting, split_weight};
use crate::formats::ReadOptions;
use crate::formats::roles::Roles;
use crate::formats::roles::edge_reader::{EdgeReader, lacks_weight, misfit, passes};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::number::{Decimal, float, integer_in_float};
use crate::table::cell::is_a_note;
use crate::table::dialect::is_comment;
use crate::table::fields::{Delimiter, Fields, TAB, trim, words};
use crate::table::plain_lines;
use crate::table::row::Row;

pub struct RowParser<'a> {
    layout: &'a Layout,
    options: &'a ReadOptions,
    /// Editors turn some tabs into spaces. In an edge list, a row of spaced numbers can only mean
    /// that.
    may_lack_tabs: bool,
    skipped_tag: WarnOnce,
    read_note: WarnOnce,
    /// For the shape [`Shape::Edges`].
    edges: Option<EdgeReader<'a>>,
}

impl<'a> RowParser<'a> {
    pub fn new(layout: &'a Layout, options: &'a ReadOptions) -> Self {
        Self {
            layout,
            options,
            may_lack_tabs: layout.splitting.delimiter == TAB
                && options.dialect.delimiter.is_none()
                && matches!(layout.shape, Shape::Edges(_)),
            skipped_tag: WarnOnce::default(),
            read_note: WarnOnce::default(),
            edges: layout.shape.edges().map(
                |EdgeLayout { roles, has_attributes, requires_weight, .. }| {
                    // A dictionary of attributes is replaced by its weight.
                    let roles =
                        Roles { weight: roles.weight.or(has_attributes.then_some(2)), ..roles };
                    EdgeReader::new(options, roles, layout.filter.clone())
                        .requiring_weight(requires_weight)
                },
            ),
        }
    }

    /// Parses a block. The fast paths take lines of plain integers, and accept only lines that
    /// [`Self::row`] would read the same way.
    pub fn parse(&self, block: &Block, batch: &mut Batch) -> Result<()> {
        let Layout { splitting: Splitting { delimiter, list, .. }, shape, width, .. } =
            *self.layout;
        match shape {
            _ if !self.layout.filter.is_empty() => self.rows(block, 0, batch, |_, _| None),
            Shape::Edges(EdgeLayout {
                roles: Roles { source: 0, target: 1, direction: None, weight },
                has_attributes: false,
                mutual,
                widest,
                ..
            }) => match weight {
                None if width == 3 && widest > 2 => {
                    batch.rules.no_weights = true;
                    self.edges::<3>(block, mutual, batch)
                }
                None => self.edges::<2>(block, mutual, batch),
                Some(2) if width == 2 && self.layout.header.is_empty() => {
                    self.edges::<2>(block, mutual, batch)
                }
                Some(2) if self.layout.decimal != Some(Decimal::Comma) => {
                    self.edges::<3>(block, mutual, batch)
                }
                _ => self.rows(block, 0, batch, |_, _| None),
            },
            Shape::Adjacency { mark: None } => {
                let (list, mut names) = (list.unwrap_or(delimiter), Vec::new());
                self.rows(block, 0, batch, |text, batch| {
                    integer_list(text, [delimiter, list], &mut names, batch)
                })
            }
            _ => self.rows(block, 0, batch, |_, _| None),
        }
    }

    /// Reads edges whose `N` columns are source, target and perhaps weight.
    fn edges<const N: usize>(&self, block: &Block, mutual: bool, batch: &mut Batch) -> Result<()> {
        let delimiter = self.layout.splitting.delimiter;
        let done = integer_edges::<N>(&block.bytes, delimiter, mutual, batch);
        self.rows(block, done, batch, |text, batch| {
            integer_edge::<N>(text, delimiter, mutual, batch)
        })
    }

    /// Reads the rows from offset `start` on. `fast` gets the rest of the block, and may read its
    /// first line.
    fn rows(
        &self,
        block: &Block,
        start: usize,
        batch: &mut Batch,
        mut fast: impl FnMut(&[u8], &mut Batch) -> Option<Result<()>>,
    ) -> Result<()> {
        let (mut row, mut row_end) =
            (Row { decimal: self.layout.decimal, ..Row::under(&self.layout.header) }, 0);
        let Splitting { delimiter, list, .. } = self.layout.splitting;
        for line @ Line { offset, .. } in block.lines_from(start) {
            // This line may be part of a quoted field in the previous row.
            if offset < row_end {
                continue;
            }
            let read = |batch: &mut Batch| {
                fast(&block.bytes[offset..], batch).unwrap_or_else(|| {
                    row.line = line;
                    if list.is_none() && plain_lines::split(delimiter, block, line, &mut row.fields)
                    {
                        return self.row(block, &mut row, Ok(()), batch);
                    }
                    row.line = delimiter.row_at(block, offset);
                    let split = self.layout.splitting.split(row.line.text, &mut row.fields);
                    // An unclosed quote makes only its own line a bad row. The following lines are
                    // read normally.
                    if split.is_ok() || is_comment(row.line.text) {
                        row_end = row.line.end();
                    }
                    self.row(block, &mut row, split, batch)
                })
            };
            batch.row(|| block.place(offset), read)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn row(
        &self,
        block: &Block,
        row: &mut Row,
        split: Result<()>,
        batch: &mut Batch,
    ) -> Result<()> {
        let Row { line, ref mut fields, header, .. } = *row;
        if is_comment(line.text) && self.skips(block, line, split.is_ok().then_some(fields)) {
            return Ok(());
        }
        split?;
        if fields.is_empty() || *fields == header.names {
            return Ok(());
        }
        if self.may_lack_tabs && matches!(&fields[..], [only] if is_spaced_numbers(only)) {
            Delimiter::Blank.split(line.text, fields)?;
        }
        if fields.get(1).is_some_and(|field| field.starts_with(b"["))
            && self.options.kinds.tag_of(line.text).is_some()
        {
            bail!("a record stands among other lines; give records in a file of their own");
        }
        match (&self.layout.shape, &self.edges) {
            (Shape::Edges(edges), Some(reader)) => {
                self.prepare_edge(block, row, edges)?;
                reader.add(row, edges.mutual, || block.place(line.offset), batch)
            }
            (Shape::Adjacency { mark }, _) => list(*mark, &row.fields, batch),
            _ if !passes(&self.layout.filter, row, batch)? => Ok(()),
            _ => triples(line, &row.fields, batch),
        }
    }

    /// Returns whether a line that starts with a comment mark is a comment. Warns if the line might
    /// be data.
    fn skips(&self, block: &Block, row: Line, fields: Option<&Fields>) -> bool {
        if self.options.comments.is_some() {
            return self.layout.comments;
        }
        let Some(fields) = fields.filter(|_| is_tag(row.text)) else { return true };
        let fits = match self.layout.shape {
            Shape::Edges(edges) => (2..=edges.widest).contains(&fields.len()),
            Shape::Adjacency { .. } => true,
            Shape::Triples => fields.len() > 2,
        };
        let is_data =
            fits && (!self.layout.comments || fields.get(1).is_some_and(|name| is_tag(name)));
        if fits && !is_data {
            self.skipped_tag.warn(|| {
                let (place, line) = (block.place(row.offset), quoted(row.text));
                format!("{place}: lines like {line} are skipped as comments; if they are data, use --comments no")
            });
        }
        !is_data
    }

    /// Checks that the row fits the layout, and normalises the cells of its edge.
    #[inline]
    fn prepare_edge(&self, block: &Block, row: &mut Row, edges: &EdgeLayout) -> Result<()> {
        let (Roles { source, target, weight, .. }, width) = (edges.roles, row.fields.len());
        let last = source.max(target);
        let is_short =
            width <= last && self.layout.splitting.delimiter.width(row.line.text) <= last;
        let has_empty_end = row.cell(source).is_empty() || row.cell(target).is_empty();
        // Without column names, an empty field may only be a second tab that aligns the next field.
        let are_named = !row.header.is_empty() || !self.options.columns.is_empty();
        if is_short || (!are_named && width > last + 1 && has_empty_end) {
            bail!("{}, or use --skip-bad-rows", misfit(row, "lacks a source or a target"));
        }
        if width > edges.widest {
            let fault = format!("has {width} fields where the edges have {}", edges.widest);
            bail!("{}, or use --skip-bad-rows", misfit(row, &fault));
        }
        // A last line that was cut off before its weight may have lost part of its target too.
        if block.unterminated && row.line.end() == block.bytes.len() && edges.requires_weight {
            ensure!(weight.is_none_or(|column| !row.cell(column).is_empty()), lacks_weight(row));
        }
        if edges.has_attributes {
            row.set(2, attribute_weight(row, self.options)?.into());
        }
        for column in [source, target].into_iter().filter(|_| edges.has_float_ids) {
            if let Some(Cow::Borrowed(cell)) = row.fields.get_mut(column) {
                *cell = integer_in_float(cell).unwrap_or(cell);
            }
        }
        if has_empty_end {
            self.doubt_note([row.cell(source), row.cell(target)], || block.place(row.line.offset));
        }
        Ok(())
    }

    /// Warns about a total or a note below a spreadsheet's table, which is padded with empty cells.
    #[cold]
    fn doubt_note(&self, ends: [&[u8]; 2], place: impl Fn() -> String) {
        if let Some(name) = ends.into_iter().find(|name| is_a_note(name)) {
            let what = "is read as a vertex; if it is a sum or a note, remove its line";
            self.read_note.warn(|| format!("{}: {} {what}", place(), quoted(name)));
        }
    }
}

/// Returns whether text starts like a hashtag: a comment mark with no space after it.
pub fn is_tag(text: &[u8]) -> bool {
    is_comment(text)
        && text.get(1).is_some_and(|&next| next.is_ascii_alphanumeric() || !next.is_ascii())
}

fn triples(row: Line, fields: &Fields, batch: &mut Batch) -> Result<()> {
    ensure!(
        fields.len() != 2,
        "{} has a relation but no object; mend the line, give another --from, or use --skip-bad-rows",
        quoted(row.text)
    );
    batch.head(&fields[0])?;
    let mut objects = fields.iter().skip(2).filter(|object| !object.is_empty());
    objects.try_for_each(|object| batch.target(object, None, false))
}

fn is_spaced_numbers(text: &[u8]) -> bool {
    text.contains(&b' ') && words(text).all(|word| float(word).is_some())
}

fn list(mark: Option<u8>, fields: &Fields, batch: &mut Batch) -> Result<()> {
    batch.head(&fields[0])?;
    batch.weighted |= mark.is_some();
    for item in fields[1..].iter().filter(|item| !item.is_empty()) {
        let Some(mark) = mark else {
            batch.target(item, None, false)?;
            continue;
        };
        let Some((name, weight)) = split_weight(item, mark) else {
            bail!(
                "{} is not name{}weight as the other neighbours are; mend it, or use --inline-weights no",
                quoted(item),
                char::from(mark)
            );
        };
        batch.target(name, Some(weight), false)?;
    }
    Ok(())
}

/// Returns the weight in NetworkX's `a b {'weight': 3}` or `a b {'weight': np.float64(3.0)}`.
fn attribute_weight<'a>(row: &Row<'a>, options: &ReadOptions) -> Result<&'a [u8]> {
    let (fields, row) = (&row.fields, row.line.text);
    let Some(third) = fields.get(2) else { return Ok(&[]) };
    ensure!(
        third.starts_with(b"{") && fields.last().is_some_and(|last| last.ends_with(b"}")),
        "{} is not two names and a {{…}} of attributes; quote names that hold the delimiter",
        quoted(row)
    );
    let key = options.weight.as_deref().unwrap_or("weight").as_bytes();
    let is_key = |&at: &usize| {
        matches!(row[..at], [.., b'\'' | b'"'])
            && matches!(row[at + key.len()..], [b'\'' | b'"', b':', ..])
    };
    let Some(at) = memchr::memmem::find_iter(row, key).find(is_key) else { return Ok(&[]) };
    let value =
        row[at + key.len() + 2..].split(|byte| b",})".contains(byte)).next().unwrap_or_default();
    let value = trim(value.rsplit(|&byte| byte == b'(').next().unwrap_or_default());
    let ([b'\'' | b'"', number @ .., b'\'' | b'"'] | number) = value;
    ensure!(!number.is_empty(), "the weight in {} is empty; mend the line", quoted(row));
    Ok(number)
}
