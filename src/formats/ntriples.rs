//! N-Triples and N-Quads: each statement is an edge from its subject to its object. Names keep
//! their angle brackets, and `\u` escapes are decoded. A literal object is not a vertex.

use std::borrow::Cow;

use anyhow::{Result, anyhow};

use super::{Input, Syntax};
use crate::io::block::Block;
use crate::io::diagnostics::quoted;

/// RDF 1.2 may name its `VERSION` on a line of its own.
fn is_data(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    let is_version =
        line.strip_prefix(b"VERSION").is_some_and(|it| it.trim_ascii().starts_with(b"\""));
    line.first().is_some_and(|&first| first != b'#') && !is_version
}

pub fn opens(sample: &Block) -> bool {
    sample.lines().find(|line| is_data(line.text)).is_some_and(|it| statement(it.text).is_some())
}

pub const SYNTAX: Syntax = Syntax { can_split: true, ..Syntax::new(read) };

fn read(input: Input) -> Result<()> {
    let found = input.in_parallel(|block, batch| {
        batch.each_line(block, |line, batch| {
            if !is_data(line.text) {
                return Ok(());
            }
            let (subject, object) = statement(line.text).ok_or_else(|| {
                let remedy = "mend the line, or use --skip-bad-rows";
                anyhow!("{} is not <subject> <predicate> <object> .; {remedy}", quoted(line.text))
            })?;
            batch.head(&unescaped(subject))?;
            object.map_or(Ok(()), |object| batch.target(&unescaped(object), None, false))
        })?;
        Ok(0)
    });
    found.map(drop)
}

/// Decodes escapes such as `\u00E9` and `\U0001F600` in an IRI, except those of control characters.
fn unescaped(iri: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr(b'\\', iri).is_none() {
        return iri.into();
    }
    let decoded = |part: &[u8]| {
        let length = match part.first()? {
            b'u' => 5,
            b'U' => 9,
            _ => return None,
        };
        let code = u32::from_str_radix(str::from_utf8(part.get(1..length)?).ok()?, 16).ok()?;
        let character = char::from_u32(code).filter(|it| !it.is_control())?;
        Some([character.to_string().as_bytes(), &part[length..]].concat())
    };
    let mut parts = iri.split(|&byte| byte == b'\\');
    let mut plain = parts.next().unwrap_or_default().to_vec();
    parts.for_each(|part| plain.extend(decoded(part).unwrap_or_else(|| [b"\\", part].concat())));
    plain.into()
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

/// Splits `text` after the IRI or blank node that it starts with.
fn resource(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.trim_ascii_start();
    let length = match text {
        [b'<', ..] => memchr::memchr(b'>', text)? + 1,
        [b'_', b':', ..] => word_length(text),
        _ => return None,
    };
    Some(text.split_at(length))
}

/// Returns the text after a literal: `"text"`, `"text"@en` or `"1"^^<type>`.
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

/// Returns the length of a word. A word may contain full stops, but a final one ends the statement.
fn word_length(text: &[u8]) -> usize {
    let length =
        text.iter().take_while(|it| !it.is_ascii_whitespace() && !b"<\"".contains(it)).count();
    length - usize::from(text[..length].ends_with(b"."))
}
