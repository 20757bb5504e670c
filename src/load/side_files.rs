//! Files that speak of a graph's vertices: lists of names, pairs, weights and coordinates.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};

use crate::io::diagnostics::{self, quoted};
use crate::io::escape::{checked_name, escape};
use crate::io::number::{count, is_written};
use crate::names::{Names, Vertex};
use crate::table::dialect::is_comment;
use crate::table::fields::words;
use crate::table::header::name_words;
use crate::table::side_file::{self, Entry};

// Words in the names of columns.
const NAMES: &[&str] = &["id", "name", "names", "node", "nodes", "vertex", "vertices", "label"];
const SOURCES: &[&str] = &["source", "sources", "src", "from", "seed", "seeds", "start", "origin"];
const TARGETS: &[&str] = &["target", "dst", "dest", "destination", "to", "end"];
const EAST: &[&str] = &["x", "lon", "lng", "long", "longitude"];
const NORTH: &[&str] = &["y", "lat", "latitude"];

/// The escaped names that `name` may stand for: as a user types it, or else as our tools print it.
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

/// Whether a row starts with the name of a column of vertices.
pub(super) fn heads_names(entry: &Entry) -> bool {
    let is_known =
        |word: &String| [NAMES, SOURCES, TARGETS].iter().any(|it| it.contains(&word.as_str()));
    let first = name_words(entry.field(0));
    (!first.is_empty() && first.iter().all(is_known))
        || (entry.fields.len() > 1 && matches!(&first[..], [_, .., last] if last == "id"))
}

/// Whether a row has several fields, and neither a number nor a vertex among them.
fn heads_numbers(names: &Names, entry: &Entry) -> bool {
    let is_data = |field: &[u8]| is_written(field) || find(names, field).is_ok();
    entry.fields.len() > 1 && !entry.fields.iter().any(|field| is_data(field))
}

/// The vertex that a row names: with all its text, or else with its first field.
fn named(names: &Names, entry: &Entry) -> Result<Vertex> {
    find(names, entry.whole).or_else(|error| {
        let has_another = find(names, entry.field(1)).is_ok() && !is_written(entry.field(1));
        ensure!(!has_another, "{} names several vertices; put one on a line", quoted(entry.whole));
        find(names, entry.field(0)).map_err(|_| error)
    })
}

/// Vertices of a graph, one a line.
pub fn vertices(path: &Path, names: &Names) -> Result<Vec<Vertex>> {
    let mut vertices = Vec::new();
    side_file::read(path, heads_names, |entry| named(names, entry).map(|it| vertices.push(it)))?;
    Ok(vertices)
}

/// Calls `visit` on each name and its row, when there is no graph to look them up in. A line is one
/// name, unless it has tabs or quotes or stands under a header.
pub fn each_name(path: &Path, mut visit: impl FnMut(&[u8], &Entry) -> Result<()>) -> Result<()> {
    let (started, headed) = (Cell::new(false), Cell::new(false));
    side_file::read(path, heads_names, |entry| {
        if is_comment(entry.whole) && !entry.whole.get(1).is_some_and(u8::is_ascii_alphanumeric) {
            bail!("a comment");
        }
        if !started.replace(true) && heads_names(entry) {
            if entry.fields.len() == 1 {
                let (file, name) = (path.display(), quoted(entry.whole));
                diagnostics::warn(format_args!(
                    "{file}: {name} is taken as a header; if it is a vertex, move it down"
                ));
            }
            headed.set(entry.fields.len() > 1);
            bail!("a header");
        }
        let is_split =
            headed.get() || entry.whole.contains(&b'\t') || entry.whole.starts_with(b"\"");
        visit(if is_split { entry.field(0) } else { entry.whole }, entry)
    })
}

/// Rows of `source target`, or the columns that a header calls so.
pub fn pairs(path: &Path, names: &Names) -> Result<Vec<[Vertex; 2]>> {
    let mut pairs = Vec::new();
    side_file::read(path, heads_names, |entry| {
        ensure!(
            entry.fields.len() > 1,
            "{} is not a pair; give a source and a target",
            quoted(entry.whole)
        );
        let (source, target) = entry.column(SOURCES).zip(entry.column(TARGETS)).unwrap_or((0, 1));
        pairs.push([find(names, entry.field(source))?, find(names, entry.field(target))?]);
        Ok(())
    })?;
    Ok(pairs)
}

/// Rows of `name weight`, or a name alone for a weight of 1. Returns every vertex's weight.
pub fn weights(path: &Path, names: &Names) -> Result<Vec<f64>> {
    let mut weights = vec![0.0; names.len()];
    let is_heading = |entry: &Entry| heads_names(entry) || heads_numbers(names, entry);
    side_file::read(path, is_heading, |entry| {
        let (vertex, weight) = match (find(names, entry.whole), entry.fields) {
            (Ok(vertex), _) => (vertex, 1.0),
            (_, [name]) => (find(names, name)?, 1.0),
            (_, [name, weight]) => (find(names, name)?, entry.number(weight)?),
            _ => bail!(
                "{} is not a name and a weight; quote a name with spaces",
                quoted(entry.whole)
            ),
        };
        ensure!(weight >= 0.0, "the weight is negative; give 0 or more");
        weights[vertex as usize] += weight;
        Ok(())
    })?;
    Ok(weights)
}

/// Rows of `name x y`, or the `v id x y` of DIMACS. Every vertex needs one; others are passed over.
pub fn coordinates(path: &Path, names: &Names) -> Result<Vec<[f64; 2]>> {
    let mut places = vec![None; names.len()];
    let mut is_dimacs = false;
    let is_heading = |entry: &Entry| heads_numbers(names, entry);
    side_file::read(path, is_heading, |entry| {
        is_dimacs |= entry.whole.starts_with(b"p aux ");
        let Some([name, x, y]) = name_and_place(entry, is_dimacs)? else { return Ok(()) };
        let place = [entry.number(x)?, entry.number(y)?];
        if let Ok(vertex) = find(names, name)
            && places[vertex as usize].replace(place).is_some_and(|earlier| earlier != place)
        {
            bail!("{} has other coordinates above; keep one line for it", quoted(name));
        }
        Ok(())
    })?;
    let required = |(vertex, place): (Vertex, Option<_>)| {
        let name = || quoted(names.get(vertex));
        place.ok_or_else(|| {
            anyhow!("{}: {} has no coordinates; add a line for it", path.display(), name())
        })
    };
    (0..).zip(places).map(required).collect()
}

/// A row's name, x and y, unless it is one of DIMACS's other lines.
fn name_and_place<'a>(entry: &'a Entry, is_dimacs: bool) -> Result<Option<[&'a [u8]; 3]>> {
    let is_place =
        entry.fields.len() > 2 && is_written(entry.field(1)) && is_written(entry.field(2));
    Ok(match words(entry.whole).collect::<Vec<_>>()[..] {
        [b"v", id, x, y] if count(id).is_ok() => Some([id, x, y]),
        [b"c" | b"p", ..] if is_dimacs || !is_place => None,
        _ if entry.fields.len() < 3 => {
            bail!("{} is not a name, x and y; mend the line", quoted(entry.whole))
        }
        _ => {
            let (x, y) = entry.column(EAST).zip(entry.column(NORTH)).unwrap_or((1, 2));
            let name = (0..3).find(|column| ![x, y].contains(column)).unwrap_or(0);
            Some([name, x, y].map(|column| entry.field(column)))
        }
    })
}
