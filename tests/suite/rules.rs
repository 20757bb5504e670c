//! Every rule of the guesses is in the manual, and decides some input in its transcript; and the
//! flags that `--explain` gives read each of those inputs the same.

use std::path::Path;

use crate::harness::{Sandbox, project};

const TRANSCRIPT: &str = "tests/transcripts/rules.md";

/// The name and reason of each `rule(…)` and `why(…)`, by file.
fn rules_in(directory: &Path, found: &mut Vec<Vec<[String; 2]>>) {
    for path in std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            rules_in(&path, found);
            continue;
        }
        let source = std::fs::read_to_string(path).unwrap().replace(" why(", " rule(");
        let calls = source.replace("[rule(", " rule(");
        let rule = |call: &str| {
            let parts: Vec<_> = call.trim_start().strip_prefix('"')?.splitn(4, '"').collect();
            Some([parts[0], parts[2]].map(str::to_owned))
        };
        found.push(calls.split(" rule(").skip(1).filter_map(rule).collect());
    }
}

fn rules() -> Vec<Vec<[String; 2]>> {
    let mut found = Vec::new();
    rules_in(&project("src"), &mut found);
    found
}

#[test]
fn the_manual_lists_just_the_rules_that_there_are_in_their_order() {
    let manual = std::fs::read_to_string(project("docs/input.md")).unwrap();
    let (_, listed) = manual.split_once("\n## The rules\n").unwrap();
    for file in rules() {
        let place = |[name, reason]: &[String; 2]| {
            let row = format!("| `{name}` | {reason} |");
            listed.find(&row).unwrap_or_else(|| panic!("docs/input.md lacks {row}"))
        };
        assert!(file.iter().map(place).is_sorted(), "docs/input.md has another order for {file:?}");
    }
    assert_eq!(
        listed.lines().filter(|line| line.starts_with("| `")).count(),
        rules().concat().len()
    );
}

#[test]
fn every_rule_decides_some_input() {
    let transcript = std::fs::read_to_string(project(TRANSCRIPT)).unwrap();
    for [name, _] in rules().concat() {
        assert!(transcript.contains(&format!("({name})")), "{TRANSCRIPT} does not show {name}");
    }
}

#[test]
fn the_flags_that_explain_gives_fix_the_reading() {
    let (sandbox, transcript) =
        (Sandbox::new(), std::fs::read_to_string(project(TRANSCRIPT)).unwrap());
    let mut count = 0;
    for input in
        transcript.lines().filter_map(|line| line.strip_suffix(" | ./why")?.strip_prefix("$ "))
    {
        let guessed = sandbox.run(&format!("{input} > in; graph-ingest in"));
        if guessed.status.success() {
            let flags = sandbox.ends("graph-ingest --explain in | grep ^flags | cut -f2", 0).0;
            let (records, warnings) = sandbox.ends(&format!("graph-ingest in {flags}"), 0);
            assert_eq!(records.as_bytes(), guessed.stdout, "{input}\nwith {flags}");
            assert!(warnings.is_empty() || !flags.contains("header"), "{input}\n{flags}{warnings}");
            count += 1;
        }
    }
    assert!(count > 50);
}
