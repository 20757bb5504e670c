//! Cuts a row into words, separators, brackets and quotes.

use std::borrow::Cow;

use super::punctuation;
use super::value::is_number;
use crate::io::number::{Decimal, written};
use crate::table::fields::trim;

/// Brackets that nest deeper than this are words, which bounds all recursion over them.
const DEEPEST: usize = 32;

/// Separators in order of strength. If two words have several between them, the strongest counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Separator {
    #[default]
    Space,
    Colon,
    Arrow,
    Comma,
    Pipe,
    Semicolon,
    Tab,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TokenKind {
    Word,
    Separator(Separator),
    /// Brackets and quotes come in pairs that nest.
    Open,
    Close,
    OpenQuote,
    CloseQuote,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a [u8],
    /// A word's index among the row's values, which stays the same if the row is reordered.
    pub index: usize,
}

impl<'a> Token<'a> {
    pub fn new(kind: TokenKind, text: &'a [u8]) -> Self {
        Self { kind, text, index: 0 }
    }

    pub fn is_space(&self) -> bool {
        self.separator() == Some(Separator::Space)
    }

    pub fn separator(&self) -> Option<Separator> {
        match self.kind {
            TokenKind::Separator(separator) => Some(separator),
            _ => None,
        }
    }
}

pub fn words<'t, 'a>(
    tokens: &'t [Token<'a>],
) -> impl DoubleEndedIterator<Item = &'t Token<'a>> + Clone {
    tokens.iter().filter(|token| token.kind == TokenKind::Word)
}

pub fn starts_with_number(tokens: &[Token]) -> bool {
    words(tokens).next().is_some_and(|word| is_number(word.text))
}

/// Returns the tokens as one name, without any enclosing quotes.
pub fn text(tokens: &[Token]) -> Vec<u8> {
    let inner = match tokens {
        [first, inner @ .., last]
            if (first.kind, last.kind) == (TokenKind::OpenQuote, TokenKind::CloseQuote) =>
        {
            inner
        }
        _ => tokens,
    };
    inner.iter().flat_map(|token| token.text).copied().collect()
}

/// Splits a line into tokens. With `keeps_marks`, a name between tabs is one word, including its
/// [`punctuation`].
pub fn split(line: &[u8], keeps_marks: bool) -> Vec<Token<'_>> {
    let mut lexer =
        Lexer { line, tokens: Vec::with_capacity(8), open: Vec::new(), last_quotes: None };
    let mut at = if plain_length(line) > 0 { 0 } else { key_of_marks(line).unwrap_or(0) };
    if at > 0 {
        lexer.tokens.push(Token::new(TokenKind::Word, trim(&line[..at])));
    }
    while at < line.len() {
        // Most words are letters and digits up to a tab or the end of the line.
        let end = at + plain_length(&line[at..]);
        if end > at
            && line
                .get(end)
                .is_none_or(|&next| next == b'\t' || (!keeps_marks && b" ,)".contains(&next)))
        {
            lexer.tokens.push(Token::new(TokenKind::Word, &line[at..end]));
            at = end;
            continue;
        }
        if keeps_marks
            && (at == 0 || line[at - 1] == b'\t')
            && lexer.open.is_empty()
            && let Some(length) = punctuation::marked_name(line, at)
        {
            lexer.tokens.push(Token::new(TokenKind::Word, trim(&line[at..at + length])));
            at += length;
            continue;
        }
        let length = mark(line, at).map(|(kind, length)| {
            lexer.mark(kind, &line[at..at + length]);
            length
        });
        at += length.unwrap_or_else(|| lexer.word(at));
    }
    lexer.close_down_to(0);
    lexer.tokens
}

/// Returns the number of letters, digits and points at the start.
#[inline]
fn plain_length(text: &[u8]) -> usize {
    const IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'.';
            byte += 1;
        }
        table
    };
    text.iter().position(|&byte| !IS_PLAIN[usize::from(byte)]).unwrap_or(text.len())
}

/// Returns the length of a first cell that is all punctuation, such as `:)`, which can be a key in
/// a word count.
fn key_of_marks(line: &[u8]) -> Option<usize> {
    let length = line.iter().position(|byte| !b" ,;|:()[]{}".contains(byte))?;
    let is_key = trim(&line[..length]).iter().any(|byte| !b"([{".contains(byte));
    (line[length] == b'\t' && is_key).then_some(length)
}

/// The separator or bracket at a place in the line, and its length.
#[inline(always)]
fn mark(line: &[u8], at: usize) -> Option<(TokenKind, usize)> {
    let (separator, length) = match line[at..] {
        [b' ', ..] => (Separator::Space, line[at..].iter().take_while(|&&it| it == b' ').count()),
        [b'\t', ..] => (Separator::Tab, 1),
        [b',', ..] => (Separator::Comma, 1),
        [b';', ..] => (Separator::Semicolon, 1),
        [b'|', ..] => (Separator::Pipe, 1),
        [b':', ..] => (Separator::Colon, 1),
        [b'(' | b'[' | b'{', ..] => return Some((TokenKind::Open, 1)),
        [b')' | b']' | b'}', ..] => return Some((TokenKind::Close, 1)),
        // `<->` and similar arrows carry meaning, so they are words and not separators.
        _ if at > 0 && matches!(line[at - 1], b'<' | b'-' | b'=') => return None,
        [b'-' | b'=', b'>', ..] => (Separator::Arrow, 2),
        [b'-', b'-', b'>', ..] | [b'=', b'=', b'>', ..] | [0xe2, 0x86, 0x92, ..] => {
            (Separator::Arrow, 3)
        }
        _ => return None,
    };
    Some((TokenKind::Separator(separator), length))
}

