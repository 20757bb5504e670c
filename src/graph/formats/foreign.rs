//! Text formats that are not read, and would otherwise pass for adjacency lists.

use crate::io::block::Block;

/// The name of the format that a file's first lines or its `extension` show.
pub fn name(sample: &Block, extension: Option<&str>) -> Option<&'static str> {
    let start =
        String::from_utf8_lossy(&sample.bytes[..sample.bytes.len().min(2000)]).to_lowercase();
    let is_remark =
        |line: &&str| line.trim().is_empty() || line.starts_with("//") || line.starts_with("# ");
    let start: String =
        start.lines().skip_while(is_remark).map(|line| line.trim().to_owned() + "\n").collect();
    let opens = |openings: &[&str]| openings.iter().any(|opening| start.starts_with(opening));
    let first_line = start.lines().next().unwrap_or_default();
    let is_markup = opens(&["<?xml", "<graphml", "<gexf", "<!doctype", "<html"]);
    [
        (is_markup && start.contains("<graphml"), "GraphML"),
        (is_markup && start.contains("<gexf"), "GEXF"),
        (is_markup, "XML or HTML"),
        (
            opens(&["graph [", "graph\n[", "graph["])
                || (opens(&["creator \""]) && start.contains("\ngraph")),
            "GML",
        ),
        (
            opens(&["digraph", "graph", "strict "])
                && (first_line.contains(" {")
                    || first_line.ends_with('{')
                    || start.contains("\n{\n")),
            "Graphviz DOT",
        ),
        (opens(&["{\"", "{ \"", "{\n", "[{", "[\n", "[["]), "JSON"),
        (
            opens(&["dl n=", "dl n =", "dl,", "dl\nn=", "dl\nn ="]) && start.contains("data:"),
            "UCINET DL",
        ),
        (opens(&["nodedef>"]), "GDF"),
        (opens(&["*node data", "*tie data"]), "VNA"),
        (opens(&["(tlp "]), "Tulip"),
        (opens(&["leda.graph\n"]), "LEDA"),
        (opens(&["dgs003\n", "dgs004\n"]), "DGS"),
        (extension == Some("lgl"), "LGL"),
        (extension == Some("tgf"), "TGF"),
    ]
    .into_iter()
    .find_map(|(found, kind)| found.then_some(kind))
}
