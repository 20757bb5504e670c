//! JSON: a [`node_link`] document, [`lines`] that are one edge each, a [`dictionary`] of neighbours,
//! or the [`rows`] of a matrix. In the first two, an edge is an [`object`] whose keys are
//! [`columns`].

mod columns;
mod dictionary;
mod lines;
mod links;
mod node_link;
mod non_finite;
mod object;
mod parser;
pub mod rows;
pub mod write;

use self::parser::Parser;
use super::unread::Unread;
use super::{Syntax, document};
use crate::io::block::Block;
use crate::text::Text;

const WHICH_LIST: &str = "this list may be of edges, of neighbours or a matrix; \
                          use --from matrix if it is one, and else write it as {\"edges\": […]} or as text";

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
    let mut line = line.text.to_vec();
    non_finite::quote(&mut line);
    let first = str::from_utf8(&line).ok().and_then(|it| object::Object::parse(it).ok());
    first.is_some_and(|first| !node_link::is_a_graph(&first))
}

pub fn syntax(sample: &Block) -> Syntax {
    if rows::opens(sample) {
        return rows::SYNTAX;
    }
    if dictionary::opens(sample) {
        return dictionary::SYNTAX;
    }
    let can_split = is_lines(sample);
    let read = if can_split { lines::read } else { node_link::read };
    Syntax { can_split, has_cells_as_names: true, takes_columns: true, ..document::syntax(read) }
}

fn parser_of(text: Text) -> Parser<'static> {
    Parser { unread: Unread::new(text.file().to_owned(), text.blocks.into_reader()) }
}
