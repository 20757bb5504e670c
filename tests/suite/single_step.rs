//! One step follows the text of the records, and several build the graph. Both give the same bytes.

use std::io::Read;
use std::process::Stdio;

use proptest::prelude::*;

use crate::disk::STEPS;
use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, cases};

/// Fails unless two runs of one step on `file` give what one run of two does.
#[track_caller]
fn assert_loop(sandbox: &Sandbox, tool: &str, file: &str) {
    sandbox.ok(&format!(
        "{tool} --steps 2 {file} -o two && {tool} --steps 1 {file} | {tool} --steps 1 --threads 3 | cmp - two"
    ));
}

proptest! {
    #![proptest_config(cases(15))]

    #[test]
    fn a_loop_gives_the_bytes_of_one_run(graph in graphs(), steps in 0..3) {
        let sandbox = graph.sandbox();
        for tool in STEPS {
            sandbox.ok(&format!("{tool} {} --steps {steps} g -o s", graph.accept_no_weights()));
            assert_loop(&sandbox, tool, "s");
        }
    }
}

#[test]
fn sums_that_round_are_taken_in_one_order() {
    let sandbox = Sandbox::new();
    let named = "awk '{ print \"v\" $1, \"v\" $2, $3 }'";
    sandbox.ok(&format!("{} > weighted; {named} weighted > named", large(5000, 60_000)));
    for graph in ["weighted", "named", "--weight none weighted", "--weight none named"] {
        for tool in STEPS {
            sandbox.ok(&format!("{tool} --steps 3 {graph} -o s"));
            assert_loop(&sandbox, tool, "s");
        }
    }
}

#[test]
fn records_are_read_again_however_they_came() {
    let sandbox = Sandbox::new();
    let named = "awk '{ print \"é\" $1, \"é\" $2 }'";
    sandbox.ok(&format!(
        r"{} | {named} | pagerank --records --steps 0 -o s; pagerank --records --steps 1 s -o next
          gzip < s > packed; sed 's/$/\r/' s > dos; tr '\n' '\r' < s > mac; sed '3000s/$/\r/' s > one-line
          (printf '\xef\xbb\xbf'; cat s) > marked; iconv -f utf8 -t utf16 s > wide; (echo junk; cat s) > later
          mkdir parts; split -a 3 -l 20 s parts/",
        large(5000, 90_000)
    ));
    for input in ["s", "< s", "packed", "dos", "mac", "one-line", "marked", "wide", "parts"] {
        sandbox.ok(&format!("ulimit -n 100; pagerank --records --steps 1 {input} | cmp - next"));
    }
    sandbox.ok("(read -r _; pagerank --records --steps 1) < later | cmp - next");
    sandbox.ok("cp s own; pagerank --records --steps 1 own >> own; cat s next | cmp - own");
    sandbox.ok("TMPDIR=none pagerank --records --steps 1 --memory 1 s | cmp - next");
}

#[test]
fn a_file_that_changes_under_a_step_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | cc-step -o s", large(50_000, 300_000)));
    let mut command = sandbox.command("cc-step --threads 1 s");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It has begun to write, and now waits for the pipe.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    sandbox.ok("echo >> s");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("s: the file has changed"));
}

#[test]
fn edited_records_give_the_same_bytes_too() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} > g; lpa-step --weight none g -o labels", large(40, 200)));
    // An edge is added or dropped; the senders are stale, out of order, repeated, or no vertices.
    for edit in [
        "$(NF + 1) = 3",
        "NF--",
        "$5 = \"-\"",
        "$5 = 39 \",\" $5",
        "$5 = $5 \",\" $5",
        "$5 = \"x\"",
    ] {
        sandbox.ok(&format!("awk -v OFS='\t' 'NR == 2 {{ {edit} }} 1' labels > s"));
        assert_loop(&sandbox, "lpa-step", "s");
        sandbox.ok("lpa-step s | cut -f1,5 | cmp - <(graph-ingest s | lpa-step | cut -f1,5)");
    }
    sandbox.write(
        "s",
        "a\t[rank:w]\t0.50\tb:1.50\tc:3\nb\t[rank]\t.25\tc\ta\n\nc\t[rank:w]\t.25\ta:1e0\n",
    );
    assert_loop(&sandbox, "pagerank --records --weighted", "s");
}

#[test]
fn a_fault_in_any_list_is_found_at_its_line() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | grep -vw 77 | cut -d' ' -f1,2 > g", large(4000, 60_000)));
    for tool in ["pagerank --records", "cc-step", "lpa-step", "semicluster-step --send 1 --keep 1"]
    {
        sandbox.ok(&format!("{tool} --steps 6 g -o s"));
        for (more, said) in [
            ("77", "'77' is named"),
            ("99999", "'99999' is named"),
            ("07", "'07' is named"),
            ("", "empty"),
        ] {
            let faulty = format!("sed '3001s/$/\t{more}/' s | {tool} --steps 1");
            let message = sandbox.error(&faulty);
            assert!(message.contains("stdin:3001: ") && message.contains(said), "{message}");
        }
    }
}

/// The faulty vertex is unreached, so no step follows its list.
#[test]
fn one_step_refuses_the_lists_that_two_steps_refuse() {
    let sandbox = Sandbox::with("g", "a b 1.5\nx y 2\ny x 1e3\n");
    for (tool, faults) in [
        ("bfs-step --weight none", &["\t", "\t\tx", r"\tx\\q"][..]),
        ("sssp-step", &["\t", "\tx", "\t:1", "\tx:", "\tx:1..2", "\tx:-1", "\tx:inf", "\tx:1e999"]),
    ] {
        sandbox.ok(&format!("{tool} --source a g -o s; {tool} s -o next"));
        for fault in faults {
            let refusal =
                |steps| sandbox.error(&format!("sed '2s/$/{fault}/' s | {tool} --steps {steps}"));
            assert!(refusal(2).contains("stdin:2: "), "{fault}");
            assert_eq!([refusal(0), refusal(1)], [refusal(2), refusal(2)]);
        }
    }
}
