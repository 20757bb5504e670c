//! Matrix Market: entry (i, j) is an edge from i to j, and the vertices are 1 to n.

pub mod write;

use anyhow::{Result, anyhow, bail};

use super::numbered::DeclaredCounts;
use super::{Input, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::{self, quoted};
use crate::io::number::{count, finite};
use crate::table::dialect::is_comment;
use crate::table::fields::words;

/// The known words of a banner, including some that collections use but the specification lacks.
const WORDS: [&str; 13] = [
    "matrixmarket",
    "matrix",
    "coordinate",
    "array",
    "real",
    "double",
    "integer",
    "pattern",
    "general",
    "asymmetric",
    "unsymmetric",
    "symmetric",
    "skew-symmetric",
];

/// The banner in lower case. Some collections write it with a single `%`.
fn banner(sample: &Block) -> Option<String> {
    let mut opening =
        sample.lines().take_while(|line| line.is_blank() || is_comment(line.text.trim_ascii()));
    opening.find_map(|line| {
        let text = String::from_utf8_lossy(line.text).to_lowercase();
        text.trim_start_matches(['%', ' ']).starts_with("matrixmarket").then_some(text)
    })
}

pub fn has_banner(sample: &Block) -> bool {
    banner(sample).is_some()
}

fn is_data(text: &[u8]) -> bool {
    text.trim_ascii().first().is_some_and(|&first| first != b'%' && first != b'#')
}

/// Returns the size line and its numbers. Some collections write that line as a comment above bare
/// pairs.
fn size_line(sample: &Block) -> Result<(Line<'_>, Option<Vec<u64>>)> {
    let numbers = |text| words(text).map(|word| count(word).ok()).collect::<Option<Vec<_>>>();
    let first = sample.lines().find(|line| is_data(line.text));
    let first = first.ok_or_else(|| {
        anyhow!("{}: the size line is missing; is the file cut off?", sample.file)
    })?;
    let above = sample.lines().take_while(|line| line.offset < first.offset).last();
    let commented = above.and_then(|line| Some((line, numbers(line.text.strip_prefix(b"%")?))));
    let is_pair =
        words(first.text).count() == 2 && banner(sample).is_some_and(|it| it.contains("pattern"));
    Ok(commented
        .filter(|(_, sizes)| is_pair && sizes.as_ref().is_some_and(|sizes| sizes.len() == 3))
        .unwrap_or((first, numbers(first.text))))
}

pub const SYNTAX: Syntax = Syntax::new(read);

fn read(mut input: Input) -> Result<()> {
    let sample = std::mem::take(&mut input.sample);
    let banner = banner(&sample).unwrap_or_default();
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    if says("complex") || says("hermitian") {
        bail!(
            "{}:1: the entries are complex, and weights are real; save the magnitudes",
            sample.file
        );
    }
    if let Some(word) = banner.split_whitespace().take(5).skip(1).find(|it| !WORDS.contains(it)) {
        let (file, word) = (&sample.file, quoted(word.as_bytes()));
        diagnostics::warn(format_args!(
            "{file}:1: {word} is not known, and is passed over; mend the banner"
        ));
    }
    let (header, sizes) = size_line(&sample)?;
    let (rows, columns, entries) = match (sizes.as_deref(), says("array")) {
        (Some(&[rows, columns, entries]), false) => (rows, columns, entries),
        (Some(&[rows, columns]), true) => (rows, columns, 0),
        _ => {
            let problem = "is not the size line, rows columns entries; add it, or use --from edges";
            return Err(
                sample.error(header.offset, format_args!("{} {problem}", quoted(header.text)))
            );
        }
    };
    let declared = DeclaredCounts::new(&sample, header, rows.max(columns), entries, input.options)?;
    if rows != columns {
        let place = sample.place(header.offset);
        diagnostics::warn(format_args!(
            "{place}: the matrix is not square; row i and column i are one vertex"
        ));
    }
    let entry = Entry { symmetric: says("symmetric"), skew: says("skew-symmetric") };
    input.text.skip(header.end())?;
    declared.list_vertices(&mut input)?;
    if says("array") {
        return read_array(input, &declared, entry, [rows, columns]);
    }
    let (pattern, valued) = (says("pattern"), says("real") || says("integer") || says("double"));
    let found = input.in_parallel(|block, batch| {
        let mut found = 0;
        batch.weighted = valued;
        batch.each_line(block, |line, batch| {
            if !is_data(line.text) {
                return Ok(());
            }
            found += 1;
            let mut words = words(line.text);
            match (words.next(), words.next(), words.next()) {
                (Some(row), Some(column), value) if value.is_some() || !valued => {
                    let weight = value.filter(|_| !pattern).map_or(Ok(None), |it| batch.weight(finite(it)))?;
                    entry.add(batch, declared.vertex(row)?, declared.vertex(column)?, weight)
                }
                _ => bail!(
                    "{} is not an entry as the banner declares them; mend the line, or use --skip-bad-rows",
                    quoted(line.text)
                ),
            }
        })?;
        Ok(found)
    })?;
    declared.check("entries", entries, found)
}

#[derive(Clone, Copy)]
struct Entry {
    symmetric: bool,
    skew: bool,
}

impl Entry {
    fn add(self, batch: &mut Batch, row: u64, column: u64, weight: Option<f64>) -> Result<()> {
        batch.integer_head(row);
        batch.integer_target(column, weight, self.symmetric)?;
        if self.skew && row != column {
            batch.integer_head(column);
            batch.integer_target(row, weight.map(|weight| -weight), false)?;
        }
        Ok(())
    }
}

/// Reads the dense form, which lists values by column. A symmetric matrix lists only the lower
/// triangle.
fn read_array(
    input: Input,
    declared: &DeclaredCounts,
    entry: Entry,
    [rows, columns]: [u64; 2],
) -> Result<()> {
    let top = move |column| {
        if entry.skew {
            column + 1
        } else if entry.symmetric {
            column
        } else {
            1
        }
    };
    let mut cells =
        (1..=columns).flat_map(|column| (top(column)..=rows).map(move |row| (row, column)));
    let mut found = 0;
    input.in_turn(|block, batch| {
        batch.weighted = true;
        block.each_line(|line| {
            for word in words(line.text).filter(|_| is_data(line.text)) {
                let Some((row, column)) = cells.next() else {
                    bail!("there are more values than the size line allows; mend it");
                };
                found += 1;
                let weight = finite(word)?;
                if weight != 0.0 {
                    entry.add(batch, row, column, Some(weight))?;
                }
            }
            Ok(())
        })
    })?;
    let triangle = rows * (rows + 1) / 2;
    let expected = if entry.skew {
        triangle - rows
    } else if entry.symmetric {
        triangle
    } else {
        rows * columns
    };
    declared.check("values", expected, found)
}
