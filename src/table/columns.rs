//! Finds the columns that a flag names.

use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

/// Returns the index of one column, given its number from 1 or its name in the `header`, in any
/// case.
pub fn one(flag: &str, wanted: &str, header: &[impl AsRef<[u8]>]) -> Result<usize> {
    let is_wanted =
        |name: &[u8]| String::from_utf8_lossy(name).to_lowercase() == wanted.to_lowercase();
    let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    by_number.or_else(|| header.iter().position(|name| is_wanted(name.as_ref()))).ok_or_else(|| {
        let names = if header.is_empty() { "names with --header" } else { "names from the header" };
        anyhow!("there is no column '{wanted}'; give {flag} {names}, or numbers from 1")
    })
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
