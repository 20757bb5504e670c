//! Builds an adjacency one list at a time: in parallel, in vertex order, and on disk if it does not
//! fit.

use std::ops::Range;

use super::lists::{ListBuffer, Lists, spans};
use super::{Adjacency, Appender};
use crate::io::diagnostics;
use crate::names::Vertex;
use crate::pipeline;
use crate::spill::budget;

/// Builds an adjacency from ranges of vertices. `write` appends the lists of one range, and gets a
/// reusable scratch value. `before(v)` is the number of edges that `write` reads for the vertices
/// below `v`.
pub fn by_spans<S: Default + Send>(
    vertex_count: usize,
    before: impl Fn(Vertex) -> usize + Clone + Send,
    weighted: bool,
    write: impl Fn(Range<Vertex>, &mut S, &mut ListBuffer) + Sync,
) -> Adjacency {
    /// The fixed cost of a vertex, in edges.
    const VERTEX_COST: usize = 8;
    let work = |span: Range<Vertex>, (out, scratch): &mut (ListBuffer, S)| {
        diagnostics::progress(format_args!("linking vertex {} of {vertex_count}", span.start));
        out.clear();
        write(span, scratch, out);
    };
    let mut all = Appender::new(vertex_count, weighted);
    let cost = move |vertex| before(vertex) + VERTEX_COST * vertex as usize;
    let jobs = spans(0..vertex_count as Vertex, budget::chunk_length(), cost);
    pipeline::each(jobs, work, |(out, _)| all.append(out));
    all.finish()
}

/// Builds an adjacency from others. `write` gets a vertex's lists in the `sources`, and appends its
/// new list.
pub fn by_lists<const N: usize, S: Default + Send>(
    vertex_count: usize,
    sources: [&Adjacency; N],
    weighted: bool,
    write: impl Fn(Vertex, [Lists; N], &mut S, &mut ListBuffer) + Sync,
) -> Adjacency {
    let before = |vertex: Vertex| sources.iter().map(|edges| edges.start(vertex)).sum();
    by_spans(vertex_count, before, weighted, |span, scratch, out| {
        let parts = sources.map(|edges| edges.part(span.clone()));
        let lists = parts.each_ref().map(|part| part.lists());
        span.for_each(|vertex| write(vertex, lists, scratch, out));
    })
}

/// Returns each vertex's list in the first of the `sources`, followed by its list in the second. The
/// result has no weights.
pub fn concatenated(sources: [&Adjacency; 2]) -> Adjacency {
    let write = |vertex, lists: [Lists; 2], (): &mut (), out: &mut ListBuffer| {
        lists.iter().for_each(|lists| out.targets.extend_from_slice(lists.targets(vertex)));
        out.end_list();
    };
    by_lists(sources[0].vertex_count(), sources, false, write)
}
