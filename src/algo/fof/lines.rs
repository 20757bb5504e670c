//! Formats the output lines of `fof`.

use super::{Suggestion, rank};
use crate::io::escape::push_item;
use crate::io::number::push_integer;
use crate::records::syntax::push_field;

/// How friends of friends are printed.
#[derive(Clone, Copy)]
pub enum Suggestions {
    /// `name ⇥ other:count,…`, with at most this many suggestions.
    Best(usize),
    /// `name ⇥ other ⇥ count` for each suggestion.
    Pairs,
}

impl Suggestions {
    /// Writes the lines of `own`. `N` must sort in natural order. `is_printed` tells which pairs
    /// the other vertex prints.
    pub fn push<'a, N: Ord + Copy>(
        self,
        out: &mut Vec<u8>,
        own: N,
        suggestions: &mut Vec<Suggestion<N>>,
        is_printed: impl Fn(N) -> bool,
        name: impl Fn(N) -> &'a [u8],
    ) {
        let Self::Best(top) = self else {
            suggestions.retain(|&(other, _)| !is_printed(other));
            suggestions.sort_unstable();
            for &(other, count) in &*suggestions {
                out.extend_from_slice(name(own));
                push_field(out, name(other));
                out.push(b'\t');
                push_integer(out, count);
                out.push(b'\n');
            }
            return;
        };
        rank(suggestions, top);
        out.extend_from_slice(name(own));
        for (index, &(other, count)) in suggestions.iter().enumerate() {
            out.push(if index == 0 { b'\t' } else { b',' });
            push_item(out, name(other), b",");
            out.push(b':');
            push_integer(out, count);
        }
        out.push(b'\n');
    }
}
