//! DIMACS: `p TYPE n m`, then arcs `a u v weight` or undirected edges `e u v`.

use anyhow::{Result, anyhow, bail};

use super::Input;
use super::numbered::Declared;
use crate::io::block::{Block, Line};
use crate::io::diagnostics::quoted;
use crate::io::number::{count, finite};
use crate::table::fields::words;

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
    problem(sample).is_some()
}

pub fn read(mut input: Input) -> Result<()> {
    let sample = std::mem::take(&mut input.sample);
    let (line, kind, vertices, edges) = problem(&sample).ok_or_else(|| {
        anyhow!("{}: there is no problem line; put p sp VERTICES ARCS before the arcs", sample.file)
    })?;
    let declared = Declared::new(&sample, line, vertices, edges, input.options.ignore_counts)?;
    // A minimum-cost flow arc has two capacities before its cost.
    let unused = if kind == b"min" { 2 } else { 0 };
    input.text.skip(line.end());
    declared.list_vertices(&mut input)?;
    let found = input.in_parallel(|block, batch| {
        let mut found = 0;
        block.each_line(|line| {
            let mut words = words(line.text);
            match (words.next(), words.next(), words.next()) {
                (Some(mark @ (b"a" | b"e")), Some(from), Some(to)) => {
                    let weight = words.nth(unused).map(finite).transpose()?;
                    batch.integer_head(declared.vertex(from)?);
                    batch.integer_target(declared.vertex(to)?, weight, mark == b"e")?;
                    found += 1;
                }
                // Lines that describe a vertex say nothing of the graph.
                (Some(b"n" | b"v"), ..) => {}
                _ if is_comment(line.text) => {}
                _ => bail!("{} is not an arc, a FROM TO WEIGHT; mend the line", quoted(line.text)),
            }
            Ok(())
        })?;
        Ok(found)
    })?;
    // Colouring benchmarks often count each undirected edge twice.
    let counted_twice = kind != b"sp" && 2 * found == edges;
    declared.check("edges", edges, if counted_twice { edges } else { found })
}
