//! Writes a text file for each student, with the rows that differ.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Result, anyhow};

use super::points;
use crate::grade::{Grades, Outcome};
use crate::io::output::Output;

/// Makes the folder, so that a bad path is found before anyone is graded.
pub fn prepare(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)
        .map_err(|error| anyhow!("{}: {error}; give --feedback another folder", folder.display()))
}

pub fn write(all: &Grades, folder: &Path) -> Result<()> {
    all.by_student().try_for_each(|(student, grades)| {
        let (total, most) = (points(all.total(grades)), points(all.most_points()));
        let mut text = format!("{}: {total} of {most} points\n", student.name);
        for (test, grade, score) in all.scored(grades) {
            let (result, score, most) = (grade.outcome.name(), points(score), points(test.points));
            let _ = writeln!(text, "\n{}: {result}, {score} of {most}", test.name);
            if grade.outcome != Outcome::Pass {
                let _ = writeln!(text, "{}{}", grade.evidence, grade.detail);
            }
        }
        // A name from the roster may hold a slash.
        let path = folder.join(student.name.replace('/', "%2F") + ".txt");
        Output::write_whole(Some(&path), |output| output.write(text.as_bytes()))
    })
}
