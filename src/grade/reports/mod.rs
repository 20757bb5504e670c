//! Writes the grades. The two kinds of CSV are here, and each other format has a file.

pub mod feedback;
mod json;
mod junit;

use anyhow::Result;

use super::Grades;
use crate::io::number::float_text;
use crate::table::csv_writer::CsvWriter;

#[derive(Clone, Copy, PartialEq)]
pub enum ReportFormat {
    Csv,
    Gradebook,
    Json,
    Junit,
    Gradescope,
}

impl Grades<'_> {
    /// With `raw`, CSV has no guard against formulas.
    pub fn report(&self, format: ReportFormat, raw: bool) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        match format {
            ReportFormat::Csv => CsvWriter::append(&mut text, raw, |csv| self.write_rows(csv))?,
            ReportFormat::Gradebook => {
                CsvWriter::append(&mut text, raw, |csv| self.write_gradebook(csv))?
            }
            ReportFormat::Json => text = json::by_student(self).into(),
            ReportFormat::Junit => text = junit::suites(self).into(),
            ReportFormat::Gradescope => text = json::for_gradescope(self).into(),
        }
        Ok(text)
    }

    fn write_rows(&self, csv: &mut CsvWriter) -> Result<()> {
        csv.row(["student", "test", "result", "score", "detail"])?;
        for (student, grades) in self.by_student() {
            for (test, grade, score) in self.scored(grades) {
                csv.row([
                    &student.name,
                    &test.name,
                    grade.outcome.name(),
                    &points(score),
                    &grade.detail,
                ])?;
            }
        }
        Ok(())
    }

    fn write_gradebook(&self, csv: &mut CsvWriter) -> Result<()> {
        let tests = self.class.tests.iter().map(|test| test.name.as_str());
        csv.row(["student"].into_iter().chain(tests).chain(["total"]))?;
        self.by_student().try_for_each(|(student, grades)| {
            let scores = self.scored(grades).map(|(.., score)| score).chain([self.total(grades)]);
            csv.row([student.name.clone()].into_iter().chain(scores.map(points)))
        })
    }

    fn most_points(&self) -> f64 {
        self.class.tests.iter().map(|test| test.points).sum()
    }
}

/// Formats a score to 15 digits, so that 0.1 and 0.2 make 0.3.
fn points(score: f64) -> String {
    float_text(format!("{score:.14e}").parse().unwrap_or(score))
}
