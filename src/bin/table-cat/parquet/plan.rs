//! Decides from the flags and the first part which columns are printed, and prints their rows.

use anyhow::{Result, anyhow, bail, ensure};
use superstep::cli::tools::table_cat::Flags;
use superstep::cli::tools::table_cat::parts::{quoted, ranges};

use super::batch::{Batch, Cursor};
use super::integers;
use super::part::Part;
use super::rows::Rows;
use super::schema::Leaf;
use crate::csv::CellStyle;

pub struct Plan {
    /// The first part's name and its columns' names, which every part must have.
    first: String,
    names: Vec<String>,
    /// The chosen columns, as indices into `names`.
    chosen: Vec<(usize, Form)>,
    /// The printed columns whose cells are JSON lists.
    pub lists: Vec<usize>,
    /// The printed columns that are needed, in order. If there are none, all are.
    needed: Vec<usize>,
    style: CellStyle,
}

/// How a column is printed.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Value,
    Json,
    /// A row for each item.
    Exploded,
    /// A cell for each of this many items.
    Spread(usize),
}

/// Where one part has the content of a chosen column.
pub enum Field<'a> {
    Stored(&'a Leaf, Form),
    /// The CSV of a partition value, or the empty cells of a column that is not needed.
    Constant(Vec<u8>),
}

impl Form {
    fn width(self) -> usize {
        if let Self::Spread(width) = self { width } else { 1 }
    }
}

impl<'a> Field<'a> {
    pub fn leaf(&self) -> Option<&'a Leaf> {
        if let Self::Stored(leaf, _) = self { Some(leaf) } else { None }
    }
}

impl Plan {
    pub fn new(part: &Part, flags: &Flags) -> Result<Self> {
        let names: Vec<String> = part.names().map(str::to_owned).collect();
        let find = |flag, wanted: &[String]| -> Result<Vec<usize>> {
            let found = ranges(flag, wanted, &names, names.len());
            Ok(found.map_err(|it| anyhow!("{}: {it}", part.name))?.into_iter().flatten().collect())
        };
        let (exploded, spread) =
            (find("--explode", &flags.explode)?, find("--spread", flags.spread.as_slice())?);
        let depth = |column: usize| part.leaves.get(column).map_or(0, |leaf| leaf.lists.len());
        if let Some(&column) = exploded.iter().chain(&spread).find(|&&column| depth(column) != 1) {
            let name = quoted(names[column].as_bytes());
            bail!("{}: {name} is no list of plain values; choose another column", part.name);
        }
        let form = |column: usize| match depth(column) {
            0 => Ok((column, Form::Value)),
            _ if exploded.contains(&column) => Ok((column, Form::Exploded)),
            _ if spread.contains(&column) => {
                first_length(part, &part.leaves[column]).map(|width| (column, Form::Spread(width)))
            }
            _ => Ok((column, Form::Json)),
        };
        let chosen = match flags.columns.is_empty() {
            true => (0..names.len()).collect(),
            false => find("--columns", &flags.columns)?,
        };
        let chosen: Vec<_> = chosen.into_iter().map(form).collect::<Result<_>>()?;
        let printed = chosen.iter().flat_map(|&(_, form)| std::iter::repeat_n(form, form.width()));
        Ok(Self {
            first: part.name.clone(),
            lists: printed.zip(0..).filter(|it| it.0 == Form::Json).map(|it| it.1).collect(),
            needed: flags.needed.iter().map(|number| number.saturating_sub(1)).collect(),
            style: CellStyle::new(flags, true),
            names,
            chosen,
        })
    }

    pub fn header(&self) -> Vec<u8> {
        let mut line = Vec::new();
        for &(column, form) in &self.chosen {
            for number in 1..=form.width() {
                let ending =
                    if let Form::Spread(_) = form { format!("_{number}") } else { "".into() };
                self.style
                    .push_text(&mut line, format!("{}{ending}", self.names[column]).as_bytes());
                line.push(b',');
            }
        }
        self.end_row(&mut line, 0);
        line
    }

