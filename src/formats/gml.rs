//! GML: nested lists of keys and values. A graph is undirected unless it says `directed 1`.

use std::io::BufRead;

use anyhow::{Result, anyhow, bail, ensure};

use super::document::{self, Document, LabelKind, SECOND_GRAPH};
use super::stream::{Stream, decoded, take_while};
use super::{Input, Syntax, entities};
use crate::column::typed::ValueType;
use crate::io::block::Block;
use crate::io::diagnostics::quoted;
use crate::limits;

/// At most this many keys, such as `Creator`, may precede the graph.
const OPENING_KEYS: usize = 8;

const CUT_OFF: &str = "the file ends before its last ]; fetch or write it again";

#[derive(PartialEq)]
enum Token {
    Open,
    Close,
    /// A key or a number.
    Word(String),
    Text(String),
}

/// The keys and scalar values of a node or an edge.
type Pairs = Vec<(String, String, ValueType)>;

pub fn opens(sample: &Block) -> bool {
    let mut bytes = &sample.bytes[..];
    let mut next = || token(&mut bytes).ok().flatten();
    for _ in 0..OPENING_KEYS {
        match (next(), next()) {
            (Some(Token::Word(key)), Some(Token::Open)) if key == "graph" => {
                // `graph ⇥ [a, b]` is an adjacency list for a vertex called `graph`.
                return match (next(), next()) {
                    (Some(Token::Word(key)), value) => is_key(&key) && value != Some(Token::Close),
                    (_, after) => after.is_none(),
                };
            }
            (Some(Token::Word(key)), Some(Token::Text(_))) if is_key(&key) => {}
            (Some(Token::Word(key)), Some(_)) if key.eq_ignore_ascii_case("version") => {}
            _ => break,
        }
    }
    false
}

pub const SYNTAX: Syntax = document::syntax(read);

fn read(input: Input) -> Result<()> {
    let (mut stream, mut document) =
        (Stream::new(input.text), Document::new(input.options, &input.sample));
    document.is_undirected = true;
    parse(&mut stream, &mut document).map_err(|error| stream.position.error(error))?;
    input.attributes.extend(document.send(input.options, input.findings, input.sink)?);
    Ok(())
}

fn parse(stream: &mut Stream, document: &mut Document) -> Result<()> {
    let (mut path, mut pairs, mut line, mut has_graph) =
        (Vec::<String>::new(), Pairs::new(), 0, false);
    while let Some(first) = token(stream)? {
        let is_in_graph = path.first().is_some_and(|key| key == "graph");
        let key = match first {
            Token::Word(key) if is_key(&key) => key,
            Token::Close => {
                let key = path.pop().ok_or_else(|| anyhow!("a ] closes nothing; remove it"))?;
                match key.as_str() {
                    "node" if is_in_graph && path.len() == 1 => node(&pairs, line, document)?,
                    "edge" if is_in_graph && path.len() == 1 => edge(&pairs, line, document)?,
                    _ => {}
                }
                continue;
            }
            Token::Word(other) | Token::Text(other) => {
                bail!("{} stands where a key should; mend the line", quoted(other.as_bytes()))
            }
            Token::Open => bail!("a [ has no key before it; mend the line"),
        };
        let value = token(stream)?.ok_or_else(|| anyhow!(CUT_OFF))?;
        let kind = if let Token::Word(word) = &value {
            ValueType::of_number(word)
        } else {
            ValueType::Text
        };
        match value {
            Token::Open => {
                ensure!(path.len() < limits::NESTING, limits::too_deep());
                ensure!(
                    !(path.is_empty() && key == "graph" && std::mem::replace(&mut has_graph, true)),
                    SECOND_GRAPH
                );
                if path.len() == 1 {
                    (pairs, line) = (Pairs::new(), stream.position.line());
                }
                path.push(key);
            }
            Token::Close => bail!("{} has no value; give it one", quoted(key.as_bytes())),
            Token::Word(value) | Token::Text(value) => match path.len() {
                1 if is_in_graph && key == "directed" => {
                    document.is_undirected = is_undirected(&value)?
                }
                2 => pairs.push((key, value, kind)),
                _ => {}
            },
        }
    }
    ensure!(path.is_empty(), CUT_OFF);
    ensure!(has_graph, "there is no graph [ … ]; check --from");
    Ok(())
}

fn get<'a>(pairs: &'a Pairs, wanted: &str) -> Option<&'a str> {
    pairs.iter().find(|(key, ..)| key == wanted).map(|(_, value, _)| value.as_str())
}

fn node(pairs: &Pairs, line: u64, document: &mut Document) -> Result<()> {
    let vertex = document.node(get(pairs, "id").unwrap_or_default(), line)?;
    for (key, value, kind) in pairs.iter().filter(|(key, ..)| key != "id") {
        document.node_value(vertex, key, value, Some(*kind));
    }
    document.label(vertex, LabelKind::Label, get(pairs, "label").unwrap_or_default())?;
    document.label(vertex, LabelKind::Name, get(pairs, "name").unwrap_or_default())
}

fn edge(pairs: &Pairs, line: u64, document: &mut Document) -> Result<()> {
    let ends = ["source", "target"].map(|key| get(pairs, key).filter(|id| !id.is_empty()));
    document.edge(ends, get(pairs, "directed").map(is_undirected).transpose()?, line)?;
    for (key, value, kind) in pairs {
        if !["source", "target", "directed"].contains(&key.as_str()) {
            document.value(key, value, Some(*kind));
        }
    }
    Ok(())
}

fn is_undirected(directed: &str) -> Result<bool> {
    match directed {
        "0" | "false" => Ok(true),
        "1" | "true" => Ok(false),
        _ => bail!("directed is {}; write 0 or 1", quoted(directed.as_bytes())),
    }
}

fn is_key(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_') && !word.contains(',')
}

fn token(bytes: &mut impl BufRead) -> Result<Option<Token>> {
    loop {
        let (_, Some(first)) = take_while(bytes, |byte| byte.is_ascii_whitespace())? else {
            return Ok(None);
        };
        if !b"[]\"#".contains(&first) {
            let is_in_word = |byte: u8| !byte.is_ascii_whitespace() && !b"[]\"".contains(&byte);
            return Ok(Some(Token::Word(decoded(take_while(bytes, is_in_word)?.0))));
        }
        bytes.consume(1);
        match first {
            b'[' => return Ok(Some(Token::Open)),
            b']' => return Ok(Some(Token::Close)),
            b'#' => drop(take_while(bytes, |byte| byte != b'\n' && byte != b'\r')?),
            _ => {
                let (text, quote) = take_while(bytes, |byte| byte != b'"')?;
                ensure!(quote.is_some(), "a quote is not closed; close it");
                bytes.consume(1);
                return Ok(Some(Token::Text(entities::expand(&decoded(text)).into())));
            }
        }
    }
}
