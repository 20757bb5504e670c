//! Reading flags beside records that a tool resumes from. The flags count as done, so that one
//! command line serves a whole loop. This warns where the records show that they were not done.
//!
//! Nothing in records shows whether `--reverse` was given.

use super::Request;
use super::text_lists::TextLists;
use crate::graph::transform;
use crate::io::diagnostics;
use crate::records::loaded::Loaded;

/// A single step does not parse all its lists. They are parsed for this check up to so many edges.
const CHEAP_EDGES: usize = 1 << 18;

pub fn warn(request: &Request, loaded: &Loaded) {
    let (graph, lists) = (&loaded.graph, TextLists::new(loaded));
    let is_cheap =
        || (0..loaded.recorded as u32).map(|it| lists.degree(it)).sum::<usize>() <= CHEAP_EDGES;
    let needs_parsing = loaded.is_unparsed && (request.rules.undirected || request.simple);
    let parsed = (needs_parsing && is_cheap()).then(|| lists.adjacency().ok()).flatten();
    let edges = parsed.as_ref().unwrap_or(&graph.edges);
    let flags = [
        ("--undirected", request.rules.undirected && !edges.is_undirected()),
        ("--simple", request.simple && transform::simple(edges).edge_count() < edges.edge_count()),
        ("--weight none", request.rules.no_weights && edges.is_weighted()),
        ("--missing", !graph.names.find_each(&request.options.missing).is_empty()),
    ];
    for (flag, _) in flags.into_iter().filter(|&(_, is_unmet)| is_unmet) {
        diagnostics::warn(format_args!(
            "{flag} has no effect, as these records were made without it and their state is \
             kept; give it to the tool that made them, or drop the state with graph-ingest"
        ));
    }
}
