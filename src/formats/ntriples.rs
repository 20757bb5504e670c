//! N-Triples and N-Quads: each statement is an edge from its subject to its object. Names stay as
//! they are written, brackets included. A literal is a value of its subject, and no vertex.

use anyhow::{Result, anyhow};

use super::Input;
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::table::rules::{Why, why};

const LITERALS: Why = why("literal", "a value in quotes belongs to its subject");

fn is_data(line: &[u8]) -> bool {
    line.trim_ascii().first().is_some_and(|&first| first != b'#')
}

pub fn opens(sample: &Block) -> bool {
    sample.lines().find(|line| is_data(line.text)).is_some_and(|it| statement(it.text).is_some())
}

pub fn read(input: Input) -> Result<()> {
    input.findings.note("literals", "no vertices", LITERALS);
    let found = input.in_parallel(|block, batch| {
        batch.each_line(block, |line, batch| {
            if !is_data(line.text) {
                return Ok(());
            }
            let (subject, object) = statement(line.text).ok_or_else(|| {
                let remedy = "mend the line, or use --skip-bad-rows";
                anyhow!("{} is not <subject> <predicate> <object> .; {remedy}", quoted(line.text))
            })?;
            batch.head(subject)?;
            object.map_or(Ok(()), |object| batch.target(object, None, false))
        })?;
        Ok(0)
    });
    found.map(drop)
}

/// The subject, and the object unless it is a literal.
fn statement(line: &[u8]) -> Option<(&[u8], Option<&[u8]>)> {
    let (subject, rest) = resource(line)?;
    let (_, rest) = resource(rest).filter(|(predicate, _)| predicate.starts_with(b"<"))?;
    let (object, rest) = match resource(rest) {
        Some((object, rest)) => (Some(object), rest),
        None => (None, after_literal(rest.trim_ascii_start())?),
    };
    let rest = resource(rest).map_or(rest, |(_graph, rest)| rest);
    let rest = rest.trim_ascii_start().strip_prefix(b".")?;
    (!is_data(rest)).then_some((subject, object))
}

/// The IRI or blank node that `text` starts with, and what follows it.
fn resource(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.trim_ascii_start();
    let length = match text {
        [b'<', ..] => memchr::memchr(b'>', text)? + 1,
        [b'_', b':', ..] => word_length(text),
        _ => return None,
    };
    Some(text.split_at(length))
}

/// What follows `"text"`, `"text"@en` or `"1"^^<type>`.
fn after_literal(text: &[u8]) -> Option<&[u8]> {
    let mut rest = text.strip_prefix(b"\"")?;
    loop {
        rest = match &rest[memchr::memchr2(b'"', b'\\', rest)?..] {
            [b'"', b'^', b'^', kind @ ..] => return Some(resource(kind)?.1),
            [b'"', language @ ..] if language.starts_with(b"@") => {
                return Some(&language[word_length(language)..]);
            }
            [b'"', after @ ..] => return Some(after),
            escape => escape.get(2..)?,
        };
    }
}

/// A word may have full stops inside it, but the one at its end closes the statement.
fn word_length(text: &[u8]) -> usize {
    let length =
        text.iter().take_while(|it| !it.is_ascii_whitespace() && !b"<\"".contains(it)).count();
    length - usize::from(text[..length].ends_with(b"."))
}