    /// Finds the chosen columns in a part by their names. Rows end after the last one that is needed.
    pub fn fields_in<'a>(&self, part: &'a Part) -> Result<Vec<Field<'a>>> {
        let differs = |name: &str| {
            anyhow!(
                "{}: the column {} is not as in {}, so the parts are no one table; give them one at a time",
                part.name,
                quoted(name.as_bytes()),
                self.first
            )
        };
        let names: Vec<_> = part.names().collect();
        let is_alike = names == self.names;
        if let Some(name) =
            names.iter().find(|&name| !is_alike && !self.names.iter().any(|it| it == name))
        {
            return Err(differs(name));
        }
        let (mut fields, mut printed) = (Vec::new(), 0);
        for &(column, form) in &self.chosen {
            if self.needed.last().is_some_and(|&last| last < printed) {
                break;
            }
            let is_needed = self.needed.is_empty() || self.needed.binary_search(&printed).is_ok();
            printed += form.width();
            let name = &self.names[column];
            let own = if is_alike { Some(column) } else { names.iter().position(|it| it == name) };
            let own = own.ok_or_else(|| differs(name))?;
            fields.push(match (part.leaves.get(own), form) {
                _ if !is_needed => Field::Constant(vec![b','; form.width() - 1]),
                (None, Form::Value) => {
                    let (mut cell, (_, value)) =
                        (Vec::new(), &part.partitions[own - part.leaves.len()]);
                    self.style.push_text(&mut cell, value.as_bytes());
                    Field::Constant(cell)
                }
                (Some(leaf), Form::Value) if leaf.lists.is_empty() => Field::Stored(leaf, form),
                (Some(leaf), Form::Json) if !leaf.lists.is_empty() => Field::Stored(leaf, form),
                (Some(leaf), Form::Exploded | Form::Spread(_)) if leaf.lists.len() == 1 => {
                    Field::Stored(leaf, form)
                }
                _ => return Err(differs(name)),
            });
        }
        Ok(fields)
    }

    /// Prints a batch, which has a column for each of the stored `fields`.
    pub fn push_rows(&self, out: &mut Vec<u8>, fields: &[Field], batch: &Batch) -> Result<()> {
        let stored = fields.iter().filter_map(Field::leaf).zip(&batch.columns);
        let mut cursors: Vec<_> = stored.map(|(leaf, column)| Cursor::new(leaf, column)).collect();
        let plain: Vec<_> = cursors.iter().map_while(Cursor::plain_integers).collect();
        if plain.len() == fields.len().max(1)
            && integers::push_rows(out, &plain, batch.rows as usize)
        {
            return Ok(());
        }
        let is_exploded = |field: &Field| matches!(field, Field::Stored(_, Form::Exploded));
        let is_exploding = fields.iter().any(is_exploded);
        for row in 1..=batch.rows {
            let pushed = match is_exploding {
                true => self.push_exploded(out, fields, &mut cursors),
                false => self.push_row(out, fields, &mut cursors),
            };
            pushed.map_err(|error| anyhow!("in row {}, {error}", batch.rows_before + row))?;
        }
        Ok(())
    }

    #[inline]
    fn push_row(&self, out: &mut Vec<u8>, fields: &[Field], cursors: &mut [Cursor]) -> Result<()> {
        let (start, mut cursors) = (out.len(), cursors.iter_mut());
        for field in fields {
            match field {
                Field::Constant(cell) => out.extend_from_slice(cell),
                Field::Stored(_, form) => {
                    cursors.next().map_or(Ok(()), |it| self.push_stored(out, it, *form))?;
                }
            }
            out.push(b',');
        }
        self.end_row(out, start);
        Ok(())
    }

    /// Prints one row for each item of the exploded lists, with the other cells repeated.
    fn push_exploded(
        &self,
        out: &mut Vec<u8>,
        fields: &[Field],
        cursors: &mut [Cursor],
    ) -> Result<()> {
        let forms = fields
            .iter()
            .filter_map(|it| if let Field::Stored(_, it) = it { Some(it) } else { None });
        let lists = || cursors.iter().zip(forms.clone()).filter(|it| *it.1 == Form::Exploded);
        let count = lists().next().map_or(0, |(first, _)| first.item_count());
        if let Some((other, _)) = lists().find(|(other, _)| other.item_count() != count) {
            let (name, found) = (quoted(other.leaf.name.as_bytes()), other.item_count());
            bail!(
                "{name} has the length {found} where another list has {count}; choose one of the lists"
            );
        }
        let starts: Vec<_> = cursors.iter().map(Cursor::place).collect();
        for _ in 0..count.max(1) {
            let all = cursors.iter_mut().zip(forms.clone()).zip(&starts);
            all.filter(|it| *it.0.1 != Form::Exploded)
                .for_each(|((cursor, _), &at)| cursor.go_to(at));
            self.push_row(out, fields, cursors)?;
        }
        Ok(())
    }

    #[inline]
    fn push_stored(&self, out: &mut Vec<u8>, cursor: &mut Cursor, form: Form) -> Result<()> {
        match form {
            Form::Value | Form::Exploded => cursor.push_cell(out, self.style),
            Form::Json => cursor.push_list(out, self.style),
            Form::Spread(width) => {
                let count = cursor.item_count();
                ensure!(
                    count == width || count == 0,
                    "{} has the length {count} where the first list has {width}; choose other columns with --columns",
                    quoted(cursor.leaf.name.as_bytes())
                );
                cursor.push_cell(out, self.style);
                for item in 1..width {
                    out.push(b',');
                    if item < count {
                        cursor.push_cell(out, self.style);
                    }
                }
            }
        }
        Ok(())
    }

    /// Ends the row at `out[start..]`, each of whose cells is followed by a comma. Readers skip a
    /// row that looks empty, so one whose other columns were not decoded gets a dash for them.
    #[inline]
    fn end_row(&self, out: &mut Vec<u8>, start: usize) {
        if !self.needed.is_empty() && out[start..].iter().all(|&byte| byte == b',') {
            let unneeded = (0..).zip(&self.needed).take_while(|(at, it)| at == *it).count();
            out.resize(out.len().max(start + unneeded + 1), b',');
            out.insert(start + unneeded, b'-');
        }
        out.pop();
        out.extend_from_slice(if out.len() == start { b"\"\"\n" } else { b"\n" });
    }
}

/// Returns the length of the first list in a part that is not empty, or else 1.
fn first_length(part: &Part, leaf: &Leaf) -> Result<usize> {
    let (mut rows, mut batch) = (Rows::new(part, vec![leaf]), Batch::default());
    while rows.read(&mut batch)? {
        let mut cursor = Cursor::new(leaf, &batch.columns[0]);
        for row in 0..batch.rows as usize {
            // The rows so far have had one entry each, and no value.
            cursor.go_to([row, 0]);
            if let length @ 1.. = cursor.item_count() {
                return Ok(length);
            }
        }
    }
    Ok(1)
}
