//! Grades a class: every student's answer to every test.
//!
//! A fault of the teacher's is an error before anyone is graded. Whatever a student has handed in
//! becomes one [`Grade`], and never stops the others.
//!
//! | module | its job |
//! |---|---|
//! | [`test`], [`students`], [`roster`] | what is graded |
//! | [`answers`] | the file that holds a student's answer |
//! | [`run`], [`workspace`], [`processes`] | the answer that a student's program prints |
//! | [`reports`] | the grades, as CSV, JSON or XML, and as feedback |

mod answers;
mod processes;
pub mod reports;
mod roster;
pub mod run;
pub mod students;
pub mod test;
mod workspace;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, ensure};

use self::run::Runner;
use self::students::Student;
use self::test::Test;
use crate::io::diagnostics::{self, printable};
use crate::io::source::cannot_read;
use crate::names::natural;
use crate::spill::budget::size_text;
use crate::system::process::deferring_interrupts;
use crate::{parallel, warnings};

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Pass,
    Fail,
    Missing,
    Timeout,
    Crashed,
}

/// How one student did in one test. The text is safe for a terminal.
pub struct Grade {
    outcome: Outcome,
    /// The share of the rows that agree.
    share: f64,
    /// One line: why the answer failed, or a doubt about its pass.
    detail: String,
    /// The rows that differ, or the end of the program's stderr.
    evidence: String,
}

/// The files of an answer, each with its name.
type Parts = Vec<(String, Vec<u8>)>;

/// The files and folders in a folder, each with its name as text.
type Entries = Vec<(String, PathBuf)>;

pub struct Class {
    pub tests: Vec<Test>,
    pub students: Vec<Student>,
    /// The most bytes in an answer.
    pub max_output: usize,
    /// A failed test scores the share of its rows that agree.
    pub partial: bool,
}

pub struct Grades<'a> {
    class: &'a Class,
    /// By student, and then by test.
    all: Vec<Grade>,
}

impl Outcome {
    fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Missing => "missing",
            Self::Timeout => "timeout",
            Self::Crashed => "crashed",
        }
    }

    /// Returns the grade of an answer that could not be compared.
    fn because(self, detail: impl std::fmt::Display) -> Grade {
        Grade { outcome: self, share: 0.0, detail: printable(detail), evidence: String::new() }
    }
}

impl Class {
    /// Grades the answers that `runner` gets from the students' programs, or else their files.
    pub fn grade(&self, runner: Option<&Runner>) -> Result<Grades<'_>> {
        for test in &self.tests {
            ensure!(
                test.key_bytes() <= self.max_output,
                "{}: the key is larger than an answer may be, {}; raise --max-output",
                test.key.display(),
                size_text(self.max_output)
            );
        }
        let pairs =
            self.students.iter().flat_map(|it| self.tests.iter().map(move |test| (it, test)));
        let (done, count) = (AtomicUsize::new(0), self.students.len() * self.tests.len());
        let grade_all = || {
            parallel::map(pairs, |(student, test)| {
                let turn = done.fetch_add(1, Ordering::Relaxed) + 1;
                diagnostics::progress(format_args!("grading answer {turn} of {count}"));
                // A warning about a student's file is no concern of the teacher's.
                warnings::gather(|| self.grade_one(student, test, runner)).0
            })
        };
        let all = if runner.is_some() { deferring_interrupts(grade_all) } else { grade_all() };
        let grades = Grades { class: self, all: all.into_iter().collect::<Result<_>>()? };
        grades.warn_of_doubts();
        Ok(grades)
    }

    fn grade_one(&self, student: &Student, test: &Test, runner: Option<&Runner>) -> Result<Grade> {
        let answer = match (&student.folder, runner) {
            (Err(why), _) => Err(Outcome::Missing.because(why)),
            (Ok(folder), Some(runner)) => runner.answer(folder, test, self.max_output)?,
            (Ok(folder), None) => answers::read(folder, test, self),
        };
        Ok(answer.map_or_else(|grade| grade, |parts| test.grade(parts)))
    }
}

impl Grades<'_> {
    pub fn all_pass(&self) -> bool {
        self.all.iter().all(|grade| grade.outcome == Outcome::Pass)
    }

    /// Returns each student with a grade for each test.
    fn by_student(&self) -> impl Iterator<Item = (&Student, &[Grade])> {
        self.class.students.iter().zip(self.all.chunks(self.class.tests.len()))
    }

    /// Returns one student's `grades`, each with its test and its score.
    fn scored<'g>(
        &'g self,
        grades: &'g [Grade],
    ) -> impl Iterator<Item = (&'g Test, &'g Grade, f64)> {
        self.class.tests.iter().zip(grades).map(|(test, grade)| {
            let counts = self.class.partial || grade.outcome == Outcome::Pass;
            (test, grade, if counts { test.points * grade.share } else { 0.0 })
        })
    }

    fn total(&self, grades: &[Grade]) -> f64 {
        self.scored(grades).map(|(.., score)| score).sum()
    }

    /// Repeats each test's first doubt about a pass, because a gradebook does not show the details.
    fn warn_of_doubts(&self) {
        for (at, test) in self.class.tests.iter().enumerate() {
            let mut passes = self.by_student().filter(|it| it.1[at].outcome == Outcome::Pass);
            if let Some((student, grades)) = passes.find(|it| !it.1[at].detail.is_empty()) {
                diagnostics::warn(format_args!(
                    "{} passes {}, but {}",
                    student.name, test.name, grades[at].detail
                ));
            }
        }
    }
}

fn too_much_output(limit: usize) -> Grade {
    Outcome::Fail.because(format_args!("the answer is over the limit of {}", size_text(limit)))
}

/// Returns the entries of a folder that are not hidden, in natural order.
fn entries(folder: &Path) -> Result<Entries> {
    let read = || {
        fs::read_dir(folder)?.map(|it| it.map(|it| (text_of(&it.file_name()), it.path()))).collect()
    };
    let mut all: Vec<_> = Result::map_err(read(), |error| cannot_read(folder.display(), error))?;
    all.retain(|(name, _)| !name.starts_with('.') && name != "__MACOSX");
    all.sort_by(|a, b| natural::compare(a.0.as_bytes(), b.0.as_bytes()).then(a.1.cmp(&b.1)));
    Ok(all)
}

/// Returns a file's name with escapes for control characters, and for bytes that are not UTF-8.
fn text_of(name: &OsStr) -> String {
    let chunks = name.as_encoded_bytes().utf8_chunks();
    chunks.map(|it| format!("{}{}", printable(it.valid()), it.invalid().escape_ascii())).collect()
}
