//! Writes Graphviz DOT. Vertex columns become style: colour for a group, size for a score, bold for
//! the edges of a search tree, and a red outline for the frontier. An edge and its reverse are drawn as one [line](lines).

mod attributes;
mod lines;

use std::borrow::Cow;
use std::fmt::Write;

use ahash::AHashMap;
use anyhow::Result;

use self::attributes::NodeAttributes;
pub use self::attributes::OF_GRAPHVIZ;
use self::lines::{Stroke, Strokes};
use crate::column::{Column, Role, Values};
use crate::graph::Graph;
use crate::io::number::float_text;
use crate::io::output::Output;
use crate::names::{ABSENT, Vertex};
use crate::palette::colour;

/// The first lines of every export. The reader knows our own files by them, so they must stay.
pub const OPENING: &str =
    "digraph {\n  graph [overlap=false, sep=\"+5\", outputorder=edgesfirst];\n";

/// With more lines than this, weight labels would overlap, so the weights become tooltips.
const LABELLED_LINES: usize = 40;

/// With more vertices than this, the vertices are drawn small to keep the picture readable.
const ROOMY_VERTICES: usize = 25;

struct Picture<'a> {
    graph: &'a Graph,
    /// The first vertex of each vertex's group.
    groups: Vec<Vertex>,
    parents: Option<&'a Column>,
    /// The column that is written below each name.
    results: Option<&'a Column>,
    active: Option<&'a Column>,
    /// Some edge has no reverse. If every edge has one, no arrowheads are drawn.
    has_arrows: bool,
    has_labels: bool,
}

/// The answer of a user's program is drawn as a score if it is numeric, and otherwise as a group.
/// The frontier is marked only if `results` are shown.
pub fn write(
    graph: &Graph,
    columns: &[Column],
    results: Option<&Column>,
    output: &mut Output,
) -> Result<()> {
    let answer = Column::find(columns, &[Role::Answer]);
    let is_numeric = |column: &&Column| matches!(column.values, Values::Numbers(_));
    let scores = Column::find(columns, &[Role::Score]).or(answer.filter(is_numeric));
    let labels = Column::find(columns, &[Role::Label, Role::Cluster]);
    let groups =
        labels.or(answer.filter(|it| !is_numeric(it))).map(Column::groups).unwrap_or_default();
    let parents = Column::find(columns, &[Role::Parent]);
    let lines = Strokes::new(&graph.edges);
    let has_arrows = lines.iter().any(|line| line.back.is_none() && line.from != line.to);
    let has_labels = lines.iter().nth(LABELLED_LINES).is_none();
    let active = results.and(Column::find(columns, &[Role::Active]));
    let picture = Picture { graph, groups, parents, results, active, has_arrows, has_labels };
    output.write(picture.head().as_bytes())?;
    picture.write_vertices(scores, output)?;
    lines.iter().try_for_each(|line| output.write(picture.statement(line).as_bytes()))?;
    output.write(b"}\n")
}

