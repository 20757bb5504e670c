//! Reads rows as their layout says, and refuses those that contradict it.

use anyhow::{Result, anyhow, bail, ensure};

use super::columns::{Columns, Weight};
use super::inline::split_weight;
use super::integers::{integer_edge, integer_edges, integer_list};
use super::shape::Shape;
use super::splitting::Splitting;
use super::{Layout, Options, is_tag};
use crate::graph::batch::Batch;
use crate::graph::formats::records::is_record;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::number::{Decimal, finite, float, written};
use crate::table::dialect::is_comment;
use crate::table::fields::{Delimiter, Fields, TAB, trim, words};

pub struct Parser<'a> {
    layout: &'a Layout,
    /// The user has said whether `#` starts a comment.
    comments_said: bool,
    /// Editors turn some tabs into spaces. An edge's row in one piece can mean nothing else.
    may_lack_tabs: bool,
    skipped_tag: WarnOnce,
    missing_weight: WarnOnce,
}

impl<'a> Parser<'a> {
    pub fn new(layout: &'a Layout, options: &Options) -> Self {
        Self {
            layout,
            comments_said: options.comments.is_some(),
            may_lack_tabs: layout.splitting.delimiter == TAB
                && options.delimiter.is_none()
                && matches!(layout.shape, Shape::Edges(_)),
            skipped_tag: WarnOnce::default(),
            missing_weight: WarnOnce::default(),
        }
    }

