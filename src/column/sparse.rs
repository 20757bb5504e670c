//! Collects attributes one value at a time, for formats in which each element names its own.

use ahash::AHashMap;
use anyhow::Result;

use super::typed::{Value, ValueType};
use super::{Column, Role, Values};
use crate::names::strings::Strings;
use crate::spill::budget;

#[derive(Default)]
pub struct SparseColumns {
    /// In order of first mention.
    columns: Vec<SparseColumn>,
    index: AHashMap<String, usize>,
}

#[derive(Default)]
struct SparseColumn {
    name: String,
    declared: Option<ValueType>,
    default: String,
    /// The row of each of the `texts`.
    rows: Vec<u32>,
    texts: Strings,
}

impl SparseColumns {
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Gives a column its place in the order, and the value for rows that have none.
    pub fn declare(&mut self, name: &str, kind: Option<ValueType>, default: Option<&str>) {
        let column = self.column(name);
        if let Some(default) = default {
            column.default = column.take(default, kind).to_owned();
        }
    }

    /// Sets a cell. `kind` is the value's type, if the file says.
    pub fn set(&mut self, row: u32, name: &str, text: &str, kind: Option<ValueType>) {
        if !text.is_empty() {
            let column = self.column(name);
            let text = column.take(text, kind);
            column.rows.push(row);
            column.texts.push(text.as_bytes());
        }
    }

    /// Returns the columns that have any value, with `count` rows. A row's last value counts.
    pub fn finish(mut self, count: usize) -> Result<Vec<Column>> {
        self.columns.retain(|column| !column.rows.is_empty() || !column.default.is_empty());
        let what = format_args!("{} attributes of {count} rows", self.columns.len());
        let bytes = self.columns.len() * count * size_of::<usize>();
        budget::require(bytes, what, "leave the attributes out with graph-ingest")?;
        let dense = |SparseColumn { name, declared, default, rows, texts }| {
            let mut cells = vec![default.as_bytes(); count];
            rows.iter().zip(texts.iter()).for_each(|(&row, text)| cells[row as usize] = text);
            let cells = cells.into_iter().collect();
            Column::new(name, Role::Other, Values::Cells { cells, declared })
        };
        Ok(self.columns.into_iter().map(dense).collect())
    }

    fn column(&mut self, name: &str) -> &mut SparseColumn {
        let index = self.index.get(name).copied().unwrap_or_else(|| {
            self.index.insert(name.to_owned(), self.columns.len());
            self.columns.push(SparseColumn { name: name.to_owned(), ..SparseColumn::default() });
            self.columns.len() - 1
        });
        &mut self.columns[index]
    }
}

impl SparseColumn {
    /// Notes the type of a value, and returns the value's usual spelling.
    fn take<'a>(&mut self, text: &'a str, kind: Option<ValueType>) -> &'a str {
        let Some(kind) = kind else { return text };
        self.declared = Some(self.declared.map_or(kind, |earlier| earlier.join(kind)));
        match kind {
            ValueType::Text | ValueType::Json => text,
            ValueType::Integer | ValueType::Float => {
                // igraph writes NaN for no value.
                Some(text.trim()).filter(|it| !it.eq_ignore_ascii_case("nan")).unwrap_or_default()
            }
            ValueType::Boolean => match kind.parse(text.trim().as_bytes()) {
                Some(Value::Boolean(true)) => "true",
                Some(_) => "false",
                None => text,
            },
        }
    }
}
