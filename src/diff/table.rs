//! The rows and columns of one side that are compared.

use std::ops::Range;

use anyhow::{Result, anyhow, ensure};

use super::sheet::Sheet;
use super::tokens::{self, Separator, Token, TokenKind, starts_with_number, words};
use super::{GradingRules, Meaning, Order, fields, heading, punctuation, wrappers};
use crate::table::columns;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    /// The line index of each row. Lines without a word are skipped.
    pub lines: Vec<usize>,
    rules: &'a GradingRules,
    /// The [marks](punctuation) at the edges of a cell are part of its word.
    keeps_marks: bool,
    /// Both files are Spark's rows, so the names of their fields are compared too.
    keeps_field_names: bool,
    /// The file has none of the marks of wrappers and decimal commas, so no row is searched for them.
    is_plain: bool,
    /// A warning about the rows that were left out.
    pub doubt: Option<String>,
    /// The columns to compare. Empty means all.
    chosen: Vec<Range<usize>>,
    /// The compared columns that hold names.
    pub keys: Vec<Range<usize>>,
    /// The compared column of `--ranked`.
    pub ranked: Option<usize>,
    /// With `--routes`: each row starts with its cost.
    pub has_costs: bool,
}

/// The choices in reading the expected file that depend on the actual file.
#[derive(PartialEq)]
pub struct Reading {
    keeps_marks: bool,
    keeps_field_names: bool,
    first_line: Option<usize>,
    row_count: usize,
}

/// The column of each of a row's values, and the number of its columns.
pub struct Columns {
    pub of_value: Vec<usize>,
    pub width: usize,
}

