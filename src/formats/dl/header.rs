//! The header of a DL file: keywords in any order and letter case, and lists of labels, up to `DATA:`.

use anyhow::{Result, anyhow, bail, ensure};

use crate::formats::document::checked;
use crate::io::diagnostics::quoted;
use crate::io::number::count;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Form {
    #[default]
    FullMatrix,
    UpperHalf,
    LowerHalf,
    /// A source, a target and perhaps a weight.
    EdgeList,
    /// A source and its targets.
    NodeList,
}

/// Each form's name and short name. With a 2, the rows and the columns are different things.
const FORMS: [(&str, &str, Form); 7] = [
    ("fullmatrix", "fm", Form::FullMatrix),
    ("upperhalf", "uh", Form::UpperHalf),
    ("lowerhalf", "lh", Form::LowerHalf),
    ("edgelist1", "el1", Form::EdgeList),
    ("edgelist2", "el2", Form::EdgeList),
    ("nodelist1", "nl1", Form::NodeList),
    ("nodelist2", "nl2", Form::NodeList),
];

/// A line that starts with one of these ends a list of labels, if it also has a `:` or a `=`.
#[rustfmt::skip]
const KEYWORDS: [&str; 13] = [
    "n", "nr", "nc", "nm", "format", "diagonal", "labels", "row", "col", "column", "matrix", "level",
    "data",
];

/// What a list of labels is for. The first two are indices of [`Header::labels`].
pub const ROWS: usize = 0;
pub const COLUMNS: usize = 1;
const MATRICES: usize = 2;

#[derive(Default)]
pub struct Header {
    pub form: Form,
    pub is_two_mode: bool,
    /// The numbers of rows and of columns.
    pub size: [Option<u64>; 2],
    pub matrix_count: Option<u64>,
    pub lacks_diagonal: bool,
    /// The labels of the rows, the columns and the matrices.
    pub labels: [Vec<Vec<u8>>; 3],
    /// Whether the data hold the labels of the rows, and of the columns.
    pub is_embedded: [bool; 2],
    /// The lists that the next labels belong to.
    open_lists: &'static [usize],
}

impl Header {
    pub fn matrix_labels(&self) -> &[Vec<u8>] {
        &self.labels[MATRICES]
    }

    /// Reads one line. If the line has `DATA:`, returns the text after that.
    pub fn read<'a>(&mut self, line: &'a [u8]) -> Result<Option<&'a [u8]>> {
        let colon = line.iter().position(|&byte| byte == b':');
        let before = String::from_utf8_lossy(&line[..colon.unwrap_or(line.len())]).to_lowercase();
        let keys = Vec::from_iter(before.split([' ', '\t', ',', '=']).filter(|it| !it.is_empty()));
        let is_marked = colon.is_some() || before.contains('=') || keys.last() == Some(&"embedded");
        let has_keywords = is_marked && keys.first().is_some_and(|first| KEYWORDS.contains(first));
        let mut rest = line;
        if has_keywords || self.open_lists.is_empty() {
            rest = colon.map_or(&[], |colon| &line[colon + 1..]);
            if self.take_keywords(&keys)? {
                return Ok(Some(rest));
            }
        }
        match self.open_lists {
            [] if !rest.is_empty() => ensure!(rest.trim_ascii().is_empty(), unknown(rest)),
            lists => {
                for label in words(rest) {
                    let label = checked(&String::from_utf8_lossy(label?))?.to_vec();
                    lists.iter().for_each(|&list| self.labels[list].push(label.clone()));
                }
            }
        }
        Ok(None)
    }

    /// Returns whether the last keyword is `DATA`.
    fn take_keywords(&mut self, keys: &[&str]) -> Result<bool> {
        let (mut keys, mut lists) = (keys.iter().copied().peekable(), &[ROWS, COLUMNS][..]);
        self.open_lists = &[];
        while let Some(key) = keys.next() {
            let mut number = || count(keys.next().unwrap_or_default().as_bytes()).map(Some);
            match key {
                "dl" => {}
                "n" => self.size = [number()?; 2],
                "nr" => self.size[ROWS] = number()?,
                "nc" => self.size[COLUMNS] = number()?,
                "nm" => self.matrix_count = number()?,
                "format" => self.take_form(keys.next().unwrap_or_default())?,
                "diagonal" => {
                    self.lacks_diagonal = keys.next().is_some_and(|it| it.starts_with('a'))
                }
                "row" => lists = &[ROWS],
                "col" | "column" => lists = &[COLUMNS],
                "matrix" | "level" => lists = &[MATRICES],
                "labels" if keys.next_if_eq(&"embedded").is_some() => {
                    let sides = std::mem::replace(&mut lists, &[ROWS, COLUMNS]).iter();
                    sides
                        .take_while(|&&it| it != MATRICES)
                        .for_each(|&it| self.is_embedded[it] = true);
                }
                "labels" => self.open_lists = lists,
                "data" => return Ok(true),
                _ => bail!(unknown(key.as_bytes())),
            }
            self.is_two_mode |= key == "nr" || key == "nc";
        }
        Ok(false)
    }

    fn take_form(&mut self, name: &str) -> Result<()> {
        let Some(&(long, _, form)) = FORMS.iter().find(|it| it.0 == name || it.1 == name) else {
            let name = quoted(name.as_bytes());
            bail!("the format {name} is not read; export it as FULLMATRIX or EDGELIST1");
        };
        self.form = form;
        self.is_two_mode |= long.ends_with('2');
        Ok(())
    }
}

fn unknown(text: &[u8]) -> String {
    format!("{} is no keyword of DL; mend the header, which ends with DATA:", quoted(text))
}

/// Splits a line at blanks and commas. A word in single or double quotes may hold those.
pub fn words(mut line: &[u8]) -> impl Iterator<Item = Result<&[u8]>> {
    let separates = |byte: &u8| byte.is_ascii_whitespace() || *byte == b',';
    std::iter::from_fn(move || {
        let text = &line[line.iter().position(|byte| !separates(byte))?..];
        let (word, rest) = match text[0] {
            quote @ (b'"' | b'\'') => {
                let closes =
                    |&at: &usize| text[at] == quote && text.get(at + 1).is_none_or(separates);
                let close = (1..text.len()).find(closes);
                let word = close.map(|close| &text[1..close]);
                (word, close.map_or(&[][..], |close| &text[close + 1..]))
            }
            _ => {
                let (word, rest) =
                    text.split_at(text.iter().position(separates).unwrap_or(text.len()));
                (Some(word), rest)
            }
        };
        line = rest;
        Some(word.ok_or_else(|| anyhow!("a label's quote is not closed; close it")))
    })
}
