//! Graphviz DOT. The records' state becomes style: colour for a group, size for a score, and bold
//! for the edges of a search tree.

use std::fmt::Write;

use ahash::AHashMap;
use anyhow::Result;

use crate::graph::Graph;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::names::Vertex;
use crate::palette::colour;
use crate::records::kind::Kind;
use crate::records::view::{Facet, View};

pub fn write(graph: &Graph, kind: &Kind, views: &[View], output: &mut Output) -> Result<()> {
    let view = |vertex: Vertex| views.get(vertex as usize);
    let via = |vertex| view(vertex)?.via;
    let score = |view: &View| view.number.filter(|_| kind.has(Facet::Score));
    let highest = views.iter().filter_map(score).fold(f64::MIN_POSITIVE, f64::max);
    let mut colours = AHashMap::new();

    output.write(b"digraph {\n  graph [overlap=false];\n  edge [color=gray55, arrowsize=0.7, fontname=Helvetica, fontsize=10];\n")?;
    output
        .write(b"  node [style=filled, fillcolor=gray93, color=gray35, fontname=Helvetica];\n")?;
    for vertex in graph.edges.vertices() {
        let mut style = format!("label={}", label(graph, vertex));
        if let Some(group) = view(vertex).and_then(View::group) {
            let next = colours.len();
            write!(style, ", fillcolor=\"{}\"", colour(*colours.entry(group).or_insert(next)))?;
        }
        if let Some(score) = view(vertex).and_then(score) {
            // The area goes with the score, above a size at which the name can still be read.
            let scale = (score / highest).max(0.0).sqrt();
            let (width, font) = (0.25 + 1.25 * scale, 7.0 + 15.0 * scale);
            write!(style, ", shape=circle, fixedsize=shape, width={width:.2}, fontsize={font:.0}")?;
        }
        if via(vertex) == Some(vertex) {
            style.push_str(", peripheries=2");
        }
        output.write(format!("  {} [{style}];\n", id(graph, vertex)).as_bytes())?;
    }
    for (from, to, weight) in graph.edges.all() {
        let mut style = Vec::new();
        style
            .extend(graph.edges.is_weighted().then(|| format!("label=\"{}\"", float_text(weight))));
        style.extend(
            (from != to && via(to) == Some(from)).then(|| "style=bold, color=black".into()),
        );
        let style =
            if style.is_empty() { String::new() } else { format!(" [{}]", style.join(", ")) };
        output.write(format!("  {} -> {}{style};\n", id(graph, from), id(graph, to)).as_bytes())?;
    }
    output.write(b"}\n")
}

/// A name as a DOT string. Its record escapes are also DOT's, and keep distinct names distinct.
fn id(graph: &Graph, vertex: Vertex) -> String {
    format!("\"{}\"", String::from_utf8_lossy(graph.names.get(vertex)).replace('"', "\\\""))
}

/// A name as a label, in which Graphviz would otherwise expand `&lt;` and `\N`.
fn label(graph: &Graph, vertex: Vertex) -> String {
    let name = graph.name(vertex).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", name.replace('\n', "\\n").replace(char::is_control, " "))
}
