//! Serialises a state or a message as tab-separated columns, and parses it back.

use anyhow::anyhow;

use super::syntax::field_length;
use crate::error::Error;
use crate::io::diagnostics::quoted;
use crate::io::escape::{checked_name, escape, unescape};
use crate::io::number::{count, float, push_float, push_integer};
use crate::names::{Names, Vertex};

/// A value that can be written as tab-separated columns, and read back.
///
/// Numbers, booleans, strings, a vertex's [`Name`] and pairs of those implement this trait. For a
/// struct of your own, write and read each field in the same order. A field that is not written
/// lasts only for one run.
pub trait Spelling: Clone + Default + Send + Sync + 'static {
    /// The number of columns, which is the same for every value.
    const COLUMNS: usize;

    /// Writes the columns.
    fn write(&self, writer: &mut Writer);

    /// Reads what [`Spelling::write`] wrote.
    ///
    /// # Errors
    ///
    /// If a column is not what it should be. The tool adds the file and the line.
    fn read(reader: &mut Reader) -> Result<Self, Error>;
}

/// The output to which a [`Spelling`] writes its columns.
pub struct Writer<'a> {
    out: &'a mut Vec<u8>,
    pub(crate) names: &'a Names,
    written: usize,
    wanted: usize,
    /// Is called on each vertex that the value names.
    prefetch: Option<fn(&Names, Vertex)>,
}

impl<'a> Writer<'a> {
    /// Writes the first `wanted` columns of `value`, each preceded by a tab.
    #[inline(always)]
    pub(crate) fn push<T: Spelling>(out: &mut Vec<u8>, names: &Names, value: &T, wanted: usize) {
        let mut writer = Writer { out, names, written: 0, wanted, prefetch: None };
        value.write(&mut writer);
        assert!(writer.written == T::COLUMNS, "a Spelling does not write as many as its COLUMNS");
    }

    /// Prefetches the names in the values that a loop will write soon, if `values` are the rest of
    /// them. Those names lie anywhere in memory.
    #[inline(always)]
    pub(crate) fn prefetch<T: Spelling>(names: &Names, values: &[T]) {
        let stages = [(16, Names::prefetch_bounds as fn(&_, _)), (8, Names::prefetch_text)];
        for (ahead, stage) in stages.into_iter().filter(|_| !std::mem::needs_drop::<T>()) {
            let (out, prefetch) = (&mut Vec::new(), Some(stage));
            let mut writer = Writer { out, names, written: 0, wanted: 0, prefetch };
            values.get(ahead).inspect(|value| value.write(&mut writer));
        }
    }

    /// Adds a column, which `push` fills.
    #[inline(always)]
    pub(crate) fn column(&mut self, push: impl FnOnce(&mut Vec<u8>)) {
        if self.written < self.wanted {
            self.out.push(b'\t');
            push(self.out);
        }
        self.written += 1;
    }
}

/// The input from which a [`Spelling`] reads its columns.
pub struct Reader<'a> {
    /// The remaining columns, each preceded by a tab.
    pub(crate) rest: &'a [u8],
    table: NameTable<'a>,
}

enum NameTable<'a> {
    /// Many threads share the names, so an unknown name is an error.
    Closed(&'a Names),
    Open(&'a mut Names),
}

impl<'a> Reader<'a> {
    pub(crate) fn finding(columns: &'a [u8], names: &'a Names) -> Self {
        Self { rest: columns, table: NameTable::Closed(names) }
    }

    pub(crate) fn interning(columns: &'a [u8], names: &'a mut Names) -> Self {
        Self { rest: columns, table: NameTable::Open(names) }
    }

    /// Returns the next column, or an empty one if there are no more.
    #[inline(always)]
    pub(crate) fn column(&mut self) -> &'a [u8] {
        let text = self.rest.get(1..).unwrap_or_default();
        let column;
        (column, self.rest) = text.split_at(field_length(text));
        column
    }

    /// The vertex of an escaped name.
    #[inline(always)]
    pub(crate) fn vertex(&mut self, name: &[u8]) -> anyhow::Result<Vertex> {
        let name = checked_name(name)?;
        match &mut self.table {
            NameTable::Closed(names) => names.find(name).ok_or_else(|| anyhow!(not_in_graph(name))),
            NameTable::Open(names) => Ok(names.intern(name)),
        }
    }

    pub(crate) fn names(&self) -> &Names {
        match &self.table {
            NameTable::Closed(names) => names,
            NameTable::Open(names) => names,
        }
    }
}

#[cold]
pub(crate) fn not_in_graph(name: &[u8]) -> String {
    format!("{} is no vertex of the graph; mend the record", quoted(name))
}

/// A vertex, which is written as its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Name(pub Vertex);

impl Spelling for Name {
    const COLUMNS: usize = 1;

    #[inline(always)]
    fn write(&self, writer: &mut Writer) {
        let names = writer.names;
        writer.prefetch.inspect(|prefetch| prefetch(names, self.0));
        writer.column(|out| out.extend_from_slice(names.get(self.0)));
    }

    #[inline(always)]
    fn read(reader: &mut Reader) -> Result<Self, Error> {
        let name = reader.column();
        reader.vertex(name).map(Self).map_err(Error)
    }
}

/// Written as the shortest text that reads back exactly, or `inf`. Reading NaN is an error.
impl Spelling for f64 {
    const COLUMNS: usize = 1;

    #[inline(always)]
    fn write(&self, writer: &mut Writer) {
        writer.column(|out| push_float(out, *self));
    }

    #[inline(always)]
    fn read(reader: &mut Reader) -> Result<Self, Error> {
        let text = reader.column();
        let number = float(text).filter(|number| !number.is_nan());
        number.ok_or_else(|| Error(anyhow!("{} is not a number; mend the line", quoted(text))))
    }
}

impl Spelling for u64 {
    const COLUMNS: usize = 1;

    fn write(&self, writer: &mut Writer) {
        writer.column(|out| push_integer(out, *self));
    }

    fn read(reader: &mut Reader) -> Result<Self, Error> {
        count(reader.column()).map_err(Error)
    }
}

/// Written as 0 or 1.
impl Spelling for bool {
    const COLUMNS: usize = 1;

    #[inline(always)]
    fn write(&self, writer: &mut Writer) {
        writer.column(|out| out.push(if *self { b'1' } else { b'0' }));
    }

    #[inline(always)]
    fn read(reader: &mut Reader) -> Result<Self, Error> {
        match reader.column() {
            b"0" => Ok(false),
            b"1" => Ok(true),
            other => Err(Error(anyhow!("{} is not a flag; write 0 or 1", quoted(other)))),
        }
    }
}

/// Written with the same escapes as a name.
impl Spelling for String {
    const COLUMNS: usize = 1;

    fn write(&self, writer: &mut Writer) {
        writer.column(|out| out.extend_from_slice(&escape(self.as_bytes())));
    }

    fn read(reader: &mut Reader) -> Result<Self, Error> {
        Ok(Self::from_utf8_lossy(&unescape(reader.column())).into_owned())
    }
}

impl<A: Spelling, B: Spelling> Spelling for (A, B) {
    const COLUMNS: usize = A::COLUMNS + B::COLUMNS;

    #[inline(always)]
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    #[inline(always)]
    fn read(reader: &mut Reader) -> Result<Self, Error> {
        Ok((A::read(reader)?, B::read(reader)?))
    }
}
