//! The answers that records hold, as `graph-report` prints them.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::algo::fof::lines::push_path;
use crate::formats::records::Lists;
use crate::io::diagnostics;
use crate::io::number::float_text;
use crate::load::{Request, side_files};
use crate::names::Vertex;
use crate::names::natural::Natural;
use crate::program::semicluster;
use crate::records::loaded::Loaded;
use crate::records::syntax::{Kind, push_number};

/// The label of the unreached, as MapReduce courses have it.
const UNREACHED: &[u8] = b"-1";

/// The state of records of some `kinds`, which the `tools` write.
fn state(
    request: Request,
    files: &[PathBuf],
    kinds: &'static [Kind],
    tools: &str,
) -> Result<Loaded> {
    let loaded = request.resuming(kinds, Lists::Skip).load(files)?;
    ensure!(
        loaded.kind.is_some() || loaded.recorded == 0,
        "the input is not the records that this report reads; pipe it through {tools} first"
    );
    Ok(loaded)
}

pub fn sizes(request: Request, files: &[PathBuf]) -> Result<Vec<u8>> {
    let kinds = &[Kind::Hops, Kind::Cost, Kind::Component];
    let loaded = state(request, files, kinds, "bfs-step, sssp-step or cc-step")?;
    let names = &loaded.graph.names;
    let mut sizes = vec![0; names.len()];
    let count = |label: Vertex| sizes[label as usize] += 1;
    match loaded.kind {
        Some(Kind::Component) => loaded.memberships().map(|it| it.label).for_each(count),
        _ => loaded.reaches().filter_map(|reach| reach.route).map(|it| it.source).for_each(count),
    }
    let unreached = loaded.recorded - sizes.iter().sum::<usize>();
    let labelled = (0..).zip(sizes).map(|(label, size)| (Natural(names.get(label)), size));
    let mut rows: Vec<_> =
        labelled.chain([(Natural(UNREACHED), unreached)]).filter(|row| row.1 > 0).collect();
    rows.par_sort();
    let mut text = Vec::new();
    for (Natural(label), size) in rows {
        text.extend_from_slice(label);
        push_number(&mut text, size as f64);
        text.push(b'\n');
    }
    Ok(text)
}

/// The line for the way to a vertex, and whether there is one.
pub fn path(request: Request, files: &[PathBuf], name: &str) -> Result<(Vec<u8>, bool)> {
    let loaded = state(request, files, &[Kind::Hops, Kind::Cost], "bfs-step or sssp-step")?;
    let (names, reaches) = (&loaded.graph.names, loaded.reaches().collect::<Vec<_>>());
    let end = side_files::find(names, name.as_bytes())?;
    let path = loaded.path(&reaches, end)?;
    let distance = reaches[end as usize].route.map_or(f64::INFINITY, |route| route.distance);
    let step = if loaded.kind == Some(Kind::Hops) { 1.0 } else { 0.0 };
    let mut senders = reaches.iter().filter(|reach| reach.active).filter_map(|reach| reach.route);
    if senders.any(|route| route.distance + step < distance) {
        diagnostics::warn("the search has not converged, so further steps may find a better way");
    }
    let mut text = Vec::new();
    if path.is_empty() {
        let mut sources = (0..).zip(&reaches).filter(|(vertex, reach)| reach.is_source(vertex));
        let only = sources.next().filter(|_| sources.next().is_none());
        let start = only.map_or(&b"-"[..], |(source, _)| names.get(source));
        push_path(&mut text, distance, [start, names.get(end)].into_iter());
    } else {
        push_path(&mut text, distance, path.iter().map(|&vertex| names.get(vertex)));
    }
    Ok((text, !path.is_empty()))
}

pub fn clusters(request: Request, files: &[PathBuf], top: usize) -> Result<Vec<u8>> {
    let loaded = state(request, files, &[Kind::Semi], "semicluster-step")?;
    let (names, sorted) = (&loaded.graph.names, loaded.graph.names.sorted());
    let held = loaded.clusters(&sorted)?;
    let mut clusters: Vec<_> = held.iter().flat_map(|[kept, _]| kept.iter()).collect();
    clusters.par_sort_unstable_by(semicluster::order);
    // Members that put a cluster together in another order may differ in its score's last bits.
    let mut seen = ahash::AHashSet::new();
    let mut text = Vec::new();
    for cluster in clusters.iter().filter(|cluster| seen.insert(cluster.members)).take(top) {
        let members = cluster.members.iter().map(|&member| names.get(sorted[member as usize]));
        push_path(&mut text, cluster.score, members);
    }
    Ok(text)
}

pub fn summary(request: Request, files: &[PathBuf]) -> Result<Vec<u8>> {
    let kinds = &[Kind::Hops, Kind::Cost, Kind::Component, Kind::Rank, Kind::Semi];
    let loaded = request.showing(kinds).whole(files)?;
    let edges = &loaded.graph.edges;
    let count = |test: &dyn Fn(Vertex) -> bool| edges.vertices().filter(|&it| test(it)).count();
    let mut facts = vec![
        ("kind", loaded.kind.unwrap_or(Kind::Adj).name().to_owned()),
        ("vertices", edges.vertex_count().to_string()),
        ("edges", edges.edge_count().to_string()),
        ("weighted", if edges.is_weighted() { "yes" } else { "no" }.to_owned()),
        ("loops", edges.all().filter(|edge| edge.0 == edge.1).count().to_string()),
        ("dangling", count(&|vertex| edges.degree(vertex) == 0).to_string()),
        ("isolated", edges.isolated().len().to_string()),
        (
            "largest-degree",
            edges.vertices().map(|it| edges.degree(it)).max().unwrap_or(0).to_string(),
        ),
    ];
    let columns = &loaded.columns;
    if matches!(loaded.kind, Some(Kind::Hops | Kind::Cost)) {
        let reached = || columns.numbers.iter().copied().filter(|distance| distance.is_finite());
        facts.push(("reached", reached().count().to_string()));
        facts.push(("furthest", float_text(reached().fold(0.0, f64::max))));
    }
    if matches!(loaded.kind, Some(Kind::Hops | Kind::Cost | Kind::Component)) {
        facts.push(("active", count(&|vertex| columns.active[vertex as usize]).to_string()));
    }
    Ok(facts.iter().flat_map(|(key, value)| format!("{key}\t{value}\n").into_bytes()).collect())
}
