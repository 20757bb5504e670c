//! The answers that records hold, as `graph-report` prints them.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::algo::communities::{Objective, modularity};
use crate::formats::records::Lists;
use crate::io::diagnostics;
use crate::io::number::float_text;
use crate::load::{Request, side_files};
use crate::names::Vertex;
use crate::names::natural::Natural;
use crate::program::search::Hops;
use crate::program::semicluster::SemiClustering;
use crate::program::{KINDS, Program, record};
use crate::records::kind::Kind;
use crate::records::loaded::Loaded;
use crate::records::syntax::{push_number, push_path};
use crate::records::view::Facet;

/// The label of the unreached, as MapReduce courses have it.
const UNREACHED: &[u8] = b"-1";

/// Fails unless the records are of one of some `kinds`, or there are none.
pub fn expect(loaded: &Loaded, kinds: &[Kind], reader: &str) -> Result<()> {
    let mut tools = kinds.iter().filter_map(|kind| kind.tool).collect::<Vec<_>>().join(", ");
    if let Some(last) = tools.rfind(", ") {
        tools.replace_range(last..=last, " or");
    }
    ensure!(
        loaded.recorded == 0
            || kinds.iter().any(|it| loaded.kind.is_some_and(|own| own.name == it.name)),
        "the input is not the records that {reader} reads; pipe it through {tools} first"
    );
    Ok(())
}

/// Records of one of some `kinds`, without their edges.
fn load(request: Request, files: &[PathBuf], kinds: Vec<Kind>) -> Result<Loaded> {
    let loaded = request.resuming(kinds.clone(), Lists::Skip).load(files)?;
    expect(&loaded, &kinds, "this report").map(|()| loaded)
}

fn take_labels(loaded: &mut Loaded) -> Result<Vec<Option<Vertex>>> {
    let view = loaded.kind.unwrap_or(Kind::ADJ).view;
    loaded.take_states(|reader| Ok(view(reader)?.label))
}

pub fn sizes(request: Request, files: &[PathBuf]) -> Result<Vec<u8>> {
    let mut loaded = load(request, files, KINDS.with(Facet::Label))?;
    let (labels, names) = (take_labels(&mut loaded)?, &loaded.graph.names);
    let mut sizes = vec![0; names.len()];
    labels.into_iter().flatten().for_each(|label| sizes[label as usize] += 1);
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

/// The unreached are one group, as they are for [`sizes`].
pub fn modularity(request: Request, files: &[PathBuf], objective: Objective) -> Result<Vec<u8>> {
    let kinds = KINDS.with(Facet::Label);
    let mut loaded = request.resuming(kinds.clone(), Lists::Parse).whole(files)?;
    expect(&loaded, &kinds, "this report")?;
    // A label need not be a vertex.
    loaded.must_be_whole = false;
    let (labels, edges) = (take_labels(&mut loaded)?, &loaded.graph.edges);
    let groups: Vec<_> = labels.iter().map(|it| it.unwrap_or(edges.vertices().end)).collect();
    Ok((float_text(modularity::of(edges, &groups, objective)?) + "\n").into_bytes())
}

/// The line for the way to a vertex, and whether there is one.
pub fn path(request: Request, files: &[PathBuf], name: &str) -> Result<(Vec<u8>, bool)> {
    let mut loaded = load(request, files, KINDS.with(Facet::Via))?;
    let (views, names) = (loaded.take_views()?, &loaded.graph.names);
    let end = side_files::find(names, name.as_bytes())?;
    let path = loaded.path(&views, end)?;
    let distance = views[end as usize].number.unwrap_or(f64::INFINITY);
    let shortest_edge = f64::from(loaded.kind.is_some_and(|kind| kind.name == Hops::KIND));
    let mut senders = views.iter().filter(|view| view.active).filter_map(|view| view.number);
    if senders.any(|reached| reached + shortest_edge < distance) {
        diagnostics::warn("the search has not converged, so further steps may find a better way");
    }
    let mut text = Vec::new();
    if path.is_empty() {
        let mut sources = (0..).zip(&views).filter(|(vertex, view)| view.via == Some(*vertex));
        let only = sources.next().filter(|_| sources.next().is_none());
        let start = only.map_or(&b"-"[..], |(source, _)| names.get(source));
        push_path(&mut text, distance, [start, names.get(end)].into_iter());
    } else {
        push_path(&mut text, distance, path.iter().map(|&vertex| names.get(vertex)));
    }
    Ok((text, !path.is_empty()))
}

pub fn clusters(request: Request, files: &[PathBuf], top: usize) -> Result<Vec<u8>> {
    let mut loaded = load(request, files, vec![record::kind::<SemiClustering>()])?;
    let kept: Vec<_> =
        loaded.take_states(|reader| Ok(record::read::<SemiClustering>(reader)?.0.kept))?;
    let names = &loaded.graph.names;
    let mut clusters: Vec<_> = kept.iter().flat_map(|list| list.iter()).collect();
    clusters.par_sort_unstable_by(|a, b| a.order(b, names));
    // Members that put a cluster together in another order may differ in its score's last bits.
    let mut seen = ahash::AHashSet::new();
    let mut text = Vec::new();
    for cluster in clusters.iter().filter(|cluster| seen.insert(cluster.members)).take(top) {
        let members = cluster.members.iter().map(|&member| names.get(member));
        push_path(&mut text, cluster.score, members);
    }
    Ok(text)
}

pub fn summary(request: Request, files: &[PathBuf]) -> Result<Vec<u8>> {
    let mut loaded = request.showing(KINDS.with_state()).whole(files)?;
    let (views, kind) = (loaded.take_views()?, loaded.kind.unwrap_or(Kind::ADJ));
    let edges = &loaded.graph.edges;
    let count = |test: &dyn Fn(Vertex) -> bool| edges.vertices().filter(|&it| test(it)).count();
    let mut facts = vec![
        ("kind", loaded.kind_name.unwrap_or(kind.name.into())),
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
    if kind.has(Facet::Distance) {
        let reached = || views.iter().filter_map(|view| view.number);
        facts.push(("reached", reached().count().to_string()));
        facts.push(("furthest", float_text(reached().fold(0.0, f64::max))));
    }
    if kind.has(Facet::Active) {
        facts.push(("active", views.iter().filter(|view| view.active).count().to_string()));
    }
    Ok(facts.iter().flat_map(|(key, value)| format!("{key}\t{value}\n").into_bytes()).collect())
}
