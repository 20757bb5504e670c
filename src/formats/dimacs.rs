//! DIMACS: `p TYPE n m`, then arcs `a u v weight` or undirected edges `e u v`.

use ahash::AHashMap;
use anyhow::{Result, anyhow, bail};

use super::numbered::DeclaredCounts;
use super::{Input, Syntax};
use crate::ingest::batch::Batch;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::quoted;
use crate::io::number::{count, finite};
use crate::table::fields::words;

/// These problem types have two counts too, but are formulas and hitting sets.
const NO_GRAPHS: [&[u8]; 4] = [b"cnf", b"wcnf", b"dnf", b"hs"];

fn is_comment(line: &[u8]) -> bool {
    line.trim_ascii().first().is_none_or(|first| b"c#%".contains(first))
}

/// The problem line, with its type and its counts of vertices and edges.
fn problem(sample: &Block) -> Option<(Line<'_>, &[u8], u64, u64)> {
    let line = sample.lines().find(|line| !is_comment(line.text))?;
    match words(line.text).take(5).collect::<Vec<_>>()[..] {
        [b"p", kind, vertices, edges] if kind.iter().all(u8::is_ascii_alphabetic) => {
            Some((line, kind, count(vertices).ok()?, count(edges).ok()?))
        }
        _ => None,
    }
}

pub fn has_problem_line(sample: &Block) -> bool {
    problem(sample).is_some() && !is_of_another_problem(sample)
}

/// Returns whether the problem line is for something other than a graph, like `p cnf 3 2` or `p ocr
/// 2 2 2`.
pub fn is_of_another_problem(sample: &Block) -> bool {
    let Some(line) = sample.lines().find(|line| !is_comment(line.text)) else { return false };
    match &words(line.text).collect::<Vec<_>>()[..] {
        [b"p", b"aux", b"sp", ..] => true,
        [b"p", kind @ [_, _, ..], counts @ ..] => {
            kind.iter().all(u8::is_ascii_alphabetic)
                && (counts.len() > 2 || (counts.len() == 2 && NO_GRAPHS.contains(kind)))
                && counts.iter().all(|it| count(it).is_ok())
        }
        _ => false,
    }
}

struct Edge {
    ends: [u64; 2],
    weight: Option<f64>,
    is_mutual: bool,
}

struct ArcParser {
    declared: DeclaredCounts,
    /// The number of fields between an arc's target and its weight.
    unused: usize,
}

pub const SYNTAX: Syntax = Syntax::new(read);

fn read(mut input: Input) -> Result<()> {
    let sample = std::mem::take(&mut input.sample);
    let (line, kind, vertices, edges) = problem(&sample).ok_or_else(|| {
        anyhow!("{}: there is no problem line; put p sp VERTICES ARCS before the arcs", sample.file)
    })?;
    let declared = DeclaredCounts::new(&sample, line, vertices, edges, input.options)?;
    input.text.skip(line.end())?;
    declared.list_vertices(&mut input)?;
    // A minimum-cost flow arc has two capacities before its cost.
    let parser = ArcParser { declared, unused: if kind == b"min" { 2 } else { 0 } };
    if !matches!(kind, b"edge" | b"edges" | b"col") {
        let found = input.in_parallel(|block, batch| parser.parse(block, batch, |_| true))?;
        let is_counted_twice = kind != b"sp" && 2 * found == edges;
        return parser.declared.check("edges", edges, if is_counted_twice { edges } else { found });
    }
    // Colouring benchmarks often list each undirected edge both ways, or count it twice.
    let (mut unanswered, mut found, mut repeats) = (AHashMap::new(), 0, 0);
    let mut is_new = |edge: &Edge| {
        let ([from, to], weight) = (edge.ends, edge.weight.map(f64::to_bits));
        match unanswered.get_mut(&(to, from, weight)) {
            Some(waiting @ 1..) if edge.is_mutual && from != to => *waiting -= 1,
            _ => {
                *unanswered.entry((from, to, weight)).or_insert(0_u64) += u64::from(edge.is_mutual);
                return true;
            }
        }
        repeats += 1;
        false
    };
    input.in_turn(|block, batch| parser.parse(block, batch, &mut is_new).map(|it| found += it))?;
    let agrees = [2 * found, found - repeats].contains(&edges);
    parser.declared.check("edges", edges, if agrees { edges } else { found })
}

impl ArcParser {
    /// Adds the edges that `wanted` accepts. Returns the number of edge lines, bad ones included.
    #[inline]
    fn parse(
        &self,
        block: &Block,
        batch: &mut Batch,
        mut wanted: impl FnMut(&Edge) -> bool,
    ) -> Result<u64> {
        let mut found = 0;
        batch.each_line(block, |line, batch| {
            let mut words = words(line.text);
            let (mark, from, to) = match (words.next(), words.next(), words.next()) {
                (Some(mark @ (b"a" | b"e")), Some(from), Some(to)) => (mark, from, to),
                // The PACE challenges leave the mark out.
                (Some(from @ [b'0'..=b'9', ..]), Some(to), None) => (&b"e"[..], from, to),
                // These lines describe a vertex, the geometry, or a generator's parameters.
                (Some(b"n" | b"v" | b"d" | b"x"), ..) => return Ok(()),
                _ if is_comment(line.text) => return Ok(()),
                _ => bail!(
                    "{} is not an arc, a FROM TO WEIGHT; mend the line, or use --skip-bad-rows",
                    quoted(line.text)
                ),
            };
            found += 1;
            let edge = Edge {
                ends: [self.declared.vertex(from)?, self.declared.vertex(to)?],
                weight: words.nth(self.unused).map_or(Ok(None), |it| batch.weight(finite(it)))?,
                is_mutual: mark == b"e",
            };
            if !wanted(&edge) {
                return Ok(());
            }
            batch.integer_head(edge.ends[0]);
            batch.integer_target(edge.ends[1], edge.weight, edge.is_mutual)
        })?;
        Ok(found)
    }
}
