//! A JSON object as a row of named cells. A value stays JSON text until it is needed, so that a long
//! integer is not rounded.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::column::typed::ValueType;
use crate::names::strings::are_equal;

/// Cytoscape, graphology and others nest some or all of an edge's keys under one of these.
const WRAPPERS: [&str; 4] = ["data", "attributes", "properties", "metadata"];

/// The keys that identify a node, most likely first.
pub const ID_KEYS: [&str; 2] = ["id", "key"];
pub const NAME_KEYS: [&str; 2] = ["name", "label"];

/// The JSON of a key and of its value.
pub type Entry<'a> = [&'a str; 2];

/// The entries of an object and of its wrappers.
#[derive(Default)]
pub struct Object<'a>(pub Vec<(Cow<'a, str>, &'a str)>);

impl<'a> Object<'a> {
    pub fn parse(json: &'a str) -> serde_json::Result<Self> {
        let (mut all, mut object) = (Vec::new(), Self::default());
        if plain_entries(json, &mut all) != Some(json.len()) {
            all = unwrapped_entries(json)?;
        }
        object.refill(all.into_iter());
        Ok(object)
    }

    #[inline]
    pub fn refill(&mut self, entries: impl Iterator<Item = Entry<'a>>) {
        self.0.clear();
        self.0.extend(entries.map(|[key, value]| (text(key), value)));
    }

    #[inline]
    pub fn raw(&self, wanted: &str) -> Option<&'a str> {
        self.0
            .iter()
            .find(|(key, _)| are_equal(key.as_bytes(), wanted.as_bytes()))
            .map(|&(_, value)| value)
    }

    pub fn get(&self, key: &str) -> Option<Cow<'a, str>> {
        self.raw(key).map(text)
    }

    /// Returns the first non-empty value among `keys`.
    pub fn first_of(&self, keys: &[&str]) -> Option<Cow<'a, str>> {
        keys.iter().find_map(|key| self.get(key).filter(|value| !value.is_empty()))
    }
}

/// Returns the name in an edge's source or target. D3 may store a whole node object there.
#[inline(always)]
pub fn node_name(json: &str) -> Option<Cow<'_, str>> {
    if !json.starts_with('{') {
        return Some(text(json));
    }
    let node = Object::parse(json).ok()?;
    node.first_of(&ID_KEYS).or_else(|| node.first_of(&NAME_KEYS))
}

/// Returns a JSON value as cell text. `null` is empty. A list, which is how NetworkX writes a
/// tuple, loses its spaces.
#[inline(always)]
pub fn text(json: &str) -> Cow<'_, str> {
    match json.as_bytes() {
        [b'"', inner @ .., b'"'] if inner.iter().all(|&it| it != b'\\') => {
            json[1..json.len() - 1].into()
        }
        [b'"' | b'[', ..] => decoded(json),
        b"null" => "".into(),
        _ => json.into(),
    }
}

fn decoded(json: &str) -> Cow<'_, str> {
    match serde_json::from_str(json) {
        Ok(serde_json::Value::String(text)) => text.into(),
        Ok(list) => list.to_string().into(),
        Err(_) => json.into(),
    }
}

/// Returns a value's type. The non-finite numbers, which have been quoted, have none.
pub fn value_type(json: &str) -> Option<ValueType> {
    match json {
        "\"NaN\"" | "\"Infinity\"" | "\"-Infinity\"" | "null" => None,
        "true" | "false" => Some(ValueType::Boolean),
        _ if json.starts_with('"') => Some(ValueType::Text),
        _ if json.starts_with(['[', '{']) => Some(ValueType::Json),
        _ => Some(ValueType::of_number(json)),
    }
}

/// Returns the JSON of each item of a list.
pub fn items(list: &str) -> serde_json::Result<Vec<&str>> {
    serde_json::from_str::<Vec<&RawValue>>(list)
        .map(|all| all.into_iter().map(RawValue::get).collect())
}

/// Returns an object's own entries.
pub fn entries(object: &str) -> serde_json::Result<Vec<Entry<'_>>> {
    serde_json::from_str(object).map(|Entries(all)| all)
}

fn unwrapped_entries(object: &str) -> serde_json::Result<Vec<Entry<'_>>> {
    let mut all = entries(object)?;
    let is_wrapper =
        |[key, value]: &mut Entry| value.starts_with('{') && WRAPPERS.contains(&&*text(key));
    for [_, wrapped] in all.extract_if(.., is_wrapper).collect::<Vec<_>>() {
        all.extend(entries(wrapped)?);
    }
    Ok(all)
}

/// Checks and returns the value at the start of `json`. If it is an object, fills the empty `found`
/// with the entries for an [`Object`].
#[inline]
pub fn first_value<'a>(json: &'a str, found: &mut Vec<Entry<'a>>) -> serde_json::Result<&'a str> {
    if let Some(length) = plain_entries(json, found) {
        return Ok(&json[..length]);
    }
    let value = <&RawValue>::deserialize(&mut serde_json::Deserializer::from_str(json))?.get();
    *found = if value.starts_with('{') { unwrapped_entries(value)? } else { Vec::new() };
    Ok(value)
}

/// The fast path, for an object whose values are plain decimals and strings without escapes. Adds its
/// entries and returns its length. For other text, returns `None`, and may have added some entries.
#[inline]
fn plain_entries<'a>(json: &'a str, found: &mut Vec<Entry<'a>>) -> Option<usize> {
    let bytes = json.as_bytes();
    let skip = |at: usize, test: fn(&u8) -> bool| {
        at + bytes[at..].iter().take_while(|it| test(it)).count()
    };
    let blanks = |at| skip(at, |byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t'));
    let after = |at: usize, mark: u8| (bytes.get(at) == Some(&mark)).then_some(at + 1);
    let string =
        |at| after(skip(after(at, b'"')?, |byte| !matches!(byte, b'"' | b'\\' | ..b' ')), b'"');
    let digits = |at| Some(skip(at, u8::is_ascii_digit)).filter(|&end| end > at);
    let number = |at| {
        let start = after(at, b'-').unwrap_or(at);
        let whole = after(start, b'0').or_else(|| digits(start))?;
        after(whole, b'.').map_or(Some(whole), digits)
    };
    let mut at = after(0, b'{')?;
    loop {
        let key = blanks(at);
        let key_end = string(key)?;
        let value = blanks(after(key_end, b':')?);
        let value_end = string(value).or_else(|| number(value))?;
        found.push([&json[key..key_end], &json[value..value_end]]);
        let next = blanks(value_end);
        match after(next, b',') {
            Some(next) => at = next,
            None => return after(next, b'}'),
        }
    }
}

struct Entries<'a>(Vec<Entry<'a>>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            self.0.push([key.get(), value.get()]);
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_fast_path_agrees_with_serde_json() {
        let (mut random, mut taken) = (Random::new(5), 0);
        for _ in 0..20_000 {
            let mut json = br#"{"a": "b c","d":-0.25, "":10 }"#.to_vec();
            for _ in 0..random.below(3) {
                let at = random.below(json.len());
                json[at] = b"{}\":,.-01e \n\\"[random.below(13)];
            }
            let (json, mut found) = (String::from_utf8(json).unwrap(), Vec::new());
            if let Some(length) = plain_entries(&json, &mut found) {
                assert_eq!(found, entries(&json[..length]).unwrap(), "{json}");
                taken += 1;
            }
        }
        assert!(taken > 7000, "{taken}");
    }
}
