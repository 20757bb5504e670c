//! The text of the values of both files.

use crate::names::Names;
use crate::names::strings::Strings;

#[derive(Clone, Default)]
pub struct Words {
    /// Words other than numbers are interned, so equal words have the same index.
    pub interned: Names,
    /// Numbers are compared by value, and most occur once, so their text is only appended.
    numbers: Strings,
}

impl Words {
    /// Adds a number's text, and returns its index.
    pub fn push_number(&mut self, text: &[u8]) -> u32 {
        self.numbers.push(text);
        self.numbers.len() as u32 - 1
    }

    pub fn number(&self, index: u32) -> &[u8] {
        self.numbers.get(index as usize)
    }
}
