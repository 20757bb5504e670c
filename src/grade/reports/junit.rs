//! The grades as JUnit XML, in the schema of Jenkins's xUnit plugin. Each student is a test suite.

use std::fmt::Write;

use super::points;
use crate::formats::xml_text::{DECLARATION, escaped_lossily};
use crate::grade::{Grade, Grades, Outcome};

pub fn suites(all: &Grades) -> String {
    let mut xml = format!("{DECLARATION}<testsuites {}>\n", counts(&all.all));
    for (student, grades) in all.by_student() {
        let (name, total) = (escaped_lossily(&student.name), points(all.total(grades)));
        let _ = writeln!(xml, r#"  <testsuite name="{name}" {}>"#, counts(grades));
        let _ = writeln!(
            xml,
            r#"    <properties><property name="total" value="{total}"/></properties>"#
        );
        for (test, grade, _) in all.scored(grades) {
            let _ = write!(
                xml,
                r#"    <testcase name="{}" classname="{name}""#,
                escaped_lossily(&test.name)
            );
            let Some(element) = element(grade.outcome) else {
                xml += "/>\n";
                continue;
            };
            let (kind, message) = (grade.outcome.name(), escaped_lossily(&grade.detail));
            let evidence = escaped_lossily(&grade.evidence);
            let _ = writeln!(
                xml,
                r#"><{element} type="{kind}" message="{message}">{evidence}</{element}></testcase>"#
            );
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

/// A missing answer is a failure, because a skipped test does not fail a build.
fn element(outcome: Outcome) -> Option<&'static str> {
    match outcome {
        Outcome::Pass => None,
        Outcome::Fail | Outcome::Missing => Some("failure"),
        Outcome::Timeout | Outcome::Crashed => Some("error"),
    }
}

fn counts(grades: &[Grade]) -> String {
    let count = |name| grades.iter().filter(|grade| element(grade.outcome) == Some(name)).count();
    format!(
        r#"tests="{}" failures="{}" errors="{}""#,
        grades.len(),
        count("failure"),
        count("error")
    )
}
