//! The students: one for each folder of the submissions, and one for each further row of the roster.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::test::Test;
use super::{Entries, answers, entries, roster, text_of};
use crate::io::diagnostics;
use crate::io::source::cannot_read;
use crate::names::natural;

pub struct Student {
    pub name: String,
    /// The folder's real path, or the reason why there is none.
    pub folder: Result<PathBuf, &'static str>,
}

/// The folder that holds the students' work.
pub struct Submissions<'a> {
    pub folder: &'a Path,
    pub tests: &'a Path,
    pub roster: Option<&'a Path>,
    /// Other files and folders of the teacher's, which may lie among the students' folders.
    pub ignored: Vec<&'a Path>,
}

impl Submissions<'_> {
    /// Returns the folder as the only student's.
    pub fn as_one_student(&self) -> Result<Vec<Student>> {
        entries(self.folder)?;
        let folder = real(self.folder)?;
        let name = text_of(self.folder.file_name().or(folder.file_name()).unwrap_or_default());
        Ok(vec![Student { name, folder: Ok(folder) }])
    }

    /// Returns whether the folder looks like one student's. A class has a roster, or only folders if
    /// programs are run, or else answers that are all one level further down.
    pub fn are_of_one_student(&self, tests: &[Test], are_programs: bool) -> Result<bool> {
        let (folders, files) = self.folders_and_files()?;
        let has_answer = |folder: &Path| {
            let all = entries(folder).unwrap_or_default();
            all.iter().any(|(name, _)| answers::test_of(name, tests).is_some())
        };
        let is_a_class = match are_programs {
            true => files.is_empty() && !folders.is_empty(),
            false => folders.iter().any(|(_, path)| has_answer(path)) && !has_answer(self.folder),
        };
        Ok(!is_a_class && self.roster.is_none())
    }

    /// Returns the students in natural order.
    pub fn students(&self) -> Result<Vec<Student>> {
        let ((folders, files), root, tests) =
            (self.folders_and_files()?, real(self.folder)?, real(self.tests)?);
        let student = |(name, path): (String, PathBuf)| {
            let leads_to_others = |it: &PathBuf| {
                path.is_symlink()
                    && (it.starts_with(&root) || it.starts_with(&tests) || tests.starts_with(it))
            };
            let folder = path.canonicalize().ok().filter(|it| !leads_to_others(it));
            Student {
                name,
                folder: folder.ok_or("the folder is a link to the tests or to another student's"),
            }
        };
        let mut students = Vec::from_iter(folders.into_iter().map(student));
        if let Some(path) = self.roster {
            let listed = roster::read(path, &students.iter().map(|it| it.name.as_str()).collect())?;
            for Student { name, .. } in students.iter().filter(|it| !listed.contains(&it.name)) {
                diagnostics::warn(format_args!(
                    "{}: {name} has a folder, which is graded, but is not on the roster; check the spelling",
                    path.display()
                ));
            }
            let mut absent = listed;
            students.iter().for_each(|student| _ = absent.remove(&student.name));
            students.extend(
                absent.into_iter().map(|name| Student { name, folder: Err("there is no folder") }),
            );
            students.sort_by(|a, b| natural::compare(a.name.as_bytes(), b.name.as_bytes()));
        }
        ensure!(
            !students.is_empty(),
            "{}: there is no folder here; give each student one, or use --one-student",
            self.folder.display()
        );
        if let Some((_, first)) = files.first() {
            let more = if files.len() > 1 {
                format!(", like {} more files,", files.len() - 1)
            } else {
                String::new()
            };
            diagnostics::warn(format_args!(
                "{}{more} is in no student's folder, and is not graded; move it into one, or away",
                first.display()
            ));
        }
        Ok(students)
    }

    fn folders_and_files(&self) -> Result<(Entries, Entries)> {
        let teachers = self.ignored.iter().chain(&self.roster).chain([&self.tests]);
        let teachers = Vec::from_iter(teachers.filter_map(|path| path.canonicalize().ok()));
        let (mut all, root) = (entries(self.folder)?, real(self.folder)?);
        all.retain(|(_, path)| {
            !teachers.contains(&root.join(path.file_name().unwrap_or_default()))
        });
        Ok(all.into_iter().partition(|(_, path)| path.is_dir()))
    }
}

fn real(path: &Path) -> Result<PathBuf> {
    path.canonicalize().map_err(|error| cannot_read(path.display(), error))
}
