//! The answers that records hold, as `graph-report` prints them.

pub mod compare;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::algo::communities::{Objective, modularity};
use crate::algo::sides;
use crate::column::{Column, Role, Values, first_by_key};
use crate::dataset::Dataset;
use crate::dataset::search_tree::SearchTree;
use crate::formats::ReadOptions;
use crate::formats::records::ListUse;
use crate::io::diagnostics::{self, quoted};
use crate::io::escape::escape;
use crate::io::number::float_text;
use crate::load::named_values::{NamedValues, Wanted};
use crate::load::side_files;
use crate::names::{ABSENT, Names, Vertex, natural};
use crate::program::search::Hops;
use crate::program::semicluster::SemiClustering;
use crate::program::{KINDS, Program, record};
use crate::records::kind::Kind;
use crate::records::syntax::{push_number, push_path};

/// The label of unreached vertices, as MapReduce courses write it.
const UNREACHED: &[u8] = b"-1";

/// The columns that assign each vertex to a group.
pub const LABELS: &[Role] = &[Role::Label, Role::Answer];

/// Fails unless the records are of one of the `kinds`, or there are none.
pub fn expect(dataset: &Dataset, kinds: &[Kind], reader: &str) -> Result<()> {
    let mut tools = kinds.iter().filter_map(|kind| kind.tool).collect::<Vec<_>>().join(", ");
    if let Some(last) = tools.rfind(", ") {
        tools.replace_range(last..=last, " or");
    }
    let is_expected = |own: Kind| kinds.iter().any(|kind| kind.name == own.name);
    ensure!(
        dataset.records.len() == 0 || dataset.records.kind().is_some_and(is_expected),
        "the input is not the records that {reader} reads; pipe it through {tools} first"
    );
    Ok(())
}

/// Loads records of one of the `kinds`.
fn load(
    options: ReadOptions,
    files: &[PathBuf],
    kinds: &[Kind],
    lists: ListUse,
) -> Result<Dataset> {
    let dataset = options.with_state(kinds.to_vec(), lists).load(files)?;
    expect(&dataset, kinds, "this report").map(|()| dataset)
}

/// Returns each group's label, its size and its first vertex. `groups` is from [`Column::groups`].
pub fn group_sizes<'a>(
    labels: &Column,
    groups: &[Vertex],
    names: &'a Names,
) -> impl Iterator<Item = (Cow<'a, [u8]>, usize, Vertex)> {
    let mut sizes = vec![0; groups.len()];
    groups.iter().filter(|&&first| first != ABSENT).for_each(|&first| sizes[first as usize] += 1);
    let labelled = |(size, first)| Some((label_of(labels, first, names)?, size, first));
    sizes.into_iter().zip(0..).filter(|&(size, _)| size > 0).filter_map(labelled)
}

/// Returns a vertex's label, escaped as in records.
fn label_of<'a>(labels: &Column, vertex: Vertex, names: &'a Names) -> Option<Cow<'a, [u8]>> {
    let text = || Some(escape(labels.text(vertex, names)?.as_bytes()).into_owned().into());
    labels.vertex(vertex).map(|label| names.get(label).into()).or_else(text)
}

pub fn sizes(options: ReadOptions, files: &[PathBuf]) -> Result<Vec<u8>> {
    let dataset = load(options, files, &KINDS.with(LABELS), ListUse::Skip)?.with_state_columns()?;
    let (Some(labels), names) = (dataset.column(LABELS), &dataset.names) else {
        return Ok(Vec::new());
    };
    let mut rows: Vec<_> = group_sizes(labels, &labels.groups(), names).collect();
    let unreached = dataset.records.len() - rows.iter().map(|row| row.1).sum::<usize>();
    rows.extend((unreached > 0).then_some((UNREACHED.into(), unreached, ABSENT)));
    rows.sort_unstable_by(|a, b| natural::compare(&a.0, &b.0).then(a.1.cmp(&b.1)));
    let mut text = Vec::new();
    for (label, size, _) in rows {
        text.extend_from_slice(&label);
        push_number(&mut text, size as f64);
        text.push(b'\n');
    }
    Ok(text)
}

/// Unreached vertices are one group, as they are for [`sizes`].
pub fn modularity(
    options: ReadOptions,
    files: &[PathBuf],
    objective: Objective,
) -> Result<Vec<u8>> {
    let dataset = load(options, files, &KINDS.with(LABELS), ListUse::Parse)?;
    // Every neighbour needs a record, but a label need not be a vertex.
    dataset.records.check_complete(&dataset.names)?;
    let dataset = dataset.with_state_columns()?;
    let mut groups = match dataset.column(LABELS) {
        Some(Column { values: Values::Vertices(labels), .. }) => labels.clone(),
        labels => labels.map(Column::groups).unwrap_or_default(),
    };
    let edges = dataset.into_graph()?.edges;
    groups.iter_mut().for_each(|group| *group = edges.vertices().end.min(*group));
    Ok((float_text(modularity::of(&edges, &groups, objective)?) + "\n").into_bytes())
}

