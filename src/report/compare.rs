//! `graph-report compare`: two partitions or two rankings, over the names that both have.

use std::path::PathBuf;

use anyhow::Result;

use crate::algo::agreement;
use crate::column::first_by_key;
use crate::io::diagnostics;
use crate::io::number::float_text;
use crate::load::named_values::{NamedValues, Wanted};
use crate::names::{ABSENT, Vertex};
use crate::program::KINDS;
use crate::records::syntax::push_number;
use crate::table::dialect::Dialect;

pub struct Comparison {
    files: [NamedValues; 2],
    /// The row in each file of every name that both have.
    shared: Vec<[Vertex; 2]>,
}

impl Comparison {
    pub fn read(paths: [&PathBuf; 2], wanted: Wanted, said: Dialect) -> Result<Self> {
        let [first, second] = paths.map(|path| NamedValues::read(path, KINDS, wanted, Some(said)));
        let files = [first?, second?];
        let rows = (0..).zip(files[1].rows_of(&files[0].names));
        let shared: Vec<_> = rows.filter(|&(_, second)| second != ABSENT).map(Into::into).collect();
        if shared.is_empty() {
            let [first, second] = paths.map(|path| path.display());
            diagnostics::warn(format_args!(
                "{first} and {second} share no name; make both with the same reading flags"
            ));
        }
        Ok(Self { files, shared })
    }

    pub fn of_partitions(&self) -> Vec<u8> {
        let groups = self.files.each_ref().map(|file| first_by_key(file.values.iter().map(Some)));
        let items = self.shared.iter().map(|rows| [0, 1].map(|it| groups[it][rows[it] as usize]));
        self.facts(["ari", "nmi"], agreement::of_partitions(items.collect()))
    }

    pub fn of_rankings(&self) -> Result<Vec<u8>> {
        Ok(self.facts(["spearman", "kendall"], agreement::of_rankings(&self.scores()?)))
    }

    /// Returns the `count` names that have gained the most places, each with its place in the first
    /// ranking, its place in the second, and its gain. Tied names share the best of their places.
    pub fn risers(&self, count: usize) -> Result<Vec<u8>> {
        let (scores, names) = (self.scores()?, &self.files[0].names);
        let [before, after] =
            [0, 1].map(|side| agreement::places(scores.iter().map(|it| it[side])));
        let gain = |item: usize| before[item].start as i64 - after[item].start as i64;
        let mut items: Vec<_> = (0..scores.len()).filter(|&item| gain(item) > 0).collect();
        items.sort_unstable_by(|&a, &b| {
            gain(b).cmp(&gain(a)).then_with(|| names.compare(self.shared[a][0], self.shared[b][0]))
        });
        let mut text = Vec::new();
        for item in items.into_iter().take(count) {
            text.extend_from_slice(names.get(self.shared[item][0]));
            let numbers = [1 + before[item].start, 1 + after[item].start, gain(item) as usize];
            numbers.into_iter().for_each(|number| push_number(&mut text, number as f64));
            text.push(b'\n');
        }
        Ok(text)
    }

    fn scores(&self) -> Result<Vec<[f64; 2]>> {
        let numbers = [self.files[0].numbers()?, self.files[1].numbers()?];
        Ok(self.shared.iter().map(|rows| [0, 1].map(|it| numbers[it][rows[it] as usize])).collect())
    }

    fn facts(&self, keys: [&str; 2], measures: [f64; 2]) -> Vec<u8> {
        let [first, second] =
            self.files.each_ref().map(|file| file.names.len() - self.shared.len());
        let counts =
            format!("shared\t{}\nonly-first\t{first}\nonly-second\t{second}\n", self.shared.len());
        let lines = keys
            .into_iter()
            .zip(measures)
            .map(|(key, it)| format!("{key}\t{}\n", float_text(it).to_lowercase()));
        (counts + &lines.collect::<String>()).into_bytes()
    }
}