struct Lexer<'a> {
    line: &'a [u8],
    tokens: Vec<Token<'a>>,
    /// The indices of the brackets and quotes that are open.
    open: Vec<usize>,
    /// The offsets of the last `"` and the last `'` that end a word.
    last_quotes: Option<[usize; 2]>,
}

impl<'a> Lexer<'a> {
    fn mark(&mut self, kind: TokenKind, text: &'a [u8]) {
        let innermost = self.open.last().map(|&open| self.tokens[open].text);
        let kind = match (kind, innermost, text) {
            (TokenKind::Open, ..) if self.open.len() >= DEEPEST => TokenKind::Word,
            (TokenKind::Open, ..) => {
                self.open.push(self.tokens.len());
                kind
            }
            (TokenKind::Close, Some(b"("), b")")
            | (TokenKind::Close, Some(b"["), b"]")
            | (TokenKind::Close, Some(b"{"), b"}") => {
                self.open.pop();
                kind
            }
            // The opening bracket is on another line, as in the matrices that NumPy prints.
            (TokenKind::Close, ..) => TokenKind::Separator(Separator::Space),
            _ => kind,
        };
        self.tokens.push(Token::new(kind, text));
    }

    /// Reads the word at `start`, with any quotes around it. Returns the number of bytes read.
    fn word(&mut self, start: usize) -> usize {
        let (line, mut end) = (self.line, start + plain_length(&self.line[start..]));
        while end < line.len() && mark(line, end).is_none() {
            end = line.len().min(end + if line[end] == b'\\' { 2 } else { 1 });
            end += plain_length(&line[end..]);
        }
        let mut word = trim(&line[start..end]);
        if self.quote().is_none() && self.opens_quote(word, start) {
            self.open.push(self.tokens.len());
            self.tokens.push(Token::new(TokenKind::OpenQuote, &word[..1]));
            word = &word[1..];
        }
        let closed = self.quote().filter(|&(_, quote)| word.ends_with(quote));
        word = &word[..word.len() - usize::from(closed.is_some())];
        if !word.is_empty() {
            self.tokens.push(Token::new(TokenKind::Word, word));
        }
        if let Some((depth, quote)) = closed {
            self.close_down_to(depth + 1);
            self.open.pop();
            self.tokens.push(Token::new(TokenKind::CloseQuote, quote));
        }
        end - start
    }

    /// The quote that is open, and its depth.
    fn quote(&self) -> Option<(usize, &'a [u8])> {
        let mut open = self.open.iter().map(|&open| self.tokens[open]).enumerate();
        open.find(|(_, it)| it.kind == TokenKind::OpenQuote).map(|(depth, it)| (depth, it.text))
    }

    /// A quote opens only if a later quote can close it. Otherwise the quote is part of its word.
    fn opens_quote(&mut self, word: &[u8], start: usize) -> bool {
        let Some(which) = b"\"'".iter().position(|quote| word.first() == Some(quote)) else {
            return false;
        };
        let line = self.line;
        let last = |quote: u8| {
            let ends_word = |&at: &usize| at + 1 == line.len() || mark(line, at + 1).is_some();
            memchr::memrchr_iter(quote, line).find(ends_word).unwrap_or(0)
        };
        self.last_quotes.get_or_insert_with(|| b"\"'".map(last))[which] > start
    }

    /// Closes everything open beyond `depth`. An unmatched bracket becomes a space, and an
    /// unmatched quote a word.
    fn close_down_to(&mut self, depth: usize) {
        for open in self.open.drain(depth..) {
            let kind = &mut self.tokens[open].kind;
            *kind = if *kind == TokenKind::Open {
                TokenKind::Separator(Separator::Space)
            } else {
                TokenKind::Word
            };
        }
    }
}

/// Replaces decimal commas with points. Unless `decimal` is given, only a line with semicolons has
/// decimal commas.
pub fn with_decimal_points(line: &[u8], decimal: Option<Decimal>) -> Cow<'_, [u8]> {
    if !decimal
        .map_or_else(|| memchr::memchr(b';', line).is_some(), |decimal| decimal == Decimal::Comma)
    {
        return line.into();
    }
    // The digits are kept exactly, because `--rounded` counts them.
    let respell = |cell: &[u8]| {
        let bare = match trim(cell) {
            [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] | inner => inner,
        };
        if !bare.contains(&b',') || written(bare, Some(Decimal::Comma)).is_err() {
            return cell.to_vec();
        }
        let text = String::from_utf8_lossy(bare).replace('−', "-");
        let is_kept = |it: &char| it.is_ascii_alphanumeric() || "+-".contains(*it);
        let digits = |part: &str| part.chars().filter(is_kept).collect::<String>();
        let has_fraction = text.contains('.') || text.matches(',').count() == 1;
        match text.rsplit_once([',', '.']).filter(|_| has_fraction) {
            Some((whole, fraction)) => {
                format!("{}.{}", digits(whole), digits(fraction)).into_bytes()
            }
            None => digits(&text).into_bytes(),
        }
    };
    let separator = [b';', b'\t'].into_iter().find(|it| line.contains(it)).unwrap_or(b' ');
    line.split(|&byte| byte == separator).map(respell).collect::<Vec<_>>().join(&separator).into()
}
