//! Finds the columns that a flag names.

use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use crate::io::diagnostics::quoted;

/// An error lists at most this many of a header's names.
const LISTED_NAMES: usize = 30;

/// Returns the index of one column, given its number from 1 or its name in the `header`, in any
/// case. The number may be past the end of the header.
pub fn one(flag: &str, wanted: &str, header: &[impl AsRef<[u8]>]) -> Result<usize> {
    let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    by_number.or_else(|| named(wanted, header)).ok_or_else(|| unknown(flag, wanted, header))
}

/// Like [`one`], in a table of `width` columns. A larger number can only be a name, such as `2024`.
pub fn within(
    flag: &str,
    wanted: &str,
    header: &[impl AsRef<[u8]>],
    width: usize,
) -> Result<usize> {
    let found = Some(one(flag, wanted, header)?).filter(|&column| column < width);
    found.or_else(|| named(wanted, header)).ok_or_else(|| match header.is_empty() {
        true => anyhow!("there is no column {wanted}, as the last is {width}; check {flag}"),
        false => unknown(flag, wanted, header),
    })
}

/// Returns the column with this name, or else with this name in another letter case.
pub fn named(wanted: &str, header: &[impl AsRef<[u8]>]) -> Option<usize> {
    let names = || header.iter().map(|name| String::from_utf8_lossy(name.as_ref()));
    let in_any_case = || names().position(|name| name.to_lowercase() == wanted.to_lowercase());
    names().position(|name| name == wanted).or_else(in_any_case)
}

fn unknown(flag: &str, wanted: &str, header: &[impl AsRef<[u8]>]) -> anyhow::Error {
    let wanted = quoted(wanted.as_bytes());
    if header.is_empty() {
        return anyhow!(
            "there is no column {wanted}; give {flag} names with --header, or numbers from 1"
        );
    }
    let mut names: Vec<_> =
        header.iter().take(LISTED_NAMES).map(|it| quoted(it.as_ref())).collect();
    names.extend((header.len() > LISTED_NAMES).then(|| "…".into()));
    anyhow!(
        "there is no column {wanted} among {}; give {flag} names from the header, or numbers from 1",
        names.join(", ")
    )
}

/// Returns the columns for each item of a list. An item is a name, a number, or a range such as
/// `2-5` or `2-`.
pub fn ranges(
    flag: &str,
    wanted: &[String],
    header: &[impl AsRef<[u8]>],
    width: usize,
) -> Result<Vec<Range<usize>>> {
    let find = |wanted: &str| one(flag, wanted, header);
    let range = |item: &String| {
        let (first, last) = match (find(item), item.split_once('-')) {
            (Err(_), Some((first, ""))) => (find(first)?, width.saturating_sub(1)),
            (Err(_), Some((first, last))) => (find(first)?, find(last)?),
            (column, _) => column.map(|column| (column, column))?,
        };
        ensure!(
            first <= last && last < width,
            "{flag} {item} is not within the {width} columns; check it"
        );
        Ok(first..last + 1)
    };
    wanted.iter().map(range).collect()
}
