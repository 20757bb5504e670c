//! The grades as JSON: in a layout of our own, and as Gradescope's `results.json`.

use serde_json::Value;

use super::points;
use crate::grade::{Grades, Outcome};

/// Returns a list with an object for each student.
pub fn by_student(all: &Grades) -> String {
    let students = all.by_student().map(|(student, grades)| {
        let tests = all.scored(grades).map(|(test, grade, score)| {
            format!(
                r#"    {{"test": {}, "result": "{}", "score": {}, "points": {}, "detail": {}}}"#,
                string(&test.name),
                grade.outcome.name(),
                points(score),
                points(test.points),
                string(&grade.detail)
            )
        });
        let (name, total) = (string(&student.name), points(all.total(grades)));
        format!("  {{\"student\": {name}, \"total\": {total}, \"tests\": [\n{}\n  ]}}", list(tests))
    });
    format!("[\n{}\n]\n", list(students))
}

/// Students see this text and may submit again, so it has no row of a key. The score is the mean if
/// there are several students, so that a submission that looks like a class gains nothing.
pub fn for_gradescope(all: &Grades) -> String {
    let count = all.class.students.len();
    let tests = all.by_student().flat_map(|(student, grades)| {
        all.scored(grades).map(move |(test, grade, score)| {
            let name = if count > 1 { format!("{}: {}", student.name, test.name) } else { test.name.clone() };
            let (status, output) = match grade.outcome {
                Outcome::Pass => ("passed", "pass".to_owned()),
                outcome => ("failed", format!("{}: {}", outcome.name(), grade.detail)),
            };
            format!(
                r#"  {{"name": {}, "status": "{status}", "score": {}, "max_score": {}, "output": {}}}"#,
                string(&name),
                points(score),
                points(test.points),
                string(&output)
            )
        })
    });
    let sum: f64 = all.by_student().map(|(_, grades)| all.total(grades)).sum();
    format!(
        "{{\"score\": {}, \"test_name_format\": \"text\", \"test_output_format\": \"text\", \"tests\": [\n{}\n]}}\n",
        points(sum / count as f64),
        list(tests)
    )
}

fn string(text: &str) -> Value {
    text.into()
}

fn list(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items).join(",\n")
}
