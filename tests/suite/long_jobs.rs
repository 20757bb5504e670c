//! Whole jobs in phases, as a driver runs them: with stars, without edges, and personalised.

use proptest::prelude::*;

use crate::graphs::{graphs, large};
use crate::harness::{Sandbox, cases, is_thorough, sorted_lines};
use crate::phases::{ROUND, assert_same};

/// Defines `job FILE TOOL FLAG…`, which follows the plans, prints the last records and leaves the
/// number of rounds in a file. The flags in `$PLAN` go only to the plan.
const JOB: &str = r#"job() {
    cp $1 state; shift; : > plan; : > totals; echo 0 > rounds
    while "$@" $PLAN --phase plan plan totals -o plan || return; [ -s plan ]; do
        if grep -q ^count plan; then "$@" --phase count state > totals; continue; fi
        flags=$(awk '$1 == "flag" { print $2 }' plan); awk '$1 == "round" { print $2 }' plan > rounds
        "$@" $flags --phase map state | sort | "$@" $flags --phase reduce --totals totals -o state || return
    done
    cat state
}"#;

/// Returns the number of rounds that stars take on the records `g`, which must get the usual labels.
fn star_rounds(sandbox: &Sandbox) -> usize {
    let line = format!("{JOB}; PLAN=--stars job g cc-step");
    assert_same(sandbox, &line, "cc-step --converge g");
    sandbox.read("rounds").trim().parse().unwrap()
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn stars_give_the_labels_of_steps(vertices in 50..400_usize, seed in 1..9999, prefix in "|v,|-") {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!(
            "awk 'BEGIN {{ srand({seed}); for (n = 1; n < {vertices}; n++) if (rand() < 0.98)
                 print \"{prefix}\" n * {seed} % 10007 \"\\t[adj]\\t{prefix}\" (n + 1 + (rand() < 0.1)) * {seed} % 10007 }}' | graph-ingest > g 2> warning"
        ));
        prop_assert!(star_rounds(&sandbox) < 40);
    }

    #[test]
    fn a_round_without_edges_gives_the_state(graph in graphs()) {
        let sandbox = graph.sandbox();
        let search = format!("bfs-step --source={}", graph.names[0]);
        for (tool, fields) in [(&*search, 6), ("cc-step", 4), ("lpa-step", 5)] {
            sandbox.ok(&format!("{tool} g -o s"));
            assert_same(&sandbox, &format!("round s {tool} --no-edges"), &format!("{tool} s | cut -f-{fields}"));
            let plan = format!("printf 'round\t1\n' | {tool} --phase plan --no-edges | grep state_fields");
            prop_assert_eq!(sandbox.ok(&plan), format!("state_fields\t{fields}\n"));
        }
        for weights in ["", if graph.weighted { "--weighted" } else { "" }] {
            let tool = format!("pagerank {weights} --vertex-count 99 --dangling-rank 0.1 --totals -");
            sandbox.ok("pagerank --records --steps 1 g -o s");
            assert_same(&sandbox, &format!("round s {tool} --no-edges"), &format!("{ROUND}; round s {tool} | cut -f-3"));
        }
    }
}

#[test]
fn a_long_path_takes_under_forty_rounds_in_any_order() {
    let count = if is_thorough() { 100_000 } else { 3000 };
    let reversed_bits =
        "awk '{ r = 0; for (b = 0; b < 17; b++) r = 2 * r + int($1 / 2 ^ b) % 2; print r }'";
    for order in ["cat", "awk '{ print rand(), $1 }' | sort | cut -d' ' -f2", reversed_bits] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!(
            "seq {count} | {order} | awk 'NR > 1 {{ print last, $1 }} {{ last = $1 }}' | graph-ingest > g"
        ));
        let rounds = star_rounds(&sandbox);
        assert!(rounds < 39, "{order}: {rounds} and one of ingest");
    }
}

#[test]
fn a_close_knit_graph_needs_no_stars() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} | graph-ingest > g", large(300, 3000)));
    assert!(star_rounds(&sandbox) <= 4);
}

#[test]
fn a_reducer_that_reads_the_edges_gets_them() {
    let sandbox = Sandbox::with("g", "a b\n");
    let plan = sandbox.ok("printf 'round\t1\n' | semicluster-step --phase plan --no-edges");
    assert_eq!(sorted_lines(&plan), ["flag\t--steps=1", "round\t2", "steps\t1"]);
    let mapped = sandbox.error("semicluster-step g | semicluster-step --phase map --no-edges");
    assert!(mapped.contains("drop --no-edges"), "{mapped}");
}

#[test]
fn phases_personalize_as_one_process_does() {
    let edges =
        "a\tb\nb\tNew York\nNew York\ta\nb\tend\nfar\taway\naway\tfar\nfar\ta\nRoute\tRoute 66\n";
    let sandbox = Sandbox::with("edges", edges);
    sandbox.ok("graph-ingest --from edges --no-header edges -o g");
    let tool = "pagerank --personalize p --damping 0.3";
    for preferences in
        ["a\n", "id\nb\nNew York\n", "user,score\na,3\nend,0.5\na,1\n", "# mine\nb 2\nend\n"]
    {
        sandbox.write("p", preferences);
        sandbox.ok(&format!(
            "{JOB}; PLAN=--steps=2 job g {tool} | cut -f1,3 | solution-diff <({tool} --steps 2 g) - &&
             job g {tool} | cut -f1,3 | tee ranks | solution-diff --absolute 1e-8 <({tool} g) - &&
             grep -qx 'far.0' ranks"
        ));
    }
    for (preferences, error) in
        [("a\nnobody\n", "p:2: there is no vertex"), ("Route 66\n", "cannot tell")]
    {
        sandbox.write("p", preferences);
        let said = sandbox.error(&format!("{JOB}; job g {tool}"));
        assert!(said.contains(error), "{said}");
    }
}
