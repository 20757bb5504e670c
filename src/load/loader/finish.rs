//! Builds the dataset once the inputs have ended, with the flags that change the edges.

use super::{Loader, RecordLog};
use crate::dataset::{Dataset, Edges};
use crate::formats::records::ListUse;
use crate::graph::repeats::Repeats;
use crate::graph::{Adjacency, Graph, transform};
use crate::ingest::builder::Built;
use crate::io::diagnostics;
use crate::load::odd_names::{self};
use crate::names::{ABSENT, Vertex};
use crate::records::kind::Kind;
use crate::records::record_set::RecordSet;
use anyhow::{Result, ensure};

/// The graph, after the flags that change its edges.
pub(super) struct Finished {
    built: Built,
    /// The kind of the records' state, if that is kept.
    kind: Option<Kind>,
    is_changed: bool,
}

impl Loader<'_> {
    /// Builds the graph, and applies the flags that change it. `table` is the first input whose
    /// names are table cells, which may include placeholders such as `NA`.
    pub(super) fn build(&mut self, table: Option<&str>) -> Result<Finished> {
        let options = self.options;
        let mut kind = self.records.kind.flatten().map(|index| options.wanted[usize::from(index)]);
        let may_change = kind.is_none() || options.is_state_optional;
        // Records that are undirected already stay as they are.
        let has_new_edges = options.rules.undirected
            && may_change
            && (self.first_other.is_some()
                || self.lacks_reverses
                || !self.keeps_edges
                || !self.builder.drop_needless_reverses());
        kind = kind.filter(|_| !has_new_edges);
        let mut is_changed =
            kind.is_none() && (has_new_edges || options.changes_more_than_direction());
        if is_changed && options.reverse {
            self.builder.reverse();
        }
        let mut built = std::mem::take(&mut self.builder).finish();
        let Built { graph, vertices, .. } = &mut built;
        let dropped = if is_changed { graph.remove(&options.missing) } else { Vec::new() };
        if let Some(sink) = &mut self.sink {
            for vertex in vertices.iter_mut() {
                *vertex = dropped
                    .binary_search(vertex)
                    .map_or_else(|it| *vertex - it as Vertex, |_| ABSENT);
            }
            sink.renumber(vertices);
        }
        if let Some(file) = table {
            let degrees = |vertex| self.suspect_degrees.of(vertex, &graph.names, &graph.edges);
            odd_names::warn(&graph.names, &degrees, file, options);
        }
        if may_change && let Some(merged) = self.merged(&graph.edges, kind.is_some())? {
            (graph.edges, kind, is_changed) = (merged, None, true);
        }
        if is_changed && options.simple {
            graph.edges = transform::simple(&graph.edges);
        }
        Ok(Finished { built, kind, is_changed })
    }

    /// Returns the edges that `--repeats` makes, unless they are to stay as they are.
    fn merged(&self, edges: &Adjacency, has_state: bool) -> Result<Option<Adjacency>> {
        let repeats = self.options.repeats;
        if repeats == Repeats::Keep {
            return Ok(None);
        }
        let gains_weights =
            !edges.is_weighted() && self.may_have_weights && repeats.makes_weights();
        let merged = transform::merged(edges, repeats, edges.is_weighted() || gains_weights);
        ensure!(!merged.has_infinite_weight(), "--repeats sum overflows; scale the weights down");
        // The weights of records without repeats may be the counts of an earlier stage.
        let is_done = self.first_other.is_none()
            && merged.edge_count() == edges.edge_count()
            && (has_state || !gains_weights);
        Ok(Some(merged).filter(|_| !is_done))
    }

    /// Puts the graph together with what its records held.
    pub(super) fn into_dataset(self, Finished { built, kind, is_changed }: Finished) -> Dataset {
        let Built { graph: Graph { names, edges: csr, .. }, heads, staged_count, vertices } = built;
        let options = self.options;
        diagnostics::stat("vertices", names.len());
        if kind.is_none() || options.lists != ListUse::Keep {
            diagnostics::stat(
                "edges",
                if self.keeps_edges { csr.edge_count() } else { staged_count },
            );
        }
        let RecordLog { kind_name, states, lists, places, first_sources, .. } = self.records;
        let text = || lists.finish(csr.is_weighted(), options.rules.for_resuming(), places.clone());
        let text = kind.map(|_| text());
        let records = if self.first_other.is_some() || self.first_packed.is_some() || is_changed {
            RecordSet::implied(names.len())
        } else {
            let unkept =
                first_sources.iter().zip(&vertices).map(|(&it, &to)| (vertices[it as usize], to));
            let edges = unkept.chain(csr.all().map(|(from, to, _)| (from, to)));
            let named_by = first_mentions(edges, heads, names.len());
            RecordSet::new(kind_name, kind.map(|kind| (kind, states)), places, named_by)
        };
        let edges = match (options.lists, text) {
            _ if !self.keeps_edges => Edges::Absent,
            (ListUse::Skip, _) => Edges::Absent,
            (ListUse::Keep, Some(text)) => Edges::Text(text),
            (ListUse::ParseAndKeep, text) => Edges::Csr { csr, text },
            _ => Edges::Csr { csr, text: None },
        };
        Dataset::new(names, edges, records)
    }
}

/// Returns the source of the first edge to each vertex that has no record.
fn first_mentions(
    edges: impl Iterator<Item = (Vertex, Vertex)>,
    recorded: usize,
    vertex_count: usize,
) -> Vec<Vertex> {
    let mut named_by = vec![ABSENT; vertex_count - recorded];
    for (from, to) in edges.take_while(|_| recorded < vertex_count) {
        if let Some(index) = (to as usize).checked_sub(recorded) {
            named_by[index] = named_by[index].min(from);
        }
    }
    named_by
}
