//! Reads a node table from delimited text. Several files are one table, with columns matched by name.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};

use super::layout::NodeLayout;
use super::{NodeTable, decimals};
use crate::column::Column;
use crate::column::attributes::Headings;
use crate::formats::delimited::is_tag;
use crate::formats::{Format, ReadOptions, foreign, recognise};
use crate::ingest::rules::Faults;
use crate::io::block::{Block, at};
use crate::io::diagnostics::quoted;
use crate::io::escape::escape;
use crate::io::{sample, source};
use crate::limits;
use crate::names::Vertex;
use crate::names::strings::Strings;
use crate::table::cell::{is_a_note, names_a_total};
use crate::table::dialect::{Dialect, is_comment};
use crate::table::fields::Fields;
use crate::table::formula::unguarded;
use crate::table::{columns, decoration, plain_lines};
use crate::text::Text;

/// The value of `--id` for rows that have no id. They are numbered from 1.
const NO_ID: &str = "none";

pub struct NodeReader<'a> {
    options: &'a ReadOptions,
    table: NodeTable,
    /// The heading and the cells of each column so far.
    columns: Vec<(String, Strings)>,
    faults: Faults,
}

/// The rows of one block.
#[derive(Default)]
struct Rows {
    /// The cells of the rows that could be split.
    columns: Vec<Strings>,
    /// Each row's line number, and whether the row looks like a comment or else why it is bad.
    rows: Vec<(u64, Result<bool>)>,
}

/// Reads the file of `--nodes`. The table has a header, whatever the flags say of the edges.
pub fn nodes(path: &Path, options: &ReadOptions) -> Result<NodeTable> {
    let mut reader = NodeReader::new(options);
    for source in source::open_for_flag(path)? {
        let mut source = source?;
        // The edges may need `--encoding` while the table is in UTF-8, as `graph-table` writes it.
        let start = source.peek(sample::LEAST_BYTES)?;
        let is_utf8 = !start.is_ascii()
            && str::from_utf8(&start).err().is_none_or(|it| it.error_len().is_none());
        let encoding = options.dialect.encoding.filter(|_| !is_utf8);
        let dialect = Dialect { encoding, header: None, ..options.dialect };
        reader.read(dialect.open(source, None)?, dialect)?;
    }
    let table = reader.finish();
    ensure!(
        !table.columns.is_empty(),
        "{}: the node table is empty; give it a header and a row for each vertex",
        path.display()
    );
    Ok(table)
}