impl Picture<'_> {
    /// Returns the start of the file, which sets the default styles.
    fn head(&self) -> String {
        let mut edge = String::from("color=gray55, arrowsize=0.7, fontname=Helvetica, fontsize=10");
        let mut node =
            String::from("style=filled, fillcolor=gray93, color=gray35, fontname=Helvetica");
        if !self.has_arrows {
            edge += ", dir=none";
        }
        if self.has_labels && self.graph.edges.is_weighted() {
            edge += ", len=1.5";
        }
        if self.graph.vertex_count() > ROOMY_VERTICES {
            node += ", width=0.3, height=0.3, margin=0.03, fontsize=11";
        }
        format!("{OPENING}  edge [{edge}];\n  node [{node}];\n")
    }

    fn group(&self, vertex: Vertex) -> Option<Vertex> {
        self.groups.get(vertex as usize).copied().filter(|&first| first != ABSENT)
    }

    fn is_via(&self, before: Vertex, vertex: Vertex) -> bool {
        self.parents.is_some_and(|parents| parents.vertex(vertex) == Some(before))
    }

    /// Returns a vertex's result as short text. Fractions have four digits.
    fn result(&self, vertex: Vertex) -> Option<Cow<'_, str>> {
        let results = self.results?;
        match results.number(vertex) {
            Some(number) if number.fract().abs() > 0.0 => {
                let rounded = if number.abs() < 1e3 {
                    format!("{number:.3e}")
                } else {
                    format!("{number:.1}")
                };
                Some(float_text(rounded.parse().unwrap_or(number)).into())
            }
            None if results.role == Role::Distance => Some("inf".into()),
            _ => results.text(vertex, &self.graph.names),
        }
    }

    fn write_vertices(&self, scores: Option<&Column>, output: &mut Output) -> Result<()> {
        let all = self.graph.edges.vertices().filter_map(|vertex| scores?.number(vertex));
        let highest = all.filter(|score| score.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
        let (mut colours, attributes) = (AHashMap::new(), NodeAttributes::new(self.graph));
        for vertex in self.graph.edges.vertices() {
            let mut style = attributes.of(vertex, self.result(vertex).as_deref());
            if let Some(group) = self.group(vertex) {
                let next = colours.len();
                write!(style, ", fillcolor=\"{}\"", colour(*colours.entry(group).or_insert(next)))?;
            }
            if let Some(scores) = scores {
                // The area grows with the score, from a size at which the name is still legible.
                // Graphviz treats these as minimum sizes, so a long name stays inside its shape.
                let scale = (scores.number(vertex).unwrap_or(0.0) / highest).clamp(0.0, 1.0).sqrt();
                let (size, font) = (0.25 + 0.85 * scale, 10.0 + 10.0 * scale);
                write!(
                    style,
                    ", width={size:.2}, height={size:.2}, margin=0.03, fontsize={font:.0}"
                )?;
            }
            if self.active.is_some_and(|active| active.flag(vertex)) {
                style.push_str(", color=red3, penwidth=3");
            }
            if self.is_via(vertex, vertex) {
                style.push_str(", peripheries=2");
            }
            output.write(format!("  {} [{style}];\n", id(self.graph, vertex)).as_bytes())?;
        }
        Ok(())
    }

    fn statement(&self, line: Stroke) -> String {
        let in_tree = |line: &Stroke| line.from != line.to && self.is_via(line.from, line.to);
        let line = line.turned().filter(in_tree).unwrap_or(line);
        let mut style = Vec::from_iter(self.graph.edges.is_weighted().then(|| self.weights(line)));
        if self.has_arrows && line.back.is_some() {
            style.push("dir=both".into());
        }
        if in_tree(&line) {
            style.push("style=bold, color=black".into());
        } else if self.group(line.from) != self.group(line.to) {
            // Longer edges between groups make a spring layout draw the groups apart.
            style.push("len=2, color=gray75".into());
        }
        let style =
            if style.is_empty() { String::new() } else { format!(" [{}]", style.join(", ")) };
        format!("  {} -> {}{style};\n", id(self.graph, line.from), id(self.graph, line.to))
    }

    /// Formats a line's weights. If the two directions differ, each weight is drawn at its edge's
    /// head.
    fn weights(&self, Stroke { weight, back, .. }: Stroke) -> String {
        let (there, back) = (float_text(weight), back.filter(|&it| it != weight).map(float_text));
        match (self.has_labels, back) {
            (true, None) => format!("label=\"{there}\""),
            (true, Some(back)) => {
                format!("headlabel=\"{there}\", taillabel=\"{back}\", labeldistance=2")
            }
            (false, None) => format!("tooltip=\"{there}\""),
            (false, Some(back)) => format!("tooltip=\"{there}, back {back}\""),
        }
    }
}

fn id(graph: &Graph, vertex: Vertex) -> String {
    attributes::string(graph.names.get(vertex))
}
