//! `--same`: replaces the values that stand for each other with one word.
//!
//! That word is `inf` if the list has infinity, and otherwise text that no file can hold. So a
//! listed number never agrees with a nearby number through the tolerance.

use anyhow::{Result, ensure};

use super::tokens::{self, Token, TokenKind, words};
use super::value::{EXACT_INTEGERS, number_or_infinity};
use crate::io::diagnostics::quoted;
use crate::table::cell;

/// Starts the word that stands for a list without infinity.
const MARK: &[u8] = b"\t";

#[derive(Clone, Default)]
pub struct Synonyms {
    /// The longest come first.
    items: Vec<Item>,
}

#[derive(Clone)]
struct Item {
    words: Vec<Vec<u8>>,
    /// The value, if the item is a number that can be compared by value.
    number: Option<f64>,
    replacement: Vec<u8>,
}

impl Synonyms {
    /// Adds a list of values with commas between them.
    pub fn add(&mut self, list: &str) -> Result<()> {
        let item = |text: &str| {
            let tokens = tokens::split(text.as_bytes(), false);
            let words = Vec::from_iter(words(&tokens).map(|word| word.text.to_vec()));
            let number = if let [word] = &words[..] { number_or_infinity(word) } else { None };
            let number = number.filter(|it| !it.is_finite() || it.abs() < EXACT_INTEGERS);
            Item { words, number, replacement: Vec::new() }
        };
        let mut items = Vec::from_iter(list.split(',').map(item));
        ensure!(
            items.len() > 1 && items.iter().all(|item| !item.words.is_empty()),
            "--same {} is not a list of values; give two or more, as in --same inf,-1",
            quoted(list.as_bytes())
        );
        let has_infinity = items.iter().any(|item| item.number == Some(f64::INFINITY));
        let replacement =
            if has_infinity { b"inf".into() } else { [MARK, list.as_bytes()].concat() };
        for item in &mut items {
            let text = item.words.join(&b' ');
            let tokens = tokens::split(&text, false);
            ensure!(
                self.find(&tokens).is_none_or(|(_, length)| length < tokens.len()),
                "{} is in two lists of --same; make them one list",
                quoted(&text)
            );
            item.replacement.clone_from(&replacement);
        }
        self.items.extend(items);
        self.items.sort_by_key(|item| std::cmp::Reverse(item.words.len()));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Replaces each listed value, except where its first word `is_name`.
    pub fn replace<'a>(&'a self, tokens: &mut Vec<Token<'a>>, is_name: impl Fn(&Token) -> bool) {
        let (mut read, mut written) = (0, 0);
        while read < tokens.len() {
            let found = self.find(&tokens[read..]).filter(|_| !is_name(&tokens[read]));
            let replaced = |(item, length): (&'a Item, _)| {
                (Token::new(TokenKind::Word, &item.replacement), length)
            };
            let (token, length) = found.map_or((tokens[read], 1), replaced);
            tokens[written] = token;
            (read, written) = (read + length, written + 1);
        }
        tokens.truncate(written);
    }

    /// Returns the item that `tokens` start with, and its number of tokens.
    fn find(&self, tokens: &[Token]) -> Option<(&Item, usize)> {
        let first = tokens.first().filter(|token| token.kind == TokenKind::Word)?;
        let value = number_or_infinity(first.text);
        let length = |item: &Item| {
            if let Some((own, other)) = item.number.zip(value) {
                return (own == other || (own.is_nan() && other.is_nan())).then_some(1);
            }
            let mut rest = tokens.iter().zip(1..).filter(|(token, _)| !token.is_space());
            item.words.iter().try_fold(0, |_, word| {
                rest.next().filter(|(token, _)| token.text == word).map(|(_, length)| length)
            })
        };
        self.items.iter().find_map(|item| Some((item, length(item)?)))
    }
}

/// Returns whether a word is a usual way to say that there is no value, or stands for a list.
pub fn is_placeholder(word: &[u8]) -> bool {
    cell::is_missing(word)
        || word.eq_ignore_ascii_case(b"nil")
        || word.starts_with(MARK)
        || number_or_infinity(word).is_some_and(|it| it == -1.0 || it.is_infinite())
}
