//! Finds and reads the file, or the folder of parts, that a student has handed in for a test.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::test::Test;
use super::{Class, Grade, Outcome, Parts, entries, too_much_output};
use crate::io::source::{self, Pace, Source};

/// Beside an answer, a file with one of these extensions is its program, its input or its write-up.
#[rustfmt::skip]
const NO_ANSWERS: &[&str] = &[
    "py", "pyc", "ipynb", "java", "class", "jar", "scala", "c", "cc", "cpp", "h", "hpp", "o", "rs",
    "go", "js", "r", "sh", "awk", "sql", "pig", "in", "log", "md", "tex", "pdf", "docx", "png",
];

/// Returns the test that a file is named after. `a.1.txt` belongs to a test `a.1` rather than to `a`.
pub fn test_of<'a>(file: &str, tests: &'a [Test]) -> Option<&'a Test> {
    let fits = |test: &&Test| {
        file.strip_prefix(&test.name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    tests.iter().filter(fits).max_by_key(|test| test.name.len())
}

/// Returns the answer's parts, or else its grade. `folder` must be a real path.
pub fn read(folder: &Path, test: &Test, class: &Class) -> Result<Parts, Grade> {
    let unreadable = |error: anyhow::Error| {
        Outcome::Fail.because(format!("{error:#}").replace(&format!("{}/", folder.display()), ""))
    };
    let mut files = entries(folder).map_err(unreadable)?;
    files.retain(|(name, _)| test_of(name, &class.tests).is_some_and(|it| it.name == test.name));
    if files.len() > 1 {
        let is_other = |name: &str| {
            name != test.name
                && source::extension(name).is_some_and(|it| NO_ANSWERS.contains(&&*it))
        };
        files.retain(|(name, _)| !is_other(name));
    }
    let (name, path) = match &files[..] {
        [] => {
            return Err(Outcome::Missing.because(format_args!("no answer is called {}", test.name)));
        }
        [only] => only,
        [(first, _), (second, _), ..] => {
            return Err(Outcome::Fail
                .because(format_args!("both {first} and {second} may be the answer; keep one")));
        }
    };
    check(folder, name, path)?;
    let mut parts = vec![(name.clone(), path.clone())];
    if path.is_dir() {
        parts = entries(path).map_err(unreadable)?;
        parts.retain(|(part, _)| !part.starts_with('_'));
        parts.iter_mut().for_each(|(part, _)| *part = format!("{name}/{part}"));
        parts.sort_by(|a, b| a.1.cmp(&b.1));
    }
    let mut room = class.max_output;
    let read_part = |(name, path): (String, PathBuf)| {
        check(folder, &name, &path)?;
        let bytes = content(&path, test, room).map_err(unreadable)?;
        room = room.checked_sub(bytes.len()).ok_or_else(|| too_much_output(class.max_output))?;
        Ok((name, bytes))
    };
    parts.into_iter().map(read_part).collect()
}

/// Fails unless `path` is a file or a folder within the student's `folder`. Reading a pipe or a
/// device might never end.
fn check(folder: &Path, name: &str, path: &Path) -> Result<(), Grade> {
    let fault = match path.canonicalize() {
        Ok(real) if !real.starts_with(folder) => "is a link that leads out of the folder",
        Ok(real) if real.is_file() || real.is_dir() => return Ok(()),
        _ => "is neither a file nor a folder",
    };
    Err(Outcome::Missing.because(format_args!("{name} {fault}")))
}

/// Returns a file's text, decompressed or converted, but at most one byte more than `limit`.
fn content(path: &Path, test: &Test, limit: usize) -> Result<Vec<u8>> {
    let size = path.metadata().map_or(0, |it| it.len()).min(limit as u64);
    let mut source =
        Source::open(path, Pace::Batch)?.requesting(test.rules.sheet, test.rules.decimal);
    source.convert()?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    let read = source.reader.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| source::cannot_read(source.name, error))
}
