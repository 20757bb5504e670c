//! Some of the vertices with the edges among them, as `graph-select` prints them.
//!
//! A state is copied if it still holds there. Else its answer alone is kept, in records from which
//! no tool resumes: a step on pieces of a component would take them to be joined.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use ahash::AHashMap;
use anyhow::{Result, anyhow, ensure};

use crate::formats::records::Lists;
use crate::graph::Graph;
use crate::io::diagnostics::{self, quoted};
use crate::io::number::float;
use crate::io::output::Output;
use crate::load::{Request, side_files};
use crate::names::Vertex;
use crate::names::strings::Strings;
use crate::program::KINDS;
use crate::records::kind::Kind;
use crate::records::loaded::Loaded;
use crate::records::senders::Senders;
use crate::records::spelling::Reader;
use crate::records::syntax::field_length;
use crate::records::view::{Facet, View};
use crate::records::{answers, write};
use crate::report;

/// The memory for each vertex: its view, and its name again.
const VERTEX_BYTES: usize = size_of::<View>() + 64;

/// What a vertex has to meet. Each is judged on the whole input.
pub struct Conditions<'a> {
    /// A file that names it.
    pub names: Option<&'a Path>,
    pub largest: bool,
    /// For its third column.
    pub range: Option<RangeInclusive<f64>>,
}

pub struct Selection {
    graph: Graph,
    states: States,
}

enum States {
    /// The text of each one's columns, but for any of senders.
    Copied(Kind, Strings),
    Groups(Vec<Vertex>),
    Scores(Vec<f64>),
    Dropped,
}

impl Selection {
    pub fn read(request: Request, files: &[PathBuf], conditions: &Conditions) -> Result<Self> {
        let mut loaded = conditions.request(request).whole(files)?;
        let (kind, columns) = (loaded.kind.unwrap_or(Kind::ADJ), loaded.columns.clone());
        let views = loaded.take_views()?;
        let is_kept = conditions.judge(&loaded, &views, &columns)?;
        let graph = loaded.graph.subgraph(|vertex| is_kept[vertex as usize]);
        let kept = || (0..is_kept.len()).filter(|&vertex| is_kept[vertex]);

        // A state that names a vertex which has gone can no longer be read.
        let opens = |it| (kind.view)(&mut Reader::finding(columns.get(it), &graph.names)).is_ok();
        let is_cut = |(from, to, _)| is_kept[from as usize] != is_kept[to as usize];
        let outlasts_cuts = kind.has(Facet::Score) || kind.has(Facet::Via);
        let states = if loaded.kind.is_none() {
            States::Dropped
        } else if !kind.is_other()
            && kept().all(opens)
            && (outlasts_cuts || !loaded.graph.edges.all().any(is_cut))
        {
            let mut copied = Strings::default();
            kept().for_each(|vertex| copied.push(columns.get(vertex)));
            States::Copied(kind, copied)
        } else if kind.is_other() || kind.has(Facet::Distance) {
            States::Scores(kept().map(|it| third_column(columns.get(it))).collect::<Result<_>>()?)
        } else {
            States::Groups(graph.names.smallest_in(&groups(kept().map(|it| &views[it]))))
        };
        Ok(Self { graph, states })
    }

    pub fn write(&self, output: &mut Output) -> Result<()> {
        let graph = &self.graph;
        match &self.states {
            States::Copied(kind, columns) => {
                let senders = kind.has_senders.then(|| Senders::new(graph));
                write::records(output, graph, kind, |vertex, out| {
                    out.extend_from_slice(columns.get(vertex as usize));
                    senders.iter().for_each(|senders| senders.push(out, vertex));
                })
            }
            States::Groups(labels) => answers::write_groups(output, graph, labels),
            States::Scores(scores) => answers::write_scores(output, graph, scores),
            States::Dropped => write::records(output, graph, &Kind::ADJ, |_, _| {}),
        }
    }
}

impl Conditions<'_> {
    /// Where a condition is on the state, the records count as the tool's own.
    fn request<'a>(&self, request: Request<'a>) -> Request<'a> {
        let (request, mut kinds) =
            (Request { vertex_bytes: VERTEX_BYTES, ..request }, KINDS.with_state());
        kinds.extend(self.range.is_some().then_some(Kind::OTHER));
        match self.largest || self.range.is_some() {
            true => request.resuming(kinds, Lists::Parse),
            false => request.showing(kinds),
        }
    }

    /// Whether each vertex meets them.
    fn judge(&self, loaded: &Loaded, views: &[View], columns: &Strings) -> Result<Vec<bool>> {
        let names = &loaded.graph.names;
        let mut is_kept = vec![self.names.is_none(); names.len()];
        if let Some(path) = self.names {
            side_files::vertices(path, names)?.iter().for_each(|&it| is_kept[it as usize] = true);
        }
        if self.largest {
            report::expect(loaded, &KINDS.with(Facet::Label), "--largest")?;
            let mut sizes = vec![0; names.len()];
            views.iter().filter_map(|view| view.label).for_each(|it| sizes[it as usize] += 1);
            let larger = |&a: &Vertex, &b: &Vertex| {
                sizes[a as usize].cmp(&sizes[b as usize]).then_with(|| names.compare(b, a))
            };
            let largest = loaded.graph.edges.vertices().max_by(larger);
            is_kept.iter_mut().zip(views).for_each(|(is_kept, it)| *is_kept &= it.label == largest);
        }
        if let Some(range) = &self.range {
            ensure!(
                columns.len() == names.len(),
                "the input has no numbers to select by; \
                 pipe it through graph-centrality --records, pagerank --records or a search first"
            );
            for (vertex, state) in (0..).zip(columns.iter()) {
                let number = third_column(state).map_err(|error| loaded.error(vertex, error))?;
                is_kept[vertex as usize] &= range.contains(&number);
            }
            // Equal bounds pick one group by its name.
            if let Some(&(name, Facet::Label)) = loaded.kind.and_then(|kind| kind.facets.first())
                && range.start() != range.end()
            {
                diagnostics::warn(format_args!(
                    "--min and --max compare each vertex's {name}, which is a name and no measure; \
                     to keep the largest group, use --largest"
                ));
            }
        }
        Ok(is_kept)
    }
}

fn third_column(state: &[u8]) -> Result<f64> {
    let text = &state[1..][..field_length(&state[1..])];
    float(text).filter(|number| !number.is_nan()).ok_or_else(|| {
        anyhow!("{} is not a number; --min and --max are for scores and distances", quoted(text))
    })
}

/// A number for each view, which those of one group share.
fn groups<'a>(views: impl Iterator<Item = &'a View>) -> Vec<Vertex> {
    let mut firsts = AHashMap::new();
    let number = |(own, view): (Vertex, &'a View)| {
        view.group().map_or(own, |group| *firsts.entry(group).or_insert(own))
    };
    (0..).zip(views).map(number).collect()
}