/// Returns the modularity of the groups in a file of `labels`, which every vertex must be in.
pub fn modularity_of_file(
    options: ReadOptions,
    files: &[PathBuf],
    labels: &Path,
    objective: Objective,
) -> Result<Vec<u8>> {
    let file = NamedValues::read(labels, KINDS, Wanted::Label, None)?;
    let graph = options.load_graph(files, 0)?;
    let rows: Vec<_> = file.rows_of(&graph.names).collect();
    if let Some(vertex) = rows.iter().position(|&row| row == ABSENT) {
        bail!(
            "{}: {} has no label; add a line for it, or drop it with graph-select --names",
            labels.display(),
            quoted(graph.names.get(vertex as Vertex))
        );
    }
    let groups = first_by_key(rows.iter().map(|&row| Some(file.values.get(row as usize))));
    Ok((float_text(modularity::of(&graph.edges, &groups, objective)?) + "\n").into_bytes())
}

/// Returns the line for the path to a vertex, and whether there is a path.
pub fn path(options: ReadOptions, files: &[PathBuf], name: &str) -> Result<(Vec<u8>, bool)> {
    let kinds = KINDS.with(&[Role::Parent]);
    let Dataset { names, columns, records, .. } =
        &load(options, files, &kinds, ListUse::Skip)?.with_state_columns()?;
    let end = side_files::find_whole(names, name)?;
    let tree = SearchTree::new(names, columns, records)?;
    let (path, distance) = (tree.path(end)?, tree.distance(end).unwrap_or(f64::INFINITY));
    let shortest_edge = f64::from(records.kind_name() == Hops::KIND);
    let mut frontier = active(columns, names).filter_map(|vertex| tree.distance(vertex));
    if frontier.any(|reached| reached + shortest_edge < distance) {
        diagnostics::warn("the search has not converged, so further steps may find a better way");
    }
    let mut text = Vec::new();
    if path.is_empty() {
        let mut sources = names.vertices().filter(|&vertex| tree.is_root(vertex));
        let only = sources.next().filter(|_| sources.next().is_none());
        let start = only.map_or(&b"-"[..], |source| names.get(source));
        push_path(&mut text, distance, [start, names.get(end)].into_iter());
    } else {
        push_path(&mut text, distance, path.iter().map(|&vertex| names.get(vertex)));
    }
    Ok((text, !path.is_empty()))
}

fn active(columns: &[Column], names: &Names) -> impl Iterator<Item = Vertex> {
    let flags = Column::find(columns, &[Role::Active]);
    names.vertices().filter(move |&vertex| flags.is_some_and(|flags| flags.flag(vertex)))
}

pub fn clusters(options: ReadOptions, files: &[PathBuf], top: usize) -> Result<Vec<u8>> {
    let mut dataset = load(options, files, &[record::kind::<SemiClustering>()], ListUse::Skip)?;
    let kept: Vec<_> =
        dataset.take_states(|reader| Ok(record::read::<SemiClustering>(reader)?.0.kept))?;
    let names = &dataset.names;
    let mut clusters: Vec<_> = kept.iter().flat_map(|list| list.iter()).collect();
    clusters.sort_unstable_by(|a, b| a.order(b, names));
    // Deduplicate by members, because a cluster built in another order may differ in the last bits
    // of its score.
    let mut seen = ahash::AHashSet::new();
    let mut text = Vec::new();
    for cluster in clusters.iter().filter(|cluster| seen.insert(cluster.members)).take(top) {
        let members = cluster.members.iter().map(|&member| names.get(member));
        push_path(&mut text, cluster.score, members);
    }
    Ok(text)
}

/// Returns each name and its side, in natural order.
pub fn sides(options: ReadOptions, files: &[PathBuf]) -> Result<Vec<u8>> {
    let graph = options.load_graph(files, sides::VERTEX_BYTES)?;
    let (sides, mut text) = (sides::sides(&graph)?, Vec::new());
    for &vertex in &graph.names.order().sorted {
        text.extend_from_slice(graph.names.get(vertex));
        text.extend_from_slice(if sides[vertex as usize] { b"\t1\n" } else { b"\t0\n" });
    }
    Ok(text)
}

pub fn summary(options: ReadOptions, files: &[PathBuf]) -> Result<Vec<u8>> {
    let options = options.with_state_if_unchanged(KINDS.with_state());
    let Dataset { names, mut edges, columns, records, .. } =
        options.load_complete(files)?.with_state_columns()?;
    let edges = &*edges.csr(&names)?;
    let degrees = || edges.vertices().map(|vertex| edges.degree(vertex));
    let mut facts = vec![
        ("kind", records.kind_name().to_owned()),
        ("vertices", edges.vertex_count().to_string()),
        ("edges", edges.edge_count().to_string()),
        ("weighted", if edges.is_weighted() { "yes" } else { "no" }.to_owned()),
        ("loops", edges.all().filter(|edge| edge.0 == edge.1).count().to_string()),
        ("dangling", degrees().filter(|&degree| degree == 0).count().to_string()),
        ("isolated", edges.isolated().len().to_string()),
        ("largest-degree", degrees().max().unwrap_or(0).to_string()),
    ];
    if let Some(distances) = Column::find(&columns, &[Role::Distance]) {
        let reached = || names.vertices().filter_map(|vertex| distances.number(vertex));
        facts.push(("reached", reached().count().to_string()));
        facts.push(("furthest", float_text(reached().fold(0.0, f64::max))));
    }
    if Column::find(&columns, &[Role::Active]).is_some() {
        facts.push(("active", active(&columns, &names).count().to_string()));
    }
    Ok(facts.iter().flat_map(|(key, value)| format!("{key}\t{value}\n").into_bytes()).collect())
}
