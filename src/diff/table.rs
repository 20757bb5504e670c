//! The rows and columns of one side that are compared.

use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use super::sheet::Sheet;
use super::tokens::{self, Separator, Token, TokenKind, words};
use super::{GradingRules, Meaning, fields, heading, punctuation};
use crate::io::number::Decimal;
use crate::table::columns;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    /// The line index of each row. Lines without a word are skipped.
    pub lines: Vec<usize>,
    decimal: Option<Decimal>,
    /// The [marks](punctuation) at the edges of a cell are part of its word.
    keeps_marks: bool,
    /// A warning about the rows that were left out.
    pub doubt: Option<String>,
    /// The columns to compare. Empty means all.
    chosen: Vec<Range<usize>>,
    /// The compared columns that hold names.
    pub keys: Vec<Range<usize>>,
}

/// The column of each of a row's values, and the number of its columns.
pub struct Columns {
    pub of_value: Vec<usize>,
    pub width: usize,
}

impl<'a> Table<'a> {
    pub fn both(sheets: &'a [Sheet; 2], rules: &GradingRules) -> Result<[Self; 2]> {
        let mut tables =
            [0, 1].map(|side| Self::new(&sheets[side], rules.skip[side], rules.decimal));
        ensure!(
            rules.skip[0] == 0 || !tables[0].lines.is_empty(),
            "{}: no row is left below line {}; lower --skip",
            sheets[0].name,
            rules.skip[0]
        );
        let keeps_marks = tables
            .iter()
            .all(|table| punctuation::is_text((0..table.len()).map(|row| table.text(row))));
        tables.iter_mut().for_each(|table| table.keeps_marks = keeps_marks);
        let [mut header, actual_header] =
            if rules.header { heading::remove(&mut tables) } else { Default::default() };
        let [expected, actual] = &mut tables;
        expected.chosen = expected.find("--expected-columns", &rules.columns[0], &header)?;
        actual.chosen = actual.find("--actual-columns", &rules.columns[1], &actual_header)?;
        if !expected.chosen.is_empty() && !header.is_empty() {
            let chosen = expected.chosen.iter().cloned().flatten();
            header = chosen.map(|column| header.get(column).cloned().unwrap_or_default()).collect();
        }
        expected.keys = expected.find("--key", &rules.key, &header)?;
        if let Meaning::Route(_) = rules.meaning {
            expected.keys.push(1..usize::MAX);
        }
        Ok(tables)
    }

    fn new(sheet: &'a Sheet, skip: usize, decimal: Option<Decimal>) -> Self {
        let is_row = |&line: &usize| {
            let text = sheet.lines.get(line);
            text.iter().any(u8::is_ascii_alphanumeric)
                || words(&tokens::split(text, false)).next().is_some()
        };
        let lines = (skip..sheet.lines.len()).filter(is_row).collect();
        Self {
            sheet,
            lines,
            decimal,
            keeps_marks: false,
            doubt: None,
            chosen: Vec::new(),
            keys: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn text(&self, row: usize) -> &'a [u8] {
        self.sheet.lines.get(self.lines[row])
    }

    /// `file:line`, as errors have it.
    pub fn place(&self, row: usize) -> String {
        self.sheet.place(self.lines[row])
    }

    /// The index of the file that holds a row.
    pub fn file(&self, row: usize) -> usize {
        self.sheet.file_of(self.lines[row])
    }

    /// Returns whether a blank line separates this row from the next.
    pub fn has_blank_below(&self, row: usize) -> bool {
        self.lines[row + 1] > self.lines[row] + 1
    }

    /// Calls `read` on the tokens of a row's compared columns.
    pub fn tokens<T>(&self, row: usize, read: impl FnOnce(&[Token]) -> T) -> T {
        self.read(row, |tokens, _| read(tokens))
    }

    /// Calls `read` on a row's compared columns.
    pub fn fields<T>(&self, row: usize, read: impl FnOnce(&[&[Token]]) -> T) -> T {
        self.read(row, |tokens, chosen| match chosen {
            Some(chosen) => read(chosen),
            None => read(&fields::split(tokens).0),
        })
    }

    pub fn columns(&self, row: usize) -> Columns {
        self.fields(row, |fields| {
            let all = fields
                .iter()
                .enumerate()
                .flat_map(|(column, field)| words(field).map(move |_| column));
            Columns { of_value: all.collect(), width: fields.len() }
        })
    }

    /// Calls `read` with a row's tokens. If columns were chosen, `read` also gets those columns as
    /// fields.
    fn read<T>(&self, row: usize, read: impl FnOnce(&[Token], Option<&[&[Token]]>) -> T) -> T {
        let line = tokens::with_decimal_points(self.text(row), self.decimal);
        let mut tokens = tokens::split(&line, self.keeps_marks);
        if self.chosen.is_empty() {
            number_words(&mut tokens);
            return read(&tokens, None);
        }
        let all = fields::split(&tokens).0;
        let within =
            |columns: &Range<usize>| &all[columns.start.min(all.len())..columns.end.min(all.len())];
        let chosen: Vec<_> = self.chosen.iter().flat_map(within).copied().collect();
        let mut joined = fields::join(chosen.iter().copied(), Separator::Tab);
        number_words(&mut joined);
        read(&joined, Some(&chosen))
    }

    /// Returns the columns that a flag lists. Fails if no row has one of them.
    fn find(&self, flag: &str, wanted: &[String], header: &[Vec<u8>]) -> Result<Vec<Range<usize>>> {
        if wanted.is_empty() || self.len() == 0 {
            return Ok(Vec::new());
        }
        let widths = (0..self.len()).map(|row| self.fields(row, |fields| fields.len()));
        columns::ranges(flag, wanted, header, widths.fold(header.len(), usize::max))
            .map_err(|error| anyhow!("{}: {error}", self.place(0)))
    }
}

fn number_words(tokens: &mut [Token]) {
    let words = tokens.iter_mut().filter(|token| token.kind == TokenKind::Word);
    words.enumerate().for_each(|(index, word)| word.index = index);
}
