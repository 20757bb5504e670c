//! A JSON object as a row of named cells, and the choice of the source and target keys.

use std::borrow::Cow;
use std::fmt;

use ahash::AHashMap;
use anyhow::{Result, ensure};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::column::typed::ValueType;
use crate::formats::roles::RoleChooser;
use crate::formats::roles::ends::{FIRST_TWO, names_a_parent};
use crate::table::profile::Profile;
use crate::table::rules::{Decision, SAID};

/// Cytoscape, graphology and others nest some or all of an edge's keys under one of these.
const WRAPPERS: [&str; 4] = ["data", "attributes", "properties", "metadata"];

/// The keys that identify a node, most likely first.
pub const ID_KEYS: [&str; 2] = ["id", "key"];
pub const NAME_KEYS: [&str; 2] = ["name", "label"];

/// Values stay raw, so that a long integer is not rounded.
pub struct Object<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Object<'a> {
    pub fn parse(json: &'a str) -> serde_json::Result<Self> {
        let Self(mut pairs) = serde_json::from_str(json)?;
        let is_wrapper = |(key, value): &mut (Cow<str>, &RawValue)| {
            value.get().starts_with('{') && WRAPPERS.contains(&&**key)
        };
        for (_, wrapped) in pairs.extract_if(.., is_wrapper).collect::<Vec<_>>() {
            pairs.extend(serde_json::from_str::<Self>(wrapped.get())?.0);
        }
        Ok(Self(pairs))
    }

    pub fn raw(&self, wanted: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(key, _)| key == wanted).map(|&(_, value)| value)
    }

    pub fn get(&self, key: &str) -> Option<Cow<'a, str>> {
        self.raw(key).map(text)
    }

    /// Returns the first non-empty value among `keys`.
    pub fn first_of(&self, keys: &[&str]) -> Option<Cow<'a, str>> {
        keys.iter().find_map(|key| self.get(key).filter(|value| !value.is_empty()))
    }

    /// Returns an edge's source or target. D3 may store a whole node object there.
    pub fn end(&self, key: &EndKey) -> Option<Cow<'a, str>> {
        let Some(value) = self.raw(&key.name) else { return key.is_optional.then(Cow::default) };
        if !value.get().starts_with('{') {
            return Some(text(value));
        }
        let node = Self::parse(value.get()).ok()?;
        node.first_of(&ID_KEYS).or_else(|| node.first_of(&NAME_KEYS))
    }
}

/// Returns a JSON value as cell text. `null` is empty. A list, which is how NetworkX writes a
/// tuple, loses its spaces.
pub fn text(value: &RawValue) -> Cow<'_, str> {
    let raw = value.get();
    match raw.as_bytes() {
        b"null" => "".into(),
        [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => raw[1..raw.len() - 1].into(),
        [b'"', ..] => serde_json::from_str::<String>(raw).map_or(raw.into(), Cow::from),
        [b'[', ..] => serde_json::from_str::<serde_json::Value>(raw)
            .map_or(raw.into(), |list| list.to_string().into()),
        _ => raw.into(),
    }
}

/// Returns a value's type. The non-finite numbers, which have been quoted, have none.
pub fn value_type(value: &RawValue) -> Option<ValueType> {
    match value.get() {
        "\"NaN\"" | "\"Infinity\"" | "\"-Infinity\"" | "null" => None,
        "true" | "false" => Some(ValueType::Boolean),
        raw if raw.starts_with('"') => Some(ValueType::Text),
        raw if raw.starts_with(['[', '{']) => Some(ValueType::Json),
        raw => Some(ValueType::of_number(raw)),
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            self.0.push((text(key), value));
        }
        Ok(self)
    }
}

/// The values of the first objects, grouped by key.
pub struct KeyColumns<'a>(Vec<(Cow<'a, str>, Vec<Cow<'a, str>>)>);

pub struct EndKey {
    pub name: String,
    /// The key may be missing, as the parent is for the root of a hierarchy.
    is_optional: bool,
}

impl<'a> KeyColumns<'a> {
    pub fn of(objects: impl Iterator<Item = Object<'a>>) -> Self {
        let (mut columns, mut places) = (Vec::new(), AHashMap::new());
        for (key, value) in objects.flat_map(|object| object.0) {
            let place = *places.entry(key.clone()).or_insert_with(|| {
                columns.push((key, Vec::new()));
                columns.len() - 1
            });
            columns[place].1.push(text(value));
        }
        Self(columns)
    }

    pub fn profiles(&self) -> Vec<Profile<'_>> {
        let all = self.0.iter().enumerate().map(|(index, (key, cells))| {
            Profile::new(index, Some(key.as_bytes()), cells.iter().map(|cell| cell.as_bytes()))
        });
        all.collect()
    }

    pub fn key(&self, index: usize) -> &str {
        self.0.get(index).map_or("", |(key, _)| key)
    }

    /// Chooses the source and target keys. Keys have no order, so either their names or their
    /// values must decide.
    pub fn ends(&self, table: &RoleChooser) -> Result<(Decision<[usize; 2]>, [EndKey; 2])> {
        let ends = table.ends()?;
        let found = ends.value.map(|index| table.columns.get(index));
        let are_told = matches!(found, [Some(from), Some(to)] if ends.why != FIRST_TWO || from.overlap(to) > 0.0);
        // NetworkX writes a tuple name as a list too, but only under keys such as `source` and
        // `target`.
        let has_lists = |column: &Profile| column.is_nearly_all(|cell| cell.starts_with(b"["));
        let lists_neighbours = match found {
            [Some(from), Some(to)] if are_told => {
                ends.why == SAID && has_lists(to) && !has_lists(from) && !to.has_word(&["target"])
            }
            _ => table.columns.iter().any(has_lists),
        };
        ensure!(
            !lists_neighbours,
            "{}: lists of neighbours are not read from JSON; \
             write an object for each edge, with the keys source and target",
            table.place
        );
        ensure!(
            are_told,
            "{}: the objects have no keys such as source and target; name them with --columns",
            table.place
        );
        let key = |index| EndKey {
            name: self.key(index).to_owned(),
            is_optional: names_a_parent(&table.columns[index]),
        };
        let keys = ends.value.map(key);
        Ok((ends, keys))
    }
}
