//! Reads tables of points.

use anyhow::{Result, bail, ensure};

use super::kept_rows::{KeptRows, POINT, SKIPPED, push_with_room};
use super::layout::PointLayout;
use super::{LARGEST, Points, list_column, normalize};
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{self, WarnOnce, quoted};
use crate::io::digits::leading_float;

use crate::io::number::{Decimal, written};
use crate::io::source::Source;

use crate::table::cell::{is_missing, is_number, names_a_total};
use crate::table::decoration;
use crate::table::dialect::{Dialect, is_comment};
use crate::table::fields::{Delimiter, Fields, TAB};
use crate::text::split::{InputSplit, blamed};

#[derive(Clone, Default)]
pub struct PointOptions {
    pub dialect: Dialect,
    pub columns: Vec<String>,
    pub skip_incomplete: bool,
    pub kept_rows: KeptRows,
    /// Each point is scaled to length 1.
    pub are_directions: bool,
    /// The coordinates come in the order of these names, if the header has the same names.
    pub order: Vec<Vec<u8>>,
    /// The rows are centres. Centres are few and often evenly spaced, so no column is treated as an
    /// id.
    pub are_centres: bool,
    /// The input split, unless the input is whole files.
    pub split: Option<InputSplit>,
}

#[derive(Default)]
pub struct PointTable {
    pub points: Points,
    /// The coordinates' names, if a header gave them.
    pub names: Vec<Vec<u8>>,
    /// The [kept rows](KeptRows).
    pub rows: Vec<u8>,
    pub format: FileLayout,
    skipped: u64,
}

/// The layout of a table's file, as far as matching centres to points and writing rows need it.
#[derive(Clone, Default)]
pub struct FileLayout {
    pub has_tabs: bool,
    /// The number of fields in a row.
    pub width: usize,
    /// See [`PointLayout::unless_indexed`].
    pub unless_indexed: Option<Vec<usize>>,
    /// If rows are kept as text: the header row with a last delimiter, and its names.
    pub header: Option<(Vec<u8>, Vec<Vec<u8>>)>,
}

/// Reads all inputs into one table in memory. The original rows are not kept.
pub fn table(
    sources: impl Iterator<Item = Result<Source>>,
    options: &PointOptions,
) -> Result<PointTable> {
    let mut all = PointTable::default();
    all.names = stream(
        sources,
        options,
        |_, (): &mut ()| Ok(()),
        |part, ()| {
            all.points.dimensions = part.points.dimensions;
            all.points.values.extend(&part.points.values);
            all.format.clone_from(&part.format);
        },
    )?;
    Ok(all)
}

