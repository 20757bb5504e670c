//! Checks the final names for cells that were not meant as vertices, such as `NA` or a ruler. This
//! catches what a sample of the first rows cannot, and costs only a few lookups on clean input.

use std::collections::HashMap;

use crate::formats::ReadOptions;
use crate::graph::Adjacency;
use crate::io::diagnostics::{self, quoted, shell_word};
use crate::io::escape::escape;
use crate::io::number::{float, integer_in_float, is_plain_integer, is_written};
use crate::names::{Names, Vertex};
use crate::table::decoration::is_ruler;

/// What R, pandas, databases and spreadsheets write for a missing value.
const GAPS: [&str; 7] = ["NA", "NULL", r"\N", "NaN", "N/A", "#N/A", "<NA>"];

/// These are also ordinary words and numbers, so they count as missing only if they are only
/// sources or only targets.
const DOUBTFUL_GAPS: [&str; 8] = ["null", "None", "none", "nan", "nil", "?", "-", "-1"];

/// No-break and zero-width spaces.
const ODD_SPACES: [char; 5] = ['\u{a0}', '\u{2007}', '\u{202f}', '\u{200b}', '\u{feff}'];

/// Among this many numeric names, one or two text names are probably from a title or a total.
const MANY_NUMBERS: usize = 20;
const FEW_STRAYS: usize = 2;

/// Returns a vertex's in-degree and out-degree.
type Degrees<'a> = &'a dyn Fn(Vertex) -> [usize; 2];

/// For a load that keeps no edges: the degrees of the few names whose warning depends on them.
#[derive(Default)]
pub struct SuspectDegrees(HashMap<Vec<u8>, [usize; 2]>);

impl SuspectDegrees {
    /// Counts a batch of edges, except those with an end among the `missing` names.
    pub fn add(
        &mut self,
        names: &Names,
        [sources, targets]: &[Vec<Vertex>; 2],
        missing: &[String],
    ) {
        let gaps = DOUBTFUL_GAPS.iter().filter_map(|gap| names.find(gap.as_bytes()));
        let mut suspects: Vec<_> =
            gaps.chain(names.interner().texts_if_at_most(FEW_STRAYS)).collect();
        suspects.sort_unstable();
        suspects.dedup();
        let missing = names.find_each(missing);
        for suspect in suspects {
            let degrees = self.0.entry(names.get(suspect).to_vec()).or_default();
            for (&from, &to) in sources.iter().zip(targets) {
                degrees[0] += usize::from(to == suspect && !missing.contains(&from));
                degrees[1] += usize::from(from == suspect && !missing.contains(&to));
            }
        }
    }

    /// Returns a vertex's in-degree and out-degree, as counted here or else as `edges` has them.
    pub fn of(&self, vertex: Vertex, names: &Names, edges: &Adjacency) -> [usize; 2] {
        let in_edges =
            || [edges.all().filter(|edge| edge.1 == vertex).count(), edges.degree(vertex)];
        self.0.get(names.get(vertex)).copied().unwrap_or_else(in_edges)
    }
}

/// Warns of each kind of name that is likely a mistake.
pub fn warn(names: &Names, degrees: Degrees, file: &str, options: &ReadOptions) {
    if names.interner().are_all_small_integers() {
        return;
    }
    let gaps = if options.bipartite { gaps_on_sides(names) } else { gaps(names, degrees) };
    let doubts = [
        doubt_gaps(&gaps).filter(|_| options.missing.is_empty()),
        doubt_twins(names),
        doubt_rulers(names),
        doubt_strays(names, degrees).filter(|_| gaps.is_empty()),
    ];
    for doubt in doubts.into_iter().flatten() {
        diagnostics::warn(format_args!("{file}: {doubt}"));
    }
}

/// `NA` is also the country code of Namibia.
fn is_country(name: &[u8]) -> bool {
    name.len() == 2 && name.iter().all(u8::is_ascii_uppercase)
}

/// Returns the gaps among names that start with their side, such as `film:NA`.
fn gaps_on_sides(names: &Names) -> Vec<&'static str> {
    let cells = || names.iter().filter_map(|name| name.splitn(2, |&byte| byte == b':').nth(1));
    let is_gap = |gap: &&str| {
        let escaped = escape(gap.as_bytes());
        cells().any(|cell| *cell == *escaped)
            && (*gap != "NA" || cells().filter(|it| is_country(it)).count() == 1)
    };
    GAPS.into_iter().filter(is_gap).collect()
}

fn gaps(names: &Names, degrees: Degrees) -> Vec<&'static str> {
    let others = |gap: &'static str| names.iter().filter(move |&name| name != gap.as_bytes());

    let is_natural = |name: &[u8]| name.iter().all(u8::is_ascii_digit);
    let is_gap = |&gap: &&'static str| {
        let Some(vertex) = names.find(&escape(gap.as_bytes())) else { return false };
        match gap {
            "NA" => 2 * others(gap).filter(|name| is_country(name)).count() < names.len(),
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

fn doubt_twins(names: &Names) -> Option<String> {
    let with_twin =
        |name| Some((name, plain_spelling(name).filter(|it| names.find(it).is_some())?));
    let (name, twin) = names.iter().find_map(with_twin)?;
    let odd = String::from_utf8_lossy(name).chars().find(|it| ODD_SPACES.contains(it));
    let unseen = odd.map(|it| format!(", as the second has U+{:04X}", u32::from(it)));
    Some(format!(
        "{} and {} are read as two vertices{}; if they are one, write them alike",
        quoted(&twin),
        quoted(name),
        unseen.unwrap_or_default()
    ))
}

/// Returns the usual spelling of a name that is pandas's `2.0`, R's `1e+05`, or has an unusual
/// space.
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

fn doubt_rulers(names: &Names) -> Option<String> {
    let starts_as_one = |name: &&[u8]| matches!(name, [b'-' | b'=' | b'+', b'-' | b'=', ..]);
    let name = quoted(names.iter().filter(starts_as_one).find(|name| is_ruler(name))?);
    Some(format!("{name} is read as a vertex; if it is a ruler, remove its line"))
}

fn doubt_strays(names: &Names, degrees: Degrees) -> Option<String> {
    let is_text = |&vertex: &Vertex| !is_plain_integer(names.get(vertex));
    let texts: Vec<_> = names.vertices().filter(is_text).take(FEW_STRAYS + 1).collect();
    if texts.len() > FEW_STRAYS || names.len() < MANY_NUMBERS + texts.len() {
        return None;
    }
    // A source and a sink that were added to a numbered network have more than one edge, unlike a
    // stray word.
    let is_stray = |&vertex: &Vertex| {
        !is_written(names.get(vertex))
            && !is_ruler(names.get(vertex))
            && matches!(degrees(vertex), [0 | 1, 0 | 1])
    };
    let name = quoted(names.get(texts.into_iter().find(is_stray)?));
    Some(format!(
        "{name} is read as a vertex, though the others are numbers; if it is none, remove its line"
    ))
}
