//! Flattens a Parquet schema. Each leaf is one column, named by its path: `address.city`. A list of
//! structs is thus a list for each field, and a map is a list of keys and a list of values.

use parquet::basic::{ConvertedType, Repetition};
use parquet::schema::types::{SchemaDescriptor, Type};

use super::value::Meaning;

pub struct Leaf {
    pub name: String,
    /// The leaf's place among the file's columns.
    pub index: usize,
    pub meaning: Meaning,
    /// The definition level of a value that is not null.
    pub present: i16,
    /// For each list around the values, from the outermost: the definition level of its items.
    pub lists: Vec<i16>,
}

pub fn leaves(schema: &SchemaDescriptor) -> Vec<Leaf> {
    let mut all = Vec::new();
    for field in schema.root_schema().get_fields() {
        walk(schema, field, Path::default(), &mut all);
    }
    all
}

/// What the groups above a field contribute.
#[derive(Clone, Default)]
struct Path {
    names: Vec<String>,
    level: i16,
    lists: Vec<i16>,
    /// The number of next fields that only wrap a list's items, and whose names are left out.
    wrappers: usize,
}

fn walk(schema: &SchemaDescriptor, field: &Type, mut path: Path, all: &mut Vec<Leaf>) {
    match path.wrappers.checked_sub(1) {
        Some(rest) => path.wrappers = rest,
        None => path.names.push(field.name().to_owned()),
    }
    let repetition = field.get_basic_info().repetition();
    path.level += i16::from(repetition != Repetition::REQUIRED);
    path.lists.extend((repetition == Repetition::REPEATED).then_some(path.level));
    if field.is_primitive() {
        let (name, index) = (path.names.join("."), all.len());
        let meaning = Meaning::of(&schema.column(index));
        return all.push(Leaf { name, index, meaning, present: path.level, lists: path.lists });
    }
    path.wrappers = path.wrappers.max(wrappers(field));
    field.get_fields().iter().for_each(|child| walk(schema, child, path.clone(), all));
}

/// A list has `list.element` below it. Older writers leave out `element`, and a map has `key_value`.
fn wrappers(group: &Type) -> usize {
    let [inner] = group.get_fields() else { return 0 };
    let is_older = inner.is_primitive()
        || inner.get_fields().len() > 1
        || inner.name() == "array"
        || inner.name().ends_with("_tuple");
    match group.get_basic_info().converted_type() {
        ConvertedType::LIST if !is_older => 2,
        ConvertedType::LIST | ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE => 1,
        _ => 0,
    }
}
