//! The tests in a teacher's folder, and the comparison of an answer with a test's key.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::{Grade, Outcome, Parts, entries};
use crate::diff::sheet::Sheet;
use crate::diff::{GradingRules, KeyCache, Verdict, advice, report};
use crate::io::block_reader::BlockReader;
use crate::io::diagnostics::{self, printable, quoted};
use crate::io::number::written;
use crate::io::source::{Pace, Source};
use crate::names::natural;

/// An answer is not compared if it has more rows than this, or a row with more bytes, unless its key
/// has a quarter as many bytes. Such an answer cannot be right, and would take gigabytes.
const FLOOD: usize = 1 << 20;

/// Turns the words of a `.flags` file into rules, and the number of differences to show.
pub type FlagParser<'a> = &'a dyn Fn(Vec<String>) -> Result<(GradingRules, usize)>;

pub struct Test {
    pub name: String,
    pub points: f64,
    pub key: PathBuf,
    pub input: Option<PathBuf>,
    sheet: Sheet,
    pub(super) rules: GradingRules,
    shown: usize,
    cache: KeyCache,
}

/// Reads the tests in natural order. With `reads_input`, a `.in` file needs a key too.
pub fn read_all(folder: &Path, reads_input: bool, parse: FlagParser) -> Result<Vec<Test>> {
    let files = entries(folder)?;
    let ending_in = |endings: &'static [&str]| {
        let split = files.iter().filter_map(|(name, path)| Some((name.rsplit_once('.')?, path)));
        split
            .filter(|((_, ending), _)| endings.contains(ending))
            .map(|((name, _), path)| (name, path))
    };
    let mut keys = Vec::from_iter(ending_in(&["out", "ans"]));
    keys.sort_by(|a, b| natural::compare(a.0.as_bytes(), b.0.as_bytes()));
    ensure!(
        !keys.is_empty(),
        "{}: there is no test here; add a key called NAME.out",
        folder.display()
    );
    if let Some([first, second]) = keys.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        bail!(
            "{} and {} are keys of the same test; keep one",
            first.1.display(),
            second.1.display()
        );
    }
    let lacks_key = |(name, _): &(&str, &PathBuf)| keys.iter().all(|key| key.0 != *name);
    let no_key = |(name, path): (&str, &PathBuf)| {
        format!("{}: there is no test {name}; add {name}.out, or rename this file", path.display())
    };
    if let Some(stray) = ending_in(&["flags", "points"]).find(lacks_key) {
        bail!(no_key(stray));
    }
    let flags = ending_in(&["flags"]).map(|(_, path)| text_in(path)).collect::<Result<String>>()?;
    let is_unused = |input: &(&str, _)| {
        reads_input && lacks_key(input) && !flags.contains(&format!("{}.in", input.0))
    };
    ending_in(&["in"]).filter(is_unused).map(no_key).for_each(diagnostics::warn);
    keys.into_iter().map(|(name, key)| Test::read(name, key, parse)).collect()
}

impl Test {
    fn read(name: &str, key: &Path, parse: FlagParser) -> Result<Self> {
        let beside =
            |ending| Some(key.with_extension(ending)).filter(|it| it.symlink_metadata().is_ok());
        let (rules, shown) = match beside("flags") {
            Some(path) => {
                let words =
                    shlex::split(&text_in(&path)?).context("a quote is not closed; close it");
                words.and_then(parse).map_err(|error| anyhow!("{}: {error:#}", path.display()))?
            }
            None => parse(Vec::new())?,
        };
        let points = beside("points").map_or(Ok(1.0), |path| points_in(&path))?;
        let (input, sheet) = (beside("in"), Sheet::read(key, &rules)?);
        let (name, key, cache) = (name.to_owned(), key.to_owned(), KeyCache::default());
        let test = Self { name, points, key, input, sheet, rules, shown, cache };
        test.check_key().map(|()| test)
    }

    /// Fails if no answer could pass, or if an empty one would.
    fn check_key(&self) -> Result<()> {
        let (rules, key) = (self.rules.mirrored(), self.key.display());
        let verdict = Verdict::new([&self.sheet; 2], &rules, &KeyCache::default())?;
        ensure!(verdict.row_counts()[0] > 0, "{key}: the key is empty; write it again");
        ensure!(
            verdict.agree(),
            "{key}: no answer can pass, since NaN matches nothing; mend the key, or give --key or --same in {}.flags",
            self.name
        );
        advice::graphs::misfit(&verdict).into_iter().for_each(diagnostics::warn);
        Ok(())
    }

    pub fn key_bytes(&self) -> usize {
        self.sheet.lines.bytes() + self.sheet.lines.len()
    }

    pub(super) fn grade(&self, parts: Parts) -> Grade {
        self.compare(parts).unwrap_or_else(|error| Outcome::Fail.because(format_args!("{error:#}")))
    }

    fn compare(&self, parts: Parts) -> Result<Grade> {
        let most = FLOOD.max(4 * self.key_bytes());
        if parts.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() > most {
            let lines =
                parts.iter().flat_map(|(_, bytes)| bytes.split(|byte| b"\r\n".contains(byte)));
            let lengths = lines.map(|line| line.trim_ascii().len()).filter(|&length| length > 0);
            let (rows, longest) =
                lengths.fold((0, 0), |(rows, longest), it| (rows + 1, it.max(longest)));
            ensure!(rows <= most, "the answer has {rows} rows, far more than the key");
            ensure!(
                longest <= most,
                "the answer has a row of {longest} bytes, far longer than the key"
            );
        }
        let source = |(name, bytes)| Ok(Source::of_text(name, Cursor::new(bytes)));
        let answer =
            Sheet::new(self.name.clone(), &mut parts.into_iter().map(source), &self.rules)?;
        let verdict = Verdict::new([&self.sheet, &answer], &self.rules, &self.cache)?;
        let (outcome, detail, evidence) = match verdict.agree() {
            true => (
                Outcome::Pass,
                verdict.doubts().into_iter().next().unwrap_or_default(),
                String::new(),
            ),
            false => (
                Outcome::Fail,
                report::summary(&verdict),
                report::differences(&verdict, self.shown),
            ),
        };
        Ok(Grade { outcome, share: verdict.score(), detail: printable(detail), evidence })
    }
}

/// Returns a small file's text, whatever it was saved as.
fn text_in(path: &Path) -> Result<String> {
    let mut text = String::new();
    BlockReader::open(Source::open(path, Pace::Batch)?, None)?.each_block(|block| {
        text += &String::from_utf8_lossy(&block.bytes);
        Ok(())
    })?;
    Ok(text)
}

fn points_in(path: &Path) -> Result<f64> {
    let text = text_in(path)?;
    let text = text.trim().as_bytes();
    written(text, None).ok().filter(|&points| points >= 0.0).with_context(|| {
        format!(
            "{}:1: {} is not a number of points; write one of 0 or more",
            path.display(),
            quoted(text)
        )
    })
}
