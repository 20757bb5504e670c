//! Reads side files about a graph's vertices: lists of names, pairs, weights and coordinates.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

use crate::io::diagnostics::{self, quoted};
use crate::io::escape::{checked_name, escape};
use crate::io::number::{count, is_written, written};
use crate::names::{Names, Vertex};
use crate::table::dialect::is_comment;
use crate::table::fields::words;
use crate::table::header::{RowRole, name_words};
use crate::table::row::Row;
use crate::table::side_file;

// Words in the names of columns.
const NAMES: &[&str] = &["id", "name", "names", "node", "nodes", "vertex", "vertices", "label"];
const SOURCES: &[&str] = &["source", "sources", "src", "from", "seed", "seeds", "start", "origin"];
const TARGETS: &[&str] = &["target", "dst", "dest", "destination", "to", "end"];
const EAST: &[&str] = &["x", "lon", "lng", "long", "longitude"];
const NORTH: &[&str] = &["y", "lat", "latitude"];

/// Returns the escaped names that `name` may mean: first as a user types it, then as our tools
/// print it.
pub(super) fn spellings(name: &[u8]) -> impl Iterator<Item = Cow<'_, [u8]>> {
    let typed = escape(name);
    let is_printed = typed != name && checked_name(name).is_ok();
    std::iter::once(typed).chain(is_printed.then_some(name.into()))
}

/// The vertex of a name, in either of its [`spellings`].
pub fn find(names: &Names, name: &[u8]) -> Result<Vertex> {
    let found = spellings(name).find_map(|spelling| names.find(&spelling));
    found.ok_or_else(|| anyhow!("there is no vertex {}; check the spelling", quoted(name)))
}

/// Like [`find`], for a typed name. The error suggests a vertex whose name only adds a side, as
/// `--bipartite` does, or an id, as `--label` does.
pub fn find_whole(names: &Names, name: &str) -> Result<Vertex> {
    let (start, end) = (
        escape(format!("{name} (").as_bytes()).into_owned(),
        escape(format!(":{name}").as_bytes()).into_owned(),
    );
    let with_suggestion = |error| {
        let alike = names.iter().filter(|it| it.starts_with(&start) || it.ends_with(&end));
        match &alike.take(3).map(quoted).collect::<Vec<_>>()[..] {
            [] => error,
            alike => anyhow!(
                "there is no vertex {}; give a whole name, such as {}",
                quoted(name.as_bytes()),
                alike.join(" or ")
            ),
        }
    };
    find(names, name.as_bytes()).map_err(with_suggestion)
}

/// Like [`find_whole`], with the flag in the error.
pub fn find_flagged(flag: &'static str, names: &Names, name: &str) -> Result<Vertex> {
    find_whole(names, name).context(flag)
}

/// Returns the message for a file of values in which no name is a vertex.
pub fn no_vertex_in(path: &Path) -> String {
    format!(
        "{}: no name here is a vertex; make the file with the same reading flags",
        path.display()
    )
}

/// Returns whether a row is a header whose first column holds vertices.
pub(super) fn heads_names(row: &Row) -> bool {
    let is_known =
        |word: &String| [NAMES, SOURCES, TARGETS].iter().any(|it| it.contains(&word.as_str()));
    let first = name_words(row.cell(0));
    (!first.is_empty() && first.iter().all(is_known))
        || (row.fields.len() > 1 && matches!(&first[..], [_, .., last] if last == "id"))
}

/// Returns whether a row is a header above numbers: it has several fields, and none is a number or
/// a vertex.
fn heads_numbers(names: &Names, row: &Row) -> bool {
    let is_data = |field: &[u8]| is_written(field) || find(names, field).is_ok();
    row.fields.len() > 1 && !row.fields.iter().any(|field| is_data(field))
}

/// Returns the vertex that the whole row names, or else the vertex that its first field names.
fn named(names: &Names, row: &Row) -> Result<Vertex> {
    find(names, row.whole()).or_else(|error| {
        let has_another = find(names, row.cell(1)).is_ok() && !is_written(row.cell(1));
        ensure!(!has_another, "{} names several vertices; put one on a line", quoted(row.whole()));
        find(names, row.cell(0)).map_err(|_| error)
    })
}

/// Vertices of a graph, one a line.
pub fn vertices(path: &Path, names: &Names) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::new();
    side_file::parse(path, heads_names, |row| named(names, row), |it| vertices.push(it))?;
    Ok(vertices)
}

/// Calls `visit` on each name and its row, before the graph is known. A whole line is one name,
/// unless the line has tabs or quotes or the header has several columns.
pub fn each_name(path: &Path, mut visit: impl FnMut(&[u8], &Row) -> Result<()>) -> Result<()> {
    let is_remark = |row: &Row| {
        is_comment(row.whole()) && !row.whole().get(1).is_some_and(u8::is_ascii_alphanumeric)
    };
    let classify = |row: &Row, has_header: bool| {
        if is_remark(row) {
            return RowRole::Title;
        }
        if has_header || !heads_names(row) {
            return RowRole::Data;
        }
        if row.fields.len() == 1 {
            let (file, name) = (path.display(), quoted(row.whole()));
            diagnostics::warn(format_args!(
                "{file}: {name} is taken as a header; if it is a vertex, move it down"
            ));
        }
        RowRole::Header
    };
    side_file::read(path, &classify, &mut |row| {
        ensure!(!is_remark(row), "a comment");
        let whole = row.whole();
        let is_split =
            row.header.names.len() > 1 || whole.contains(&b'\t') || whole.starts_with(b"\"");
        visit(if is_split { row.cell(0) } else { whole }, row)
    })
}

