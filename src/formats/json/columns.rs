//! The keys of the first edges as columns, and the choice of the source and the target among them.

use std::borrow::Cow;

use ahash::AHashMap;
use anyhow::{Result, bail, ensure};

use super::object::{Object, items, node_name, text};
use crate::formats::roles::RoleChooser;
use crate::formats::roles::ends::{FIRST_TWO, names_a_parent};
use crate::table::profile::Profile;
use crate::table::rules::Decision;

/// The values of the first objects, grouped by key.
pub struct KeyColumns<'a>(Vec<(Cow<'a, str>, Vec<Cow<'a, str>>)>);

/// The keys of the source and the target.
pub struct EndKeys(pub [EndKey; 2]);

pub struct EndKey {
    pub name: String,
    /// The key may be missing, as the parent is for the root of a hierarchy.
    is_optional: bool,
    /// A list here has an edge for each item. Otherwise it is one name, as NetworkX writes a tuple.
    pub lists_neighbours: bool,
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
    pub fn ends(&self, table: &RoleChooser) -> Result<(Decision<[usize; 2]>, EndKeys)> {
        let has_lists = |column: &Profile| column.cells.iter().any(|cell| cell.starts_with(b"["));
        let ends = table.ends_among_lists(has_lists)?;
        let are_told = |[from, to]: &[&Profile; 2]| ends.why != FIRST_TWO || from.overlap(to) > 0.0;
        let [from, to] = ends.value.map(|index| table.columns.get(index));
        let Some([from, to]) = from.zip(to).map(<[_; 2]>::from).filter(are_told) else {
            let remedy = "name them with --columns";
            bail!("{}: the objects have no keys such as source and target; {remedy}", table.place);
        };
        let key = |own: &Profile, other| {
            let name = self.key(own.index).to_owned();
            let lists_neighbours = !has_lists(other) && name != "source";
            let is_optional = names_a_parent(own) || (lists_neighbours && has_lists(own));
            EndKey { name, is_optional, lists_neighbours }
        };
        Ok((ends, EndKeys([key(from, to), key(to, from)])))
    }
}

impl EndKeys {
    /// Calls `visit` with the ends of each of an object's edges. An end is `None` if the object lacks
    /// it, and empty for `null` and for an empty list.
    #[inline]
    pub fn each_edge<'a>(
        &self,
        object: &Object<'a>,
        mut visit: impl FnMut([Option<Cow<'a, str>>; 2]) -> Result<()>,
    ) -> Result<()> {
        let values = self.0.each_ref().map(|key| object.raw(&key.name));
        let end =
            |at: usize| values[at].map_or(self.0[at].is_optional.then(Cow::default), node_name);
        let (at, list) = match values.map(|value| value.filter(|it| it.starts_with('['))) {
            [Some(list), None] if self.0[0].lists_neighbours => (0, list),
            [None, Some(list)] if self.0[1].lists_neighbours => (1, list),
            _ => return visit([end(0), end(1)]),
        };
        let all = items(list)?;
        for item in all.iter().copied().chain(all.is_empty().then_some("null")) {
            ensure!(!item.starts_with('['), "a list of neighbours holds a list; write names there");
            visit([0, 1].map(|side| if side == at { node_name(item) } else { end(side) }))?;
        }
        Ok(())
    }
}
