//! Some rows of each decoded column, and a cursor that prints them one at a time.
//!
//! Parquet stores only the values that are not null. Each value, null or empty list has an entry
//! with two levels: the *definition* level says how much of its path is present, and the
//! *repetition* level says which list goes on there, or is 0 at the start of a row.

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::Result;

use super::schema::Leaf;
use super::value::{Meaning, Values};
use crate::csv::CellStyle;

#[derive(Default)]
pub struct Batch {
    /// The number of the file's rows before this batch.
    pub rows_before: u64,
    pub rows: u64,
    pub columns: Vec<Column>,
}

#[derive(Default)]
pub struct Column {
    values: Values,
    levels: Levels,
}

/// Either is empty if the column has no use for it.
#[derive(Default)]
struct Levels {
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
}

impl Column {
    /// Reads up to `rows` rows, and returns their number.
    pub fn read(&mut self, reader: &mut ColumnReader, rows: usize) -> Result<usize> {
        let Self { values, levels } = self;
        match reader {
            ColumnReader::BoolColumnReader(it) => levels.read(it, rows, &mut values.flags),
            ColumnReader::Int32ColumnReader(it) => levels.read(it, rows, &mut values.ints),
            ColumnReader::Int64ColumnReader(it) => levels.read(it, rows, &mut values.longs),
            ColumnReader::Int96ColumnReader(it) => levels.read(it, rows, &mut values.instants),
            ColumnReader::FloatColumnReader(it) => levels.read(it, rows, &mut values.floats),
            ColumnReader::DoubleColumnReader(it) => levels.read(it, rows, &mut values.doubles),
            ColumnReader::ByteArrayColumnReader(it) => levels.read(it, rows, &mut values.strings),
            ColumnReader::FixedLenByteArrayColumnReader(it) => {
                levels.read(it, rows, &mut values.arrays)
            }
        }
    }
}

impl Levels {
    fn read<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        rows: usize,
        values: &mut Vec<T::T>,
    ) -> Result<usize> {
        let Self { definitions, repetitions } = self;
        definitions.clear();
        repetitions.clear();
        values.clear();
        Ok(reader.read_records(rows, Some(definitions), Some(repetitions), values)?.0)
    }
}

pub struct Cursor<'a> {
    pub leaf: &'a Leaf,
    values: &'a Values,
    definitions: &'a [i16],
    repetitions: &'a [i16],
    entry: usize,
    value: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(leaf: &'a Leaf, Column { values, levels }: &'a Column) -> Self {
        let Levels { definitions, repetitions } = levels;
        Self { leaf, values, definitions, repetitions, entry: 0, value: 0 }
    }

    pub fn place(&self) -> [usize; 2] {
        [self.entry, self.value]
    }

    pub fn go_to(&mut self, [entry, value]: [usize; 2]) {
        (self.entry, self.value) = (entry, value);
    }

    /// Returns the values, if each row is one integer.
    pub fn plain_integers(&self) -> Option<&'a Values> {
        let (ints, longs) = (&self.values.ints, &self.values.longs);
        let is_plain = self.leaf.meaning == Meaning::Number
            && self.leaf.lists.is_empty()
            && (ints.len() + longs.len()) >= self.definitions.len().max(1);
        is_plain.then_some(self.values)
    }

    /// Prints the next entry as a cell. A null is an empty cell.
    #[inline]
    pub fn push_cell(&mut self, out: &mut Vec<u8>, style: CellStyle) {
        if let Some(value) = self.next_value() {
            let start = out.len();
            self.values.push(out, value, self.leaf.meaning);
            match self.leaf.meaning {
                Meaning::Text => style.end_text(out, start),
                meaning if meaning.is_number() => style.end_number(out, start),
                _ => {}
            }
        }
    }

    /// Returns the number of items in the next row of a list column. A null has none.
    pub fn item_count(&self) -> usize {
        if self.definitions[self.entry] < self.leaf.lists[0] { 0 } else { self.entry_count() }
    }

    /// Prints the next row of a list column as a cell of JSON.
    pub fn push_list(&mut self, out: &mut Vec<u8>, style: CellStyle) {
        let (start, mut depth) = (out.len(), 0_usize);
        for _ in 0..self.entry_count() {
            let continued = self.repetitions[self.entry] as usize;
            out.resize(out.len() + depth.saturating_sub(continued), b']');
            out.extend((continued > 0).then_some(b','));
            depth = self.push_json_entry(out, continued);
        }
        out.resize(out.len() + depth, b']');
        style.end_text(out, start);
    }

    /// Opens the lists below `depth` that the next entry has, and prints its value. Returns the new
    /// depth.
    fn push_json_entry(&mut self, out: &mut Vec<u8>, mut depth: usize) -> usize {
        let (level, value) = (self.definitions[self.entry], self.next_value());
        while let Some(&of_items) = self.leaf.lists.get(depth)
            && level + 1 >= of_items
        {
            out.push(b'[');
            depth += 1;
            if level < of_items {
                return depth;
            }
        }
        let start = out.len();
        match value {
            Some(value) => self.values.push(out, value, self.leaf.meaning),
            None if depth == 0 => return 0,
            None => out.extend_from_slice(b"null"),
        }
        let is_bare = match self.leaf.meaning {
            Meaning::Boolean => true,
            // JSON has no NaN and no infinity.
            meaning => meaning.is_number() && out.last().is_some_and(u8::is_ascii_digit),
        };
        if value.is_some() && !is_bare {
            let text = String::from_utf8_lossy(&out.split_off(start)).into_owned();
            out.extend(serde_json::Value::String(text).to_string().bytes());
        }
        depth
    }

    fn entry_count(&self) -> usize {
        1 + self.repetitions[self.entry + 1..].iter().take_while(|&&level| level > 0).count()
    }

    /// Moves past one entry. Returns the index of its value, unless it is null or an empty list.
    #[inline]
    fn next_value(&mut self) -> Option<usize> {
        let is_present = self.definitions.get(self.entry).is_none_or(|&it| it == self.leaf.present);
        self.entry += 1;
        self.value += usize::from(is_present);
        is_present.then(|| self.value - 1)
    }
}
