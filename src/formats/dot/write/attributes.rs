//! Writes the vertices' attributes in DOT, so that Graphviz takes none of them for a style.

use crate::column::attributes::Headings;
use crate::column::typed::Value;
use crate::formats::dot::lexer::keyword;
use crate::formats::listing::{TypedColumn, values};
use crate::graph::Graph;
use crate::io::escape::escape;
use crate::io::number::float_text;
use crate::names::Vertex;

/// The attributes that Graphviz reads from a node. Some, such as `image`, would make it open a file.
#[rustfmt::skip]
pub const OF_GRAPHVIZ: &[&str] = &[
    "area", "class", "color", "colorscheme", "comment", "distortion", "fillcolor", "fixedsize",
    "fontcolor", "fontname", "fontsize", "gradientangle", "group", "height", "href", "id", "image",
    "imagepos", "imagescale", "label", "labelloc", "layer", "margin", "nojustify", "ordering",
    "orientation", "pencolor", "penwidth", "peripheries", "pin", "pos", "rects", "regular", "root",
    "samplepoints", "shape", "shapefile", "showboxes", "sides", "skew", "sortv", "style", "target",
    "tooltip", "URL", "vertices", "width", "xlabel", "xlp", "z",
];

pub struct NodeAttributes<'a> {
    graph: &'a Graph,
    labels: Option<TypedColumn<'a>>,
    others: Vec<TypedColumn<'a>>,
}

impl<'a> NodeAttributes<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut others = TypedColumn::all(&graph.attributes.of_vertices, &[], &graph.names);
        let labels = TypedColumn::take_label(&mut others);
        let mut headings = Headings::new(OF_GRAPHVIZ.iter().copied());
        others.iter_mut().for_each(|column| column.name = headings.take(&column.name));
        Self { graph, labels, others }
    }

    /// Returns the vertex's label and its other attributes. The label is its name unless it has an
    /// attribute called `label`, with any `result` on a second line.
    pub fn of(&self, vertex: Vertex, result: Option<&str>) -> String {
        let own = self.labels.as_ref().and_then(|labels| labels.text(vertex));
        let name = own.unwrap_or_else(|| self.graph.name(vertex));
        let lines = Vec::from_iter([&*name].into_iter().chain(result));
        let mut list = format!("label={}", label(&lines.join("\n")));
        for (index, value) in values(&self.others, vertex as usize) {
            let name = &self.others[index].name;
            let text = match value {
                Value::Integer(number) => number.to_string(),
                // DOT's numerals have no exponent.
                Value::Float(number) if number.is_finite() => number.to_string(),
                Value::Float(number) => string(float_text(number).as_bytes()),
                Value::Boolean(flag) => flag.to_string(),
                Value::Text(text) => string(&escape(text.as_bytes())),
            };
            list += &format!(
                ", {}={text}",
                if is_word(name) { name.clone() } else { string(&escape(name.as_bytes())) }
            );
        }
        list
    }
}

/// Returns whether a name needs no quotes.
fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
        && keyword(name.as_bytes()).is_none()
}

/// Returns escaped text as a DOT string. Record escapes are valid in DOT, and keep distinct names
/// distinct.
pub fn string(escaped: &[u8]) -> String {
    format!(
        "\"{}\"",
        String::from_utf8_lossy(escaped).replace('"', "\\\"").replace('\0', "\u{fffd}")
    )
}

/// Returns text as a DOT label, escaped so that Graphviz does not expand `&lt;` or `\N`.
fn label(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n").replace(char::is_control, " "))
}
