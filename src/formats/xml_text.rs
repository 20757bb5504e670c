//! Escapes names and values for XML.

use anyhow::{Result, ensure};

use crate::column::typed::Value;
use crate::graph::Graph;
use crate::io::diagnostics::{WarnOnce, quoted};
use crate::io::number::float_text;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Follows the declaration in a file with attributes. Our own reader then takes no attribute for the
/// names or the weight, and so gets the same graph. Any program that rewrites the file drops it.
pub const AS_WRITTEN: &str =
    "<!-- superstep: the ids are the names, and only weight is a weight -->\n";

pub fn is_as_written(start: &[u8]) -> bool {
    start
        .strip_prefix(DECLARATION.as_bytes())
        .is_some_and(|it| it.starts_with(AS_WRITTEN.as_bytes()))
}

fn is_barred(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// In an attribute's value, a plain tab or line end would become a space.
fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text)
        .replace('\t', "&#9;")
        .replace('\n', "&#10;")
        .replace('\r', "&#13;")
}

/// Escapes text, and replaces any character that XML cannot hold.
pub fn escaped_lossily(text: &str) -> String {
    escaped(&text.replace(is_barred, "\u{fffd}"))
}

pub struct XmlText {
    /// Each vertex's name, escaped.
    pub ids: Vec<String>,
    replaced: WarnOnce,
}

impl XmlText {
    /// Fails if XML cannot hold a name.
    pub fn new(graph: &Graph) -> Result<Self> {
        let id = |vertex| {
            let name = graph.name(vertex);
            ensure!(
                !name.contains(is_barred),
                "XML cannot hold the name {}, with its control character; use --to giraph",
                quoted(name.as_bytes())
            );
            Ok(escaped(&name))
        };
        Ok(Self {
            ids: graph.vertices().map(id).collect::<Result<_>>()?,
            replaced: WarnOnce::default(),
        })
    }

    /// Escapes text other than a name. A character that XML cannot hold is replaced.
    pub fn text(&self, text: &str) -> String {
        if !text.contains(is_barred) {
            return escaped(text);
        }
        self.replaced.warn(|| "XML cannot hold the control characters in an attribute, so they become U+FFFD; --to json keeps them".into());
        escaped_lossily(text)
    }

    /// Infinity is spelled as Java reads it.
    pub fn value(&self, value: &Value) -> String {
        match value {
            Value::Integer(number) => number.to_string(),
            Value::Float(number) => float_text(*number).replace("inf", "Infinity"),
            Value::Boolean(flag) => flag.to_string(),
            Value::Text(text) => self.text(text),
        }
    }
}

/// Writes a node or an edge on a line of its own.
pub fn push_element(out: &mut Vec<u8>, name: &str, attributes: &str, content: &str) {
    let element = match content.is_empty() {
        true => format!("    <{name} {attributes}/>\n"),
        false => format!("    <{name} {attributes}>{content}</{name}>\n"),
    };
    out.extend_from_slice(element.as_bytes());
}
