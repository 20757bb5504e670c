//! Reads a solution file as rows of values, leaving out all that is only spelling.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::value::Value;
use crate::graph::names::Names;
use crate::graph::strings::Strings;
use crate::io::escape::items;
use crate::io::fields::trim;
use crate::io::number::{Decimal, float_text, small_integer, written};
use crate::io::source;
use crate::io::text::Text;

/// The rows of one side.
#[derive(Default)]
pub struct Rows {
    values: Vec<Value>,
    /// Where each row's values end.
    ends: Vec<usize>,
    pub texts: Strings,
    places: Vec<(Arc<str>, u64)>,
}

/// What the user has said of the files.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// The rows above the first that ends in a number are a title or a header.
    pub header: bool,
    pub decimal: Option<Decimal>,
}

impl Rows {
    /// Reads a file or a directory of parts. Blank lines are no rows.
    pub fn read(path: &Path, spelling: Spelling, table: &mut Names) -> Result<Self> {
        let (mut rows, mut values) = (Self::default(), Vec::new());
        for source in source::open_one(path)? {
            let mut is_heading = spelling.header;
            Text::open(source?, None)?.each_block(|block| {
                for (line, number) in block.lines().zip(block.first_line..) {
                    values.clear();
                    each_word(line.text, spelling.decimal, |word| {
                        values.push(Value::parse(word, table))
                    });
                    is_heading &= matches!(values.last(), None | Some(Value::Text(_)));
                    if !values.is_empty() && !is_heading {
                        rows.values.append(&mut values);
                        rows.ends.push(rows.values.len());
                        rows.texts.push(trim(line.text));
                        rows.places.push((Arc::clone(&block.file), number));
                    }
                }
                Ok(())
            })?;
            // Otherwise an answer with no numbers would be no rows, and pass for an empty one.
            ensure!(
                !is_heading || values.is_empty(),
                "{}: no row ends in a number; drop --header",
                path.display()
            );
        }
        Ok(rows)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, row: usize) -> &[Value] {
        &self.values[row.checked_sub(1).map_or(0, |above| self.ends[above])..self.ends[row]]
    }

    /// The row's line number, after its file's name if there are several files.
    pub fn place(&self, row: usize) -> String {
        let (file, line) = &self.places[row];
        let is_single = self.places[0].0 == self.places[self.len() - 1].0;
        let name = file.rsplit('/').next().unwrap_or(file);
        if is_single { line.to_string() } else { format!("{name}:{line}") }
    }
}

/// Calls `visit` on a line's words, with equal counts of a `name:count` list put in name order.
fn each_word(line: &[u8], decimal: Option<Decimal>, mut visit: impl FnMut(&[u8])) {
    let has_commas = decimal.map_or(line.contains(&b';'), |decimal| decimal == Decimal::Comma);
    let respelled = has_commas.then(|| with_decimal_points(line));
    let line = respelled.as_deref().unwrap_or(line);
    let mut all = Vec::new();
    for cell in line.split(|&byte| byte == b'\t') {
        // Names may hold spaces, so a list between tabs is split at its commas alone.
        if cell.len() < line.len()
            && cell.contains(&b':')
            && items(cell, b',').all(|item| counted(trim(item)).is_some())
        {
            all.extend(items(cell, b',').map(trim));
        } else {
            all.extend(words(cell));
        }
    }
    let count = |item: &[u8]| counted(item).map(|(_, count)| count);
    for run in all.chunk_by_mut(|a, b| count(a).is_some() && count(a) == count(b)) {
        run.sort_unstable();
    }
    for word in all.into_iter().flat_map(words) {
        word.split(|&byte| byte == b':')
            .map(unquoted)
            .filter(|part| !part.is_empty())
            .for_each(&mut visit);
    }
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut escaped = false;
    let parts = text.split(move |byte| {
        let splits = !escaped && b" \t,;|()[]{}".contains(byte);
        escaped = *byte == b'\\' && !escaped;
        splits
    });
    parts.map(trim).filter(|word| !word.is_empty())
}

fn unquoted(word: &[u8]) -> &[u8] {
    let word = word.strip_prefix(b"\"").unwrap_or(word);
    match word.strip_suffix(b"\"").unwrap_or(word) {
        [b'\'', inner @ .., b'\''] => inner,
        bare => bare,
    }
}

fn counted(item: &[u8]) -> Option<(&[u8], u64)> {
    let colon = memchr::memrchr(b':', item)?;
    Some((&item[..colon], small_integer(&item[colon + 1..])?))
}

/// Reads `2,5` as one number, as it is between semicolons.
fn with_decimal_points(line: &[u8]) -> Vec<u8> {
    let respell = |cell: &[u8]| match written(unquoted(trim(cell)), Some(Decimal::Comma)) {
        Ok(value) if cell.contains(&b',') && value.fract() == 0.0 && value.abs() < 1e15 => {
            format!("{value:.1}").into_bytes()
        }
        Ok(value) if cell.contains(&b',') => float_text(value).into_bytes(),
        _ => cell.to_vec(),
    };
    let separator = [b';', b'\t'].into_iter().find(|it| line.contains(it)).unwrap_or(b' ');
    line.split(|&byte| byte == separator).map(respell).collect::<Vec<_>>().join(&separator)
}
