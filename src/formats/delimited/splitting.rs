//! How a row is split into fields.

use std::fmt;

use anyhow::Result;

use crate::io::block::Block;
use crate::io::number::float;
use crate::table::dialect;
use crate::table::fields::{Delimiter, Fields, TAB, trim, trimmed};
use crate::table::row::Row;

#[derive(Clone, Copy, PartialEq)]
pub struct Splitting {
    pub delimiter: Delimiter,
    /// The separator between neighbours, if `delimiter` only ends the head, as in `7 ⇥ 1,2,3`.
    pub list: Option<Delimiter>,
    /// The first field is a count from `uniq -c`, and the list is the line that it counts.
    pub is_counted: bool,
}

impl Splitting {
    pub const fn at(delimiter: Delimiter) -> Self {
        Self { delimiter, list: None, is_counted: false }
    }

    pub const fn listing(delimiter: Delimiter, list: Delimiter) -> Self {
        Self { list: Some(list), ..Self::at(delimiter) }
    }

    #[inline]
    pub fn split<'a>(self, row: &'a [u8], fields: &mut Fields<'a>) -> Result<()> {
        let Some(list) = self.list else { return self.delimiter.split(row, fields) };
        let (head, rest) = self.delimiter.first_field(row)?;
        let mut rest = trim(rest.unwrap_or_default());
        while let [most @ .., last] = rest
            && self.delimiter.separates(*last)
        {
            rest = trim(most);
        }
        if self.delimiter == TAB && rest.contains(&b'\t') {
            anyhow::bail!(
                "a second tab, where earlier lines have a head and one list; mend the line"
            );
        }
        if let [b'[', inner @ .., b']'] | [b'(', inner @ .., b')'] | [b'{', inner @ .., b'}'] = rest
        {
            rest = inner;
        } else if let [b'"', inner @ .., b'"'] = rest
            && !inner.contains(&b'"')
        {
            rest = inner;
        }
        list.split(rest, fields)?;
        let head = trimmed(head);
        if !head.is_empty() || !fields.is_empty() {
            fields.insert(0, head);
        }
        Ok(())
    }

    /// Returns the non-empty rows, comments included.
    pub fn rows(self, sample: &Block) -> impl Iterator<Item = Row<'_>> {
        dialect::split_rows(sample, self.delimiter, move |row, fields| self.split(row, fields))
    }
}

impl fmt::Display for Splitting {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "split at each {}", self.delimiter)?;
        self.list.map_or(Ok(()), |list| write!(formatter, ", then at each {list}"))
    }
}

/// Splits `name:weight` at its last colon or comma, or `name-weight` where a number follows.
pub fn split_weight(item: &[u8], mark: u8) -> Option<(&[u8], f64)> {
    let split = |at: usize| {
        let (name, weight) = (trim(&item[..at]), float(trim(&item[at + 1..]))?);
        (!name.is_empty() && weight.is_finite()).then_some((name, weight))
    };
    match mark {
        b'-' => memchr::memchr_iter(mark, item).take(64).find_map(split),
        _ => split(memchr::memrchr(mark, item)?),
    }
}