impl<'a> Table<'a> {
    pub fn both(sheets: [&'a Sheet; 2], rules: &'a GradingRules) -> Result<[Self; 2]> {
        let mut tables = [0, 1].map(|side| Self::new(sheets[side], rules.skip[side], rules));
        ensure!(
            rules.skip[0] == 0 || !tables[0].lines.is_empty(),
            "{}: no row is left below line {}; lower --skip",
            sheets[0].name,
            rules.skip[0]
        );
        let keeps_marks = tables
            .iter()
            .all(|table| punctuation::is_text((0..table.len()).map(|row| table.text(row))));
        let keeps_field_names = tables
            .iter()
            .all(|it| it.len() > 0 && wrappers::has_field_names(it.text(it.len() - 1)));
        for table in &mut tables {
            (table.keeps_marks, table.keeps_field_names) = (keeps_marks, keeps_field_names);
        }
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
        if let Order::Ranked(column) = &rules.order {
            let found = expected.find("--ranked", std::slice::from_ref(column), &header)?;
            ensure!(
                found.iter().all(|it| it.len() == 1),
                "--ranked takes one column; give one number"
            );
            expected.ranked = found.first().map(|columns| columns.start);
        }
        let has_costs = matches!(rules.meaning, Meaning::Route(_))
            && (0..expected.len()).any(|row| expected.tokens(row, starts_with_number));
        if let Meaning::Route(_) | Meaning::Path(_) = rules.meaning {
            expected.keys.push(usize::from(has_costs)..usize::MAX);
        }
        actual.keys.clone_from(&expected.keys);
        (expected.has_costs, actual.has_costs) = (has_costs, has_costs);
        Ok(tables)
    }

    fn new(sheet: &'a Sheet, skip: usize, rules: &'a GradingRules) -> Self {
        let is_row = |&line: &usize| {
            let text = sheet.lines.get(line);
            text.iter().any(u8::is_ascii_alphanumeric)
                || words(&tokens::split(text, false)).next().is_some()
        };
        let all = skip..sheet.lines.len();
        let lines = if let Meaning::Text = rules.meaning {
            let last = all.clone().rfind(|&line| !sheet.lines.get(line).trim_ascii().is_empty());
            (skip..last.map_or(0, |last| last + 1)).collect()
        } else {
            all.filter(is_row).collect()
        };
        let (keeps_marks, keeps_field_names, doubt, chosen, keys, ranked, has_costs) =
            Default::default();
        let is_plain =
            rules.decimal.is_none() && !b"('\";".iter().any(|&mark| sheet.lines.holds(mark));
        Self {
            sheet,
            is_plain,
            lines,
            rules,
            keeps_marks,
            keeps_field_names,
            doubt,
            chosen,
            keys,
            ranked,
            has_costs,
        }
    }

    pub fn reading(&self) -> Reading {
        let Self { keeps_marks, keeps_field_names, .. } = *self;
        let first_line = self.lines.first().copied();
        Reading { keeps_marks, keeps_field_names, first_line, row_count: self.len() }
    }

    /// Returns whether the rows are compared as text.
    pub fn is_exact(&self) -> bool {
        matches!(self.rules.meaning, Meaning::Text)
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn text(&self, row: usize) -> &'a [u8] {
        let text = self.sheet.lines.get(self.lines[row]);
        if self.is_exact() { text.trim_ascii_end() } else { text }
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
        let (mut line, bare, pointed) = (self.text(row), &mut None, &mut None);
        if !self.is_plain {
            line = bare.insert(wrappers::removed(line, self.keeps_field_names));
            line = pointed.insert(tokens::with_decimal_points(line, self.rules.decimal));
        }
        let mut tokens = tokens::split(line, self.keeps_marks);
        if !self.rules.same.is_empty() {
            let names = self.name_starts(&tokens);
            self.rules
                .same
                .replace(&mut tokens, |word| names.binary_search(&word.text.as_ptr()).is_ok());
        }
        if self.chosen.is_empty() {
            number_words(&mut tokens);
            return read(&tokens, None);
        }
        let chosen = self.chosen_fields(&tokens);
        let mut joined = fields::join(chosen.iter().copied(), Separator::Tab);
        number_words(&mut joined);
        read(&joined, Some(&chosen))
    }

    fn chosen_fields<'t, 'l>(&self, tokens: &'t [Token<'l>]) -> Vec<&'t [Token<'l>]> {
        let all = fields::split(tokens).0;
        if self.chosen.is_empty() { all } else { select(&all, &self.chosen) }
    }

    /// Returns the addresses of the words in the columns of names, in ascending order.
    fn name_starts(&self, tokens: &[Token]) -> Vec<*const u8> {
        if self.keys.is_empty() {
            return Vec::new();
        }
        let names = select(&self.chosen_fields(tokens), &self.keys);
        let mut starts =
            Vec::from_iter(names.into_iter().flat_map(words).map(|it| it.text.as_ptr()));
        starts.sort_unstable();
        starts
    }

    /// Returns the columns that a flag lists. Fails if no row has one of them.
    fn find(&self, flag: &str, wanted: &[String], header: &[Vec<u8>]) -> Result<Vec<Range<usize>>> {
        if wanted.is_empty() || self.len() == 0 {
            return Ok(Vec::new());
        }
        let widths = (0..self.len()).map(|row| self.fields(row, |fields| fields.len()));
        let among = |rows: usize| {
            columns::ranges(
                flag,
                wanted,
                header,
                widths.clone().take(rows).fold(header.len(), usize::max),
            )
        };
        // The first row is usually wide enough, unless a range runs to the end of the widest.
        let early = among(1).ok().filter(|_| !wanted.iter().any(|item| item.ends_with('-')));
        early
            .map_or_else(|| among(self.len()), Ok)
            .map_err(|error| anyhow!("{}: {error}", self.place(0)))
    }
}

/// Returns those of the `columns` that a row has.
fn select<T: Copy>(fields: &[T], columns: &[Range<usize>]) -> Vec<T> {
    let within = |it: &Range<usize>| &fields[it.start.min(fields.len())..it.end.min(fields.len())];
    columns.iter().flat_map(within).copied().collect()
}

fn number_words(tokens: &mut [Token]) {
    let words = tokens.iter_mut().filter(|token| token.kind == TokenKind::Word);
    words.enumerate().for_each(|(index, word)| word.index = index);
}
