//! Runs the `console` blocks of the README, the manual and `tests/transcripts`, in `examples/data`.
//!
//! A command follows `$ `, and goes on in lines that start with `> `. Below it stand its stdout,
//! its stderr, and its status unless that is 0. The commands of one file share a directory.

use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};

use crate::harness::{Sandbox, assert_current, project};

/// The file with the commands' present output in place of the old. The `prelude` runs before each.
pub fn replay(path: &Path, prelude: &str) -> String {
    let (sandbox, stored) = (Sandbox::with_examples(), std::fs::read_to_string(path).unwrap());
    let (mut text, mut is_console) = (String::new(), false);
    let mut lines = stored.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        if line.starts_with("```") {
            is_console = line == "```console\n";
        }
        if line.starts_with("```") || !is_console {
            text += line;
        } else if line.starts_with("$ ") {
            let typed: Vec<_> = std::iter::once(line)
                .chain(std::iter::from_fn(|| lines.next_if(|it| it.starts_with("> "))))
                .collect();
            let opening = format!("{prelude}cd data\n");
            let output = sandbox.run(&typed.iter().fold(opening, |all, line| all + &line[2..]));
            text += &(typed.concat()
                + &String::from_utf8_lossy(&[output.stdout, output.stderr].concat()));
            match (output.status.code(), output.status.signal()) {
                (Some(0), _) => {}
                (Some(code), _) => text += &format!("[status {code}]\n"),
                (None, signal) => text += &format!("[killed by signal {}]\n", signal.unwrap()),
            }
        }
    }
    text
}

pub fn pages(directory: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(project(directory)).unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect();
    assert!(!pages.is_empty());
    pages
}

fn check(directory: &str) {
    pages(directory).iter().for_each(|page| assert_current(page, &replay(page, "")));
}

#[test]
fn death_by_a_signal_is_shown() {
    let sandbox = Sandbox::with("page.md", "```console\n$ kill -9 $$\n```\n");
    assert!(replay(&sandbox.path("page.md"), "").contains("\n[killed by signal 9]\n"));
}

#[test]
fn the_readme_shows_what_happens() {
    check(".");
}

#[test]
fn the_manual_shows_what_happens() {
    check("docs");
}

#[test]
fn the_transcripts_hold() {
    check("tests/transcripts");
}
