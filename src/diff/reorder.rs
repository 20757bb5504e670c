//! The two orders within a row that may not count: that of equal counts, and that of a set.

use std::cmp::Ordering;
use std::ops::Range;

use super::fields::{self, Gap, content, gaps, inside};
use super::tokens::{Kind, Separator, Token, words};
use super::value::{is_number, number};
use crate::io::number::{is_port, small_integer};

/// How the pairs of a list may be written.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairs {
    /// `name:count`
    Colons,
    /// `(name, count)`
    Brackets,
    Either,
}

/// The row with the equal counts of its list in the order of their names, if it has such a list.
///
/// That is the last thing in a row, behind a key and set apart from it. It has commas between its
/// pairs, and is sorted by their counts. So neither the cells of a row nor a route is one.
pub fn ties_by_name<'a>(tokens: &[Token<'a>], pairs: Pairs) -> Option<Vec<Token<'a>>> {
    let has = |kind| tokens.iter().any(|token| token.kind == kind);
    let may_have_pairs = match pairs {
        Pairs::Colons => has(Kind::Separator(Separator::Colon)),
        Pairs::Brackets => has(Kind::Open),
        Pairs::Either => true,
    };
    if !may_have_pairs || !has(Kind::Separator(Separator::Comma)) {
        return None;
    }
    let row = within(tokens, fields::unwrapped(tokens), content);
    let items = list_places(tokens, row)
        .into_iter()
        .flatten()
        .find_map(|list| counted_items(tokens, list, pairs))?;
    let is_sorted = items.is_sorted_by(|a, b| a.1 >= b.1) || items.is_sorted_by(|a, b| a.1 <= b.1);
    if !is_sorted || are_hosts(tokens, &items) {
        return None;
    }
    let mut sorted = items.clone();
    for ties in sorted.chunk_by_mut(|a, b| a.1 == b.1) {
        ties.sort_by(|a, b| order(&tokens[a.0.clone()], &tokens[b.0.clone()]));
    }
    let (mut reordered, mut done) = (Vec::with_capacity(tokens.len()), 0);
    for ((place, _), (item, _)) in items.into_iter().zip(sorted) {
        reordered.extend(tokens[done..place.start].iter().chain(&tokens[item]));
        done = place.end;
    }
    reordered.extend(&tokens[done..]);
    Some(reordered)
}

/// An item of a list, and its count.
type Item = (Range<usize>, u64);

/// What `find` finds in a `part` of the tokens, by its place among them all.
fn within(
    tokens: &[Token],
    part: Range<usize>,
    find: impl Fn(&[Token]) -> Range<usize>,
) -> Range<usize> {
    shifted(find(&tokens[part.clone()]), part.start)
}

fn shifted(range: Range<usize>, by: usize) -> Range<usize> {
    range.start + by..range.end + by
}

/// Where a list may be: in the last brackets or quotes, in the last cell, or from the first pair.
fn list_places(tokens: &[Token], row: Range<usize>) -> [Option<Range<usize>>; 2] {
    let gaps = gaps(&tokens[row.clone()]);
    let after = |gap: &Gap| row.start + gap.tokens.end..row.end;
    let enclosed = gaps
        .last()
        .map(after)
        .and_then(|last| Some(shifted(inside(&tokens[last.clone()])?, last.start)));
    let before_first_pair = || {
        let comma = gaps.iter().position(|gap| gap.separator == Separator::Comma)?;
        let before = comma.checked_sub(1)?;
        gaps.get(before.checked_sub(usize::from(gaps[before].separator == Separator::Colon))?)
    };
    let tab = gaps.iter().rfind(|gap| gap.separator == Separator::Tab);
    [enclosed, tab.or_else(before_first_pair).map(after)]
}

/// The items between the commas of a `list`, if there are several and each ends in a count.
fn counted_items(tokens: &[Token], list: Range<usize>, pairs: Pairs) -> Option<Vec<Item>> {
    let list = within(tokens, list, content);
    let commas =
        gaps(&tokens[list.clone()]).into_iter().filter(|gap| gap.separator >= Separator::Arrow);
    let (mut places, mut start) = (Vec::new(), list.start);
    for gap in commas {
        (gap.separator == Separator::Comma).then_some(())?;
        places.push(start..list.start + gap.tokens.start);
        start = list.start + gap.tokens.end;
    }
    places.push(start..list.end);
    let counted = |place: Range<usize>| {
        let item = &tokens[place.clone()];
        let has_colon = gaps(item).last().is_some_and(|gap| {
            gap.separator == Separator::Colon && gap.tokens.end + 1 == item.len()
        });
        let is_bracketed =
            pairs != Pairs::Colons && inside(item).is_some() && words(item).count() > 1;
        let count = small_integer(words(item).next_back()?.text)?;
        ((has_colon && pairs != Pairs::Brackets) || is_bracketed).then_some((place, count))
    };
    places.into_iter().map(counted).collect::<Option<Vec<_>>>().filter(|items| items.len() > 1)
}

/// Whether the row is a cost and a route such as `a:443,b:443`.
fn are_hosts(tokens: &[Token], items: &[Item]) -> bool {
    let starts_with_number =
        |tokens: &[Token]| words(tokens).next().is_some_and(|word| is_number(word.text));
    let is_host =
        |(place, port): &Item| *port == items[0].1 && !starts_with_number(&tokens[place.clone()]);
    starts_with_number(tokens) && is_port(items[0].1 as f64) && items.iter().all(is_host)
}

/// The row with its fields sorted. The `keys` stay in front, unless there is nothing else.
pub fn as_set<'a>(tokens: &[Token<'a>], keys: &[Range<usize>]) -> Vec<Token<'a>> {
    let (all, separator) = fields::split(tokens);
    let is_key = |column: usize| keys.iter().any(|keys| keys.contains(&column));
    let are_all_keys = (0..all.len()).all(is_key);
    let (fixed, free): (Vec<_>, Vec<_>) =
        all.into_iter().enumerate().partition(|&(column, _)| is_key(column) && !are_all_keys);
    let free = sorted(free.into_iter().map(|(_, field)| field));
    fields::join(
        fixed.into_iter().map(|(_, field)| field).chain(free.iter().map(Vec::as_slice)),
        separator,
    )
}

fn sorted<'t, 'a: 't>(fields: impl Iterator<Item = &'t [Token<'a>]>) -> Vec<Vec<Token<'a>>> {
    let mut fields: Vec<_> =
        fields.filter(|field| !field.is_empty()).map(with_list_sorted).collect();
    fields.sort_by(|a, b| order(a, b));
    fields
}

/// A field that is a list is a set too. A name of several words, a pair or a tuple is none.
fn with_list_sorted<'a>(field: &[Token<'a>]) -> Vec<Token<'a>> {
    let inner = fields::unwrapped(field);
    let (items, separator) = fields::split(field);
    let is_list = match inner.start.checked_sub(1) {
        Some(open) => field[open].text != b"(",
        None if separator == Separator::Space => {
            items.len() > 1 && words(field).all(|word| is_number(word.text))
        }
        None => items.len() > 1 && separator >= Separator::Comma,
    };
    if !is_list || separator == Separator::Colon {
        return field.to_vec();
    }
    let items = fields::join(sorted(items.into_iter()).iter().map(Vec::as_slice), separator);
    [&field[..inner.start], &items, &field[inner.end..]].concat()
}

/// An order that does not depend on spelling: word by word, numbers by value before all text.
fn order(a: &[Token], b: &[Token]) -> Ordering {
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