/// Reads block by block: `work` gets each block's points in parallel, and `commit` in order.
/// Returns the coordinates' names.
pub fn stream<S: Default + Send>(
    sources: impl Iterator<Item = Result<Source>>,
    options: &PointOptions,
    work: impl Fn(&PointTable, &mut S) -> Result<()> + Sync,
    mut commit: impl FnMut(&PointTable, &mut S) + Send,
) -> Result<Vec<Vec<u8>>> {
    let mut first: Option<(usize, Vec<Vec<u8>>)> = None;
    let (mut skipped, mut first_form) = (0, None);
    for source in sources {
        let (mut dialect, split) = (options.dialect, options.split.as_ref());
        let mut text = dialect.open(source?, split)?;
        dialect.header = split.map_or(dialect.header, |split| split.header(dialect.header));
        let (mut sample, _) = decoration::remove(&mut text, &mut dialect)?;
        let spread = list_column::spread(&mut text, &mut sample, options)?;
        let layout = PointLayout::guess(&sample, dialect, spread.as_ref().unwrap_or(options));
        let Some(mut layout) = layout.map_err(|error| blamed(error, split))? else {
            ensure!(
                text.is_whole_in_sample() || text.is_split(),
                "{}: the first lines hold no point; remove the lines above the table",
                text.file()
            );
            continue;
        };
        if let Some(order) = matching(&layout.names(), &options.order) {
            layout.reorder(&order);
        }
        let form = (layout.delimiter, layout.width, layout.header.clone());
        ensure!(
            options.kept_rows != KeptRows::Text
                || *first_form.get_or_insert_with(|| form.clone()) == form,
            "{}: the header or the delimiter differs from the first file's, so the rows form no one table; use --assign, or give one file at a time",
            sample.place(0)
        );
        let (dimensions, names) =
            first.get_or_insert_with(|| (layout.coordinates.len(), layout.names()));
        let found = layout.coordinates.len();
        ensure!(
            found == *dimensions,
            "{}: {found} coordinates, where earlier input has {dimensions}; choose with --columns",
            sample.place(layout.body)
        );
        if let Some(order) = matching(&layout.names(), names) {
            layout.reorder(&order);
        }
        let description = format_args!(
            "{found} coordinates in {} columns, split at each {}",
            layout.width, layout.delimiter
        );
        diagnostics::stat(&format!("format of {}", text.file()), description);
        text.skip(layout.body)?;
        text.respect_quotes(layout.delimiter.quoting());
        let format = FileLayout {
            has_tabs: layout.delimiter == TAB,
            width: layout.width,
            unless_indexed: layout.unless_indexed.clone(),
            header: (options.kept_rows == KeptRows::Text && !layout.header.is_empty()).then(|| {
                let mut line = Vec::new();
                // R's header has no name for the first column.
                let width = layout
                    .header
                    .len()
                    .max(layout.delimiter.width(&layout.header_text).min(layout.width));
                push_with_room(&mut line, &layout.header_text, layout.delimiter, width);
                (line, layout.header.clone())
            }),
        };
        let needed = layout.coordinates.iter().copied();
        let is_narrowed = options.kept_rows == KeptRows::None
            && text.blocks.need_only(needed.clone(), layout.width)?;
        let parser = PointParser {
            least_width: needed.max().filter(|_| is_narrowed).map_or(layout.width, |last| last + 1),
            layout,
            options,
            skipped_comment: WarnOnce::default(),
            summed: WarnOnce::default(),
        };
        let parse = |block: &Block, (part, scratch): &mut (PointTable, S)| {
            parser.parse(block, part)?;
            part.names.clone_from(names);
            part.format.clone_from(&format);
            work(part, scratch)
        };
        text.blocks.process(parse, |_, (part, scratch)| {
            skipped += part.skipped;
            commit(part, scratch);
            Ok(())
        })?;
    }
    if skipped > 0 {
        diagnostics::warn(format_args!("rows skipped for a missing value: {skipped}"));
    }
    Ok(first.map(|(_, names)| names).unwrap_or_default())
}

/// Returns the index in `names` of each of `wanted`, if both lists have the same names in any order
/// and case.
pub fn matching(names: &[Vec<u8>], wanted: &[Vec<u8>]) -> Option<Vec<usize>> {
    let mut places: ahash::AHashMap<_, _> =
        names.iter().map(|name| name.to_ascii_lowercase()).zip(0..).collect();
    let order: Option<Vec<_>> =
        wanted.iter().map(|name| places.remove(&name.to_ascii_lowercase())).collect();
    order.filter(|order| !order.is_empty() && order.len() == names.len())
}

struct PointParser<'a> {
    layout: PointLayout,
    /// The layout's width, unless the columns after the last coordinate are left out.
    least_width: usize,
    options: &'a PointOptions,
    skipped_comment: WarnOnce,
    summed: WarnOnce,
}

