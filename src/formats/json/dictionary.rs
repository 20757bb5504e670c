//! A dictionary from each vertex to its neighbours, as NetworkX's `to_dict_of_lists` and
//! `to_dict_of_dicts` make it: `["b", "c"]`, `[["b", 2.5]]`, `{"b": 2.5}` or `{"b": {"weight": 2.5}}`.

use std::borrow::Cow;

use ahash::AHashSet;
use anyhow::{Result, anyhow, bail};

use super::node_link::JsonRole;
use super::object::{self, Object, items, text, value_type};
use super::parser::Parser;
use crate::formats::document::{self, Document};
use crate::formats::roles::vocabulary::named_ends;
use crate::formats::unread::Unread;
use crate::formats::{Input, Syntax};
use crate::io::block::{Block, at};
use crate::io::diagnostics::quoted;
use crate::table::dialect::SAMPLE_ROWS;
use crate::table::header::name_words;

/// An object with this many keys of one form is no record.
const TELLING_KEYS: usize = 20;

pub const SYNTAX: Syntax = Syntax { has_cells_as_names: true, ..document::syntax(read) };

/// A name, and the JSON of its weight or attributes.
type Neighbour<'a> = (Cow<'a, str>, Option<&'a str>);

/// Returns whether the text starts as such a dictionary, and not as node-link JSON, as one edge, or
/// as a table's columns.
pub fn opens(sample: &Block) -> bool {
    let mut parser = Parser { unread: Unread::new(String::new(), &sample.bytes[..]) };
    let (mut keys, mut named, mut has_values, mut fits) =
        (Vec::new(), AHashSet::new(), false, true);
    let mut last_key = String::new();
    let outcome = parser.each_entry(|parser, key| {
        key.clone_into(&mut last_key);
        let json = parser.value()?;
        let found = neighbours(&json).inspect_err(|_| fits = false)?;
        has_values |= found.iter().any(|(_, value)| value.is_some());
        named.extend(found.into_iter().map(|(name, _)| name.into_owned()));
        keys.push(key.to_owned());
        if keys.len() < SAMPLE_ROWS { Ok(()) } else { bail!("enough") }
    });
    let is_cut = outcome.is_err();
    let is_alone = is_cut || parser.end().is_ok();
    // Keys such as `nodes` and `source` are vertices only if they are neighbours too.
    let mut others = keys.iter().chain([&last_key]).filter(|key| !named.contains(*key));
    let words: Vec<_> = others.clone().map(|key| name_words(key.as_bytes())).collect();
    let has_other_keys =
        named_ends(&words).is_some() || others.any(|key| JsonRole::of(key).is_some());
    let has_mention = keys.iter().any(|key| named.contains(key));
    let is_likely = keys.len() >= TELLING_KEYS || (!has_other_keys && (has_mention || !has_values));
    fits && is_alone && is_likely && keys.len() > usize::from(is_cut)
}

fn read(input: Input) -> Result<()> {
    let mut document = Document::new(input.options, &input.sample);
    let mut parser = super::parser_of(input.text);
    parser.each_entry(|parser, key| {
        let (line, json) = (parser.unread.line, parser.value()?);
        add(key, &json, line, &mut document)
            .map_err(|it| at(format_args!("{}:{line}", parser.unread.file), it))
    })?;
    parser.end()?;
    input.attributes.extend(document.send(input.options, input.findings, input.sink)?);
    Ok(())
}

fn add(head: &str, json: &str, line: u64, document: &mut Document) -> Result<()> {
    document.node(head, line)?;
    for (name, value) in neighbours(json)? {
        document.edge([Some(head), Some(&name)], None, line)?;
        let attributes = value.and_then(|json| Object::parse(json).ok()).map(|object| object.0);
        let weight = value.map(|json| ("weight".into(), json));
        for (key, json) in attributes.unwrap_or_else(|| Vec::from_iter(weight)) {
            document.value(&key, &text(json), value_type(json));
        }
    }
    Ok(())
}

fn neighbours(json: &str) -> Result<Vec<Neighbour<'_>>> {
    let is_scalar = |json: &str| !json.starts_with(['[', '{']);
    let is_weight = |json: &str| json.starts_with(|it: char| it == '-' || it.is_ascii_digit());
    // NetworkX's multigraphs have a further level of objects, one for each repeated edge.
    let is_flat =
        |json| object::entries(json).is_ok_and(|all| !all.iter().any(|it| it[1].starts_with('{')));
    let weighted = |[name, value]: [_; 2]| {
        (is_scalar(name) && (is_weight(value) || is_flat(value))).then(|| (text(name), Some(value)))
    };
    let found = match json.as_bytes() {
        b"null" => Some(Vec::new()),
        [b'{', ..] => object::entries(json)?.into_iter().map(weighted).collect(),
        [b'[', ..] => match items(json)? {
            all if all.iter().all(|it| is_scalar(it)) => {
                Some(all.iter().map(|it| (text(it), None)).collect())
            }
            all => all.iter().map(|pair| weighted(items(pair).ok()?.try_into().ok()?)).collect(),
        },
        _ => None,
    };
    let remedy = r#"write ["b", "c"], or with weights {"b": 2.5}"#;
    found.ok_or_else(|| anyhow!("{} is no list of neighbours; {remedy}", quoted(json.as_bytes())))
}
