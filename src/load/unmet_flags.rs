//! Warns about reading flags that resumed records do not reflect.
//!
//! A tool that resumes from records assumes that the reading flags have been applied, so that a
//! loop can repeat one command. `--reverse` cannot be checked, because records do not show it.

use std::borrow::Cow;

use crate::dataset::{Dataset, Edges};
use crate::formats::ReadOptions;
use crate::graph::repeats::Repeats;
use crate::graph::{Adjacency, transform};

/// A single step does not parse all of its lists. This check parses them if there are at most this
/// many edges.
const CHEAP_EDGES: usize = 1 << 18;

pub fn warn(options: &ReadOptions, dataset: &Dataset) {
    if !dataset.names.find_each(&options.missing).is_empty() {
        dataset.warn_of_unmet_flag("--missing");
    }
    // An optional state is kept only if the other flags change nothing.
    if options.is_state_optional {
        return;
    }
    let merges = options.repeats != Repeats::Keep;
    let (parsed, is_weighted) = match &dataset.edges {
        Edges::Csr { csr, .. } => (Some(Cow::Borrowed(csr)), csr.is_weighted()),
        Edges::Text(text) => {
            let is_needed = options.rules.undirected || options.simple || merges;
            let is_parsed = is_needed && text.edge_count() <= CHEAP_EDGES;
            let parsed = is_parsed.then(|| text.parse_all(&dataset.names).ok()).flatten();
            (parsed.map(Cow::Owned), text.is_weighted())
        }
        Edges::Absent => (None, false),
    };
    let is_not_simple = |csr: &Adjacency| transform::simple(csr).edge_count() < csr.edge_count();
    let parsed = parsed.as_deref();
    let flags = [
        ("--undirected", options.rules.undirected && parsed.is_some_and(|it| !it.is_undirected())),
        ("--simple", options.simple && parsed.is_some_and(is_not_simple)),
        ("--repeats", merges && parsed.is_some_and(transform::has_repeats)),
        (
            "--weight none",
            options.rules.no_weights && is_weighted && !options.repeats.makes_weights(),
        ),
    ];
    flags.into_iter().filter(|flag| flag.1).for_each(|(flag, _)| dataset.warn_of_unmet_flag(flag));
}
