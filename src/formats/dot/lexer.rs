//! DOT's tokens: <https://graphviz.org/doc/info/lang.html>.

use std::io::BufRead;

use anyhow::{Result, bail, ensure};

use crate::formats::stream::{decoded, take_while};
use crate::io::diagnostics::quoted;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Clone, PartialEq)]
pub enum Token {
    Id(Id),
    Keyword(&'static str),
    /// `->` or `--`.
    Edge {
        is_directed: bool,
    },
    Mark(u8),
    End,
}

/// A name, a number, a quoted string or an HTML string.
#[derive(Clone, Default, PartialEq)]
pub struct Id {
    pub text: String,
    pub is_html: bool,
}

/// Returns the keyword that a word spells, in any letter case.
pub fn keyword(word: &[u8]) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

pub fn token(bytes: &mut impl BufRead) -> Result<Token> {
    let Some(first) = skip_comments(bytes)? else { return Ok(Token::End) };
    if is_in_word(first) {
        return word(bytes, Vec::new());
    }
    bytes.consume(1);
    Ok(match (first, peek(bytes)?) {
        (b'"', _) => Token::Id(Id { text: decoded(string(bytes)?), is_html: false }),
        (b'<', _) => Token::Id(Id { text: decoded(html(bytes)?), is_html: true }),
        (b'-', Some(second @ (b'>' | b'-'))) => {
            bytes.consume(1);
            Token::Edge { is_directed: second == b'>' }
        }
        (b'-', Some(b'.' | b'0'..=b'9')) => word(bytes, vec![first])?,
        _ => Token::Mark(first),
    })
}

fn peek(bytes: &mut impl BufRead) -> Result<Option<u8>> {
    Ok(bytes.fill_buf()?.first().copied())
}

fn next(bytes: &mut impl BufRead) -> Result<Option<u8>> {
    Ok(peek(bytes)?.inspect(|_| bytes.consume(1)))
}

/// Skips white space and comments, and returns the byte after them.
fn skip_comments(bytes: &mut impl BufRead) -> Result<Option<u8>> {
    loop {
        let first = peek(bytes)?;
        let Some(first) = first.filter(|it| it.is_ascii_whitespace() || b"#/".contains(it)) else {
            return Ok(first);
        };
        bytes.consume(1);
        match (first, if first == b'/' { next(bytes)? } else { None }) {
            (b'#', _) | (_, Some(b'/')) => _ = take_while(bytes, |it| it != b'\n' && it != b'\r')?,
            (_, Some(b'*')) => loop {
                take_while(bytes, |byte| byte != b'*')?;
                ensure!(next(bytes)?.is_some(), "a comment is not closed; add its */");
                if peek(bytes)? == Some(b'/') {
                    break bytes.consume(1);
                }
            },
            (b'/', _) => bail!("a / stands outside quotes; put its name in double quotes"),
            _ => {}
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | 0x80..)
}

/// Reads a name or a number. Graphviz would split `2a`, `a.1` and `a-1` into two names, which nobody
/// means, so those are errors.
fn word(bytes: &mut impl BufRead, mut word: Vec<u8>) -> Result<Token> {
    let (rest, after) = take_while(bytes, is_in_word)?;
    word.extend(rest);
    let digits = word.strip_prefix(b"-").unwrap_or(&word);
    let is_whole = match digits[0] {
        b'.' | b'0'..=b'9' => {
            let others = digits.iter().filter(|byte| !byte.is_ascii_digit());
            digits != b"." && matches!(Vec::from_iter(others)[..], [] | [b'.'])
        }
        _ => !word.contains(&b'.'),
    };
    let has_hyphen =
        after == Some(b'-') && matches!(bytes.fill_buf()?, [_, next, ..] if is_in_word(*next));
    ensure!(is_whole && !has_hyphen, "the name at {} needs double quotes; add them", quoted(&word));
    let id = |word| Token::Id(Id { text: decoded(word), is_html: false });
    Ok(keyword(&word).map_or_else(|| id(word), Token::Keyword))
}

/// Reads the rest of a quoted string, and any strings that `+` joins to it. A backslash escapes only
/// a quote or a line end, and otherwise stays.
fn string(bytes: &mut impl BufRead) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    loop {
        text.extend(take_while(bytes, |byte| byte != b'"' && byte != b'\\')?.0);
        match next(bytes)? {
            Some(b'"') if skip_comments(bytes)? != Some(b'+') => return Ok(text),
            Some(b'"') => {
                bytes.consume(1);
                skip_comments(bytes)?;
                ensure!(next(bytes)? == Some(b'"'), "no quoted string follows a +; remove it");
            }
            Some(_) => match next(bytes)? {
                Some(b'"') => text.push(b'"'),
                Some(b'\r') if peek(bytes)? == Some(b'\n') => bytes.consume(1),
                Some(b'\n') | None => {}
                Some(other) => text.extend([b'\\', other]),
            },
            None => bail!("a quote is not closed; close it"),
        }
    }
}

/// Reads the rest of an HTML string, whose angle brackets are balanced.
fn html(bytes: &mut impl BufRead) -> Result<Vec<u8>> {
    let (mut text, mut depth) = (Vec::new(), 0_usize);
    loop {
        match next(bytes)? {
            Some(b'>') if depth == 0 => return Ok(text),
            Some(byte) => {
                depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
                text.push(byte);
            }
            None => bail!("a < is not closed; add its >"),
        }
    }
}
