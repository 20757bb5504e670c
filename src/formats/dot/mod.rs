//! Graphviz DOT. The [`lexer`] and the [`parser`] follow Graphviz's grammar, and [`graph`] gives the
//! attributes their meaning.

mod graph;
mod labels;
mod lexer;
mod parser;
pub mod write;

use anyhow::{Result, ensure};

use self::graph::DotGraph;
use self::parser::Parser;
use super::stream::Stream;
use super::{Input, Syntax, document};
use crate::io::diagnostics::WarnOnce;

pub const SYNTAX: Syntax = document::syntax(read);

/// Returns whether a text opens as a graph does, below any comments.
pub fn opens(text: &[u8]) -> bool {
    // `graph ⇥ {a, b}` is an adjacency list for a vertex called `graph`.
    let first = text.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_end();
    let is_a_list = first.starts_with(b"graph\t")
        && first.ends_with(b"}")
        && !first.windows(2).any(|pair| pair == b"--");
    !is_a_list && matches!(Parser::new(text).opening(), Ok(Some(_)))
}

/// Several graphs in one file are read like several files.
fn read(input: Input) -> Result<()> {
    let Input { text, sample, options, findings, sink, attributes, .. } = input;
    let stream = Stream::new(text);
    let (position, mut parser) = (stream.position.clone(), Parser::new(stream));
    let (is_own, mut count, merged) =
        (sample.bytes.starts_with(write::OPENING.as_bytes()), 0, WarnOnce::default());
    while let Some(opening) = parser.opening().map_err(|error| position.error(error))? {
        count += 1;
        if count > 1 {
            let remedy = "if it is no part of the first, save each in a file of its own";
            merged.warn(|| {
                format!("{}: another graph is merged with the first; {remedy}", position.place())
            });
        }
        let mut graph = DotGraph::new(opening, is_own && count == 1, options, position.clone());
        let document = parser.body(&mut graph).and_then(|()| graph.finish());
        attributes
            .extend(document.map_err(|it| position.error(it))?.send(options, findings, sink)?);
    }
    ensure!(count > 0, position.error("there is no digraph { … }; check --from"));
    Ok(())
}
