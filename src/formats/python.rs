//! Scans the strings and numbers that Python's `repr` and JSON write.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};

pub struct Literal<'a> {
    /// A string's text without its quotes and escapes, or else the word as it stands.
    pub text: Cow<'a, [u8]>,
    pub is_quoted: bool,
}

impl<'a> Literal<'a> {
    /// Returns the string that is all of `text`, or else `text` itself.
    pub fn whole(text: &'a [u8]) -> Self {
        let (text, mut scanner) = (text.trim_ascii(), Scanner(text.trim_ascii()));
        let string = scanner.literal().ok().filter(|it| it.is_quoted && scanner.0.is_empty());
        string.unwrap_or(Self { text: text.into(), is_quoted: false })
    }
}

/// The rest of a line.
pub struct Scanner<'a>(pub &'a [u8]);

impl<'a> Scanner<'a> {
    /// Takes the next byte other than space, if it is one of the `marks`.
    pub fn next_of(&mut self, marks: &[u8]) -> Option<u8> {
        let (&mark, rest) =
            self.0.trim_ascii_start().split_first().filter(|it| marks.contains(it.0))?;
        self.0 = rest;
        Some(mark)
    }

    pub fn expect(&mut self, mark: u8) -> Result<()> {
        self.next_of(&[mark])
            .map(drop)
            .with_context(|| format!("a {} is missing", char::from(mark)))
    }

    pub fn literal(&mut self) -> Result<Literal<'a>> {
        let text = self.0.trim_ascii_start();
        if let [quote @ (b'\'' | b'"'), rest @ ..]
        | [b'u' | b'b', quote @ (b'\'' | b'"'), rest @ ..] = text
        {
            self.0 = rest;
            return self.string(*quote).map(|text| Literal { text, is_quoted: true });
        }
        let length = text.iter().position(|byte| b",:()[]{}".contains(byte)).unwrap_or(text.len());
        let word;
        (word, self.0) = text.split_at(length);
        ensure!(!word.is_empty(), "a name or a weight is missing");
        Ok(Literal { text: word.trim_ascii_end().into(), is_quoted: false })
    }

    /// Reads the rest of a string. Python 2 writes the bytes of UTF-8 as `\xc3\xa9`, where a Unicode
    /// string has `\xe9`. So such escapes are bytes if that gives UTF-8.
    fn string(&mut self, quote: u8) -> Result<Cow<'a, [u8]>> {
        let (mut bytes, mut characters) = (Vec::new(), String::new());
        loop {
            let end = memchr::memchr2(quote, b'\\', self.0).context("a quote is not closed")?;
            let (plain, is_closed) = (&self.0[..end], self.0[end] == quote);
            self.0 = &self.0[end + 1..];
            if is_closed && bytes.is_empty() {
                return Ok(plain.into());
            }
            bytes.extend_from_slice(plain);
            characters += &String::from_utf8_lossy(plain);
            if is_closed {
                return Ok(String::from_utf8(bytes).unwrap_or(characters).into_bytes().into());
            }
            let is_byte = self.0.starts_with(b"x");
            let character = self
                .escape()
                .filter(|&it| it != '\0' && it != '\u{feff}')
                .context("an escape is broken")?;
            characters.push(character);
            match is_byte {
                true => bytes.push(character as u8),
                false => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Option<char> {
        let letter = *self.0.split_off_first()?;
        let code = match letter {
            b'x' => self.hexadecimal(2)?,
            b'U' => self.hexadecimal(8)?,
            b'u' => self.hexadecimal(4)?,
            _ => {
                b"\t\n\r\x08\x0c\\'\"/"[b"tnrbf\\'\"/".iter().position(|&it| it == letter)?].into()
            }
        };
        char::from_u32(code).or_else(|| {
            // JSON writes a character beyond 16 bits as two surrogates.
            self.0 = self.0.strip_prefix(b"\\u")?;
            let pair = [code.try_into().ok()?, self.hexadecimal(4)? as u16];
            char::decode_utf16(pair).next()?.ok()
        })
    }

    fn hexadecimal(&mut self, length: usize) -> Option<u32> {
        let digits = self.0.split_off(..length)?;
        digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
    }
}
