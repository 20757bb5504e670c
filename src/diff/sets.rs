//! `--sets`: sorts the fields of a row into a canonical order.

use std::cmp::Ordering;
use std::ops::Range;

use super::fields;
use super::tokens::{Separator, Token, words};
use super::value::{is_number, number};

/// Returns the row with its fields sorted. The `keys` stay in front, unless every field is a key.
pub fn sorted_row<'a>(tokens: &[Token<'a>], keys: &[Range<usize>]) -> Vec<Token<'a>> {
    let (all, separator) = fields::split(tokens);
    let is_key = |column: usize| keys.iter().any(|keys| keys.contains(&column));
    let are_all_keys = (0..all.len()).all(is_key);
    let (fixed, free): (Vec<_>, Vec<_>) =
        all.into_iter().enumerate().partition(|&(column, _)| is_key(column) && !are_all_keys);
    let is_a_list = fields::unwrapped(tokens)
        .start
        .checked_sub(1)
        .is_some_and(|open| tokens[open].text != b"(");
    let free = sorted(free.into_iter().map(|(_, field)| field), is_a_list);
    fields::join(
        fixed.into_iter().map(|(_, field)| field).chain(free.iter().map(Vec::as_slice)),
        separator,
    )
}

/// Sorts fields. `are_items` is whether the fields are the items of a list.
fn sorted<'t, 'a: 't>(
    fields: impl Iterator<Item = &'t [Token<'a>]>,
    are_items: bool,
) -> Vec<Vec<Token<'a>>> {
    let mut fields: Vec<_> = fields
        .filter(|field| !field.is_empty())
        .map(|it| with_list_sorted(it, are_items))
        .collect();
    fields.sort_by(|a, b| order(a, b));
    fields
}

/// Sorts a field that is itself a list. A name of several words is not a list, nor is `name:value`,
/// nor a tuple that `is_an_item` of a list, as in `[(2, 1), (7, 1)]`.
fn with_list_sorted<'a>(field: &[Token<'a>], is_an_item: bool) -> Vec<Token<'a>> {
    let inner = fields::unwrapped(field);
    let (items, separator) = fields::split(field);
    let is_list = match inner.start.checked_sub(1) {
        Some(open) => field[open].text != b"(" || !is_an_item,
        None if separator == Separator::Space => {
            items.len() > 1 && words(field).all(|word| is_number(word.text))
        }
        None => items.len() > 1 && separator >= Separator::Comma,
    };
    if !is_list || separator == Separator::Colon {
        return field.to_vec();
    }
    let items = fields::join(sorted(items.into_iter(), true).iter().map(Vec::as_slice), separator);
    [&field[..inner.start], &items, &field[inner.end..]].concat()
}

/// An order that does not depend on spelling: word by word, numbers by value before all text.
pub fn order(a: &[Token], b: &[Token]) -> Ordering {
    let by_word = |(a, b): (&Token, &Token)| {
        let value = |word: &Token| number(word.text).map_or(f64::NAN, |(value, _)| value + 0.0);
        let (own, other) = (value(a), value(b));
        own.total_cmp(&other)
            .then_with(|| if own.is_nan() { a.text.cmp(b.text) } else { Ordering::Equal })
    };
    let texts = |tokens| words(tokens).map(|word| word.text);
    let differing = words(a).zip(words(b)).map(by_word).find(|order| order.is_ne());
    differing.unwrap_or_else(|| {
        words(a).count().cmp(&words(b).count()).then_with(|| texts(a).cmp(texts(b)))
    })
}