/// Reads rows of `source target`. A header may name the two columns.
pub fn pairs(path: &Path, names: &Names) -> Result<Vec<[Vertex; 2]>> {
    let mut pairs = Vec::new();
    let parse = |row: &Row| {
        ensure!(
            row.fields.len() > 1,
            "{} is not a pair; give a source and a target",
            quoted(row.whole())
        );
        let (source, target) =
            row.header.column(SOURCES).zip(row.header.column(TARGETS)).unwrap_or((0, 1));
        Ok([find(names, row.cell(source))?, find(names, row.cell(target))?])
    };
    side_file::parse(path, heads_names, parse, |pair| pairs.push(pair))?;
    Ok(pairs)
}

/// Rows of `name weight`, or a name alone for a weight of 1. Returns every vertex's weight.
pub fn weights(path: &Path, names: &Names) -> Result<Vec<f64>> {
    numbers(path, names, false)
}

/// Like [`weights`], but skips the scores of unknown names, which a selection may have dropped.
pub fn scores(path: &Path, names: &Names) -> Result<Vec<f64>> {
    numbers(path, names, true)
}

fn numbers(path: &Path, names: &Names, skips_unknown: bool) -> Result<Vec<f64>> {
    let (mut weights, mut has_row, mut has_vertex) = (vec![0.0; names.len()], false, false);
    let is_heading = |row: &Row| heads_names(row) || heads_numbers(names, row);
    let parse = |row: &Row| {
        let (vertex, weight) = match (find(names, row.whole()), &row.fields[..]) {
            (Ok(vertex), _) => (vertex, 1.0),
            (_, [name]) => (find(names, name)?, 1.0),
            (_, [name, score])
                if skips_unknown && find(names, name).is_err() && is_written(score) =>
            {
                return Ok(None);
            }
            (_, [name, _]) => (find(names, name)?, row.number(1)?),
            _ => bail!(
                "{} is not a name and a weight; quote a name with spaces",
                quoted(row.whole())
            ),
        };
        ensure!(weight >= 0.0, "the weight is negative; give 0 or more");
        Ok(Some((vertex as usize, weight)))
    };
    side_file::parse(path, is_heading, parse, |row| {
        (has_row, has_vertex) = (true, has_vertex || row.is_some());
        row.into_iter().for_each(|(vertex, weight)| weights[vertex] += weight);
    })?;
    if has_row && !has_vertex && names.len() > 0 {
        diagnostics::warn(no_vertex_in(path));
    }
    Ok(weights)
}

/// Reads rows of `name x y`, or DIMACS's `v id x y`. Every vertex needs a row. Rows for unknown
/// names are skipped.
pub fn coordinates(path: &Path, names: &Names) -> Result<Vec<[f64; 2]>> {
    let (places, is_dimacs) = (vec![Cell::new(None); names.len()], Cell::new(false));
    let parse = |row: &Row| {
        is_dimacs.set(is_dimacs.get() || row.whole().starts_with(b"p aux "));
        let Some([name, x, y]) = name_and_place(row, is_dimacs.get())? else { return Ok(None) };
        let place = [written(x, row.decimal)?, written(y, row.decimal)?];
        let Ok(vertex) = find(names, name) else { return Ok(None) };
        ensure!(
            places[vertex as usize].get().is_none_or(|earlier| earlier == place),
            "{} has other coordinates above; keep one line for it",
            quoted(name)
        );
        Ok(Some((vertex as usize, place)))
    };
    let take =
        |found: Option<(usize, _)>| found.into_iter().for_each(|(at, it)| places[at].set(Some(it)));
    side_file::parse(path, |row| heads_numbers(names, row), parse, take)?;
    let required = |(vertex, place): (Vertex, Option<_>)| {
        let name = || quoted(names.get(vertex));
        place.ok_or_else(|| {
            anyhow!("{}: {} has no coordinates; add a line for it", path.display(), name())
        })
    };
    (0..).zip(places.into_iter().map(Cell::into_inner)).map(required).collect()
}

/// Returns a row's name, x and y, or `None` for a DIMACS comment or problem line.
fn name_and_place<'a>(row: &'a Row, is_dimacs: bool) -> Result<Option<[&'a [u8]; 3]>> {
    let is_place = row.fields.len() > 2 && is_written(row.cell(1)) && is_written(row.cell(2));
    Ok(match words(row.whole()).collect::<Vec<_>>()[..] {
        [b"v", id, x, y] if count(id).is_ok() => Some([id, x, y]),
        [b"c" | b"p", ..] if is_dimacs || !is_place => None,
        _ if row.fields.len() < 3 => {
            bail!("{} is not a name, x and y; mend the line", quoted(row.whole()))
        }
        _ => {
            let (x, y) = row.header.column(EAST).zip(row.header.column(NORTH)).unwrap_or((1, 2));
            let name = (0..3).find(|column| ![x, y].contains(column)).unwrap_or(0);
            Some([name, x, y].map(|column| row.cell(column)))
        }
    })
}
