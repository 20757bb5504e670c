//! JSON: a [`node_link`] document, or [`lines`] that are one edge each. In both, an edge is an
//! [`object`] whose keys are columns.

mod lines;
mod links;
mod node_link;
mod non_finite;
mod object;
pub mod write;

use super::{Syntax, document};
use crate::io::block::Block;

/// Whether the text starts with an object that has a key, or with a list of objects or lists.
pub fn opens(sample: &Block) -> bool {
    let start = sample.bytes.trim_ascii_start();
    let Some((first, rest)) = start.split_first() else { return false };
    matches!(
        (first, rest.trim_ascii_start().first()),
        (b'{', Some(b'"')) | (b'[', Some(b'{' | b'['))
    ) || matches!(start, [b'{' | b'[', b'\n', ..])
        || start.trim_ascii_end() == b"[]"
}

/// Returns whether the text is JSON Lines, with one edge on each line.
fn is_lines(sample: &Block) -> bool {
    let Some(line) = sample.lines().find(|line| !line.is_blank()) else { return false };
    let mut line =
        Block { bytes: sample.bytes[line.offset..line.end()].into(), ..Block::default() };
    non_finite::quote_in_lines(&mut line);
    let first = str::from_utf8(&line.bytes).ok().and_then(|it| object::Object::parse(it).ok());
    first.is_some_and(|first| !node_link::is_a_graph(&first))
}

pub fn syntax(sample: &Block) -> Syntax {
    let can_split = is_lines(sample);
    let read = if can_split { lines::read } else { node_link::read };
    Syntax { can_split, has_cells_as_names: true, takes_columns: true, ..document::syntax(read) }
}
