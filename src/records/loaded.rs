//! A graph with the state that its records held, and where each of them stood.

use std::sync::Arc;

use anyhow::{Result, anyhow};

use super::raw_lists::RawLists;
use super::state::{Clusters, Membership, Reach, Route};
use super::syntax::Kind;
use crate::formats::records::Columns;
use crate::graph::Graph;
use crate::io::diagnostics::quoted;
use crate::names::{Vertex, positions};

/// A graph as it was read.
pub struct Loaded {
    pub graph: Graph,
    /// How many vertices have a record; they come first. In other formats all count as having one.
    pub recorded: usize,
    /// The kind of the state, if the records are of a wanted one.
    pub kind: Option<Kind>,
    pub columns: Columns,
    /// Empty unless the request was to keep them.
    pub kept: RawLists,
    pub mentions: Vec<Vertex>,
    pub origins: Origins,
}

/// Where each record stood.
#[derive(Default)]
pub struct Origins {
    pub lines: Vec<u64>,
    /// Each file, and the number of records before it.
    pub files: Vec<(Arc<str>, usize)>,
}

impl Origins {
    fn place(&self, record: usize) -> String {
        let file = &self.files[self.files.partition_point(|(_, before)| *before <= record) - 1].0;
        format!("{file}:{}", self.lines[record])
    }
}

impl Loaded {
    /// An error at a vertex's record.
    pub fn error(&self, vertex: Vertex, what: impl std::fmt::Display) -> anyhow::Error {
        anyhow!("{}: {what:#}", self.origins.place(vertex as usize))
    }

    /// The error for a vertex that is named but has no record.
    pub fn no_record(&self, missing: Vertex) -> anyhow::Error {
        let naming = self.graph.edges.all().find(|edge| edge.1 == missing).map(|edge| edge.0);
        let what = no_record(self.graph.names.get(missing));
        match naming {
            Some(vertex) => self.error(vertex, what),
            None => anyhow!("{}: {what}", self.origins.files[0].0),
        }
    }

    /// The state of `[hops]` or `[cost]` records.
    pub fn reaches(&self) -> impl Iterator<Item = Reach<Vertex>> {
        let mut mentions = self.mentions.chunks_exact(2);
        self.columns.numbers.iter().zip(&self.columns.active).map(move |(&distance, &active)| {
            let named = distance.is_finite().then(|| mentions.next()).flatten();
            Reach { route: named.map(|it| Route { distance, source: it[0], via: it[1] }), active }
        })
    }

    /// The vertices from a source to `end`, by way of each one's via; none if it is unreached.
    pub fn path(&self, reaches: &[Reach<Vertex>], end: Vertex) -> Result<Vec<Vertex>> {
        let (mut path, mut at) = (Vec::new(), end);
        while let Some(route) = reaches.get(at as usize).ok_or_else(|| self.no_record(at))?.route {
            path.push(at);
            if route.via == at {
                path.reverse();
                return Ok(path);
            }
            if path.len() > reaches.len() {
                break;
            }
            at = route.via;
        }
        let broken = "the way back from here does not end at a source; run the search again";
        if path.is_empty() { Ok(path) } else { Err(self.error(end, broken)) }
    }

    /// The state of `[component]` records.
    pub fn memberships(&self) -> impl Iterator<Item = Membership<Vertex>> {
        let columns = self.mentions.iter().zip(&self.columns.active);
        columns.map(|(&label, &active)| Membership { label, active })
    }

    /// The kept and offered lists of `[semi]` records. Members are positions in `sorted`.
    pub fn clusters(&self, sorted: &[Vertex]) -> Result<Vec<[Clusters; 2]>> {
        use rayon::prelude::*;
        let position = positions(sorted);
        let find =
            |name: &[u8]| self.graph.names.find(name).ok_or_else(|| anyhow!(no_record(name)));
        let list = |vertex: usize, column: usize| {
            let parsed = Clusters::parse(self.columns.clusters.get(2 * vertex + column), find);
            let mut clusters = parsed.map_err(|error| self.error(vertex as Vertex, error))?;
            clusters.renumber(&position);
            anyhow::Ok(clusters)
        };
        let both = |vertex| Ok([list(vertex, 0)?, list(vertex, 1)?]);
        let lists: Vec<Result<_>> = (0..self.recorded).into_par_iter().map(both).collect();
        lists.into_iter().collect()
    }
}

fn no_record(name: &[u8]) -> String {
    format!(
        "{} is named but has no record; if the file was filtered on purpose, mend it with graph-ingest",
        quoted(name)
    )
}
