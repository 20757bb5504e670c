//! Formats the output lines of `fof`.

use super::{Suggestion, rank};
use crate::io::escape::push_item;
use crate::io::number::push_float;
use crate::records::syntax::push_field;

/// How friends of friends are printed.
#[derive(Clone, Copy)]
pub enum Suggestions {
    /// `name ⇥ other:score,…`, with at most this many suggestions.
    Best(usize),
    /// `name ⇥ other ⇥ score` for each suggestion.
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
            suggestions.sort_unstable_by_key(|&(other, _)| other);
            for &(other, score) in &*suggestions {
                out.extend_from_slice(name(own));
                push_field(out, name(other));
                out.push(b'\t');
                push_float(out, score);
                out.push(b'\n');
            }
            return;
        };
        rank(suggestions, top);
        out.extend_from_slice(name(own));
        for (index, &(other, score)) in suggestions.iter().enumerate() {
            out.push(if index == 0 { b'\t' } else { b',' });
            push_item(out, name(other), b",");
            out.push(b':');
            push_float(out, score);
        }
        out.push(b'\n');
    }
}