impl<'a> NodeReader<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        let (table, columns, faults) = Default::default();
        Self { options, table, columns, faults }
    }

    /// Adds the rows of one file.
    pub fn read(&mut self, mut text: Text, mut said: Dialect) -> Result<()> {
        refuse_documents(&text.start(), self.options)?;
        let (sample, _) = decoration::remove(&mut text, &mut said)?;
        let (side, id) = self.wanted_id();
        let layout = NodeLayout::guess(&sample, said, id.unwrap_or("id"));
        if layout.names.is_empty() {
            let has_quote =
                sample.lines().any(|line| line.text.contains(&b'"') && !is_comment(line.text));
            ensure!(!has_quote, "{}: a quote is not closed; close it", sample.place(0));
            return Ok(());
        }
        let find = |id| columns::within("--id", id, &layout.names, layout.names.len());
        let id = match id {
            Some(NO_ID) => None,
            Some(id) => {
                Some(find(id).map_err(|error| at(sample.place(layout.header.offset), error))?)
            }
            None => Some(layout.default_id()),
        };
        let places = self.places_of(&layout.names);
        if self.table.file.is_empty() {
            (self.table.file, self.table.side) = (text.file().to_owned(), side.map(str::to_owned));
            self.table.id_column = id.map(|id| places[id]);
        }
        self.table.places.start_file(text.file());
        text.skip(layout.header.end)?;
        text.respect_quotes(layout.delimiter.quoting());

        let (mut cells, comments) = (vec![Strings::default(); places.len()], self.options.comments);
        let earlier_rows = self.table.ids.len();
        text.blocks.process(
            |block, rows: &mut Rows| {
                rows.parse(block, &layout, comments);
                Ok(())
            },
            |block, rows| self.add(&block.file, rows, id, &mut cells),
        )?;
        for (column, (cells, place)) in cells.into_iter().zip(places).enumerate() {
            let plain = (Some(column) != id)
                .then(|| decimals::plain(&cells, layout.delimiter, said.decimal));
            let (cells, all) = (plain.flatten().unwrap_or(cells), &mut self.columns[place].1);
            if earlier_rows == 0 {
                *all = cells;
            } else {
                (all.len()..earlier_rows).for_each(|_| all.push(b""));
                all.append(&cells);
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> NodeTable {
        self.faults.warn_of_skipped();
        let columns = self.columns.into_iter().map(|(name, cells)| Column::of_cells(name, cells));
        // Ids such as `#1001` and `#1002` are not odd among their like.
        if 2 * self.table.odd_rows.len() >= self.table.ids.len() {
            self.table.odd_rows.clear();
        }
        NodeTable { columns: columns.collect(), ..self.table }
    }

    /// Returns the side and the column that `--id` names.
    fn wanted_id(&self) -> (Option<&'a str>, Option<&'a str>) {
        let id = self.options.nodes.id.as_deref();
        id.and_then(|id| id.split_once('=')).map_or((None, id), |(side, id)| (Some(side), Some(id)))
    }

    /// Returns the index in the whole table of each of a file's columns, and adds the new ones.
    fn places_of(&mut self, names: &[Vec<u8>]) -> Vec<usize> {
        let (mut headings, earlier) = (Headings::default(), self.columns.len());
        let place = |(name, number): (&Vec<u8>, usize)| {
            let heading = match &name[..] {
                [] => headings.take(&format!("column_{number}")),
                name => headings.take(&String::from_utf8_lossy(unguarded(name))),
            };
            self.columns[..earlier].iter().position(|it| it.0 == heading).unwrap_or_else(|| {
                self.columns.push((heading, Strings::default()));
                self.columns.len() - 1
            })
        };
        names.iter().zip(1..).map(place).collect()
    }

    /// Appends a block's rows to the `columns` of their file.
    fn add(
        &mut self,
        file: &str,
        rows: &mut Rows,
        id: Option<usize>,
        columns: &mut [Strings],
    ) -> Result<()> {
        let (mut indices, mut kept) = (0.., Vec::new());
        for (line, outcome) in rows.rows.drain(..) {
            let added = outcome.and_then(|is_marked| {
                let index = indices.next().unwrap_or_default();
                let number = || (self.table.ids.len() + 1).to_string().into_bytes().into();
                let id: Cow<[u8]> = id.map_or_else(number, |id| rows.columns[id].get(index).into());
                // A note stands alone in its row, unlike a title such as `Alien: Covenant`.
                let others = || rows.columns[1..].iter().map(|column| column.get(index));
                let is_alone = || rows.columns.len() > 1 && others().all(<[u8]>::is_empty);
                let is_odd = is_marked || names_a_total(&id) || (is_a_note(&id) && is_alone());
                self.add_id(&id, line, is_odd).map(|()| kept.push(index))
            });
            match added {
                Ok(()) => {}
                Err(error) if self.options.rules.skip_bad_rows => {
                    self.faults.skip(|| format!("{file}:{line}: {error}"))
                }
                Err(error) => bail!("{file}:{line}: {error}, or use --skip-bad-rows"),
            }
        }
        for (all, more) in columns.iter_mut().zip(&rows.columns) {
            match kept.len() == more.len() {
                true => all.append(more),
                false => kept.iter().for_each(|&index| all.push(more.get(index))),
            }
        }
        ensure!(
            self.table.ids.len() <= limits::VERTICES,
            "{file}: over the limit of {} vertices",
            limits::VERTICES
        );
        Ok(())
    }

    fn add_id(&mut self, id: &[u8], line: u64, is_odd: bool) -> Result<()> {
        let NodeTable { ids, places, odd_rows, .. } = &mut self.table;
        let others = if self.options.nodes.link.is_empty() {
            ""
        } else {
            ", number the rows with --id none"
        };
        ensure!(
            !id.is_empty(),
            "the row has no id; fill it in, name another column with --id{others}"
        );
        let next = ids.len() as Vertex;
        let row = ids.intern(&escape(id));
        ensure!(
            row == next,
            "the id {} is in {} too; keep one row for it, name another column with --id{others}",
            quoted(id),
            places.place(row)
        );
        places.push(line);
        odd_rows.extend(is_odd.then_some(row));
        Ok(())
    }
}

/// Fails on GraphML, JSON and the like, whose lines would be misread as rows.
fn refuse_documents(start: &Block, options: &ReadOptions) -> Result<()> {
    let (kind, remedy) = match recognise::format(start, &ReadOptions::new(options.kinds))
        .map(|it| it.value)
    {
        Ok(format) if format.syntax(start).is_document || format == Format::Records => (
            format.name(),
            "if it is a graph, make a table of it with graph-table, and if not, save it as CSV",
        ),
        Ok(_) => return Ok(()),
        Err(_) => (foreign::name(start, None).unwrap_or("another format").into(), "save it as CSV"),
    };
    bail!("{}: this is {kind}, and not a table with a header; {remedy}", start.file)
}

impl Rows {
    fn parse(&mut self, block: &Block, layout: &NodeLayout, comments: Option<bool>) {
        let (delimiter, width) = (layout.delimiter, layout.names.len());
        let (mut fields, mut row_end) = (Fields::new(), 0);
        self.columns.resize_with(width, Strings::default);
        self.columns.iter_mut().for_each(Strings::clear);
        for (mut line, number) in block.lines().zip(block.first_line..) {
            // This line may be part of a quoted field in the previous row.
            if line.offset < row_end {
                continue;
            }
            let mut split = Ok(());
            if !plain_lines::split(delimiter, block, line, &mut fields) {
                line = delimiter.row_at(block, line.offset);
                split = delimiter.split(line.text, &mut fields);
                row_end = if split.is_ok() { line.end() } else { row_end };
            }
            let is_marked = is_comment(line.text);
            let is_row = || {
                is_tag(line.text)
                    && split.is_ok()
                    && delimiter.width(line.text) >= width
                    && fields.len() <= width
            };
            if is_marked && comments.unwrap_or_else(|| !is_row()) {
                continue;
            }
            if split.is_ok() && (fields.is_empty() || fields == layout.header.names) {
                continue;
            }
            if split.is_ok() && fields.len() > width {
                split = Err(anyhow!(
                    "the row has {} fields where the header has {width}; \
                     put quotes around any field with a {delimiter}",
                    fields.len()
                ));
            }
            if split.is_ok() {
                fields.resize(width, Cow::default());
                self.columns
                    .iter_mut()
                    .zip(&fields)
                    .for_each(|(column, cell)| column.push(unguarded(cell)));
            }
            self.rows.push((number, split.map(|()| is_marked && comments.is_none())));
        }
    }
}
