//! Names the vertices by their labels, for `--label`.

use crate::column::Column;
use crate::io::decode::without_marks;
use crate::io::escape::escape;
use crate::names::{Names, Vertex};

/// Returns each vertex's name: its label, `label (id)` if another vertex would get that name too,
/// or its id if it has no label. The `missing` texts are no labels.
pub fn names(ids: &Names, labels: &Column, missing: &[String]) -> Names {
    let label = |vertex: Vertex| {
        let text = without_marks(str::from_utf8(labels.cell(vertex)).ok()?).trim();
        let is_name =
            !text.is_empty() && !text.contains('\0') && missing.iter().all(|it| it != text);
        is_name.then(|| escape(text.as_bytes()))
    };
    let mut plain = Names::default();
    let intern = |vertex| plain.intern(&label(vertex).unwrap_or(ids.get(vertex).into()));
    let wanted: Vec<Vertex> = ids.vertices().map(intern).collect();
    if plain.len() == ids.len() {
        return plain;
    }
    let mut uses = vec![0_u32; plain.len()];
    wanted.iter().for_each(|&name| uses[name as usize] += 1);
    let mut names = Names::default();
    for (vertex, name) in ids.vertices().zip(wanted) {
        let mut text = plain.get(name).to_vec();
        if uses[name as usize] > 1 && label(vertex).is_some() {
            while plain.find(&text).or(names.find(&text)).is_some() {
                text = with_id(&text, ids.get(vertex));
            }
        }
        names.intern(&text);
    }
    names
}

pub fn with_id(label: &[u8], id: &[u8]) -> Vec<u8> {
    [label, b" (", id, b")"].concat()
}