    /// The fast paths take lines of plain integers, one delimiter apart. They accept only what
    /// [`Parser::row`] would read the same way.
    pub fn parse(&self, block: &Block, batch: &mut Batch) -> Result<()> {
        let Layout { splitting: Splitting { delimiter, list }, shape, decimal, .. } = *self.layout;
        match shape {
            Shape::Edges(Columns {
                source: 0, target: 1, direction: None, weight, mutual, ..
            }) => match weight {
                Weight::None => self.edges::<2>(block, mutual, batch),
                Weight::Required(2) | Weight::Optional(2) if decimal != Some(Decimal::Comma) => {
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

    /// Reads the rows from `start` on. `fast` gets the rest of the block, and may read its first
    /// line.
    fn rows(
        &self,
        block: &Block,
        start: usize,
        batch: &mut Batch,
        mut fast: impl FnMut(&[u8], &mut Batch) -> Option<Result<()>>,
    ) -> Result<()> {
        let (mut fields, mut row_end) = (Fields::new(), 0);
        for Line { offset, .. } in block.lines_from(start) {
            // A quoted field may have taken this line.
            if offset < row_end {
                continue;
            }
            let read = fast(&block.bytes[offset..], batch).unwrap_or_else(|| {
                let row = self.layout.splitting.delimiter.row_at(block, offset);
                row_end = row.end();
                self.row(block, row, &mut fields, batch)
            });
            read.map_err(|error| block.error(offset, error))?;
        }
        Ok(())
    }

    #[inline(never)]
    fn row<'b>(
        &self,
        block: &Block,
        row: Line<'b>,
        fields: &mut Fields<'b>,
        batch: &mut Batch,
    ) -> Result<()> {
        let split = self.layout.splitting.split(row.text, fields);
        if is_comment(row.text) && self.skips(block, row, split.is_ok().then_some(fields)) {
            return Ok(());
        }
        split?;
        if fields.is_empty() || *fields == self.layout.header {
            return Ok(());
        }
        if self.may_lack_tabs && matches!(&fields[..], [only] if is_spaced_numbers(only)) {
            Delimiter::Blank.split(row.text, fields)?;
        }
        if fields.get(1).is_some_and(|field| field.starts_with(b"[")) && is_record(row.text) {
            bail!("a record stands among other lines; give records in a file of their own");
        }
        match self.layout.shape {
            Shape::Edges(columns) => self.edge(block, row, columns, fields, batch),
            Shape::Adjacency { mark } => list(mark, fields, batch),
        }
    }

    /// Whether a line that starts with a comment mark is one. If it might be data, that is said.
    fn skips(&self, block: &Block, row: Line, fields: Option<&Fields>) -> bool {
        if self.comments_said {
            return self.layout.comments;
        }
        let Some(fields) = fields.filter(|_| is_tag(row.text)) else { return true };
        let fits = match self.layout.shape {
            Shape::Edges(columns) => (2..=columns.widest).contains(&fields.len()),
            Shape::Adjacency { .. } => true,
        };
        let is_data =
            fits && (!self.layout.comments || fields.get(1).is_some_and(|name| is_tag(name)));
        if fits && !is_data {
            self.skipped_tag.warn(|| {
                let (place, line) = (block.place(row.offset), quoted(row.text));
                format!("{place}: lines like {line} are skipped as comments; if they are data, use graph-ingest --comments no")
            });
        }
        !is_data
    }

    fn edge(
        &self,
        block: &Block,
        row: Line,
        columns: Columns,
        fields: &Fields,
        batch: &mut Batch,
    ) -> Result<()> {
        let field = |column: usize| {
            fields.get(column).map(|field| &**field).filter(|field| !field.is_empty())
        };
        let misfit = |expected: &str| {
            anyhow!(
                "{} {expected}; mend the line, or say what the file is with graph-ingest --from, --columns or --delimiter",
                quoted(row.text)
            )
        };
        let (Some(source), Some(target)) = (field(columns.source), field(columns.target)) else {
            return Err(misfit("lacks a source or a target"));
        };
        if fields.len() > columns.widest {
            return Err(misfit(&format!(
                "has {} fields where the edges have {}",
                fields.len(),
                columns.widest
            )));
        }
        let weight = match columns.weight {
            Weight::None => None,
            Weight::Attributes => attribute_weight(row.text, fields)?,
            Weight::Required(column) => Some(written(
                field(column).ok_or_else(|| misfit("lacks the weight that other edges have"))?,
                self.layout.decimal,
            )?),
            Weight::Optional(column) => {
                if field(column).is_none() && !self.layout.header.is_empty() {
                    self.missing_weight.warn(|| {
                        format!(
                            "{}: a weight is missing, and is taken as 1",
                            block.place(row.offset)
                        )
                    });
                }
                field(column).map(|cell| written(cell, self.layout.decimal)).transpose()?
            }
        };
        let is_undirected = |said: &[u8]| {
            said.eq_ignore_ascii_case(b"undirected") || said.eq_ignore_ascii_case(b"mutual")
        };
        batch.head(source)?;
        batch.target(
            target,
            weight,
            columns.mutual || columns.direction.and_then(field).is_some_and(is_undirected),
        )
    }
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
                "{} is not name{}weight as the other neighbours are; mend it, or use graph-ingest --inline-weights no",
                quoted(item),
                char::from(mark)
            );
        };
        batch.target(name, Some(weight), false)?;
    }
    Ok(())
}

/// The weight in NetworkX's `a b {'weight': 3}`, or in its `a b {'weight': np.float64(3.0)}`.
fn attribute_weight(row: &[u8], fields: &Fields) -> Result<Option<f64>> {
    let Some(third) = fields.get(2) else { return Ok(None) };
    ensure!(
        third.starts_with(b"{") && fields.last().is_some_and(|last| last.ends_with(b"}")),
        "{} is not two names and a {{…}} of attributes; quote names that hold the delimiter",
        quoted(row)
    );
    let key = [b"'weight':", b"\"weight\":"]
        .into_iter()
        .find_map(|key| Some(memchr::memmem::find(row, key)? + key.len()));
    let Some(start) = key else { return Ok(None) };
    let value = row[start..].split(|byte| b",})".contains(byte)).next().unwrap_or_default();
    let value = trim(value.rsplit(|&byte| byte == b'(').next().unwrap_or_default());
    finite(if let [b'\'' | b'"', inner @ .., b'\'' | b'"'] = value { inner } else { value })
        .map(Some)
}
