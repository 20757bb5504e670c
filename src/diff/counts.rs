//! Compares lists of `name:count`, in which items with equal counts may come in any order.
//!
//! Such a list follows a key, ends its row, and is sorted by count. A route such as `2 a:443 b:443`
//! or a list of points looks the same, so the [`Form`] or the rest of the file must rule those out.

use std::ops::Range;

use super::fields::{self, Gap, content, gaps, inside};
use super::sets;
use super::table::Table;
use super::tokens::{Separator, Token, TokenKind, starts_with_number, words};
use super::value::Value;
use crate::io::number::{is_port, small_integer};
use crate::table::dialect::SAMPLE_ROWS;

/// The ways in which a list may be written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// `key ⇥ a:2,b:2`, with colons and commas. Only a list of counts has this form.
    Plain,
    /// `key ⇥ [(a, 2), (b, 2)]`
    Tuples,
    /// Either kind of pair, with any separator but an arrow.
    Any,
}

/// Returns whether a row has enough values for two items.
pub fn may_be_list(row: &[Value]) -> bool {
    row.len() >= 4
}

/// Returns the pairs of forms, expected and actual, in which ties may be reordered.
pub fn forms(expected: &Table) -> &'static [[Form; 2]] {
    let slope = |row| {
        expected.tokens(row, |tokens| {
            items(tokens, Form::Any).map(|items| items[0].count.cmp(&items[items.len() - 1].count))
        })
    };
    // Counts that fall in some rows, and rise in none, show that the file is of rankings.
    let (mut some_fall, mut some_rise) = (false, false);
    for slope in (0..expected.len().min(SAMPLE_ROWS)).filter_map(slope) {
        some_fall |= slope.is_gt();
        some_rise |= slope.is_lt();
    }
    match some_fall && !some_rise {
        true => &[[Form::Any, Form::Any]],
        false => &[[Form::Plain, Form::Any], [Form::Tuples, Form::Plain]],
    }
}

/// Returns the row with its list's ties sorted by name, or `None` if the row has no list.
pub fn ties_by_name<'a>(tokens: &[Token<'a>], form: Form) -> Option<Vec<Token<'a>>> {
    let items = items(tokens, form)?;
    let mut sorted = items.clone();
    for ties in sorted.chunk_by_mut(|a, b| a.count == b.count) {
        ties.sort_by(|a, b| sets::order(&tokens[a.tokens.clone()], &tokens[b.tokens.clone()]));
    }
    let (mut reordered, mut done) = (Vec::with_capacity(tokens.len()), 0);
    for (place, item) in items.into_iter().zip(sorted) {
        reordered.extend(tokens[done..place.tokens.start].iter().chain(&tokens[item.tokens]));
        done = place.tokens.end;
    }
    reordered.extend(&tokens[done..]);
    Some(reordered)
}

#[derive(Clone)]
struct Item {
    tokens: Range<usize>,
    count: u64,
}

fn items(tokens: &[Token], form: Form) -> Option<Vec<Item>> {
    let may_pair = |token: &Token| match token.kind {
        TokenKind::Separator(Separator::Colon) => form != Form::Tuples,
        kind => kind == TokenKind::Open && form != Form::Plain,
    };
    if !tokens.iter().any(may_pair) {
        return None;
    }
    let row = trimmed(tokens, fields::unwrapped(tokens));
    let items = places(tokens, row, form).find_map(|list| split(tokens, list, form))?;
    let is_sorted =
        items.is_sorted_by(|a, b| a.count >= b.count) || items.is_sorted_by_key(|it| it.count);
    (is_sorted && !are_hosts(tokens, &items)).then_some(items)
}

fn trimmed(tokens: &[Token], part: Range<usize>) -> Range<usize> {
    shifted(content(&tokens[part.clone()]), part.start)
}

fn shifted(range: Range<usize>, by: usize) -> Range<usize> {
    range.start + by..range.end + by
}

/// Returns where a list may be: in the last brackets or quotes, in the last cell, or from the pair
/// before the first comma. With [`Form::Any`], it may also be everything after the first cell or
/// word.
fn places(
    tokens: &[Token],
    row: Range<usize>,
    form: Form,
) -> impl Iterator<Item = Range<usize>> + use<> {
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
    let tabs = || gaps.iter().filter(|gap| gap.separator == Separator::Tab);
    let after_key = tabs().next().or(gaps.first()).filter(|_| form == Form::Any);
    [enclosed, tabs().next_back().or_else(before_first_pair).map(after), after_key.map(after)]
        .into_iter()
        .flatten()
}

/// The items of a `list`, if there are several and each ends in a count.
fn split(tokens: &[Token], list: Range<usize>, form: Form) -> Option<Vec<Item>> {
    let list = trimmed(tokens, list);
    let between = gaps(&tokens[list.clone()]);
    let separator =
        between.iter().map(|gap| gap.separator).filter(|&it| it != Separator::Colon).max()?;
    if separator == Separator::Arrow || (separator != Separator::Comma && form != Form::Any) {
        return None;
    }
    let (mut places, mut start) = (Vec::new(), list.start);
    for gap in between.iter().filter(|gap| gap.separator == separator) {
        places.push(start..list.start + gap.tokens.start);
        start = list.start + gap.tokens.end;
    }
    places.push(start..list.end);
    let counted = |place: Range<usize>| {
        let item = &tokens[place.clone()];
        let is_pair = match item {
            [.., last] if last.kind == TokenKind::Word => {
                let before = item.iter().rev().skip(1).map_while(Token::separator).max();
                form != Form::Tuples && before == Some(Separator::Colon)
            }
            _ => form != Form::Plain && inside(item).is_some() && words(item).count() > 1,
        };
        let count = small_integer(words(item).next_back()?.text)?;
        is_pair.then_some(Item { tokens: place, count })
    };
    places.into_iter().map(counted).collect()
}

/// Whether the row is a cost and a route such as `a:443,b:80`.
fn are_hosts(tokens: &[Token], items: &[Item]) -> bool {
    let is_host = |item: &Item| {
        is_port(item.count as f64) && !starts_with_number(&tokens[item.tokens.clone()])
    };
    starts_with_number(tokens) && items.iter().all(is_host)
}
