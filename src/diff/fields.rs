//! Splits a row into columns at its strongest separator, outside brackets and quotes.

use std::ops::Range;

use super::tokens::{Separator, Token, TokenKind};
use super::value::is_number;

/// A run of separators outside all brackets and quotes.
pub struct Gap {
    pub tokens: Range<usize>,
    pub separator: Separator,
    /// The number of times that `separator` occurs in the gap.
    count: usize,
    has_space: bool,
}

/// Returns the gaps in `tokens`, including any at the start and the end.
pub fn gaps(tokens: &[Token]) -> Vec<Gap> {
    let (mut gaps, mut depth) = (Vec::<Gap>::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Open | TokenKind::OpenQuote => depth += 1,
            TokenKind::Close | TokenKind::CloseQuote => depth -= 1,
            TokenKind::Separator(separator) if depth == 0 => {
                let new = Gap { tokens: at..at, separator, count: 0, has_space: false };
                let mut gap = gaps.pop_if(|gap| gap.tokens.end == at).unwrap_or(new);
                if separator > gap.separator {
                    (gap.separator, gap.count) = (separator, 0);
                }
                gap.count += usize::from(separator == gap.separator);
                gap.has_space |= separator == Separator::Space;
                gap.tokens.end += 1;
                gaps.push(gap);
            }
            _ => {}
        }
    }
    gaps
}

/// Returns the range of `tokens` without leading and trailing separators.
pub fn content(tokens: &[Token]) -> Range<usize> {
    let is_content = |token: &Token| token.separator().is_none();
    let start = tokens.iter().position(is_content).unwrap_or(0);
    start..tokens.iter().rposition(is_content).map_or(0, |last| last + 1)
}

/// Returns the range between the brackets or quotes, if one pair encloses all of `tokens`.
pub fn inside(tokens: &[Token]) -> Option<Range<usize>> {
    let (Range { start, end }, mut depth) = (content(tokens), 0);
    let is_closed = |token: &Token| {
        depth += i32::from(matches!(token.kind, TokenKind::Open | TokenKind::OpenQuote));
        depth -= i32::from(matches!(token.kind, TokenKind::Close | TokenKind::CloseQuote));
        depth == 0
    };
    let close = start + tokens[start..end].iter().position(is_closed)?;
    (close > start && close + 1 == end).then_some(start + 1..close)
}

/// Returns the range of a row without any brackets that enclose all of it.
pub fn unwrapped(tokens: &[Token]) -> Range<usize> {
    inside(tokens)
        .filter(|inner| tokens[inner.start - 1].kind == TokenKind::Open)
        .unwrap_or(0..tokens.len())
}

/// Returns the fields of a row, and their separator. Empty fields are kept, except at the end.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<&'t [Token<'a>]>, Separator) {
    let tokens = &tokens[unwrapped(tokens)];
    let tokens = &tokens[..content(tokens).end];
    let gaps = gaps(tokens);
    // A colon binds tighter than a space, unless a space follows it.
    let strength = |gap: &Gap| match gap.separator {
        Separator::Colon => gap.has_space.then_some(Separator::Space),
        other => Some(other),
    };
    let inner = gaps.iter().filter(|gap| gap.tokens.start > 0 || gaps.len() == 1);
    let strongest = inner.filter_map(strength).max().unwrap_or(Separator::Colon);
    let cuts = |gap: &Gap| match (strongest, gap.tokens.start.checked_sub(1)) {
        (Separator::Space, before) => usize::from(before.is_some() && gap.has_space),
        _ if gap.separator == strongest => gap.count,
        // In a row with commas or arrows, a space is part of a name unless it follows a number or a
        // colon.
        (Separator::Comma | Separator::Arrow, Some(before)) if gap.has_space => {
            usize::from(gap.separator != Separator::Space || is_number(tokens[before].text))
        }
        _ => 0,
    };
    let (mut fields, mut start) = (Vec::new(), content(tokens).start);
    for gap in &gaps {
        if let Some(empty) = cuts(gap).checked_sub(1) {
            fields.push(&tokens[start.min(gap.tokens.start)..gap.tokens.start]);
            fields.extend(std::iter::repeat_n(&tokens[..0], empty));
            start = gap.tokens.end;
        }
    }
    fields.push(&tokens[start..]);
    (fields, strongest)
}

/// Joins fields into one row.
pub fn join<'t, 'a: 't>(
    fields: impl Iterator<Item = &'t [Token<'a>]>,
    separator: Separator,
) -> Vec<Token<'a>> {
    fields.collect::<Vec<_>>().join(&Token::new(TokenKind::Separator(separator), b" "))
}
