//! `graph-ingest --explain`: how each input was read, and why.

use crate::graph::Graph;
use crate::io::diagnostics::{printable, quoted};
use crate::io::number::float_text;
use crate::table::rules::{Finding, Findings};

const SHOWN_EDGES: usize = 3;

/// Returns lines of `topic ⇥ verdict ⇥ rule: reason`. `graph` is `None` if reading failed.
pub fn text(inputs: &[Findings], graph: Option<&Graph>) -> String {
    let mut lines = Vec::new();
    for Findings { file, decided, flags, .. } in inputs {
        lines.push(format!("file\t{}", printable(file)));
        for Finding { topic, verdict, why } in decided {
            lines.push(format!("{topic}\t{verdict}\t{}: {}", why.name, why.reason));
        }
        if graph.is_some() {
            lines.push(format!("flags\t{}", flags.join(" ")));
        }
    }
    if let Some(graph) = graph {
        lines.push(format!("vertices\t{}", graph.vertex_count()));
        lines.push(format!("edges\t{}", graph.edge_count()));
        for (source, target, weight) in graph.edges.all().take(SHOWN_EDGES) {
            let [source, target] = [source, target].map(|end| quoted(graph.name(end).as_bytes()));
            let weight =
                graph.edges.is_weighted().then(|| format!(", weight {}", float_text(weight)));
            lines.push(format!("edge\t{source} to {target}{}", weight.unwrap_or_default()));
        }
    }
    lines.iter().map(|line| format!("{line}\n")).collect()
}
