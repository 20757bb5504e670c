//! TNTP, the format of transport research. Metadata in angle brackets is followed by one link a
//! line, or by each `Origin` with its trips. `~` starts a comment, and the last comment above the
//! links names the columns.

use std::borrow::Cow;

use anyhow::{Result, anyhow, ensure};

use super::numbered::DeclaredCounts;
use super::roles::edge_reader::EdgeReader;
use super::roles::ends::FIRST_TWO;
use super::roles::{RoleChooser, no_columns_to_test};
use super::{Input, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::quoted;
use crate::io::number::{count, finite, float};
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::fields::{trim, words};
use crate::table::header::Header;
use crate::table::profile::Profile;
use crate::table::row::Row;
use crate::table::rules::Decision;

#[rustfmt::skip]
const COLUMNS: [&str; 10] = [
    "init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll",
    "link_type",
];
const FREE_FLOW_TIME: usize = 4;

pub fn opens(line: &[u8]) -> bool {
    line.starts_with(b"<NUMBER OF ")
}

fn is_data(line: &Line) -> bool {
    line.text.trim_ascii().first().is_some_and(|first| !b"<~".contains(first))
}

fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|byte| b" \t:;".contains(byte)).filter(|cell| !cell.is_empty())
}

/// The line of `<NAME>`, and its value.
fn metadata<'a>(sample: &'a Block, name: &str) -> Option<(Line<'a>, &'a [u8])> {
    let (tag, mut above) = (format!("<{name}>"), sample.lines().take_while(|line| !is_data(line)));
    above.find_map(|line| Some((line, trim(trim(line.text).strip_prefix(tag.as_bytes())?))))
}

fn number_of<'a>(sample: &'a Block, what: &str) -> Option<(Line<'a>, u64)> {
    let (line, value) = metadata(sample, &format!("NUMBER OF {what}"))?;
    Some((line, count(value).ok()?))
}

pub const SYNTAX: Syntax = Syntax { takes_weight: true, takes_columns: true, ..Syntax::new(read) };

fn read(mut input: Input) -> Result<()> {
    let sample = std::mem::take(&mut input.sample);
    let first = sample.lines().find(is_data);
    if first.is_some_and(|line| trim(line.text).starts_with(b"Origin")) {
        trips(input, &sample)
    } else {
        links(input, &sample)
    }
}

fn links(mut input: Input, sample: &Block) -> Result<()> {
    let rows: Vec<Vec<&[u8]>> = sample
        .lines()
        .filter(is_data)
        .take(SAMPLE_ROWS)
        .map(|it| cells(it.text).collect())
        .collect();
    let (options, names) = (input.options, names(sample, rows.first().map_or(0, Vec::len)));
    let column = |(index, &name)| {
        Profile::new(index, Some(name), rows.iter().filter_map(move |row| row.get(index).copied()))
    };
    let columns: Vec<_> = names.iter().enumerate().map(column).collect();
    let customary = Some(FREE_FLOW_TIME).filter(|&index| index < columns.len());
    let table = RoleChooser { columns: &columns, place: &sample.file, options, customary };
    let ends = table.said_ends()?.unwrap_or(Decision::by(FIRST_TWO, [0, 1]));
    let (roles, filter) = (table.assign(ends, input.findings)?, table.filter()?);
    input.findings.flag("--weight", &roles.weight.map_or("none".into(), |it| (it + 1).to_string()));

    let counts = number_of(sample, "NODES").zip(number_of(sample, "LINKS"));
    let declared = counts.map(|((_, nodes), (line, links))| {
        anyhow::Ok((DeclaredCounts::new(sample, line, nodes, links, options)?, links))
    });
    let declared = declared.transpose()?;
    // Some networks number their nodes with gaps. The node count then does not give the names.
    let mut ends = rows.iter().flat_map(|row| row.iter().take(2));
    if let Some((declared, _)) = &declared
        && ends.all(|end| count(end).is_ok_and(|end| (1..=declared.vertices).contains(&end)))
    {
        declared.list_vertices(&mut input)?;
    }
    let (header, reader) =
        (Header::new(names), EdgeReader::new(options, roles, filter).requiring_weight(true));
    let found = input.in_parallel(|block, batch| {
        let mut row = Row::under(&header);
        batch.each_line(block, |line, batch| {
            if !is_data(&line) {
                return Ok(());
            }
            row.line = line;
            row.fields.clear();
            row.fields.extend(cells(line.text).map(Cow::from));
            let is_link = count(row.cell(roles.source)).and(count(row.cell(roles.target))).is_ok();
            ensure!(
                is_link,
                "{} is not a link; mend it, or use --skip-bad-rows",
                quoted(line.text)
            );
            reader.add(&row, false, || block.place(line.offset), batch)
        })?;
        Ok(block.lines().filter(is_data).count() as u64)
    })?;
    declared.map_or(Ok(()), |(declared, links)| declared.check("links", links, found))
}

/// Returns the column names in the file if they match the rows' width, and otherwise the standard
/// names.
fn names(sample: &Block, width: usize) -> Vec<&[u8]> {
    let above = sample.lines().take_while(|line| !is_data(line));
    let comment =
        above.filter_map(|line| trim(line.text).strip_prefix(b"~")).last().unwrap_or_default();
    let is_name = |name: &&[u8]| name.iter().any(u8::is_ascii_alphanumeric);
    let tabbed: Vec<_> = comment.split(|&byte| byte == b'\t').map(trim).filter(is_name).collect();
    let spaced: Vec<_> = words(comment).filter(is_name).collect();
    let usual = || COLUMNS.iter().take(width).map(|name| name.as_bytes()).collect();
    [tabbed, spaced].into_iter().find(|names| names.len() == width).unwrap_or_else(usual)
}

/// Reads `Origin 1`, followed by `2 : 100.0;` for each destination. Zero trips mean no edge.
fn trips(input: Input, sample: &Block) -> Result<()> {
    let options = input.options;
    ensure!(options.edge_tests.is_empty(), no_columns_to_test(&sample.file, "a table of trips"));
    let (mut origin, mut sum, mut has_bad_row) = (0, 0.0, false);
    let mut read = |line: Line, batch: &mut Batch| {
        let mut cells = cells(line.text).peekable();
        if cells.next_if(|&cell| cell == b"Origin").is_some() {
            origin = count(cells.next().unwrap_or_default())?;
        }
        batch.integer_head(origin);
        batch.weighted = true;
        while let Some(destination) = cells.next() {
            let trips = cells.next().ok_or_else(|| anyhow!("a number of trips is missing; add it"));
            let (destination, trips) = (count(destination)?, finite(trips?)?);
            sum += trips;
            if trips != 0.0 {
                batch.integer_target(destination, Some(trips), false)?;
            }
        }
        Ok(())
    };
    input.in_turn(|block, batch| {
        batch.each_line(block, |line, batch| match is_data(&line) {
            true => read(line, batch).inspect_err(|_| has_bad_row = true),
            false => Ok(()),
        })
    })?;
    let total = metadata(sample, "TOTAL OD FLOW").and_then(|(line, it)| Some((line, float(it)?)));
    let Some((line, total)) = total.filter(|_| !has_bad_row) else { return Ok(()) };
    // The total may be rounded to six digits, or to a whole number.
    let agrees = (sum - total).abs() <= (1e-5 * total).max(0.5);
    let found = if agrees { total } else { (sum * 1e3).round() / 1e3 };
    DeclaredCounts::new(sample, line, 0, 0, options)?.check("trips", total, found)
}
