//! A look at the finished table of names, for cells that were never meant as vertices. It catches
//! what no sample of the first rows can, and costs a few lookups unless it finds something.

use crate::graph::Graph;
use crate::ingest::forest::Joined;
use crate::io::diagnostics::{self, quoted, shell_word};
use crate::io::escape::escape;
use crate::io::number::{float, integer_in_float, is_plain_integer, is_written};
use crate::names::Vertex;
use crate::table::decoration::is_ruler;

/// What R, pandas, databases and spreadsheets write for no value.
const GAPS: [&str; 7] = ["NA", "NULL", r"\N", "NaN", "N/A", "#N/A", "<NA>"];

/// These are also words and numbers, so they look like gaps only as one end of the edges.
const DOUBTFUL_GAPS: [&str; 8] = ["null", "None", "none", "nan", "nil", "?", "-", "-1"];

/// The spaces that do not break, and those without width.
const ODD_SPACES: [char; 5] = ['\u{a0}', '\u{2007}', '\u{202f}', '\u{200b}', '\u{feff}'];

/// Among this many numbers, a name or two of text are the rest of a title or a total.
const MANY_NUMBERS: usize = 20;
const FEW_STRAYS: usize = 2;

/// The numbers of edges into a vertex and out of it.
type Degrees<'a> = &'a dyn Fn(Vertex) -> [usize; 2];

/// Warns of each kind of name that is likely a mistake. The graph's edges may have been `joined`
/// and dropped.
pub fn warn(graph: &Graph, joined: Option<&Joined>, file: &str, looks_for_gaps: bool) {
    if graph.names.are_all_small_integers() {
        return;
    }
    let degrees = |vertex| match joined {
        Some(joined) => joined.degrees[vertex as usize].map(usize::from),
        None => [graph.edges.all().filter(|it| it.1 == vertex).count(), graph.edges.degree(vertex)],
    };
    let gaps = gaps(graph, &degrees);
    let doubts = [
        doubt_gaps(&gaps).filter(|_| looks_for_gaps),
        doubt_twins(graph),
        doubt_rulers(graph),
        doubt_strays(graph, &degrees).filter(|_| gaps.is_empty()),
    ];
    for doubt in doubts.into_iter().flatten() {
        diagnostics::warn(format_args!("{file}: {doubt}"));
    }
}

fn names(graph: &Graph) -> impl Iterator<Item = &[u8]> + Clone {
    graph.edges.vertices().map(|vertex| graph.names.get(vertex))
}

fn gaps(graph: &Graph, degrees: Degrees) -> Vec<&'static str> {
    let others = |gap: &'static str| names(graph).filter(move |&name| name != gap.as_bytes());
    let is_country = |name: &[u8]| name.len() == 2 && name.iter().all(u8::is_ascii_uppercase);
    let is_natural = |name: &[u8]| name.iter().all(u8::is_ascii_digit);
    let is_gap = |&gap: &&'static str| {
        let Some(vertex) = graph.names.find(&escape(gap.as_bytes())) else { return false };
        match gap {
            // Namibia.
            "NA" => 2 * others(gap).filter(|name| is_country(name)).count() < graph.vertex_count(),
            "-1" => others(gap).all(is_natural) && degrees(vertex).contains(&0),
            _ if GAPS.contains(&gap) || others(gap).all(is_written) => true,
            _ => matches!(degrees(vertex), [0, (2..)] | [(2..), 0]),
        }
    };
    GAPS.into_iter().chain(DOUBTFUL_GAPS).filter(is_gap).collect()
}

fn doubt_gaps(gaps: &[&str]) -> Option<String> {
    let first = quoted(gaps.first()?.as_bytes());
    let flags: Vec<_> = gaps.iter().map(|gap| format!("--missing {}", shell_word(gap))).collect();
    let flags = flags.join(" ");
    Some(format!(
        "{first} is read as a vertex; if it means none, use {flags}, and if not, --missing ''"
    ))
}

fn doubt_twins(graph: &Graph) -> Option<String> {
    let with_twin =
        |name| Some((name, plain_spelling(name).filter(|it| graph.names.find(it).is_some())?));
    let (name, twin) = names(graph).find_map(with_twin)?;
    let odd = String::from_utf8_lossy(name).chars().find(|it| ODD_SPACES.contains(it));
    let unseen = odd.map(|it| format!(", as the second has U+{:04X}", u32::from(it)));
    Some(format!(
        "{} and {} are read as two vertices{}; if they are one, write them alike",
        quoted(&twin),
        quoted(name),
        unseen.unwrap_or_default()
    ))
}

/// How a name is usually written, if it is pandas's `2.0` or R's `1e+05`, or has an odd space.
fn plain_spelling(name: &[u8]) -> Option<Vec<u8>> {
    if let [b'0'..=b'9', .., b'e' | b'E', b'+', _, _] = name {
        return float(name)
            .filter(|it| it.fract() == 0.0)
            .map(|it| format!("{it:.0}").into_bytes());
    }
    if name.is_ascii() {
        return integer_in_float(name).map(<[u8]>::to_vec);
    }
    let name = str::from_utf8(name).ok().filter(|name| name.contains(ODD_SPACES))?;
    let spaced = name.replace(|it: char| ODD_SPACES.contains(&it) && it.is_whitespace(), " ");
    Some(spaced.replace(ODD_SPACES, "").trim().into())
}

fn doubt_rulers(graph: &Graph) -> Option<String> {
    let starts_as_one = |name: &&[u8]| matches!(name, [b'-' | b'=' | b'+', b'-' | b'=', ..]);
    let name = quoted(names(graph).filter(starts_as_one).find(|name| is_ruler(name))?);
    Some(format!("{name} is read as a vertex; if it is a ruler, remove its line"))
}

fn doubt_strays(graph: &Graph, degrees: Degrees) -> Option<String> {
    let is_text = |&vertex: &Vertex| !is_plain_integer(graph.names.get(vertex));
    let texts: Vec<_> = graph.edges.vertices().filter(is_text).take(FEW_STRAYS + 1).collect();
    if texts.len() > FEW_STRAYS || graph.vertex_count() < MANY_NUMBERS + texts.len() {
        return None;
    }
    // A source and a sink that were added to a numbered network have more than one edge.
    let is_stray = |&vertex: &Vertex| {
        !is_written(graph.names.get(vertex))
            && !is_ruler(graph.names.get(vertex))
            && degrees(vertex).iter().all(|&count| count < 2)
    };
    let name = quoted(graph.names.get(texts.into_iter().find(is_stray)?));
    Some(format!(
        "{name} is read as a vertex, though the others are numbers; if it is none, remove its line"
    ))
}
