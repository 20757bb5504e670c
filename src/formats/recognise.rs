//! Detects an input's format from its first lines, or else from its file name extension.

use anyhow::{Result, bail};

use super::delimited::declaration::Declaration;
use super::{
    Format, ReadOptions, counted, dimacs, dl, dot, foreign, giraph, gml, json, matrix, metis, mtx,
    ntriples, pajek, records, stripes, tgf, tntp, xml,
};
use crate::io::block::Block;
use crate::io::source;
use crate::records::kind::Kinds;
use crate::table::dialect::{SAMPLE_ROWS, TITLE_ROWS, is_comment};
use crate::table::rules::{Decision, Guess, Rule, SAID, Why, decide, rule, sure, unsure, why};

struct Clues<'a> {
    sample: &'a Block,
    /// The first lines that are neither blank nor comments, trimmed.
    lines: Vec<&'a [u8]>,
    extension: Option<String>,
    /// A flag says that the input is delimited text, so its first cell may look like anything.
    is_a_table: bool,
    /// A flag is given that only delimited text has a use for.
    has_table_flags: bool,
    kinds: Kinds,
}

type Test = fn(&Clues) -> Option<Guess<Format>>;

const RULES: &[Rule<Test>] = &[
    rule("declaration", "the first line is graph-export's # superstep:", |it| {
        is(Format::Delimited, Declaration::of(it.sample).is_some())
    }),
    rule("record-kind", "a second field is a kind, such as [adj]", |it| {
        let mut lines = it.sample.lines().take(SAMPLE_ROWS);
        let has_record = lines.any(|line| it.kinds.tag_of(line.text).is_some());
        is(Format::Records, has_record || records::is_cut_off(it.sample, it.kinds))
    }),
    rule(
        "unknown-kind",
        "every second field is one word in brackets, and some line goes on past its third",
        |it| {
            unsure(
                Format::Records,
                records::unknown_kind(it.sample, it.kinds).filter(|_| !it.is_a_table)?,
            )
        },
    ),
    rule("banner", "it has Matrix Market's banner", |it| {
        is(Format::Mtx, mtx::has_banner(it.sample))
    }),
    rule("vertices-line", "it has Pajek's *Vertices, perhaps below a title", |it| {
        is(Format::Pajek, it.lines.iter().any(|line| pajek::opens(line)))
    }),
    rule("problem-line", "it has DIMACS's problem line", |it| {
        is(Format::Dimacs, dimacs::has_problem_line(it.sample))
    }),
    rule("nested-list", "the first line is a list with a list of edges in it", |it| {
        is(Format::Giraph, giraph::opens(it.first()))
    }),
    rule("root-element", "the root element is graphml or gexf", |it| {
        match xml::root(&it.sample.bytes)?.as_str() {
            "graphml" => sure(Format::Graphml),
            "gexf" => sure(Format::Gexf),
            _ => None,
        }
    }),
    rule("graph-key", "it opens with GML's graph [", |it| is(Format::Gml, gml::opens(it.sample))),
    rule("json-opening", "it opens as JSON does", |it| is(Format::Json, json::opens(it.sample))),
    rule("metadata", "it opens with TNTP's counts in angle brackets", |it| {
        is(Format::Tntp, tntp::opens(it.first()))
    }),
    rule("statement", "the first line is a statement of N-Triples", |it| {
        is(Format::Triples, !it.is_a_table && ntriples::opens(it.sample))
    }),
    rule("dl-header", "it opens with UCINET's DL and a setting such as N=5", |it| {
        is(Format::Dl, dl::opens(&it.lines))
    }),
    rule("graph-brace", "it opens with DOT's digraph { or graph {", |it| {
        is(Format::Dot, dot::opens(&it.sample.bytes))
    }),
    rule("lone-hash", "a lone # stands between numbered labels and pairs of those numbers", |it| {
        is(Format::Tgf, tgf::opens(it.sample))
    }),
    rule(
        "extension",
        "the name ends in .mtx or .tgf, or in .graph or .metis above a METIS header",
        |it| match it.extension.as_deref()? {
            "mtx" => sure(Format::Mtx),
            "tgf" => sure(Format::Tgf),
            "graph" | "metis" => is(Format::Metis, metis::opens(it.first())),
            _ => None,
        },
    ),
    rule(
        "counts-line",
        "it opens with the counts n m, which fit its edges and cannot be one",
        |it| is(Format::Counted, !it.has_table_flags && counted::opens(it.sample)),
    ),
    rule(
        "python-list",
        "each line has a name, a tab, and a list or dictionary of strings or numbers",
        |it| is(Format::Stripes, !it.has_table_flags && stripes::opens(it.sample)),
    ),
    LABELLED_GRID,
];

const LABELLED_GRID: Rule<Test> = rule(
    "labelled-grid",
    "labels are above numbers, and the row labels or the diagonal fit a matrix",
    |it| matrix::by_labels(it.sample).filter(|_| !it.is_a_table),
);

const TABLE: Why = why("no-mark", "no other format is recognised");

impl<'a> Clues<'a> {
    fn new(sample: &'a Block, options: &ReadOptions) -> Self {
        let data = sample.lines().filter(|line| !line.is_blank() && !is_comment(line.text));
        Self {
            sample,
            lines: data.take(TITLE_ROWS).map(|line| line.text.trim_ascii()).collect(),
            extension: source::extension(&sample.file),
            is_a_table: options.says_edges(),
            has_table_flags: options.has_table_flags(),
            kinds: options.kinds,
        }
    }

    fn first(&self) -> &[u8] {
        self.lines.first().copied().unwrap_or_default()
    }
}

fn is(format: Format, has_its_mark: bool) -> Option<Guess<Format>> {
    if has_its_mark { sure(format) } else { None }
}

/// Returns the format. Records are recognised whatever `--from` says, so that a loop can repeat one
/// command.
pub fn format(sample: &Block, options: &ReadOptions) -> Result<Decision<Format>> {
    let is_records = records::first_tag(&sample.bytes, options.kinds).is_some();
    if let Some(said) = said(options).filter(|_| !is_records) {
        return Ok(said);
    }
    let clues = Clues::new(sample, options);
    if let Some(decision) = decide(RULES, |test| test(&clues)) {
        return Ok(decision);
    }
    if let Some(kind) = foreign::name(sample, clues.extension.as_deref()) {
        bail!(
            "{}: this is {kind}, which is not read; export the graph as an edge list or GraphML",
            sample.file
        );
    }
    Ok(Decision::by(TABLE, Format::Delimited))
}

/// Returns the format of a table that `table-cat` has printed. Its cells may look like anything.
pub fn converted(sample: &Block, options: &ReadOptions) -> Decision<Format> {
    let matrix = || decide(&[LABELLED_GRID], |test| test(&Clues::new(sample, options)));
    said(options).or_else(matrix).unwrap_or(Decision::by(TABLE, Format::Delimited))
}

fn said(options: &ReadOptions) -> Option<Decision<Format>> {
    let format = if options.nodes.link.is_empty() { options.format? } else { Format::Delimited };
    Some(Decision::by(SAID, format))
}
