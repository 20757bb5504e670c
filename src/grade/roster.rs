//! Reads the roster: a student on each row, in the first column.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::io::diagnostics::printable;
use crate::table::dialect::is_comment;
use crate::table::header::{RowRole, name_words};
use crate::table::row::Row;
use crate::table::side_file;

/// Words in the heading of a column of students.
#[rustfmt::skip]
const HEADINGS: &[&str] = &[
    "student", "students", "name", "names", "full", "first", "last", "id", "identifier", "number",
    "login", "user", "username", "email", "sid", "sis", "net", "netid", "github", "folder",
];

/// Returns the students' names. A name may contain the delimiter, so the rows are taken whole if more
/// `folders` are then matched.
pub fn read(path: &Path, folders: &BTreeSet<&str>) -> Result<BTreeSet<String>> {
    let text = |bytes: &[u8]| printable(String::from_utf8_lossy(bytes));
    let classify = |row: &Row, has_header: bool| {
        let words = name_words(row.cell(0));
        let is_heading =
            !words.is_empty() && words.iter().all(|word| HEADINGS.contains(&word.as_str()));
        let is_student = [row.whole(), row.cell(0)].iter().any(|it| folders.contains(&*text(it)));
        RowRole::from(is_heading && !is_student && !has_header)
    };
    let (mut wholes, mut cells, mut has_columns) = (BTreeSet::new(), BTreeSet::new(), false);
    side_file::read(path, &classify, &mut |row| {
        ensure!(!is_comment(row.whole()), "a comment");
        ensure!(
            !row.cell(0).is_empty(),
            "the first column is empty; name the student, or remove the line"
        );
        has_columns |= row.whole().iter().any(|byte| b"\t,;|\"".contains(byte));
        wholes.insert(text(row.whole()));
        cells.insert(text(row.cell(0)));
        Ok(())
    })?;
    ensure!(
        !cells.is_empty(),
        "{}: the roster is empty; put a student on each line",
        path.display()
    );
    let matches =
        |names: &BTreeSet<String>| folders.iter().filter(|&&it| names.contains(it)).count();
    let is_whole = matches(&wholes).cmp(&matches(&cells)).then(true.cmp(&has_columns)).is_gt();
    Ok(if is_whole { wholes } else { cells })
}