impl PointParser<'_> {
    fn parse(&self, block: &Block, part: &mut PointTable) -> Result<()> {
        let PointLayout { delimiter, ref coordinates, decimal, .. } = self.layout;
        let width = self.least_width;
        part.points.dimensions = coordinates.len();
        part.points.values.clear();
        part.rows.clear();
        part.skipped = 0;
        let is_plain = self.options.kept_rows == KeptRows::None
            && !self.options.are_directions
            && decimal != Some(Decimal::Comma)
            && coordinates.iter().copied().eq(0..width);
        let (mut fields, mut offset) = (Fields::new(), 0);
        while offset < block.bytes.len() {
            let before = part.points.values.len();
            if is_plain
                && let Some(length) =
                    plain_row(&block.bytes[offset..], delimiter, width, &mut part.points.values)
            {
                offset += length;
                continue;
            }
            part.points.values.truncate(before);
            let row = delimiter.row_at(block, offset);
            let end = self
                .row(block, row, &mut fields, part)
                .map_err(|error| self.error(block, row, &fields, error))?;
            if let Some(end) = end {
                self.options.kept_rows.push(&mut part.rows, row.text, &fields, &self.layout, end);
            }
            offset = row.end();
        }
        Ok(())
    }

    /// Adds the place to an error. A bad first row may be a header with some numeric names, so it
    /// gets a hint.
    fn error(
        &self,
        block: &Block,
        row: Line,
        fields: &Fields,
        error: anyhow::Error,
    ) -> anyhow::Error {
        let may_be_header = (block.first_line, row.offset) == (1, 0)
            && self.options.dialect.header.is_none()
            && !fields.iter().all(|cell| is_number(cell) || is_missing(cell));
        let hint = if may_be_header { ", or use --header if it is one" } else { "" };
        block.error(row.offset, format_args!("{error:#}{hint}"))
    }

    /// Returns [`POINT`] or [`SKIPPED`], unless the line is no row of the table.
    fn row<'b>(
        &self,
        block: &Block,
        row: Line<'b>,
        fields: &mut Fields<'b>,
        part: &mut PointTable,
    ) -> Result<Option<u8>> {
        let PointLayout { delimiter, width, ref coordinates, ref header, decimal, .. } =
            self.layout;
        let split = delimiter.split(row.text, fields);
        let cell = |column: usize| fields.get(column).map_or(&[][..], |cell| cell);
        if is_comment(row.text) {
            let is_point = split.is_ok()
                && fields.len() == width
                && coordinates.iter().all(|&column| written(cell(column), decimal).is_ok());
            if is_point && row.text.get(1) == Some(&b' ') {
                self.skipped_comment.warn(|| {
                    format!(
                        "{}: skipped as a comment, though it looks like a point",
                        block.place(row.offset)
                    )
                });
            }
            if !is_point || row.text.get(1) == Some(&b' ') {
                return Ok(None);
            }
        }
        split?;
        if fields.is_empty() || fields == header {
            return Ok(None);
        }
        let is_short = || fields.len() < width && delimiter.width(row.text) < self.least_width;
        let gap = coordinates.iter().find(|&&column| is_missing(cell(column)));
        if fields.len() > width || (is_short() && !(gap.is_some() && self.options.skip_incomplete))
        {
            bail!(
                "the row has {} fields where others have {width}; mend it, or check --delimiter",
                fields.len()
            );
        }
        if let Some(&column) = gap {
            ensure!(
                self.options.skip_incomplete,
                "column {} has {} for a value; fill it in, or drop such rows with --skip-incomplete",
                column + 1,
                quoted(cell(column))
            );
            part.skipped += 1;
            return Ok(Some(SKIPPED));
        }
        if names_a_total(cell(0)) {
            let what = "is read as a point; if it is a sum, remove it";
            self.summed.warn(|| format!("{}: {} {what}", block.place(row.offset), quoted(cell(0))));
        }
        for &column in coordinates {
            let value = written(cell(column), decimal)?;
            ensure!(
                value.abs() <= LARGEST,
                "{} is beyond the limit of {LARGEST:e}; scale the column",
                quoted(cell(column))
            );
            part.points.values.push(value);
        }
        let last = part.points.len() - 1;
        ensure!(
            !self.options.are_directions || normalize(part.points.get_mut(last)),
            "every coordinate is 0, so there is no direction for --metric cosine; remove the row"
        );
        Ok(Some(POINT))
    }
}

/// The fast path: a line of `width` plain numbers, one delimiter apart. Returns its length.
#[inline]
fn plain_row(
    text: &[u8],
    delimiter: Delimiter,
    width: usize,
    values: &mut Vec<f64>,
) -> Option<usize> {
    let mut at = 0;
    for column in 1..=width {
        let (value, length) =
            leading_float(&text[at..]).filter(|(value, _)| value.abs() <= LARGEST)?;
        values.push(value);
        at += length + 1;
        let follows = *text.get(at - 1)?;
        if !(if column == width { follows == b'\n' } else { delimiter.separates(follows) }) {
            return None;
        }
    }
    Some(at)
}
