//! Takes each refusal and warning of `graph-ingest` in the transcripts, and follows every flag that
//! it names. That must succeed, and give the graph that `tests/transcripts/advice.txt` holds.
//!
//! Flags with a blank to fill in, such as `--weight COLUMN`, are followed in `advice.rs`.

use std::collections::BTreeSet;
use std::path::Path;

use crate::harness::{Sandbox, assert_current, project};
use crate::reading::edges;
use crate::transcripts::{pages, replay};

/// Stands in for `graph-ingest`. Of a call that prints a message, it keeps all that is needed to
/// call again.
const RECORDER: &str = r#"#!/usr/bin/env bash
call=$(mktemp -d "$CALLS/call.XXXXXX")
cat > "$call/stdin"
PATH=${PATH#*:} graph-ingest "$@" < "$call/stdin" 2> "$call/message"
status=$?
if grep -q -e ' --' "$call/message" && [[ $* != */dev/fd/* ]]; then
    cp -R . "$call/directory"
    for word; do printf '%q ' "$word"; done | sed 's/--explain //; s/-o [^ ]* //' > "$call/arguments"
else
    rm -r "$call"
fi
exit $status
"#;

const SWITCHES: [&str; 6] = [
    "--bipartite",
    "--header",
    "--no-header",
    "--ignore-counts",
    "--skip-bad-rows",
    "--undirected",
];

/// The flags that the remedy of a `message` names with their values. Flags side by side are one way.
fn ways(message: &str) -> Vec<String> {
    let remedy = message.rsplit_once("; ").map_or("", |(_, remedy)| remedy);
    // Flags after the name of another tool are that tool's.
    let others = [" graph-export ", "(table-cat "].iter().filter_map(|tool| remedy.find(tool));
    let remedy = &remedy[..others.min().unwrap_or(remedy.len())];
    let (mut words, mut ways) = (remedy.split(' ').peekable(), vec![String::new()]);
    while let Some(word) = words.next() {
        let is_value = |next: &&str| {
            !["or", "and", "names", "COLUMN", "SOURCE,TARGET"].contains(&next.trim_end_matches(','))
        };
        let flag = match word.trim_end_matches(',') {
            switch if SWITCHES.contains(&switch) => Some(switch.to_owned()),
            flag if flag.starts_with("--") && flag == word => {
                words.next_if(is_value).map(|it| format!("{flag} {}", it.trim_end_matches(',')))
            }
            _ => None,
        };
        match flag {
            Some(flag) => *ways.last_mut().unwrap() += &format!(" {flag}"),
            None => ways.push(String::new()),
        }
    }
    ways.retain(|way| !way.is_empty());
    ways
}

fn start(text: &str, length: usize) -> String {
    text.chars().take(length).chain(text.chars().nth(length).map(|_| '…')).collect()
}

/// A paragraph with the call, and with the number of edges and the first edges that each way gives.
fn follow(sandbox: &Sandbox, call: &Path) -> Option<String> {
    let read =
        |name| String::from_utf8_lossy(&std::fs::read(call.join(name)).unwrap()).into_owned();
    let (arguments, mut outcomes) = (read("arguments"), String::new());
    let title =
        format!("graph-ingest {arguments}< \"{}\"", start(&read("stdin"), 90).escape_debug());
    for way in read("message").lines().flat_map(ways) {
        let output = sandbox.run(&format!(
            "cd {}/directory; graph-ingest {arguments} {way} < ../stdin",
            call.display()
        ));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{title}\nis advised{way}, which gives: {message}");
        let mut edges = edges(&String::from_utf8_lossy(&output.stdout));
        edges.retain(|edge| !edge.ends_with(" -"));
        let graph = format!("[{}] {}", edges.len(), start(&edges.join(", "), 100));
        let note = if message.is_empty() { "" } else { " (with a warning)" };
        outcomes += &format!("   {way}: {graph}{note}\n");
    }
    (!outcomes.is_empty()).then(|| format!("{title}\n{outcomes}"))
}

#[test]
fn every_flag_that_a_transcript_advises_gives_the_right_graph() {
    let sandbox = Sandbox::with("graph-ingest", RECORDER);
    sandbox.ok("mkdir calls recorder; chmod +x graph-ingest; mv graph-ingest recorder");
    let [calls, recorder] = ["calls", "recorder"].map(|name| sandbox.path(name));
    let prelude = format!("export CALLS={} PATH={}:$PATH\n", calls.display(), recorder.display());
    for page in [".", "docs", "tests/transcripts"].into_iter().flat_map(pages) {
        if std::fs::read_to_string(&page).unwrap().contains("\ngraph-ingest: ") {
            replay(&page, &prelude);
        }
    }
    let calls = std::fs::read_dir(calls).unwrap().map(|entry| entry.unwrap().path());
    let paragraphs: BTreeSet<_> = calls.filter_map(|call| follow(&sandbox, &call)).collect();
    assert!(paragraphs.len() > 40);
    assert_current(&project("tests/transcripts/advice.txt"), &String::from_iter(paragraphs));
}
