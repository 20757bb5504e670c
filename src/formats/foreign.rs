//! Recognises text formats that are not supported, and that would otherwise be misread as adjacency
//! lists.

use super::dimacs;
use crate::io::block::Block;
use crate::table::dialect::TITLE_ROWS;

/// The number of bytes to examine.
const START_BYTES: usize = 2000;

/// Returns the name of the unsupported format that a file's first lines or its `extension` show.
pub fn name(sample: &Block, extension: Option<&str>) -> Option<&'static str> {
    let start = String::from_utf8_lossy(below_remarks(&sample.bytes)).to_lowercase();
    let start: String = start.lines().map(|line| line.trim().to_owned() + "\n").collect();
    let opens = |openings: &[&str]| openings.iter().any(|opening| start.starts_with(opening));
    let first_line = start.lines().next().unwrap_or_default();
    [
        (
            opens(&["<?xml", "<!doctype", "<!--", "<html"])
                || (first_line.starts_with('<')
                    && first_line.ends_with('>')
                    && start.contains("</")),
            "XML or HTML",
        ),
        (
            start
                .lines()
                .take(TITLE_ROWS)
                .any(|line| line.contains("digraph ") && line.ends_with('{')),
            "DOT with stray text",
        ),
        (opens(&["{\"", "{ \"", "{\n", "[{", "[\n"]), "JSON with comments"),
        (opens(&["graph [\n", "graph\n[\n"]), "GML with stray text"),
        (opens(&["```"]), "a fenced block of Markdown"),
        (opens(&["@prefix ", "@base ", "prefix : <"]), "Turtle"),
        (opens(&["nodedef>"]), "GDF"),
        (opens(&["*node data", "*tie data"]), "VNA"),
        (opens(&["(tlp "]), "Tulip"),
        (opens(&["leda.graph\n"]), "LEDA"),
        (opens(&["dgs003\n", "dgs004\n"]), "DGS"),
        (extension == Some("lgl"), "LGL"),
        (dimacs::is_of_another_problem(sample), "DIMACS for another problem than a graph's"),
    ]
    .into_iter()
    .find_map(|(found, kind)| found.then_some(kind))
}

/// Returns the start of a text, after any blank lines and comments.
fn below_remarks(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        let close: &[u8] = match text {
            [b'/', b'*', ..] => b"*/",
            [b'/', b'/', ..] | [b'#', b' ' | b'\n', ..] => b"\n",
            _ => break,
        };
        let Some(at) = memchr::memmem::find(text, close) else { break };
        text = &text[at + close.len()..];
    }
    &text[..text.len().min(START_BYTES)]
}
